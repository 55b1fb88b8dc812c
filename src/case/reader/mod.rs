//! JSON values that know where they were written.
//!
//! A method that cannot read its value puts an error on record and returns [`Reported`]. To
//! report all the independent errors of a file at once, read every key first and apply `?` after:
//!
//! ```text
//! let gamma = object.required("gamma", |node| node.above(1.0));
//! let g = object.or("g", 9.81, Node::positive);
//! Ok(Settings { gamma: gamma?, g: g? })
//! ```

mod constants;
mod form;
mod json;
mod object;
mod overrides;
mod report;
mod values;

use std::cell::RefCell;
use std::sync::Arc;

use serde_json::{Map, Value};

pub(crate) use form::{Form, Key, Kind, Tag, names, tags, variant_names};
pub(crate) use object::Object;
pub(crate) use report::{Message, Place, Read, Reported, Session};

/// A value of a case.
pub(crate) struct Node {
    pub place: Place,
    content: Content,
    changes: RefCell<Option<Box<Changes>>>,
}

enum Content {
    Null,
    Flag(bool),
    Number(f64),
    Text(String),
    List(Vec<Node>),
    Object(Vec<Member>),
}

struct Member {
    name: Arc<str>,
    key: Place,
    value: Node,
}

impl Member {
    fn is_set(&self) -> bool {
        !matches!(self.value.content, Content::Null)
    }
}

/// How the case as run differs from the case as written.
#[derive(Default)]
struct Changes {
    replacement: Option<Value>,
    defaults: Map<String, Value>,
}

impl Node {
    fn new(place: Place, content: Content) -> Self {
        Self { place, content, changes: RefCell::default() }
    }

    fn from_value(value: &Value, place: &Place) -> Self {
        let member = |(name, value): (&String, _)| Member {
            name: name.as_str().into(),
            key: place.clone(),
            value: Self::from_value(value, place),
        };
        let content = match value {
            Value::Null => Content::Null,
            Value::Bool(flag) => Content::Flag(*flag),
            Value::Number(number) => Content::Number(number.as_f64().unwrap_or(f64::NAN)),
            Value::String(text) => Content::Text(text.clone()),
            Value::Array(items) => {
                Content::List(items.iter().map(|item| Self::from_value(item, place)).collect())
            }
            Value::Object(members) => Content::Object(members.iter().map(member).collect()),
        };
        Self::new(place.clone(), content)
    }

    /// Puts an error about this value on record.
    pub fn refuse(&self, message: impl Into<Message>) -> Reported {
        self.place.refuse(message)
    }

    fn mismatch(&self, wanted: &str) -> Reported {
        self.refuse(format!("expected {wanted}, but found {}", self.described()))
    }

    fn described(&self) -> String {
        match &self.content {
            Content::Null => "null".into(),
            Content::Flag(flag) => flag.to_string(),
            Content::Number(_) => "a number".into(),
            Content::Text(_) => "text".into(),
            Content::List(items) => format!("a list of {}", items.len()),
            Content::Object(_) => "an object".into(),
        }
    }

    /// Writes `value` in place of this one in the case as run.
    pub fn settled<T: Into<Value> + Clone>(&self, value: T) -> T {
        self.changes.borrow_mut().get_or_insert_default().replacement = Some(value.clone().into());
        value
    }

    fn add_default(&self, name: &str, value: Value) {
        self.changes.borrow_mut().get_or_insert_default().defaults.insert(name.to_owned(), value);
    }

    /// The value as run: choices in their usual spelling, and defaults filled in.
    pub fn resolved(&self) -> Value {
        let changes = self.changes.borrow();
        let replacement = changes.as_ref().and_then(|changes| changes.replacement.clone());
        let value = replacement.unwrap_or_else(|| self.as_written());
        let defaults = changes.as_ref().map(|changes| changes.defaults.clone()).unwrap_or_default();
        let mut members = match value {
            Value::Object(members) => members,
            name if !defaults.is_empty() => Map::from_iter([("type".into(), name)]),
            value => return value,
        };
        members.extend(defaults);
        members.into()
    }

    fn as_written(&self) -> Value {
        const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
        match &self.content {
            Content::Null => Value::Null,
            Content::Flag(flag) => (*flag).into(),
            Content::Number(x) if x.fract() == 0.0 && x.abs() < EXACT => (*x as i64).into(),
            Content::Number(x) => (*x).into(),
            Content::Text(text) => text.as_str().into(),
            Content::List(items) => items.iter().map(Self::resolved).collect(),
            Content::Object(members) => {
                let all = members.iter().map(|member| (&*member.name, member.value.resolved()));
                all.filter(|(_, value)| !value.is_null()).collect()
            }
        }
    }
}

/// A number for a message: up to six digits, with an exponent only where it is needed.
pub(crate) fn shown(value: f64) -> String {
    crate::digits::significant(value, 6)
}
