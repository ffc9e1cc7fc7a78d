//! The text of one instance, as values.

use super::{AttributeValue, Instance, InstanceId, string};
use crate::base::limits::NESTING;

/// Parses `#1=NAME(…);` or `#1=(A(…) B(…));`.
pub(super) fn instance(id: InstanceId, text: &str) -> Option<Instance> {
    // Line breaks mean nothing, even inside a string or a number.
    let text = text.replace(['\r', '\n'], "");
    let mut parser = InstanceParser { rest: &text };
    parser.value(0)?;
    parser.expect('=')?;
    let mut parts = Vec::new();
    if parser.eat('(') {
        while !parser.eat(')') {
            parts.push(parser.part()?);
        }
    } else {
        parts.push(parser.part()?);
    }
    parser.expect(';')?;
    Some(Instance { id, parts })
}

struct InstanceParser<'a> {
    rest: &'a str,
}

impl<'a> InstanceParser<'a> {
    fn skip_blanks(&mut self) {
        self.rest = self.rest.trim_ascii_start();
        while let Some((_, after)) = self
            .rest
            .strip_prefix("/*")
            .and_then(|comment| comment.split_once("*/"))
        {
            self.rest = after.trim_ascii_start();
        }
    }

    fn eat(&mut self, sign: char) -> bool {
        self.skip_blanks();
        let Some(rest) = self.rest.strip_prefix(sign) else {
            return false;
        };
        self.rest = rest;
        true
    }

    fn expect(&mut self, sign: char) -> Option<()> {
        self.eat(sign).then_some(())
    }

    /// One or more letters, digits and `others`.
    fn token(&mut self, others: &str) -> Option<&'a str> {
        self.skip_blanks();
        let end = self
            .rest
            .find(|c: char| !c.is_ascii_alphanumeric() && !others.contains(c))?;
        let (token, rest) = self.rest.split_at_checked(end)?;
        self.rest = rest;
        (end > 0).then_some(token)
    }

    fn part(&mut self) -> Option<(String, Vec<AttributeValue>)> {
        let name = self.token("_!")?.to_ascii_uppercase();
        self.expect('(')?;
        Some((name, self.list(0)?))
    }

    /// The members of a list whose `(` has been read.
    fn list(&mut self, depth: usize) -> Option<Vec<AttributeValue>> {
        let mut members = Vec::new();
        while !self.eat(')') {
            if !members.is_empty() {
                self.expect(',')?;
            }
            members.push(self.value(depth + 1)?);
        }
        Some(members)
    }

    fn value(&mut self, depth: usize) -> Option<AttributeValue> {
        if depth > NESTING {
            return None;
        }
        self.skip_blanks();
        let first = self.rest.chars().next()?;
        if first == '+' || first == '-' || first.is_ascii_digit() || self.at_bare_decimal() {
            return self.token("+-.")?.parse().ok().map(AttributeValue::Number);
        }
        if first.is_ascii_alphabetic() {
            self.token("_")?;
            self.expect('(')?;
            let value = self.value(depth + 1)?;
            return self.expect(')').map(|()| value);
        }
        self.expect(first)?;
        match first {
            '$' | '*' => Some(AttributeValue::Unset),
            '#' => self
                .token("")?
                .parse()
                .ok()
                .map(|number| AttributeValue::Reference(InstanceId(number))),
            '(' => self.list(depth).map(AttributeValue::List),
            '\'' => self.string().map(AttributeValue::Text),
            '.' => {
                let word = self.token("_")?.to_ascii_uppercase();
                self.expect('.').map(|()| AttributeValue::Word(word))
            }
            _ => None,
        }
    }

    /// The standard asks for a digit before the point, and some exporters leave it out.
    fn at_bare_decimal(&self) -> bool {
        matches!(self.rest.as_bytes(), [b'.', b'0'..=b'9', ..])
    }

    /// A string whose opening apostrophe has been read.
    fn string(&mut self) -> Option<String> {
        let mut written = String::new();
        loop {
            let (piece, rest) = self.rest.split_once('\'')?;
            self.rest = rest;
            written.push_str(piece);
            match self.rest.strip_prefix('\'') {
                Some(rest) => self.rest = rest,
                None => return Some(string::unescape(written)),
            }
            written.push('\'');
        }
    }
}
