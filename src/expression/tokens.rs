//! Splits a formula into numbers, names and signs.

use std::ops::Range;

/// Why some text is not a formula.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fault {
    /// The bytes of the text to point at.
    pub span: Range<usize>,
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
}

impl Fault {
    pub(super) fn new(span: Range<usize>, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), help: None }
    }

    pub(super) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Number(f64),
    Name(&'a str),
    /// An operator, bracket or comma, in its usual spelling.
    Sign(&'static str),
    End,
}

/// Each spelling with the usual one. Longer spellings come before their own beginnings.
const SIGNS: [(&str, &str); 23] = [
    ("**", "^"),
    ("<=", "<="),
    (">=", ">="),
    ("==", "=="),
    ("!=", "!="),
    ("&&", "and"),
    ("||", "or"),
    ("!", "not"),
    ("<", "<"),
    (">", ">"),
    ("+", "+"),
    ("-", "-"),
    ("*", "*"),
    ("/", "/"),
    ("^", "^"),
    ("(", "("),
    (")", ")"),
    (",", ","),
    ("\u{2212}", "-"),
    ("×", "*"),
    ("·", "*"),
    ("≤", "<="),
    ("≥", ">="),
];

pub(super) const WORDS: [&str; 3] = ["and", "or", "not"];

/// Whether a formula could refer to something by this name.
pub(crate) fn is_name(text: &str) -> bool {
    !text.is_empty() && name_length(text) == text.len()
}

fn name_length(text: &str) -> usize {
    let ends = |(at, c): &(usize, char)| {
        !(c.is_alphabetic() || *c == '_' || (*at > 0 && c.is_ascii_digit()))
    };
    text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)
}

fn number_length(text: &str) -> usize {
    let after = |from: usize, takes: fn(char) -> bool| {
        text[from..].find(|c| !takes(c)).map_or(text.len(), |length| from + length)
    };
    let mantissa = after(0, |c| c.is_ascii_digit() || c == '.');
    let digits = match text.as_bytes()[mantissa..] {
        _ if mantissa == 0 => return 0,
        [b'e' | b'E', b'0'..=b'9', ..] => mantissa + 1,
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => mantissa + 2,
        _ => return mantissa,
    };
    after(digits, |c| c.is_ascii_digit())
}

/// The first token at or after byte `from`, and the bytes that it covers.
pub(super) fn token_at(text: &str, from: usize) -> Result<(Token<'_>, Range<usize>), Fault> {
    let rest = text[from..].trim_start();
    let start = text.len() - rest.len();
    let span = |length: usize| start..start + length;
    let Some(first) = rest.chars().next() else { return Ok((Token::End, span(0))) };
    if let length @ 1.. = number_length(rest) {
        let digits = &rest[..length];
        return match digits.parse::<f64>() {
            Ok(value) if value.is_finite() => Ok((Token::Number(value), span(length))),
            Ok(_) => Err(Fault::new(span(length), "this number is too large")),
            Err(_) => Err(Fault::new(span(length), "this is not a number")),
        };
    }
    if let length @ 1.. = name_length(rest) {
        let name = &rest[..length];
        let word = WORDS.into_iter().find(|word| word.eq_ignore_ascii_case(name));
        return Ok((word.map_or(Token::Name(name), Token::Sign), span(length)));
    }
    if let Some((spelling, sign)) = SIGNS.iter().find(|(spelling, _)| rest.starts_with(spelling)) {
        return Ok((Token::Sign(sign), span(spelling.len())));
    }
    let message = format!("`{}` has no meaning in an expression", first.escape_debug());
    let fault = Fault::new(span(first.len_utf8()), message);
    Err(match first {
        '=' => fault.help("compare with `==`, `<=` or `>=`"),
        '&' | '|' => fault.help("write `and`, `or` or `abs(...)`"),
        '%' => fault.help("write `mod(a, b)` for a remainder"),
        '?' | ':' => fault.help("write `if(condition, a, b)`"),
        '²' | '³' => fault.help("write a power as `x^2`"),
        '°' => fault.help("angles are in radians: write `30 * pi / 180`"),
        '[' | ']' | '{' | '}' => fault.help("use round brackets"),
        '–' | '—' => fault.help("this is a dash; type a plain minus sign"),
        _ => fault,
    })
}
