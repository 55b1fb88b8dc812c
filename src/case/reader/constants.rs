//! The case's named numbers, which may refer to one another in any order.

use super::{Content, Member, Node, Read};
use crate::case::limits;
use crate::expression::{is_name, is_reserved};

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

    /// The text that keeps this value from being an expression of the constants known so far.
    fn first_unknown_name(&self) -> Option<&str> {
        let text = self.as_text()?;
        self.parse_expression(text, &[]).err().map(|fault| &text[fault.span])
    }
}
