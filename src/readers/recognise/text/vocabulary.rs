//! The words that drawings use, from `words.tsv`.

use std::sync::LazyLock;

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::EnumString)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum NoteTopic {
    Title,
    Material,
    Scale,
    /// Any other label of a title block.
    Label,
    MaterialName,
    /// The label under the material of a Chinese title block.
    Stage,
    /// A word of a row in a table of tolerances by size.
    SizeBand,
    Inches,
    Millimetres,
    /// What stands before a general roughness.
    Elsewhere,
    RoughnessBlock,
    PartsList,
    HoleTable,
    View,
}

static WORDS: LazyLock<Vec<(NoteTopic, String)>> = LazyLock::new(|| {
    let rows = include_str!("words.tsv").lines().filter_map(|row| {
        let (topic, words) = row.split_once('\t')?;
        let topic: NoteTopic = topic.parse().ok()?;
        Some(words.split('|').map(move |word| (topic, letters(word))))
    });
    rows.flatten().collect()
});

/// A text without its numbering, spaces and punctuation, in capitals.
fn letters(text: &str) -> String {
    let letters = text.chars().filter(|c| c.is_alphabetic());
    letters.flat_map(char::to_uppercase).collect()
}

impl NoteTopic {
    fn words(self) -> impl Iterator<Item = &'static str> {
        let own = WORDS.iter().filter(move |(topic, _)| *topic == self);
        own.map(|(_, word)| word.as_str())
    }

    /// The topic of a text that is a title block's label and nothing else, in one language or two.
    pub(crate) fn of_label(text: &str) -> Option<Self> {
        let labels = [Self::Title, Self::Material, Self::Scale, Self::Label];
        let first = text.split('/').next().unwrap_or_default();
        labels.into_iter().find(|it| it.is(text) || it.is(first))
    }

    pub(crate) fn is(self, text: &str) -> bool {
        let text = letters(text);
        self.words().any(|word| word == text)
    }

    pub(crate) fn starts(self, text: &str) -> bool {
        text.split_whitespace()
            .next()
            .is_some_and(|word| self.is(word))
    }

    pub(crate) fn is_in(self, text: &str) -> bool {
        let text = letters(text);
        self.words().any(|word| text.contains(word))
    }
}
