//! The general tolerance: what a note gives to every size that has no tolerance of its own.

use std::fmt::{self, Display, Formatter};

use super::class::latin;
use super::node::{CalloutNode, Rule, match_start};
use super::normalise::normalise;
use super::number::WrittenNumber;
use super::unit::NumberUnit;
use super::{Class, Size};

/// Finds a general tolerance in a note, and gives its canonical spelling, such as `ISO 2768-mK`.
pub(crate) fn general_tolerance(text: &str) -> Option<String> {
    GeneralTolerance::find(text).map(|found| found.to_string())
}

/// All that a note says of general tolerances. Its spelling reads back as the same.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct GeneralTolerance {
    /// In the order written, and none twice.
    clauses: Vec<GeneralClause>,
}

/// One statement of a general tolerance.
#[derive(Debug, Clone, PartialEq)]
enum GeneralClause {
    /// A class of ISO 2768-1. GOST 30893, GB/T 1804, JIS B 0405 and EN 22768 have the same.
    LinearClass(char),
    /// A class of ISO 2768-2.
    GeometricClass(char),
    /// `H14, h14, ±IT14/2`
    Grade(i8),
    /// A row of a title block, such as `.XX ±.01`.
    Row(BlockRow, BlockDeviation),
    /// Another standard with its class, such as `DIN 7168-m`.
    Standard(String),
}

/// The sizes that a row of a title block is for.
#[derive(Debug, Clone, Copy, PartialEq)]
enum BlockRow {
    Decimals(usize),
    Fractions,
    Lengths,
    Angles,
}

/// A ± value, which is in the drawing's unit unless it names one.
#[derive(Debug, Clone)]
struct BlockDeviation {
    text: String,
    amount: f64,
    unit: Option<NumberUnit>,
}

/// `.01` and `0.010` are the same deviation.
impl PartialEq for BlockDeviation {
    fn eq(&self, other: &Self) -> bool {
        self.amount == other.amount && self.unit == other.unit
    }
}

impl GeneralTolerance {
    pub(crate) fn find(text: &str) -> Option<Self> {
        if !could_state_one(text) {
            return None;
        }
        let plain = normalise(text);
        let mut clauses = Vec::new();
        let note = match_start(Rule::general_tolerances, &plain)?;
        for clause in note.parts().flat_map(|part| read_clauses(&part)) {
            if !clauses.contains(&clause) {
                clauses.push(clause);
            }
        }
        (!clauses.is_empty()).then_some(Self { clauses })
    }

    /// The class of ISO 2768-1, in the spelling `ISO 2768-m`.
    pub(crate) fn linear_class(&self) -> Option<String> {
        self.sole(|clause| matches!(clause, GeneralClause::LinearClass(_)))
            .map(ToString::to_string)
    }

    /// The class of ISO 2768-2: `H`, `K` or `L`.
    pub(crate) fn geometric_class(&self) -> Option<char> {
        match self.sole(|clause| matches!(clause, GeneralClause::GeometricClass(_)))? {
            GeneralClause::GeometricClass(letter) => Some(*letter),
            _ => None,
        }
    }

    /// The grade of `H14, h14, ±IT14/2`.
    pub(crate) fn grade(&self) -> Option<i8> {
        match self.sole(|clause| matches!(clause, GeneralClause::Grade(_)))? {
            GeneralClause::Grade(grade) => Some(*grade),
            _ => None,
        }
    }

    /// The first standard that it cites and that is not ISO 2768 or a twin of it.
    pub(crate) fn other_standard(&self) -> Option<&str> {
        self.clauses.iter().find_map(|clause| match clause {
            GeneralClause::Standard(name) => Some(name.as_str()),
            _ => None,
        })
    }

    /// Whether it says anything of lengths, and not only of angles or of form and position.
    pub(crate) fn covers_lengths(&self) -> bool {
        let is_for_others = |clause: &GeneralClause| {
            matches!(
                clause,
                GeneralClause::GeometricClass(_) | GeneralClause::Row(BlockRow::Angles, _)
            )
        };
        !self.clauses.iter().all(is_for_others)
    }

    /// Whether it has a title block's rows for lengths.
    pub(crate) fn has_length_rows(&self) -> bool {
        self.clauses.iter().any(|clause| match clause {
            GeneralClause::Row(row, _) => *row != BlockRow::Angles,
            _ => false,
        })
    }

    /// The ± deviation in metres that a title block's rows give a length, by how it is written.
    pub(crate) fn length_deviation(&self, size: &Size) -> Option<f64> {
        let notation = size.notation?;
        let own_row = notation
            .decimals
            .map_or(BlockRow::Fractions, BlockRow::Decimals);
        let unit = NumberUnit::Length(notation.unit.metres);
        self.deviation(own_row, unit)
            .or_else(|| self.deviation(BlockRow::Lengths, unit))
    }

    /// The ± deviation in radians that a title block's row gives an angle.
    pub(crate) fn angle_deviation(&self) -> Option<f64> {
        self.deviation(BlockRow::Angles, NumberUnit::Degree)
    }

    /// Two clauses that give different answers to one question, such as two classes.
    pub(crate) fn contradiction(&self) -> Option<(String, String)> {
        self.clauses
            .iter()
            .enumerate()
            .find_map(|(position, clause)| {
                let mut later = self.clauses.iter().skip(position + 1);
                let rival = later.find(|other| clause.competes_with(other))?;
                Some((clause.to_string(), rival.to_string()))
            })
    }

    fn deviation(&self, wanted: BlockRow, default: NumberUnit) -> Option<f64> {
        let is_wanted =
            |clause: &GeneralClause| matches!(clause, GeneralClause::Row(row, _) if *row == wanted);
        let GeneralClause::Row(_, deviation) = self.sole(is_wanted)? else {
            return None;
        };
        let unit = deviation.unit.unwrap_or(default);
        Some(unit.tidy(unit.to_si(deviation.amount)))
    }

    fn sole(&self, wanted: impl Fn(&GeneralClause) -> bool) -> Option<&GeneralClause> {
        let mut found = self.clauses.iter().filter(|clause| wanted(clause));
        found.next().filter(|_| found.next().is_none())
    }
}

impl GeneralClause {
    fn competes_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Row(row, _), Self::Row(other_row, _)) => row == other_row,
            (Self::LinearClass(_), Self::LinearClass(_))
            | (Self::GeometricClass(_), Self::GeometricClass(_))
            | (Self::Grade(_), Self::Grade(_)) => true,
            _ => false,
        }
    }
}

/// A quick test that spares most of a drawing's texts the parser.
fn could_state_one(text: &str) -> bool {
    const SIGNS: [&str; 6] = ["±", "+", "%%", "IT", "квалитет", "h1"];
    let longest_number = text.split(|c: char| !c.is_numeric()).map(str::len).max();
    longest_number >= Some(4)
        || SIGNS.iter().any(|sign| text.contains(sign))
        || text.to_lowercase().contains("js")
}

fn read_clauses(node: &CalloutNode) -> Vec<GeneralClause> {
    let row = match node.rule() {
        Rule::iso_2768 => return node.parts().filter_map(|part| iso_class(&part)).collect(),
        Rule::other_standard => return vec![GeneralClause::Standard(node.text().to_owned())],
        Rule::general_grade => {
            return node
                .children(Rule::integer)
                .filter_map(|number| grade(&number))
                .collect();
        }
        Rule::by_decimals => BlockRow::Decimals(decimals(node)),
        Rule::for_fractions => BlockRow::Fractions,
        Rule::for_angles => BlockRow::Angles,
        Rule::for_lengths => BlockRow::Lengths,
        _ => return Vec::new(),
    };
    block_row(node, row).into_iter().collect()
}

fn iso_class(node: &CalloutNode) -> Option<GeneralClause> {
    let first = node.text().chars().next()?;
    match node.rule() {
        Rule::geometric_class => Some(GeneralClause::GeometricClass(
            latin(first).to_ascii_uppercase(),
        )),
        Rule::linear_class => Some(GeneralClause::LinearClass(
            match first.to_ascii_lowercase() {
                // A Cyrillic `с`, `grob`, `sehr grob` and a Cyrillic `м`.
                'с' | 'g' => 'c',
                's' => 'v',
                'м' => 'm',
                letter => letter,
            },
        )),
        _ => None,
    }
}

fn grade(number: &CalloutNode) -> Option<GeneralClause> {
    let class = Class::spelled("H", number.text()).ok()?;
    Some(GeneralClause::Grade(class.grade))
}

/// The number of decimals that `.XX` or `TWO PLACE DECIMAL` stands for.
fn decimals(node: &CalloutNode) -> usize {
    const NUMBERS: [[&str; 2]; 4] = [["1", "one"], ["2", "two"], ["3", "three"], ["4", "four"]];
    if let Some(mask) = node.child(Rule::mask) {
        return mask.text().split(['.', ',']).nth(1).map_or(0, str::len);
    }
    let words = node.text().to_lowercase();
    let position = NUMBERS
        .iter()
        .position(|names| names.iter().any(|name| words.starts_with(name)));
    position.map_or(0, |position| position + 1)
}

/// A row with one ± value. `+0.1/-0.1` is one too.
fn block_row(node: &CalloutNode, row: BlockRow) -> Option<GeneralClause> {
    let values = WrittenNumber::read_all(node, Rule::value).ok()?;
    let value = values.last()?;
    if value.amount == 0.0 || values.iter().any(|other| other.amount != value.amount) {
        return None;
    }
    let (row, unit) = match (row, value.unit) {
        // `.X ±0.5°` is for the angles that are written with one decimal.
        (BlockRow::Angles, Some(NumberUnit::Length(_)))
        | (BlockRow::Decimals(_), Some(NumberUnit::Degree)) => return None,
        (BlockRow::Angles, _) | (_, Some(NumberUnit::Degree)) => {
            (BlockRow::Angles, Some(NumberUnit::Degree))
        }
        (row, None) if value.is_fraction() => (row, Some(NumberUnit::INCH)),
        other => other,
    };
    let deviation = BlockDeviation {
        text: value.text.to_owned(),
        amount: value.amount,
        unit,
    };
    Some(GeneralClause::Row(row, deviation))
}

impl Display for GeneralTolerance {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut previous = None;
        for clause in &self.clauses {
            match (previous, clause) {
                (None, _) => write!(f, "{clause}")?,
                (Some(&GeneralClause::LinearClass(_)), GeneralClause::GeometricClass(letter)) => {
                    write!(f, "{letter}")?
                }
                _ => write!(f, "; {clause}")?,
            }
            previous = Some(clause);
        }
        Ok(())
    }
}

impl Display for GeneralClause {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::LinearClass(letter) | Self::GeometricClass(letter) => {
                write!(f, "ISO 2768-{letter}")
            }
            Self::Grade(grade) => write!(f, "H{grade}, h{grade}, ±IT{grade}/2"),
            Self::Standard(name) => f.write_str(name),
            Self::Row(row, deviation) => write!(f, "{row} ±{}", deviation.text),
        }
    }
}

impl Display for BlockRow {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Decimals(0) => f.write_str("X"),
            Self::Decimals(decimals) => write!(f, ".{}", "X".repeat(*decimals)),
            Self::Fractions => f.write_str("FRACTIONS"),
            Self::Lengths => f.write_str("LINEAR"),
            Self::Angles => f.write_str("ANGLES"),
        }
    }
}
