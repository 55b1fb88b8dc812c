//! Where a value came from, and the errors and warnings that point at it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::error::Error;

/// How many errors, or warnings, are shown in full.
const MOST_SHOWN: usize = 20;
/// Longer lines are not quoted, and longer messages are cut.
const LONGEST_LINE: usize = 2000;

/// Proof that an error is on record, so that reading can go on to find the others.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reported(());

pub(crate) type Read<T> = Result<T, Reported>;

/// A cause, and perhaps what to do about it. Made from a string or a pair of strings.
#[derive(Clone, Debug)]
pub(crate) struct Message {
    pub cause: String,
    pub help: Option<String>,
}

impl From<String> for Message {
    fn from(cause: String) -> Self {
        Self { cause, help: None }
    }
}

impl From<&str> for Message {
    fn from(cause: &str) -> Self {
        cause.to_owned().into()
    }
}

impl<A: Into<String>, B: Into<String>> From<(A, B)> for Message {
    fn from((cause, help): (A, B)) -> Self {
        Self { cause: cause.into(), help: Some(help.into()) }
    }
}

/// Rendered errors or warnings, each with its offset in the text.
#[derive(Default)]
struct Remarks {
    shown: Vec<(usize, String)>,
    more: usize,
}

impl Remarks {
    fn add(&mut self, offset: usize, render: impl FnOnce() -> String) {
        if self.shown.len() == MOST_SHOWN {
            self.more += 1;
            return;
        }
        let remark = (offset, render());
        if !self.shown.contains(&remark) {
            self.shown.push(remark);
        }
    }

    fn take(&mut self, level: &str) -> Vec<String> {
        let Self { mut shown, more } = std::mem::take(self);
        shown.sort_by_key(|remark| remark.0);
        let rest = (more > 0).then(|| format!("{level}: {more} more {level}s are not shown"));
        shown.into_iter().map(|remark| remark.1).chain(rest).collect()
    }
}

/// What all the values of one case share while it is read.
#[derive(Default)]
pub(crate) struct Session {
    /// What paths are relative to; `None` for a built-in case.
    pub folder: Option<PathBuf>,
    constants: Mutex<BTreeMap<String, f64>>,
    /// The names in the expressions that have been read.
    used: Mutex<BTreeSet<String>>,
    /// The names in the values that `--set` has replaced.
    overridden: Mutex<BTreeSet<String>>,
    /// Constants whose own error is on record.
    broken: Mutex<Vec<String>>,
    errors: Mutex<Remarks>,
    warnings: Mutex<Remarks>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Session {
    pub fn new(folder: Option<PathBuf>) -> Arc<Self> {
        Arc::new(Self { folder, ..Self::default() })
    }

    pub(super) fn constants(&self) -> MutexGuard<'_, BTreeMap<String, f64>> {
        lock(&self.constants)
    }

    pub(super) fn used(&self) -> MutexGuard<'_, BTreeSet<String>> {
        lock(&self.used)
    }

    pub(super) fn overridden(&self) -> MutexGuard<'_, BTreeSet<String>> {
        lock(&self.overridden)
    }

    pub(super) fn break_constant(&self, name: &str, _: Reported) {
        lock(&self.broken).push(name.to_owned());
    }

    /// Fails, without a further error, if `name` is a constant that could not be read.
    pub(super) fn unbroken(&self, name: &str) -> Read<()> {
        if lock(&self.broken).iter().any(|broken| broken == name) {
            Err(Reported(()))
        } else {
            Ok(())
        }
    }

    /// What was read, unless any error is on record.
    pub fn conclude<T>(&self, read: Read<T>) -> Result<T, Error> {
        match (read, lock(&self.errors).take("error")) {
            (Ok(value), errors) if errors.is_empty() => Ok(value),
            (_, errors) => Err(Error::Input(errors.join("\n\n"))),
        }
    }

    pub fn take_warnings(&self) -> Vec<String> {
        lock(&self.warnings).take("warning")
    }
}

/// A file, or one `--set` argument.
pub(super) struct Source {
    pub name: String,
    pub text: String,
    pub session: Arc<Session>,
}

/// How a value is reached from the list or object that holds it.
#[derive(Clone)]
pub(super) enum Step {
    Key(Arc<str>),
    Index(usize),
}

/// Some bytes of a source, and the key of the case that they belong to.
#[derive(Clone)]
pub(crate) struct Place {
    pub(super) source: Arc<Source>,
    pub(super) span: Range<usize>,
    path: Option<Arc<Path>>,
}

struct Path {
    parent: Option<Arc<Path>>,
    step: Step,
}

impl fmt::Debug for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} in {}", self.path(), self.source.name)
    }
}

impl Place {
    /// The start of a new text.
    pub fn start(name: &str, text: String, session: &Arc<Session>) -> Self {
        let source = Source { name: name.to_owned(), text, session: session.clone() };
        Self { source: Arc::new(source), span: 0..0, path: None }
    }

    /// Other bytes of the same text, under the same key.
    pub fn at(&self, span: Range<usize>) -> Self {
        Self { span, ..self.clone() }
    }

    /// The same bytes, as a value reached by `step` from `parent`.
    pub(super) fn under(&self, parent: &Self, step: Step) -> Self {
        Self { path: Some(Arc::new(Path { parent: parent.path.clone(), step })), ..self.clone() }
    }

    /// The same bytes, under the key of `other`.
    pub fn in_place_of(&self, other: &Self) -> Self {
        Self { path: other.path.clone(), ..self.clone() }
    }

    pub fn session(&self) -> &Arc<Session> {
        &self.source.session
    }

    /// The whole text that this is a place in.
    pub fn text(&self) -> &str {
        &self.source.text
    }

    /// The key, as in `bodies[0].shape`.
    pub fn path(&self) -> String {
        let links = std::iter::successors(self.path.as_deref(), |path| path.parent.as_deref());
        let steps: Vec<_> = links.map(|path| &path.step).collect();
        let written = steps.into_iter().rev().map(|step| match step {
            Step::Key(key) => format!(".{}", cut(key, 60)),
            Step::Index(index) => format!("[{index}]"),
        });
        written.collect::<String>().trim_start_matches('.').to_owned()
    }

    /// Puts an error on record.
    pub fn refuse(&self, message: impl Into<Message>) -> Reported {
        let render = || self.render(Level::ERROR, message.into());
        lock(&self.session().errors).add(self.span.start, render);
        Reported(())
    }

    /// Puts a warning on record.
    pub fn warn(&self, message: impl Into<Message>) {
        lock(&self.session().warnings).add(self.span.start, || self.warning(message));
    }

    /// An error found after the case was read.
    pub fn error(&self, message: impl Into<Message>) -> Error {
        Error::Input(self.render(Level::ERROR, message.into()))
    }

    /// The text of a warning found after the case was read.
    pub fn warning(&self, message: impl Into<Message>) -> String {
        self.render(Level::WARNING, message.into())
    }

    fn render(&self, level: Level, Message { cause, help }: Message) -> String {
        let Source { name, text, .. } = &*self.source;
        let start = text.floor_char_boundary(self.span.start);
        let from = text[..start].rfind('\n').map_or(0, |end| end + 1);
        let line = text[from..].lines().next().unwrap_or_default();
        let number = text[..from].matches('\n').count() + 1;
        let title = match self.path() {
            path if path.is_empty() => cut(&cause, LONGEST_LINE),
            path => format!("{path}: {}", cut(&cause, LONGEST_LINE)),
        };
        let mut group = Group::with_title(level.primary_title(title));
        if line.len() <= LONGEST_LINE {
            let within = |at: usize| line.ceil_char_boundary(at.max(start) - from);
            let mark = AnnotationKind::Primary.span(within(start)..within(self.span.end));
            let quote = Snippet::source(line).path(name.as_str()).line_start(number);
            group = group.element(quote.annotation(mark));
        } else {
            let column = text[from..start].chars().count() + 1;
            group = group.element(Origin::path(name.as_str()).line(number).char_column(column));
        }
        let help = help.map(|help| Level::HELP.message(cut(&help, LONGEST_LINE)));
        Renderer::plain().term_width(120).render(&[group.elements(help)])
    }
}

/// At most `length` characters of the text, with none that a terminal would obey.
fn cut(text: &str, length: usize) -> String {
    let shown = text.chars().take(length).map(|c| if c.is_control() { '\u{fffd}' } else { c });
    shown.chain(text.chars().nth(length).map(|_| '…')).collect()
}
