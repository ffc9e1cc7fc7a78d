//! Numbers as people and spreadsheets write them.
//!
//! Most can be read in one way only, whatever their decimal mark. For `1,234` and `1.234`, the
//! other numbers of the sheet decide.

use smallvec::SmallVec;

use crate::base::source::Diagnostic;

/// How many decimal marks are enough to show a sheet's convention.
const ENOUGH_DECIMAL_MARKS: usize = 10_000;

/// Up to this many digits, and the powers of ten that go with them, are exact in an `f64`.
const EXACT_DIGITS: usize = 15;

/// Why a cell gives no number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum NumberError {
    NotANumber,
    /// The mark in `1,234` or `1.234` may set off decimals or thousands.
    Ambiguous,
    TooLarge,
    Date,
    /// `#DIV/0!` and its like.
    ErrorValue,
    Uncalculated,
    Struck,
}

impl NumberError {
    /// Whether the cell's text is of no use as a name or a callout either.
    pub(crate) fn spoils_text(self) -> bool {
        !matches!(self, Self::NotANumber | Self::Ambiguous | Self::TooLarge)
    }

    /// Says what is wrong with `text`, and the cure. The caller adds the place.
    pub(crate) fn explain(self, text: &str) -> Diagnostic {
        let (problem, help) = match self {
            Self::NotANumber => ("is not a number", "write digits, such as `1.6`"),
            Self::Ambiguous => (
                "may have a decimal mark or a thousands separator, \
                 and the sheet does not show which",
                "add a zero after the decimals, or leave out the thousands separator",
            ),
            Self::TooLarge => ("is too large a number", "check its exponent"),
            Self::Date => (
                "is a date or a time, which a spreadsheet may have made of what was typed",
                "format the cell as a number or as text, and type it again",
            ),
            Self::ErrorValue => ("is a spreadsheet's error", "mend the cell's formula"),
            Self::Uncalculated => (
                "is a formula whose result was not saved",
                "open the workbook in a spreadsheet, and save it again",
            ),
            Self::Struck => ("is struck out", "write the value that holds, or delete it"),
        };
        Diagnostic::error(format!("`{text}` {problem}")).with_help(help)
    }
}

/// Reads a number. The convention is asked for only if the number is ambiguous.
#[inline]
pub(super) fn parse(
    text: &str,
    convention: impl Fn() -> DecimalConvention,
) -> Result<f64, NumberError> {
    if let Some(value) = parse_short(text, &convention) {
        return Ok(value);
    }
    let numeral = CellNumeral::new(text).ok_or(NumberError::NotANumber)?;
    let decimal = match numeral.marks().ok_or(NumberError::NotANumber)? {
        Marks::Clear { decimal, .. } => decimal,
        Marks::Ambiguous(mark) => convention().is_decimal(mark)?.then_some(mark),
    };
    numeral.value(decimal)
}

/// Reads a number that has a decimal point and no thousands separators.
pub(super) fn parse_plain(text: &str) -> Result<f64, NumberError> {
    match text.parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(value),
        Ok(_) if text.contains(|c: char| c.is_ascii_digit()) => Err(NumberError::TooLarge),
        _ => Err(NumberError::NotANumber),
    }
}

/// Reads the number in a text such as `Ø20` or `1.6 µm`, and gives the words after it.
pub(super) fn parse_labelled(text: &str) -> Result<(f64, &str), NumberError> {
    let is_label = |c: char| !c.is_ascii_digit() && !"+-−–±%".contains(c);
    let from_number = text.trim_start_matches(is_label);
    let number = from_number.trim_end_matches(is_label);
    let label = from_number.strip_prefix(number).unwrap_or_default();
    Ok((parse_plain(&number.replace(['−', '–'], "-"))?, label.trim()))
}

/// The usual number, in one pass: a few digits, with at most a minus sign and a decimal mark.
#[inline]
fn parse_short(text: &str, convention: impl Fn() -> DecimalConvention) -> Option<f64> {
    let (sign, digits) = match text.as_bytes() {
        [b'-', rest @ ..] => (-1.0, rest),
        all => (1.0, all),
    };
    if digits.len() > EXACT_DIGITS || !digits.last()?.is_ascii_digit() {
        return None;
    }
    let mut whole = 0_i64;
    let mut scale = 1_i64;
    let mut mark = None;
    for (at, &byte) in digits.iter().enumerate() {
        match byte {
            b'0'..=b'9' => {
                whole = whole * 10 + i64::from(byte - b'0');
                scale *= if mark.is_some() { 10 } else { 1 };
            }
            b'.' | b',' if mark.is_none() => mark = Some((at, byte)),
            _ => return None,
        }
    }
    if let Some((1..=3, mark)) = mark
        && scale == 1000
        && !digits.starts_with(b"0")
        && convention().is_decimal(mark) != Ok(true)
    {
        return None;
    }
    Some(sign * whole as f64 / scale as f64)
}

/// A number in ASCII, with a space for every thousands separator that cannot be a decimal mark.
struct CellNumeral {
    negative: bool,
    mantissa: SmallVec<[u8; 32]>,
    /// From the `e` on.
    exponent: SmallVec<[u8; 8]>,
}

/// What the points and commas of one number mean.
enum Marks {
    Clear {
        decimal: Option<u8>,
        thousands: Option<u8>,
    },
    Ambiguous(u8),
}

impl CellNumeral {
    fn new(text: &str) -> Option<Self> {
        let ascii = text.chars().map(to_ascii);
        let ascii: SmallVec<[u8; 32]> = ascii.collect::<Option<_>>()?;
        let (negative, rest) = match ascii.trim_ascii() {
            [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest.trim_ascii()),
            all => (false, all),
        };
        let end = rest.iter().position(|&byte| byte == b'e');
        let (mantissa, exponent) = rest.split_at_checked(end.unwrap_or(rest.len()))?;
        Some(Self {
            negative,
            mantissa: mantissa.into(),
            exponent: exponent.into(),
        })
    }

    /// Gives `None` if the digits and marks make no number.
    fn marks(&self) -> Option<Marks> {
        let marks = || {
            self.mantissa
                .iter()
                .copied()
                .filter(|b| !b.is_ascii_digit())
        };
        let first = marks().next();
        let last = marks().next_back();
        let once = |mark| marks().filter(|&other| other == mark).count() == 1;
        let decimal = last.filter(|&mark| matches!(mark, b'.' | b',') && once(mark));
        let thousands = first.filter(|&mark| Some(mark) != decimal);
        let whole = self.mantissa.split(|&byte| Some(byte) == decimal).next()?;
        match (decimal, thousands) {
            (_, Some(b'+' | b'-')) => None,
            (_, Some(mark)) if !is_grouped(whole, mark) => None,
            (Some(mark), None) if self.exponent.is_empty() && is_grouped(&self.mantissa, mark) => {
                Some(Marks::Ambiguous(mark))
            }
            _ => Some(Marks::Clear { decimal, thousands }),
        }
    }

    fn value(&self, decimal: Option<u8>) -> Result<f64, NumberError> {
        let mantissa = self.mantissa.iter().filter_map(|&byte| match byte {
            b'0'..=b'9' => Some(byte),
            _ => (Some(byte) == decimal).then_some(b'.'),
        });
        let plain: SmallVec<[u8; 32]> = mantissa.chain(self.exponent.iter().copied()).collect();
        let value = parse_plain(str::from_utf8(&plain).unwrap_or_default())?;
        Ok(if self.negative { -value } else { value })
    }
}

fn to_ascii(c: char) -> Option<u8> {
    match c {
        '0'..='9' | '.' | ',' | '+' | '-' | '\'' => u8::try_from(c).ok(),
        '０'..='９' | '．' | '，' | '＋' | '－' => u8::try_from(u32::from(c) - 0xfee0).ok(),
        '−' | '‐'..='—' => Some(b'-'),
        'e' | 'E' | 'е' | 'Е' => Some(b'e'),
        '’' => Some(b'\''),
        ' ' | '\u{a0}' | '\u{2007}' | '\u{2009}' | '\u{202f}' => Some(b' '),
        _ => None,
    }
}

/// Whether `mark` divides `digits` into thousands.
fn is_grouped(digits: &[u8], mark: u8) -> bool {
    let is_digits = |group: &[u8]| group.iter().all(u8::is_ascii_digit);
    let mut groups = digits.split(|&byte| byte == mark);
    let leads = |group: &[u8]| matches!(group, [b'1'..=b'9', ..]) && group.len() <= 3;
    groups.next().is_some_and(|g| leads(g) && is_digits(g))
        && groups.all(|group| group.len() == 3 && is_digits(group))
}

/// How a sheet uses points and commas, going by the numbers that leave no doubt.
#[derive(Debug, Clone, Copy)]
pub(super) struct DecimalConvention {
    point: MarkCounts,
    comma: MarkCounts,
    commas_separate_cells: bool,
}

#[derive(Debug, Clone, Copy, Default)]
struct MarkCounts {
    decimal: usize,
    thousands: usize,
}

impl DecimalConvention {
    pub(super) fn new(commas_separate_cells: bool) -> Self {
        Self {
            point: MarkCounts::default(),
            comma: MarkCounts::default(),
            commas_separate_cells,
        }
    }

    /// Takes note of the number that a cell starts with, if it has one.
    pub(super) fn observe(&mut self, cell: &str) {
        let number = cell.split(|c| to_ascii(c).is_none()).next();
        let marks = number.and_then(|number| {
            let numeral = CellNumeral::new(number).filter(|w| w.value(None).is_ok())?;
            // The point in `1.` numbers an item.
            numeral.mantissa.last().filter(|b| b.is_ascii_digit())?;
            numeral.marks()
        });
        if let Some(Marks::Clear { decimal, thousands }) = marks {
            for (mark, uses) in [(b'.', &mut self.point), (b',', &mut self.comma)] {
                uses.decimal += usize::from(decimal == Some(mark));
                uses.thousands += usize::from(thousands == Some(mark));
            }
        }
    }

    pub(super) fn has_seen_enough(&self) -> bool {
        self.point.decimal + self.comma.decimal >= ENOUGH_DECIMAL_MARKS
    }

    /// Whether the mark in `1,234` or `1.234` sets off decimals.
    ///
    /// People mix decimal marks, so `1,6` elsewhere does not by itself make `1.234` a thousand.
    fn is_decimal(self, mark: u8) -> Result<bool, NumberError> {
        let (this, other) = match mark {
            b'.' => (self.point, self.comma),
            _ => (self.comma, self.point),
        };
        let for_decimal = this.decimal + other.thousands > 0;
        let against = this.thousands + other.decimal > 0;
        match (for_decimal, against) {
            (true, false) => Ok(true),
            // Item numbers such as `2.1` do not unsettle a sheet of decimal commas.
            (true, true) if this.thousands == 0 && this.decimal > other.decimal => Ok(true),
            (false, false) if mark == b'.' && self.commas_separate_cells => Ok(true),
            (false, true) if this.thousands > 0 => Ok(false),
            _ => Err(NumberError::Ambiguous),
        }
    }
}
