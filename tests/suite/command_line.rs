//! What all commands share.

use crate::support::Sandbox;

#[test]
fn an_unknown_command_is_bad_input() {
    assert!(Sandbox::new().fails(2, &["fly"]).contains("fly"));
}
