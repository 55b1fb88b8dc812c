//! JSON text to nodes, with the usual slips of hand-written JSON named.

use std::collections::HashSet;
use std::ops::Range;

use jsonc_parser::common::Ranged;
use jsonc_parser::errors::{ParseError, ParseErrorKind};
use jsonc_parser::{CollectOptions, ParseOptions, ast, parse_to_ast};

use super::report::Step;
use super::{Content, Member, Message, Node, Place, Read};
use crate::case::limits;

const STRICT: ParseOptions = ParseOptions {
    allow_comments: true,
    allow_trailing_commas: true,
    allow_loose_object_property_names: false,
    allow_missing_commas: false,
    allow_single_quoted_strings: false,
    allow_hexadecimal_numbers: false,
    allow_unary_plus_numbers: false,
    allow_bare_decimal_point_numbers: false,
    allow_non_finite_numbers: false,
    allow_extended_string_escapes: false,
};

impl Node {
    /// Reads the text from the start of `place` to its end.
    pub fn parse(place: &Place) -> Read<Self> {
        let offset = place.span.start;
        let text = &place.text()[offset..];
        if text.bytes().filter(|byte| b",[{".contains(byte)).count() > limits::VALUES {
            let cause = format!("there are more values than the limit of {}", limits::VALUES);
            return Err(place.refuse((cause, "put long outlines in files of their own")));
        }
        match parse_to_ast(text, &CollectOptions::default(), &STRICT).map(|parsed| parsed.value) {
            Ok(Some(value)) => convert(value, place, offset, 0),
            Ok(None) => Err(place.refuse("the file is empty")),
            Err(error) => {
                let (span, message) = explain(&error, text);
                Err(place.at(offset + span.start..offset + span.end).refuse(message))
            }
        }
    }
}

fn too_deep() -> String {
    format!("lists and objects are nested deeper than the limit of {}", limits::NESTING)
}

fn convert(value: ast::Value, place: &Place, offset: usize, depth: usize) -> Read<Node> {
    let span = |item: &dyn Ranged| offset + item.start()..offset + item.end();
    let place = place.at(span(&value));
    if depth > limits::NESTING {
        return Err(place.refuse(too_deep()));
    }
    let inner = |value, step| convert(value, &place.under(&place, step), offset, depth + 1);
    let content = match value {
        ast::Value::NullKeyword(_) => Content::Null,
        ast::Value::BooleanLit(flag) => Content::Flag(flag.value),
        ast::Value::NumberLit(number) => Content::Number(number.value.parse().unwrap_or(f64::NAN)),
        ast::Value::StringLit(text) => Content::Text(text.value.into_owned()),
        ast::Value::Array(list) => {
            let items = list.elements.into_iter().enumerate();
            Content::List(items.map(|(k, item)| inner(item, Step::Index(k))).collect::<Read<_>>()?)
        }
        ast::Value::Object(object) => {
            let mut seen = HashSet::new();
            let mut members = Vec::new();
            for property in object.properties {
                let key = place.at(span(&property.name));
                let name: std::sync::Arc<str> = property.name.into_string().into();
                let value = inner(property.value, Step::Key(name.clone()))?;
                if seen.insert(name.clone()) {
                    members.push(Member { name, key, value });
                } else {
                    key.refuse((format!("the key `{name}` is repeated"), "keep only one of them"));
                }
            }
            Content::Object(members)
        }
    };
    Ok(Node::new(place, content))
}

/// The parser's complaint, or the slip that is its likely cause.
fn explain(error: &ParseError, text: &str) -> (Range<usize>, Message) {
    let start = text.floor_char_boundary(error.range().start);
    let (before, rest) = text.split_at(start);
    let span = start..error.range().end.max(start + 1);
    let is_digit = |c: char| c.is_ascii_digit();
    let after_digits = before.strip_suffix(',').is_some_and(|head| head.ends_with(is_digit));
    let line = rest.lines().next().unwrap_or_default();
    let curly = line.find(['“', '”', '„', '‘', '’', '«', '»']);
    let in_string = matches!(error.kind(), ParseErrorKind::String(_));
    if let Some(at) = curly.filter(|&at| in_string || line[..at].trim().is_empty()) {
        let message = ("JSON does not allow curly quotes", "replace them with straight quotes: \"");
        return (start + at..start + at + 1, message.into());
    }
    let mut cause = error.kind().to_string();
    cause[..1].make_ascii_lowercase();
    let help = match (error.kind(), line.trim_start().chars().next()) {
        (ParseErrorKind::NestingDepthExceeded, _) => return (span, too_deep().into()),
        (_, Some('0'..='9')) if after_digits => {
            let message = ("this looks like a decimal comma", "write a decimal point, as in 1.4");
            return (start - 1..start, message.into());
        }
        (ParseErrorKind::String(_), _) if line.contains('\\') => {
            "write a path with forward slashes, or double each backslash"
        }
        (ParseErrorKind::BareDecimalPointNumbersNotAllowed | ParseErrorKind::ExpectedDigit, _) => {
            "put a digit on each side of the point, as in 0.5 or 2.0"
        }
        (_, Some('`')) => "remove the fence of backquotes that came with the pasted text",
        (_, Some('#')) => "a comment starts with //",
        (_, Some('\u{2212}' | '–')) => "this is a dash; type a plain minus sign",
        (_, Some('/' | '*' | '^' | '+' | '(')) => "put an expression in quotes, as in \"5/3\"",
        (_, Some('=')) => "put a colon between a key and its value",
        (ParseErrorKind::ExpectedComma, _) => "put a comma between one value and the next",
        (ParseErrorKind::UnterminatedArray | ParseErrorKind::UnterminatedObject, _) => {
            "a closing bracket is missing"
        }
        (ParseErrorKind::MultipleRootJsonValues, _) => "look for a closing bracket too many",
        (_, Some(c)) if c.is_alphabetic() || c == '\'' => {
            "keys, names and expressions go in double quotes; true, false and null are lower case"
        }
        _ => "a case is JSON, with comments and trailing commas allowed",
    };
    (span, (cause, help).into())
}
