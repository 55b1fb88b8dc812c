//! Objects: their keys checked against a table, and their defaults filled in.

use serde_json::Value;

use super::report::Step;
use super::{Content, Form, Key, Kind, Member, Message, Node, Place, Read, Reported};
use crate::spelling::{advice, listed, nearest};

const TYPE: Key = Key::required("type", Form::Text, "Which kind this is.");

/// An object whose unknown keys have been reported. A key set to `null` counts as left out.
pub(crate) struct Object<'a> {
    pub node: &'a Node,
    members: &'a [Member],
    keys: Vec<Key>,
    /// Keys that an unknown one seems to be a misspelling of, and which so need no second error.
    misspelt: Vec<(&'static str, Reported)>,
}

impl Node {
    /// The value as an object with these keys.
    pub fn object(&self, keys: &[Key]) -> Read<Object<'_>> {
        let Content::Object(members) = &self.content else {
            let names: Vec<_> = keys.iter().map(|key| key.name).collect();
            let cause = format!("expected an object {{...}}, but found {}", self.described());
            return Err(self.refuse((cause, format!("its keys are {}", listed(&names)))));
        };
        Ok(Object::new(self, members, keys.to_vec()))
    }

    /// The kind that the `type` of an object names, and the object with that kind's keys and the
    /// `shared` ones. A string is taken for an object with only a `type`.
    pub fn tagged<'a, T>(
        &'a self,
        kinds: &'static [Kind<T>],
        shared: &[Key],
    ) -> Read<(&'static Kind<T>, Object<'a>)> {
        let choices: Vec<_> = kinds.iter().map(|kind| (kind.name, kind)).collect();
        let (tag, members) = match (&self.content, self.peek(TYPE.name)) {
            (Content::Text(_), _) => (self, &[][..]),
            (Content::Object(members), Some(tag)) => (tag, &members[..]),
            _ => {
                let names: Vec<_> = kinds.iter().map(|kind| kind.name).collect();
                let help = format!("the types are {}", listed(&names));
                return Err(self.refuse(("expected an object with a `type`", help)));
            }
        };
        let kind = tag.choice(&choices)?;
        Ok((kind, Object::new(self, members, [&[TYPE], kind.keys, shared].concat())))
    }

    /// The value of a key, if this is an object that has it. Nothing is checked.
    pub fn peek(&self, name: &str) -> Option<&Self> {
        let Content::Object(members) = &self.content else { return None };
        let member = members.iter().find(|member| &*member.name == name)?;
        member.is_set().then_some(&member.value)
    }
}

impl<'a> Object<'a> {
    fn new(node: &'a Node, members: &'a [Member], keys: Vec<Key>) -> Self {
        let names: Vec<_> = keys.iter().map(|key| key.name).collect();
        let mut misspelt = Vec::new();
        for Member { name, key, .. } in members.iter().filter(|member| member.is_set()) {
            if !names.contains(&&**name) {
                let help = advice(name, "the keys here are", &names);
                let reported = key.refuse((format!("unknown key `{name}`"), help));
                misspelt.extend(nearest(name, &names).map(|meant| (meant, reported)));
            }
        }
        Self { node, members, keys, misspelt }
    }

    /// The value of a key, if the case gives one.
    pub fn get(&self, name: &str) -> Option<&'a Node> {
        self.keys.iter().find(|key| key.name == name).and(self.node.peek(name))
    }

    /// Reads a key that must be there.
    pub fn required<T>(&self, name: &str, read: impl FnOnce(&'a Node) -> Read<T>) -> Read<T> {
        self.optional(name, read)?.ok_or_else(|| {
            let about = self.keys.iter().find(|key| key.name == name).map(|key| key.about);
            let help = about.map(|about| format!("`{name}`: {about}"));
            self.node.refuse(Message { cause: format!("the key `{name}` is missing"), help })
        })
    }

    /// Reads a key that may be left out and has no default.
    pub fn optional<T>(
        &self,
        name: &str,
        read: impl FnOnce(&'a Node) -> Read<T>,
    ) -> Read<Option<T>> {
        match (self.get(name), self.misspelt.iter().find(|pair| pair.0 == name)) {
            (Some(node), _) => read(node).map(Some),
            (None, Some(&(_, reported))) => Err(reported),
            (None, None) => Ok(None),
        }
    }

    /// Reads a key, or else its default, which is then written into the case as run.
    pub fn or<T>(
        &self,
        name: &str,
        default: impl Into<Value>,
        read: impl FnOnce(&Node) -> Read<T>,
    ) -> Read<T> {
        if let Some(node) = self.get(name) {
            return read(node);
        }
        let place = self.node.place.under(&self.node.place, Step::Key(name.into()));
        let node = Node::from_value(&default.into(), &place);
        let value = read(&node);
        self.node.add_default(name, node.resolved());
        value
    }

    /// Where a key's value is written, or where the object is if the key is left out.
    pub fn place(&self, name: &str) -> &'a Place {
        &self.get(name).unwrap_or(self.node).place
    }

    /// Refuses a key, if the case gives it.
    pub fn forbid(&self, name: &str, why: impl Into<Message>) -> Read<()> {
        let given = self.members.iter().find(|member| &*member.name == name && member.is_set());
        given.map_or(Ok(()), |member| Err(member.value.refuse(why)))
    }
}
