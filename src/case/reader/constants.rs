//! The case's named numbers, which may refer to one another in any order.

use std::collections::BTreeSet;

use super::{Content, Member, Node, Read};
use crate::case::limits;
use crate::expression::{is_name, is_reserved};
use crate::spelling::advice;

impl Node {
    /// Makes the members of this object available to every expression of the case.
    pub fn define_constants(&self) -> Read<()> {
        let Content::Object(members) = &self.content else {
            return Err(self.mismatch("an object of names and numbers"));
        };
        self.within_limit(members.len(), limits::CONSTANTS, "constants")?;
        let session = self.place.session();
        let mut waiting: Vec<_> = members.iter().rev().filter(|member| member.is_set()).collect();
        // Each constant in the chain needs the one after it.
        let mut chain: Vec<&Member> = Vec::new();
        while let Some(member) = chain.pop().or_else(|| waiting.pop()) {
            let unknown = member.value.first_unknown_name();
            let is_unknown = |other: &&Member| Some(&*other.name) == unknown;
            if let Some(place) = waiting.iter().position(is_unknown) {
                chain.extend([member, waiting.remove(place)]);
                continue;
            }
            let name = &*member.name;
            let value = if !is_name(name) || is_reserved(name) {
                let help = "use letters, digits and `_`, starting with a letter, but not `pi`, \
                            `and`, `or` or `not`";
                Err(member.key.refuse((format!("`{name}` cannot name a constant"), help)))
            } else if chain.iter().chain([&member]).any(is_unknown) {
                Err(member.value.refuse(format!("`{name}` is defined in terms of itself")))
            } else {
                member.value.real()
            };
            match value {
                Ok(value) => drop(session.constants().insert(name.to_owned(), value)),
                Err(reported) => session.break_constant(name, reported),
            }
        }
        Ok(())
    }

    /// Warns of each member of this object that no expression has used, once the case is read.
    pub fn warn_of_unused_constants(&self) {
        let Content::Object(members) = &self.content else { return };
        let session = self.place.session();
        let (used, overridden) = (session.used(), session.overridden());
        let members = members.iter().filter(|member| member.is_set());
        let (in_use, unused): (Vec<_>, Vec<_>) = members.partition(|it| used.contains(&*it.name));
        let in_use: Vec<_> = in_use.iter().map(|member| &*member.name).collect();
        for Member { name, key, value } in unused {
            // The file is not at fault if `--set` took away its only use.
            if overridden.contains(&**name) && !value.is_override() {
                continue;
            }
            let help = match in_use.is_empty() {
                true => "a constant acts only through the expressions that name it".to_owned(),
                false => advice(name, "the constants in use are", &in_use),
            };
            let place = if value.is_override() && !self.is_override() { &value.place } else { key };
            place
                .in_place_of(&value.place)
                .warn((format!("nothing uses the constant `{name}`"), help));
        }
    }

    /// Adds the names in this value's strings to a set.
    pub(super) fn add_names_to(&self, names: &mut BTreeSet<String>) {
        match &self.content {
            Content::Text(text) => {
                let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
                names.extend(words.filter(|word| is_name(word)).map(String::from));
            }
            Content::List(items) => items.iter().for_each(|item| item.add_names_to(names)),
            Content::Object(members) => members.iter().for_each(|it| it.value.add_names_to(names)),
            _ => {}
        }
    }

    /// The text that keeps this value from being an expression of the constants known so far.
    fn first_unknown_name(&self) -> Option<&str> {
        let text = self.as_text()?;
        self.parse_expression(text, &[]).err().map(|fault| &text[fault.span])
    }
}
