//! How a tolerance class is spelled.

use super::{Class, Unreadable};

const LETTERS: [&str; 28] = [
    "a", "b", "c", "cd", "d", "e", "ef", "f", "fg", "g", "h", "j", "js", "k", "m", "n", "p", "r",
    "s", "t", "u", "v", "x", "y", "z", "za", "zb", "zc",
];
const COARSEST_GRADE: i8 = 18;

/// Cyrillic and Greek letters, and the Latin ones that they cannot be told from.
const LOOK_ALIKES: [(&str, &str); 2] = [
    ("АВСЕНКМРТХУасекрху", "ABCEHKMPTXYacekpxy"),
    ("ΑΒΕΗΚΜΝΡΤΧΥΖ", "ABEHKMNPTXYZ"),
];

impl Class {
    /// The class with these letters and this grade, such as `H` and `7`.
    pub(crate) fn spelled(letters: &str, grade: &str) -> Result<Self, Unreadable> {
        let refuse = |cure: &str| {
            Unreadable::new(format!(
                "`{letters}{grade}` is not a tolerance class; {cure}"
            ))
        };
        let latin = match letters.chars().map(latin).collect::<String>() {
            // The spelling of GOST 25346 and of older ISO editions.
            mixed if mixed == "Js" => "JS".to_owned(),
            latin => latin,
        };
        let small = latin.to_ascii_lowercase();
        if !LETTERS.contains(&small.as_str())
            || (latin != small && latin != small.to_ascii_uppercase())
        {
            return Err(refuse(
                "write capitals for a hole and small letters for a shaft, as in `H7` or `js6`",
            ));
        }
        let number = grade_number(grade);
        Ok(Self {
            letters: latin,
            grade: number.ok_or_else(|| refuse("write a grade from 01 to 18, as in `H7`"))?,
        })
    }

    /// Every class that can be spelled for a hole, or else for a shaft.
    pub(crate) fn all(for_hole: bool) -> impl Iterator<Item = Self> {
        let case = move |letters: &str| {
            if for_hole {
                letters.to_uppercase()
            } else {
                letters.to_owned()
            }
        };
        LETTERS.into_iter().flat_map(move |letters| {
            (-1..=COARSEST_GRADE).map(move |grade| Self {
                letters: case(letters),
                grade,
            })
        })
    }

    /// The signs of the upper and the lower deviation, where the class alone tells them.
    ///
    /// The letters run in the order of their zones, from one side of the nominal size to the other.
    pub(super) fn signs(&self) -> Option<(f64, f64)> {
        const ABOVE: (f64, f64) = (1.0, 1.0);
        const ACROSS: (f64, f64) = (1.0, -1.0);
        const BELOW: (f64, f64) = (-1.0, -1.0);
        let before_j = self.letters.to_lowercase().as_str() < "j";
        match (self.letters.as_str(), self.grade) {
            ("j" | "js" | "J" | "JS", _) | ("K", 5..) => Some(ACROSS),
            // These lie across the nominal size at some sizes, and below it at others.
            ("K", _) | ("M", 8) => None,
            _ if before_j == self.is_for_hole() => Some(ABOVE),
            _ => Some(BELOW),
        }
    }

    pub(crate) fn is_for_hole(&self) -> bool {
        self.letters
            .starts_with(|letter: char| letter.is_ascii_uppercase())
    }
}

fn grade_number(grade: &str) -> Option<i8> {
    match grade {
        "01" => Some(-1),
        _ if grade.len() > 1 && grade.starts_with('0') => None,
        _ => grade
            .parse()
            .ok()
            .filter(|number| (0..=COARSEST_GRADE).contains(number)),
    }
}

/// The Latin letter that `letter` looks like, or else itself.
pub(crate) fn latin(letter: char) -> char {
    let mut pairs = LOOK_ALIKES
        .iter()
        .flat_map(|(other, latin)| other.chars().zip(latin.chars()));
    pairs
        .find(|&(other, _)| other == letter)
        .map_or(letter, |(_, latin)| latin)
}
