//! Compound units as they are spelled: `N/mm²`, `MPa*m^0.5`, `W/(m·K)`.

use super::scale::UnitScale;
use super::{Dimension, Misspelling, catalogue};
use crate::base::limits;
use crate::base::source::nearest;

const TIMES: [char; 4] = ['*', '·', '⋅', '×'];
const SUPERSCRIPTS: [(char, f64); 4] = [('¹', 1.0), ('²', 2.0), ('³', 3.0), ('⁴', 4.0)];

type UnitSize = (UnitScale, Dimension);

pub(super) fn parse(text: &str) -> Result<UnitSize, Misspelling> {
    let mut parser = UnitParser {
        whole: text,
        rest: text,
    };
    let size = parser.product(0)?;
    if parser.rest.is_empty() && size.0.to_si(1.0).is_normal() {
        Ok(size)
    } else {
        Err(parser.malformed())
    }
}

struct UnitParser<'a> {
    whole: &'a str,
    rest: &'a str,
}

impl UnitParser<'_> {
    fn product(&mut self, depth: usize) -> Result<UnitSize, Misspelling> {
        let (mut scale, mut dimension) = self.factor(depth)?;
        let mut divided = false;
        loop {
            self.rest = self.rest.trim_start();
            if self.rest.is_empty() || self.rest.starts_with(')') {
                return Ok((scale, dimension));
            }
            let divides = self.eat(&['/']);
            // People write `W/m·K` for `W/(m·K)`, which is not what it says.
            if !divides && !self.eat(&['*']) && divided {
                return Err(Misspelling::new(
                    format!("the unit `{}` can be read in two ways", self.whole),
                    "put brackets round the divisor, as in `W/(m·K)`",
                ));
            }
            self.eat(&TIMES);
            divided |= divides;
            let factor = self.factor(depth)?;
            let factor = self.raise(factor, if divides { -1.0 } else { 1.0 })?;
            scale = scale.times(factor.0);
            dimension = dimension.times(factor.1).ok_or_else(|| self.malformed())?;
        }
    }

    fn factor(&mut self, depth: usize) -> Result<UnitSize, Misspelling> {
        self.rest = self.rest.trim_start();
        let root = if self.eat(&['√']) { 0.5 } else { 1.0 };
        let base = if self.eat(&['1']) {
            (UnitScale::ONE, Dimension::NUMBER)
        } else if depth < limits::NESTING && self.eat(&['(']) {
            let inner = self.product(depth + 1)?;
            self.expect(')')?;
            inner
        } else {
            self.symbol()?
        };
        let exponent = self.exponent()?;
        self.raise(base, root * exponent)
    }

    fn symbol(&mut self) -> Result<UnitSize, Misspelling> {
        let symbol = self
            .take(|c| c.is_alphabetic() || "°℃℉%\"_".contains(c))
            .to_owned();
        if symbol.is_empty() {
            return Err(self.malformed());
        }
        catalogue::symbol(&symbol).ok_or_else(|| unknown(&symbol))
    }

    fn exponent(&mut self) -> Result<f64, Misspelling> {
        if self.eat(&['^']) {
            if !self.eat(&['(']) {
                return self.number();
            }
            let mut value = self.number()?;
            if self.eat(&['/']) {
                value /= self.number()?;
            }
            self.expect(')')?;
            return Ok(value);
        }
        // `mm2`, as typed where there is no superscript.
        if self.rest.starts_with(['2', '3', '4']) {
            return self.number();
        }
        let negative = self.eat(&['⁻']);
        match SUPERSCRIPTS.iter().find(|(digit, _)| self.eat(&[*digit])) {
            Some((_, power)) => Ok(if negative { -power } else { *power }),
            None if negative => Err(self.malformed()),
            None => Ok(1.0),
        }
    }

    fn number(&mut self) -> Result<f64, Misspelling> {
        let sign = if self.eat(&['-', '−']) { -1.0 } else { 1.0 };
        let digits = self.take(|c| c.is_ascii_digit() || c == '.').parse::<f64>();
        digits
            .map(|value| sign * value)
            .map_err(|_| self.malformed())
    }

    fn raise(&self, (scale, dimension): UnitSize, exponent: f64) -> Result<UnitSize, Misspelling> {
        let dimension = dimension.pow(exponent).ok_or_else(|| {
            Misspelling::new(
                format!(
                    "the unit `{}` has a power that a unit cannot have",
                    self.whole
                ),
                "a unit's powers are whole numbers, halves or thirds: `m^2`, `m^0.5`, `m^(1/3)`",
            )
        })?;
        Ok((scale.pow(exponent), dimension))
    }

    fn take(&mut self, belongs: impl Fn(char) -> bool) -> &str {
        let end = self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(end);
        self.rest = rest;
        taken
    }

    fn eat(&mut self, any_of: &[char]) -> bool {
        let rest = self.rest.strip_prefix(any_of);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    fn expect(&mut self, wanted: char) -> Result<(), Misspelling> {
        self.eat(&[wanted])
            .then_some(())
            .ok_or_else(|| self.malformed())
    }

    fn malformed(&self) -> Misspelling {
        Misspelling::new(
            format!("cannot read `{}` as a unit", self.whole),
            "units are written like `mm`, `N*m`, `N/mm²` or `MPa*m^0.5`",
        )
    }
}

fn unknown(symbol: &str) -> Misspelling {
    // The capital of the micro sign is Greek, and does not lead back to it.
    let is_alike = |known: &&str| known.to_uppercase() == symbol.to_uppercase();
    let alike = catalogue::COMMON.into_iter().find(is_alike);
    let help = match alike.or_else(|| nearest(symbol, catalogue::COMMON)) {
        _ if matches!(symbol, "C" | "С" | "F") => {
            "a temperature is written `°C`, `°F` or `K`".into()
        }
        Some(near) if alike.is_some() => {
            format!("letter case matters in a unit; did you mean `{near}`?")
        }
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("the usual units are {}", catalogue::COMMON.join(", ")),
    };
    Misspelling::new(format!("unknown unit `{symbol}`"), help)
}
