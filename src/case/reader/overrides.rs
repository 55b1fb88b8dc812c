//! `--set KEY=VALUE`.

use std::sync::Arc;

use super::report::Step;
use super::{Content, Member, Node, Place, Read};
use crate::case::limits;

/// The name of the source of overrides, as errors show it.
const SOURCE: &str = "--set";

impl Node {
    /// Replaces or adds the value at a dotted key, such as `initial.0.p` or `initial[0].p`.
    pub fn set(&mut self, argument: &str) -> Read<()> {
        let session = self.place.session().clone();
        let Some((key, value)) = argument.split_once('=') else {
            let place = Place::start(SOURCE, argument.to_owned(), &session).at(0..argument.len());
            return Err(place.refuse(("expected KEY=VALUE", "for example --set time.end=0.5")));
        };
        let value = value.trim();
        let is_json = value.starts_with(['[', '{', '"']) || is_literal(value);
        let written = if is_json { requoted(value) } else { value.to_owned() };
        let whole = Place::start(SOURCE, format!("{key}={written}"), &session);
        let mut target = self;
        let mut start = 0;
        for (depth, part) in key.split(['.', '[']).enumerate() {
            let at = whole.at(start..start + part.len());
            start += part.len() + 1;
            let name = part.trim_end_matches(']').trim();
            if name.is_empty() || depth > limits::NESTING {
                return Err(at.refuse(("this is not a key", "write it as in grid.cells")));
            }
            target = target.enter(name, &at)?;
        }
        let place = whole.at(key.len() + 1..whole.text().len()).in_place_of(&target.place);
        target.add_names_to(&mut session.overridden());
        *target = match is_json {
            true => Self::parse(&place)?,
            false => Self::new(place, Content::Text(written)),
        };
        Ok(())
    }

    /// Whether the value was given on the command line.
    pub fn is_override(&self) -> bool {
        self.place.source.name == SOURCE
    }

    /// Makes sure that an object has this key, so that the defaults inside it can be filled in.
    pub fn provide_section(&mut self, name: &str) {
        let at = self.place.at(0..0);
        if matches!(self.content, Content::Object(_))
            && let Ok(section) = self.enter(name, &at)
            && matches!(section.content, Content::Null)
        {
            section.content = Content::Object(Vec::new());
        }
    }

    /// The member or item called `name`, which is added as `null` if it is new.
    fn enter(&mut self, name: &str, at: &Place) -> Read<&mut Self> {
        if matches!(self.content, Content::Null) {
            self.content = match name {
                "0" => Content::List(Vec::new()),
                _ => Content::Object(Vec::new()),
            };
        }
        let (path, found) = (self.place.path(), self.described());
        let new = |step| Self::new(at.under(&self.place, step), Content::Null);
        match &mut self.content {
            Content::Object(members) => {
                let place = members.iter().position(|member| &*member.name == name);
                let place = place.unwrap_or_else(|| {
                    let name: Arc<str> = name.into();
                    let value = new(Step::Key(name.clone()));
                    members.push(Member { name, key: at.clone(), value });
                    members.len() - 1
                });
                Ok(&mut members[place].value)
            }
            Content::List(items) => match name.parse::<usize>() {
                Ok(index) if index <= items.len() => {
                    if index == items.len() {
                        items.push(new(Step::Index(index)));
                    }
                    Ok(&mut items[index])
                }
                _ => {
                    let cause = format!("`{path}` is a list of {}, with no `{name}`", items.len());
                    Err(at.refuse((cause, format!("its first item is `{path}.0`"))))
                }
            },
            _ => {
                let cause = format!("`{path}` is {found}, which has no key `{name}`");
                Err(at.refuse((cause, format!("set the whole of `{path}`"))))
            }
        }
    }
}

/// Whether the text is a JSON number, `true`, `false` or `null`.
fn is_literal(text: &str) -> bool {
    !text.starts_with(['[', '{', '"']) && serde_json::from_str::<serde_json::Value>(text).is_ok()
}

/// Puts back the quotes that a shell takes from `["png","npz"]`.
fn requoted(value: &str) -> String {
    if value.contains('"') {
        return value.to_owned();
    }
    let mut text = String::new();
    let (mut start, mut brackets) = (0, 0);
    for (at, c) in value.char_indices() {
        brackets += i32::from(c == '(') - i32::from(c == ')');
        if brackets == 0 && "[]{},:".contains(c) {
            text += &match &value[start..at] {
                word if word.trim().is_empty() || is_literal(word) => word.to_owned(),
                word => serde_json::Value::from(word.trim()).to_string(),
            };
            text.push(c);
            start = at + 1;
        }
    }
    text + &value[start..]
}
