//! What to tell someone who typed a name that does not exist.

/// The name that `typed` most likely is a misspelling of.
pub(crate) fn nearest<'a>(typed: &str, names: &[&'a str]) -> Option<&'a str> {
    const LONGEST: usize = 64;
    if typed.len() > LONGEST {
        return None;
    }
    let (exactly, typed) = (typed, typed.to_lowercase());
    let distance = |name: &str| {
        let name = name.to_lowercase();
        let edits = strsim::osa_distance(&typed, &name);
        let shorter = typed.len().min(name.len());
        let extends = shorter >= 3 && (typed.starts_with(&name) || name.starts_with(&typed));
        (edits <= (typed.len().max(name.len()) + 1) / 3 || extends).then_some(edits)
    };
    let short = names.iter().filter(|name| name.len() <= LONGEST);
    // Between names that differ only in case, the case that was typed decides.
    let ranked =
        |name: &&'a str| Some(((distance(name)?, strsim::osa_distance(exactly, name)), *name));
    short.filter_map(ranked).min_by_key(|pair| pair.0).map(|pair| pair.1)
}

/// The names in backquotes, with commas between them. A very long list is cut short.
pub(crate) fn listed(names: &[&str]) -> String {
    const MOST: usize = 40;
    let shown: Vec<_> = names.iter().take(MOST).map(|name| format!("`{name}`")).collect();
    shown.join(", ") + if names.len() > MOST { ", ..." } else { "" }
}

/// A line of help: the nearest name if there is one, then `lead` and all the names.
pub(crate) fn advice(typed: &str, lead: &str, names: &[&str]) -> String {
    let guess = nearest(typed, names).map(|name| format!("did you mean `{name}`? "));
    format!("{}{lead} {}", guess.unwrap_or_default(), listed(names))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_close_name_is_suggested() {
        let names = ["gamma", "cells", "T", "boundaries"];
        assert_eq!(nearest("gama", &names), Some("gamma"));
        assert_eq!(nearest("t", &names), Some("T"));
        assert_eq!(nearest("boundary", &names), Some("boundaries"));
        assert_eq!(nearest("wt", &["W", "w"]), Some("w"));
        assert_eq!(nearest("q", &names), None);
        assert_eq!(nearest("viscosity", &names), None);
    }
}
