//! The ways to say one thing.

use super::token::{WordToken, tokens};

#[derive(Debug, Default, serde::Deserialize)]
#[serde(from = "String")]
pub(crate) struct Phrases(Vec<Vec<WordPattern>>);

#[derive(Debug)]
enum WordPattern {
    Whole(String),
    Start(String),
    End(String),
}

impl From<String> for Phrases {
    fn from(list: String) -> Self {
        let phrase = |text: &str| text.split_whitespace().flat_map(patterns).collect();
        Self(list.split(',').map(phrase).collect())
    }
}

fn patterns(word: &str) -> impl Iterator<Item = WordPattern> {
    let pattern = if word.starts_with('*') {
        WordPattern::End
    } else if word.ends_with('*') {
        WordPattern::Start
    } else {
        WordPattern::Whole
    };
    tokens(word).into_iter().map(move |it| pattern(it.text))
}

impl WordPattern {
    fn matches(&self, word: &str) -> bool {
        match self {
            Self::Whole(whole) => word == whole,
            Self::Start(start) => word.starts_with(start),
            Self::End(end) => word.ends_with(end),
        }
    }
}

impl Phrases {
    /// How many tokens the longest phrase at the start of `tokens` takes.
    pub(crate) fn length_at(&self, tokens: &[WordToken]) -> Option<usize> {
        let starts = |phrase: &&Vec<WordPattern>| {
            let mut pairs = phrase.iter().zip(tokens);
            (1..=tokens.len()).contains(&phrase.len())
                && pairs.all(|(pattern, token)| pattern.matches(&token.text))
        };
        self.0.iter().filter(starts).map(Vec::len).max()
    }

    /// Whether `tokens` are one of the phrases, and no more.
    pub(crate) fn matches(&self, tokens: &[WordToken]) -> bool {
        self.length_at(tokens) == Some(tokens.len())
    }

    /// The single words, without their open endings.
    pub(crate) fn single_words(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|phrase| match phrase.as_slice() {
            [WordPattern::Whole(word) | WordPattern::Start(word)] => Some(word.as_str()),
            _ => None,
        })
    }
}

/// The meanings of the longest phrase at the start of `tokens`, and the number of its tokens.
pub(crate) fn longest_match<'a, T>(
    entries: impl IntoIterator<Item = (T, &'a Phrases)>,
    tokens: &[WordToken],
) -> Option<(Vec<T>, usize)> {
    let length = |(meaning, phrases): (T, &Phrases)| Some((meaning, phrases.length_at(tokens)?));
    let found: Vec<(T, usize)> = entries.into_iter().filter_map(length).collect();
    let longest = found.iter().map(|(_, length)| *length).max()?;
    let best = found.into_iter().filter(|(_, length)| *length == longest);
    Some((best.map(|(meaning, _)| meaning).collect(), longest))
}
