//! The words that drawings use, from `words.tsv`.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, strum::EnumString)]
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

static WORDS: LazyLock<FxHashMap<NoteTopic, FxHashSet<String>>> = LazyLock::new(|| {
    let mut all: FxHashMap<_, FxHashSet<_>> = FxHashMap::default();
    for row in include_str!("words.tsv").lines() {
        if let Some((topic, words)) = row.split_once('\t')
            && let Ok(topic) = topic.parse()
        {
            all.entry(topic)
                .or_default()
                .extend(words.split('|').map(letters));
        }
    }
    all
});

/// A text without its numbering, spaces and punctuation, in capitals.
fn letters(text: &str) -> String {
    let letters = text.chars().filter(|c| c.is_alphabetic());
    letters.flat_map(char::to_uppercase).collect()
}

impl NoteTopic {
    /// `word` is as [`letters`] gives it.
    fn has(self, word: &str) -> bool {
        WORDS.get(&self).is_some_and(|words| words.contains(word))
    }

    /// The topic of a text that is a title block's label and nothing else, in one language or two.
    pub(crate) fn of_label(text: &str) -> Option<Self> {
        let whole = letters(text);
        let first = text.split_once('/').map(|(first, _)| letters(first));
        let names_it = |topic: &Self| first.iter().chain([&whole]).any(|it| topic.has(it));
        let labels = [Self::Title, Self::Material, Self::Scale, Self::Label];
        labels.into_iter().find(names_it)
    }

    pub(crate) fn is(self, text: &str) -> bool {
        self.has(&letters(text))
    }

    pub(crate) fn starts(self, text: &str) -> bool {
        text.split_whitespace()
            .next()
            .is_some_and(|word| self.is(word))
    }

    pub(crate) fn is_in(self, text: &str) -> bool {
        let text = letters(text);
        WORDS
            .get(&self)
            .into_iter()
            .flatten()
            .any(|word| text.contains(word))
    }
}
