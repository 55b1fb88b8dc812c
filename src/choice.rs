//! The words by which users name the variants of an enum.

/// The word for this choice on the command line and in files.
pub(crate) fn name_of(choice: &impl clap::ValueEnum) -> String {
    choice.to_possible_value().expect("no choice is hidden").get_name().to_owned()
}
