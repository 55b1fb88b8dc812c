//! Single values: numbers, expressions, names and lists.

use std::ops::RangeInclusive;

use clap::ValueEnum;

use super::{Content, Message, Node, Read, variant_names};
use crate::expression::{Expression, Fault, Scope};
use crate::spelling::advice;

impl Node {
    /// An expression of these variables, or a plain number.
    pub fn expression(&self, variables: &[&str]) -> Read<Expression> {
        let constant = |value| Ok(Expression::constant(value).with_arity(variables.len()));
        let text = match &self.content {
            Content::Number(value) if value.is_finite() => return constant(*value),
            Content::Number(_) => return Err(self.refuse("this number is too large")),
            Content::Text(text) => text,
            _ => return Err(self.mismatch("a number or an expression in quotes")),
        };
        let session = self.place.session();
        let expression = match self.parse_expression(text, variables) {
            Ok(expression) => expression,
            Err(Fault { span, message, help }) => {
                session.unbroken(&text[span.clone()])?;
                return Err(self.within_text(text, span).refuse(Message { cause: message, help }));
            }
        };
        self.add_names_to(&mut session.used());
        let is_constant = |name: &str| session.constants().contains_key(name);
        match (0..variables.len()).find(|&k| expression.uses(k) && is_constant(variables[k])) {
            Some(k) => {
                let cause = format!("`{}` is both a variable here and a constant", variables[k]);
                Err(self.refuse((cause, "give the constant another name")))
            }
            None => Ok(expression),
        }
    }

    pub(super) fn parse_expression(
        &self,
        text: &str,
        variables: &[&str],
    ) -> Result<Expression, Fault> {
        Expression::parse(text, Scope { variables, constants: &self.place.session().constants() })
    }

    /// The place of some bytes of a string. Escapes shift them, and then it is the whole string.
    fn within_text(&self, text: &str, span: std::ops::Range<usize>) -> super::Place {
        let quotes = match self.place.span.len().checked_sub(text.len()) {
            Some(quotes @ (0 | 2)) => quotes,
            _ => return self.place.clone(),
        };
        let start = self.place.span.start + quotes / 2;
        self.place.at(start + span.start..start + span.end)
    }

    /// A finite number, perhaps written as an expression of the constants.
    pub fn real(&self) -> Read<f64> {
        match self.content {
            Content::Number(value) if value.is_finite() => Ok(value),
            _ => Ok(self.expression(&[])?.evaluate(&[])),
        }
    }

    /// A number that passes `test`; `wanted` completes "must be ...".
    pub fn real_if(&self, wanted: &str, test: impl FnOnce(f64) -> bool) -> Read<f64> {
        let value = self.real()?;
        if test(value) {
            return Ok(value);
        }
        Err(self.refuse(format!("must be {wanted}, but it is {}", super::shown(value))))
    }

    pub fn positive(&self) -> Read<f64> {
        self.real_if("positive", |value| value > 0.0)
    }

    pub fn not_negative(&self) -> Read<f64> {
        self.real_if("zero or more", |value| value >= 0.0)
    }

    pub fn above(&self, bound: f64) -> Read<f64> {
        self.real_if(&format!("above {bound}"), |value| value > bound)
    }

    pub fn within(&self, range: RangeInclusive<f64>) -> Read<f64> {
        let wanted = format!("from {} to {}", range.start(), range.end());
        self.real_if(&wanted, |value| range.contains(&value))
    }

    /// A whole number. `400.0`, `4e2` and `"0.7 * 1000"` will do.
    pub fn count(&self, range: RangeInclusive<usize>) -> Read<usize> {
        let (least, most) = (*range.start(), *range.end());
        let value = self.real_if(&format!("a whole number from {least} to {most}"), |value| {
            let whole = value.round();
            (value - whole).abs() < 1e-9 && (least as f64..=most as f64).contains(&whole)
        })?;
        Ok(value.round() as usize)
    }

    pub fn flag(&self) -> Read<bool> {
        match self.content {
            Content::Flag(flag) => Ok(flag),
            Content::Text(_) => self.choice(&[("true", true), ("false", false)]),
            _ => Err(self.mismatch("true or false")),
        }
    }

    pub fn text(&self) -> Read<String> {
        match &self.content {
            Content::Text(text) => Ok(text.clone()),
            Content::Number(value) => Ok(self.settled(super::shown(*value))),
            _ => Err(self.mismatch("text in quotes")),
        }
    }

    /// The string, if the value is one. Nothing is reported.
    pub fn as_text(&self) -> Option<&str> {
        if let Content::Text(text) = &self.content { Some(text) } else { None }
    }

    /// The entry whose name this is, in any letter case and with `_` or a space for `-`.
    pub fn choice<T: Clone>(&self, choices: &[(&str, T)]) -> Read<T> {
        let names: Vec<_> = choices.iter().map(|choice| choice.0).collect();
        let typed = self.as_text().unwrap_or_default().trim();
        let plain = |name: &str| name.to_lowercase().replace(['_', ' '], "-");
        let loosely = plain(typed);
        let exact = names.iter().position(|&name| name == typed);
        if let Some(k) = exact.or_else(|| names.iter().position(|name| plain(name) == loosely)) {
            self.settled(names[k]);
            return Ok(choices[k].1.clone());
        }
        let cause = match self.as_text() {
            Some(_) => format!("`{typed}` is not a valid choice here"),
            None => format!("expected a name in quotes, but found {}", self.described()),
        };
        Err(self.refuse((cause, advice(typed, "the choices are", &names))))
    }

    /// One of these names.
    pub fn one_of<'a>(&self, names: &[&'a str]) -> Read<&'a str> {
        self.choice(&names.iter().map(|&name| (name, name)).collect::<Vec<_>>())
    }

    /// A choice from an enum that the command line also takes.
    pub fn variant<T: ValueEnum>(&self) -> Read<T> {
        if let Some(variant) = self.as_text().and_then(|text| T::from_str(text, true).ok()) {
            self.settled(variant.to_possible_value().map(|value| value.get_name().to_owned()));
            return Ok(variant);
        }
        let names = variant_names::<T>();
        let choices = names.iter().map(String::as_str).zip(T::value_variants().iter().cloned());
        self.choice(&choices.collect::<Vec<_>>())
    }

    /// The items of a list. Any other value counts as a list of one.
    pub fn items(&self) -> &[Self] {
        if let Content::List(items) = &self.content { items } else { std::slice::from_ref(self) }
    }

    pub fn is_list(&self) -> bool {
        matches!(self.content, Content::List(_))
    }

    /// Reads every item, and reports on each one.
    pub fn each<'a, T>(&'a self, read: impl FnMut(&'a Self) -> Read<T>) -> Read<Vec<T>> {
        self.items().iter().map(read).collect::<Vec<_>>().into_iter().collect()
    }

    /// Reads a list of just this length.
    pub fn exactly<T>(&self, length: usize, read: impl FnMut(&Self) -> Read<T>) -> Read<Vec<T>> {
        if self.items().len() == length {
            return self.each(read);
        }
        let cause = format!("expected a list of {length}, but found {}", self.described());
        let is_number = |item: &Self| matches!(item.content, Content::Number(_));
        let commas = self.items().len() > length && self.items().iter().all(is_number);
        let help = commas.then(|| "a decimal comma would split a number; use a point".to_owned());
        Err(self.refuse(Message { cause, help }))
    }

    /// A list of `N` numbers.
    pub fn reals<const N: usize>(&self) -> Read<[f64; N]> {
        let values = self.exactly(N, Self::real)?;
        Ok(std::array::from_fn(|k| values[k]))
    }

    /// One number for each direction of the grid. In 1-D the second is zero.
    pub fn vector(&self, dimensions: usize) -> Read<[f64; 2]> {
        let given = self.components(dimensions, Self::real)?;
        Ok([0, 1].map(|k| given.get(k).copied().unwrap_or(0.0)))
    }

    /// One item for each direction of the grid. A 1-D case may write a second that is zero.
    pub fn components<T>(
        &self,
        dimensions: usize,
        mut read: impl FnMut(&Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        match self.items() {
            [along, Self { content: Content::Number(0.0), .. }] if dimensions == 1 => {
                Ok(vec![read(along)?])
            }
            _ => self.exactly(dimensions, read),
        }
    }

    /// Two numbers, the lower first.
    pub fn range(&self) -> Read<[f64; 2]> {
        let [lower, upper] = self.reals()?;
        if lower < upper && (upper - lower).is_finite() {
            return Ok([lower, upper]);
        }
        Err(self.refuse("the second number must be larger than the first, by a finite amount"))
    }

    /// Refuses more than `limit` of `what`.
    pub fn within_limit(&self, count: usize, limit: usize, what: &str) -> Read<()> {
        if count <= limit {
            return Ok(());
        }
        Err(self.refuse(format!("there are {count} {what}, but the limit is {limit}")))
    }
}
