//! The tables that say which keys an object has. The reader and the schema both follow them.

use clap::ValueEnum;

/// What kind of value a key takes.
#[derive(Clone, Copy)]
pub(crate) enum Form {
    /// A number, or an expression in a string.
    Real,
    /// A whole number, or an expression in a string.
    Count,
    Flag,
    Text,
    /// One of these names.
    Choice(fn() -> Vec<String>),
    List(&'static Form),
    /// An object with keys of the user's choosing.
    Map(&'static Form),
    Object(&'static [Key]),
    /// An object whose keys are put together from several tables.
    Assembled(fn() -> Vec<Key>),
    /// An object whose `type` decides its other keys, or just the name of the type.
    Tagged(fn() -> Vec<Tag>),
    Either(&'static [Form]),
}

impl Form {
    pub const REALS: Self = Self::List(&Self::Real);
    /// One number for each direction; in 1-D the brackets may be left out.
    pub const VECTOR: Self = Self::Either(&[Self::REALS, Self::Real]);
}

/// One key of an object.
#[derive(Clone, Copy)]
pub(crate) struct Key {
    pub name: &'static str,
    pub form: Form,
    pub required: bool,
    /// A sentence for editors, and for the error if the key is missing.
    pub about: &'static str,
}

impl Key {
    pub const fn required(name: &'static str, form: Form, about: &'static str) -> Self {
        Self { name, form, required: true, about }
    }

    pub const fn optional(name: &'static str, form: Form, about: &'static str) -> Self {
        Self { name, form, required: false, about }
    }
}

/// One `type` of an object, with what the reader needs for it.
pub(crate) struct Kind<T> {
    pub name: &'static str,
    pub about: &'static str,
    pub keys: &'static [Key],
    pub with: T,
}

/// A [`Kind`] as the schema sees it.
pub(crate) struct Tag {
    pub name: &'static str,
    pub about: &'static str,
    pub keys: Vec<Key>,
}

/// For [`Form::Tagged`]: these kinds, each with the `shared` keys too.
pub(crate) fn tags<T>(kinds: &[Kind<T>], shared: &[Key]) -> Vec<Tag> {
    let tag = |kind: &Kind<T>| Tag {
        name: kind.name,
        about: kind.about,
        keys: [kind.keys, shared].concat(),
    };
    kinds.iter().map(tag).collect()
}

/// For [`Form::Choice`]: the names in a table of choices.
pub(crate) fn names<T>(choices: &[(&str, T)]) -> Vec<String> {
    choices.iter().map(|choice| choice.0.to_owned()).collect()
}

/// For [`Form::Choice`]: the names of an enum that the command line also takes.
pub(crate) fn variant_names<T: ValueEnum>() -> Vec<String> {
    let values = T::value_variants().iter().filter_map(T::to_possible_value);
    values.map(|value| value.get_name().to_owned()).collect()
}
