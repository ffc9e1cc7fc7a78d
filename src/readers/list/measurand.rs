//! What a description says is measured: `Bore diameter`, `Flatness of the flange`, `Ra`.

use crate::readers::callout::{self, Callout, Context, Shape};

/// How many words of a description are looked at, and how many the name of a subject has at most.
const WORDS: usize = 12;
const NAME_WORDS: usize = 4;

/// Names of shapes that callouts only have a sign for.
const SHAPES: &[(&str, Shape)] = &[
    ("angle", Shape::Angle),
    ("angular", Shape::Angle),
    ("угол", Shape::Angle),
    ("диаметр", Shape::Diameter),
    ("радиус", Shape::Radius),
    ("od", Shape::Diameter),
    ("id", Shape::Diameter),
];

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Measurand {
    Size(Shape),
    /// A geometric characteristic or a roughness, which has one limit and no nominal size.
    Zone {
        name: String,
        /// The words after the name, which may give the datums.
        rest: String,
        /// Whether the description starts with the name.
        leads: bool,
    },
}

impl Measurand {
    /// Asks the callout grammar which words would make sense before a number.
    pub(super) fn of(description: &str) -> Option<Self> {
        let words = description.split_whitespace().take(WORDS);
        let words: Vec<&str> = words
            .map(|w| w.trim_matches([',', ':', '(', ')']))
            .collect();
        let mut shape = None;
        for start in 0..words.len() {
            for end in (start + 1..=words.len().min(start + NAME_WORDS)).rev() {
                let name = words.get(start..end)?.join(" ");
                if super::text::has_digit(&name) {
                    continue;
                }
                let callouts = callout::parse(&format!("{name} 1"), &Context::default());
                match callouts.as_deref() {
                    Ok([Callout::Frame(_) | Callout::Roughness(_)]) => {
                        let rest = words.get(end..)?.join(" ");
                        let leads = start == 0;
                        return Some(Self::Zone { name, rest, leads });
                    }
                    // A lone `C` or `R` in a description is more likely a datum or a view.
                    Ok([Callout::Size(size)])
                        if size.shape != Shape::Linear && (name.len() > 1 || words.len() == 1) =>
                    {
                        shape = shape.or(Some(size.shape));
                    }
                    _ => {}
                }
            }
        }
        let named = words.iter().find_map(|word| {
            let word = word.to_lowercase();
            SHAPES.iter().find(|(name, _)| *name == word)
        });
        named.map(|&(_, shape)| shape).or(shape).map(Self::Size)
    }
}
