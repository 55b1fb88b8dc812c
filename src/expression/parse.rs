//! The grammar of formulas.

use std::collections::BTreeMap;
use std::f64::consts::{E, PI};
use std::ops::Range;

use super::builder::Builder;
use super::functions::{FUNCTIONS, Function};
use super::tokens::{Fault, Token, WORDS, token_at};
use super::{Binary, Expression, Step, Unary};
use crate::spelling::advice;

/// The longest formula, in bytes.
pub(super) const MOST_BYTES: usize = 100_000;
/// The deepest nesting of brackets, calls and operators.
pub(super) const MOST_DEPTH: usize = 256;

/// The names that a formula may use, beside `pi` and `e`.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    /// An empty name keeps the place of a variable that has no meaning here, such as y in 1-D.
    pub variables: &'a [&'a str],
    pub constants: &'a BTreeMap<String, f64>,
}

const NUMBERS: [(&str, f64); 3] = [("pi", PI), ("π", PI), ("e", E)];

/// Whether a constant of this name could not be told from a part of the language.
pub(crate) fn is_reserved(name: &str) -> bool {
    name == "pi" || WORDS.iter().any(|word| word.eq_ignore_ascii_case(name))
}

/// How tightly operators bind, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Power,
}

struct Parser<'a> {
    text: &'a str,
    scope: Scope<'a>,
    token: Token<'a>,
    span: Range<usize>,
    depth: usize,
    builder: Builder,
}

impl Expression {
    /// Reads a formula. Every part of it that depends on no variable is worked out here.
    pub fn parse(text: &str, scope: Scope) -> Result<Self, Fault> {
        if text.len() > MOST_BYTES {
            let message = format!("the expression is longer than {MOST_BYTES} characters");
            return Err(Fault::new(0..0, message));
        }
        let (token, span) = token_at(text, 0)?;
        let mut parser = Parser { text, scope, token, span, depth: 0, builder: Builder::default() };
        let result = parser.operators(Level::Or)?;
        if parser.token != Token::End {
            return Err(parser.unexpected("an operator"));
        }
        let expression = parser.builder.finish(result, scope.variables.len());
        let bad =
            |step: &Step| matches!(*step, Step::Constant(c) if !f64::from_bits(c).is_finite());
        if expression.steps.iter().any(bad) {
            let help = "look for a division by zero, an overflow, or the root or logarithm of a \
                        negative number";
            return Err(Fault::new(0..text.len(), "this is not a finite number").help(help));
        }
        Ok(expression)
    }
}

impl Parser<'_> {
    fn advance(&mut self) -> Result<(), Fault> {
        (self.token, self.span) = token_at(self.text, self.span.end)?;
        Ok(())
    }

    /// Steps over `sign` if it comes next.
    fn take(&mut self, sign: &'static str) -> Result<bool, Fault> {
        let found = self.token == Token::Sign(sign);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    fn unexpected(&self, wanted: &str) -> Fault {
        let found = match self.token {
            Token::End => "the expression ends".to_owned(),
            _ => format!("found `{}`", &self.text[self.span.clone()]),
        };
        let fault = Fault::new(self.span.clone(), format!("expected {wanted}, but {found}"));
        let digit = |c: char| c.is_ascii_digit();
        let in_number = self.text[..self.span.start].ends_with(digit)
            && self.text[self.span.end..].starts_with(digit);
        match self.token {
            Token::Sign(",") if in_number => {
                fault.help("write a decimal point, not a decimal comma")
            }
            Token::Name(_) | Token::Number(_) | Token::Sign("(") => {
                fault.help("write a product with `*`, as in `2 * x`; numbers take no units")
            }
            _ => fault,
        }
    }

    /// An operand and all the following operators that bind at least as tightly as `loosest`.
    fn operators(&mut self, loosest: Level) -> Result<usize, Fault> {
        self.depth += 1;
        if self.depth > MOST_DEPTH {
            let message = format!("the expression is nested more than {MOST_DEPTH} deep");
            return Err(Fault::new(self.span.clone(), message));
        }
        let mut left = self.operand()?;
        // The right side of the last comparison, for chains such as `0 < x < 1`.
        let mut compared = None;
        while let Token::Sign(sign) = self.token {
            let (level, right_side, operation) = match sign {
                "or" => (Level::Or, Level::And, Some(Binary::Or)),
                "and" => (Level::And, Level::Comparison, Some(Binary::And)),
                "<" | "<=" | ">" | ">=" | "==" | "!=" => (Level::Comparison, Level::Sum, None),
                "+" => (Level::Sum, Level::Product, Some(Binary::Add)),
                "-" => (Level::Sum, Level::Product, Some(Binary::Subtract)),
                "*" => (Level::Product, Level::Power, Some(Binary::Multiply)),
                "/" => (Level::Product, Level::Power, Some(Binary::Divide)),
                "^" => (Level::Power, Level::Power, Some(Binary::Power)),
                _ => break,
            };
            if level < loosest {
                break;
            }
            self.advance()?;
            let right = self.operators(right_side)?;
            left = match (operation, compared) {
                (Some(operation), _) => self.builder.binary(operation, left, right),
                (None, None) => self.compare(sign, left, right),
                (None, Some(middle)) => {
                    let link = self.compare(sign, middle, right);
                    self.builder.binary(Binary::And, left, link)
                }
            };
            compared = operation.is_none().then_some(right);
        }
        self.depth -= 1;
        Ok(left)
    }

    fn compare(&mut self, sign: &str, a: usize, b: usize) -> usize {
        match sign {
            "<" => self.builder.binary(Binary::Less, a, b),
            ">" => self.builder.binary(Binary::Less, b, a),
            "<=" => self.builder.binary(Binary::LessOrEqual, a, b),
            ">=" => self.builder.binary(Binary::LessOrEqual, b, a),
            "==" => self.builder.binary(Binary::Equal, a, b),
            _ => {
                let equal = self.builder.binary(Binary::Equal, a, b);
                self.builder.with_number(Binary::Equal, equal, 0.0)
            }
        }
    }

    fn operand(&mut self) -> Result<usize, Fault> {
        let (token, span) = (self.token, self.span.clone());
        match token {
            Token::Number(value) => {
                self.advance()?;
                Ok(self.builder.constant(value))
            }
            Token::Name(name) => {
                self.advance()?;
                if self.take("(")? { self.call(name, span) } else { self.name(name, span) }
            }
            Token::Sign("(") => {
                self.advance()?;
                let inner = self.operators(Level::Or)?;
                self.close().map(|()| inner)
            }
            Token::Sign(sign @ ("+" | "-")) => {
                self.advance()?;
                let inner = self.operators(Level::Power)?;
                Ok(if sign == "-" { self.builder.unary(Unary::Negate, inner) } else { inner })
            }
            Token::Sign("not") => {
                self.advance()?;
                let inner = self.operators(Level::Comparison)?;
                Ok(self.builder.with_number(Binary::Equal, inner, 0.0))
            }
            _ => Err(self.unexpected("a number, a name or `(`")),
        }
    }

    fn close(&mut self) -> Result<(), Fault> {
        if self.take(")")? { Ok(()) } else { Err(self.unexpected("`)`")) }
    }

    fn name(&mut self, name: &str, span: Range<usize>) -> Result<usize, Fault> {
        let Scope { variables, constants } = self.scope;
        if let Some(index) = variables.iter().position(|&variable| variable == name) {
            return Ok(self.builder.variable(index));
        }
        let built_in = || NUMBERS.iter().find(|number| number.0 == name).map(|number| &number.1);
        if let Some(&value) = constants.get(name).or_else(built_in) {
            return Ok(self.builder.constant(value));
        }
        if FUNCTIONS.iter().any(|function| function.0 == name) {
            let fault = Fault::new(span, format!("`{name}` is a function"));
            return Err(fault.help(format!("put its arguments in brackets: `{name}(...)`")));
        }
        let message = match name {
            "x" | "y" | "z" | "t" => format!("`{name}` has no meaning here"),
            _ => format!("unknown name `{name}`"),
        };
        let constants = constants.keys().map(String::as_str);
        let variables = variables.iter().copied().filter(|variable| !variable.is_empty());
        let names: Vec<_> = variables.chain(constants).chain(["pi"]).collect();
        Err(Fault::new(span, message).help(advice(name, "this expression may use", &names)))
    }

    /// A call whose opening bracket has been read.
    fn call(&mut self, name: &str, span: Range<usize>) -> Result<usize, Fault> {
        let Some(&(_, function)) = FUNCTIONS.iter().find(|f| f.0.eq_ignore_ascii_case(name)) else {
            let help = advice(name, "the functions are", &FUNCTIONS.map(|function| function.0));
            return Err(Fault::new(span, format!("unknown function `{name}`")).help(help));
        };
        let mut arguments = vec![self.operators(Level::Or)?];
        while self.take(",")? {
            arguments.push(self.operators(Level::Or)?);
        }
        self.close()?;
        let builder = &mut self.builder;
        let wanted = match (function, arguments.as_slice()) {
            (Function::Plain(operation), &[a]) => return Ok(builder.unary(operation, a)),
            (Function::Pair(operation), &[a, b]) => return Ok(builder.binary(operation, a, b)),
            (Function::Chain(operation), &[first, ref rest @ ..]) if !rest.is_empty() => {
                return Ok(rest.iter().fold(first, |a, &b| builder.binary(operation, a, b)));
            }
            (Function::Composed(count, compose), all) if all.len() == count => {
                return Ok(compose(builder, all));
            }
            (Function::Plain(_) | Function::Composed(1, _), _) => "1 argument".to_owned(),
            (Function::Pair(_), _) => "2 arguments".to_owned(),
            (Function::Chain(_), _) => "2 or more arguments".to_owned(),
            (Function::Composed(count, _), _) => format!("{count} arguments"),
        };
        let given = arguments.len();
        let fault = Fault::new(span, format!("`{name}` takes {wanted}, but has {given}"));
        Err(fault.help("commas separate arguments; decimals take a point"))
    }
}
