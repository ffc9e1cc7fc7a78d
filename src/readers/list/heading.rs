//! What the headings of a characteristic list mean, in English and in Russian.
//!
//! A heading is a bag of words: `Upper tol.` and `Tolerance (+)` need no entries of their own.

use super::amount::ListUnit;
use crate::readers::reading::ColumnRole;

/// Longer texts are sentences.
const HEADING_BYTES: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Keyword {
    Balloon,
    Number,
    Item,
    Requirement,
    Size,
    Description,
    Nominal,
    Upper,
    Lower,
    Plus,
    Minus,
    Tolerance,
    Deviation,
    Limit,
    Class,
    Unit,
    Roughness,
    Datum,
    /// Of what was measured on a part, or how, and not of what the drawing asks.
    Inspection,
    Drawing,
    Filler,
    Unknown,
}

/// The spellings of each word. One that ends in `*` takes any ending.
#[rustfmt::skip]
const SPELLINGS: &[(Keyword, &str)] = &[
    (Keyword::Balloon, "balloon ballon bubble позиция позиции поз пп"),
    (Keyword::Number, "no nr num number id # № n номер"),
    (Keyword::Item, "item char pos"),
    (Keyword::Requirement, "requirement* req reqt spec specs specification* callout* gd gdt требовани*"),
    (Keyword::Size, "size dim dimension* размер размера размеры"),
    (Keyword::Description, "characteristic* description feature type name parameter symbol характеристик* параметр* наименование описание тип"),
    (Keyword::Nominal, "nominal nom target номинал* ном"),
    (Keyword::Upper, "upper max maximum high hi usl ul utol es верх* наиб* макс*"),
    (Keyword::Lower, "lower min minimum low lo lsl ll ltol ei ниж* наим наименьш* мин миним*"),
    (Keyword::Plus, "+ plus"),
    (Keyword::Minus, "- minus"),
    (Keyword::Tolerance, "± tol tolerance* utol ltol допуск допуска допуски"),
    (Keyword::Deviation, "dev deviation* es ei откл*"),
    (Keyword::Limit, "limit* lim usl lsl ul ll пред предел* границ*"),
    (Keyword::Class, "class fit grade поле посадк* квалитет"),
    (Keyword::Unit, "unit units uom ед единиц*"),
    (Keyword::Roughness, "roughness finish ra rz rp шероховатост*"),
    (Keyword::Datum, "datum* база базы"),
    (Keyword::Inspection, "result* actual* measured out oot tool tools tooling gauge* gage* instrument method equipment zone location результат* факт* измеренн* действительн* средств* инструмент* метод* зона"),
    (Keyword::Drawing, "drawing dwg print design чертеж* кд"),
    (Keyword::Filler, "of per the and t value* iso surface specified required measure measurement по на и п с в изм измерения значени* контролируем* поверхности"),
];

/// Whether a column of upper or lower values holds deviations or limits, going by its heading.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum BoundKind {
    #[default]
    Unstated,
    Limit,
    /// A deviation that may be written without its minus sign: `Lower tol`.
    Tolerance,
    /// A deviation whose sign is in the heading: `-Tol`.
    Signed,
    Deviation,
}

impl BoundKind {
    pub(super) fn may_be_limit(self) -> bool {
        matches!(self, Self::Unstated | Self::Limit)
    }
}

/// The words of one heading.
#[derive(Debug, Clone, Default)]
pub(super) struct HeadingWords {
    keywords: Vec<Keyword>,
    pub(super) unit: Option<ListUnit>,
    /// The roughness parameter that it names.
    pub(super) parameter: Option<&'static str>,
}

impl HeadingWords {
    pub(super) fn new(text: &str) -> Self {
        let mut heading = Self::default();
        if text.len() > HEADING_BYTES {
            heading.keywords.push(Keyword::Unknown);
            return heading;
        }
        let text = text.to_lowercase().replace('ё', "е").replace("+/-", "±");
        // Forms number their fields: `8. Requirement`.
        let unnumbered = text.split_once(['.', ')']).filter(|(number, rest)| {
            number.starts_with(char::is_numeric) && number.len() <= 3 && !rest.is_empty()
        });
        for token in tokens(unnumbered.map_or(&text, |(_, rest)| rest)) {
            let known = SPELLINGS.iter().filter(|(_, all)| spells(all, token));
            let before = heading.keywords.len();
            heading.keywords.extend(known.map(|&(word, _)| word));
            match ListUnit::named(token) {
                Some(unit) => heading.unit = Some(unit),
                None if heading.keywords.len() == before => heading.keywords.push(Keyword::Unknown),
                None => {}
            }
            let mut parameters = ["Ra", "Rz", "Rp"].into_iter();
            let parameter = parameters.find(|name| name.eq_ignore_ascii_case(token));
            heading.parameter = heading.parameter.or(parameter);
        }
        heading
    }

    /// This heading together with the one above it.
    pub(super) fn under(&self, group: &Self) -> Self {
        Self {
            keywords: [group.keywords.as_slice(), &self.keywords].concat(),
            unit: self.unit.or(group.unit),
            parameter: self.parameter.or(group.parameter),
        }
    }

    fn has(&self, word: Keyword) -> bool {
        self.keywords.contains(&word)
    }

    fn has_any(&self, words: &[Keyword]) -> bool {
        words.iter().any(|&word| self.has(word))
    }

    /// Whether it has words, and all of them are known.
    pub(super) fn is_known(&self) -> bool {
        !self.keywords.is_empty() && !self.has(Keyword::Unknown)
    }

    /// Whether it is a unit and nothing else.
    pub(super) fn is_unit(&self) -> bool {
        self.keywords.is_empty() && self.unit.is_some()
    }

    pub(super) fn is_about_inspection(&self) -> bool {
        self.has(Keyword::Inspection)
    }

    /// Whether it names what may be a tolerance, whatever else it says.
    pub(super) fn hints_at_tolerance(&self) -> bool {
        use Keyword::*;
        self.has_any(&[
            Nominal,
            Upper,
            Lower,
            Tolerance,
            Limit,
            Roughness,
            Requirement,
        ])
    }

    pub(super) fn role(&self) -> Option<ColumnRole> {
        use Keyword::*;
        let upper = self.has_any(&[Upper, Plus]);
        let lower = self.has_any(&[Lower, Minus]);
        Some(match () {
            () if self.has_any(&[Unknown, Inspection]) => return None,
            () if self.has(Roughness) && lower => return None,
            () if self.has(Roughness) => ColumnRole::Roughness,
            () if self.has(Datum) => ColumnRole::Datums,
            () if self.has(Unit) => ColumnRole::Unit,
            () if upper && lower => ColumnRole::Tolerance,
            () if upper => ColumnRole::Upper,
            () if lower => ColumnRole::Lower,
            // The class of a characteristic is how critical it is.
            () if self.has(Class) && self.has_any(&[Description, Item]) => return None,
            () if self.has(Class) => ColumnRole::Class,
            () if self.has(Balloon) => ColumnRole::Balloon,
            () if self.has(Number) && self.has_any(&[Drawing, Requirement]) => return None,
            () if self.has(Number) => ColumnRole::Balloon,
            () if self.has(Nominal) => ColumnRole::Nominal,
            () if self.has(Tolerance) && self.has(Size) => ColumnRole::Requirement,
            () if self.has_any(&[Tolerance, Limit]) => ColumnRole::Tolerance,
            () if self.has(Description) && self.has(Size) => ColumnRole::Description,
            () if self.has_any(&[Requirement, Size]) => ColumnRole::Requirement,
            () if self.has(Description) => ColumnRole::Description,
            () if self.has(Item) => ColumnRole::Balloon,
            // A lone `Deviation` is the measured one.
            () => return None,
        })
    }

    /// Of two headings for one role, the one that says it more plainly ranks higher.
    pub(super) fn rank(&self) -> u8 {
        use Keyword::*;
        match self.role() {
            Some(ColumnRole::Balloon) if self.has(Balloon) => 2,
            Some(ColumnRole::Balloon) => u8::from(self.has_any(&[Item, Description])),
            Some(ColumnRole::Requirement) => u8::from(self.has(Requirement)),
            Some(ColumnRole::Class) => u8::from(self.has(Tolerance)),
            Some(ColumnRole::Upper | ColumnRole::Lower) => self.bound_kind() as u8,
            _ => 0,
        }
    }

    pub(super) fn bound_kind(&self) -> BoundKind {
        use Keyword::*;
        match () {
            () if self.has_any(&[Plus, Minus]) => BoundKind::Signed,
            () if self.has(Deviation) => BoundKind::Deviation,
            () if self.has(Tolerance) && self.has(Limit) => BoundKind::Unstated,
            () if self.has(Tolerance) => BoundKind::Tolerance,
            () if self.has_any(&[Limit, Size]) => BoundKind::Limit,
            () => BoundKind::Unstated,
        }
    }

    /// Whether it says that its values hold both ways: `± Tol`.
    pub(super) fn is_symmetric(text: &str) -> bool {
        text.contains('±') || text.contains('+') && text.contains(['-', '−'])
    }
}

fn spells(spellings: &str, token: &str) -> bool {
    spellings.split(' ').any(|one| match one.strip_suffix('*') {
        Some(stem) => token.starts_with(stem),
        None => token == one,
    })
}

/// The words and the signs of a heading. A dash between two words is no sign.
fn tokens(text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let word = rest.split(|c: char| !c.is_alphanumeric()).next();
        let length = word.map_or(0, str::len).max(first.len_utf8());
        let (token, after) = rest.split_at_checked(length).unwrap_or((rest, ""));
        let joins = !tokens.is_empty() && after.trim_start().starts_with(char::is_alphabetic);
        match first {
            '-' | '−' | '–' | '—' if !joins => tokens.push("-"),
            '+' | '±' | '#' | '№' | '%' | '°' | '"' => tokens.push(token),
            _ if first.is_alphanumeric() => tokens.push(token),
            _ => {}
        }
        rest = after;
    }
    tokens
}
