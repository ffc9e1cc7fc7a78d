//! A cell's text, parts of which may be raised, lowered or struck out.

use smallvec::SmallVec;

/// What a font does to the meaning of a text.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct FontEffects {
    pub(super) is_struck: bool,
    pub(super) script: Script,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Script {
    #[default]
    Baseline,
    Raised,
    Lowered,
}

/// Runs of text, each with its own font or else with that of the cell.
#[derive(Debug, Clone, Default)]
pub(super) struct RichText(SmallVec<[(String, Option<FontEffects>); 1]>);

/// A rich text without its fonts.
#[derive(Default)]
pub(super) struct FlatText {
    pub(super) kept: String,
    pub(super) struck: String,
}

impl From<&str> for RichText {
    fn from(text: &str) -> Self {
        let mut rich = Self::default();
        rich.push(text, None);
        rich
    }
}

impl RichText {
    pub(super) fn push(&mut self, text: &str, font: Option<FontEffects>) {
        match self.0.last_mut() {
            Some((last, last_font)) if *last_font == font => *last += text,
            _ => self.0.push((text.into(), font)),
        }
    }

    /// Ends the line so far, if there is one.
    pub(super) fn start_line(&mut self) {
        if !self.0.is_empty() {
            self.push("\n", Some(FontEffects::default()));
        }
    }

    /// Writes raised and lowered text as a callout would have it: `Ø40 0/-0.1`.
    pub(super) fn flatten(&self, cell_font: FontEffects) -> FlatText {
        let mut flat = FlatText::default();
        let mut stack = StackedText::default();
        for (text, font) in &self.0 {
            let font = font.unwrap_or(cell_font);
            match font.script {
                _ if font.is_struck => {
                    flat.struck += text;
                    // The digits on either side must not run together.
                    if flat.kept.ends_with(char::is_numeric) && stack.is_empty() {
                        flat.kept.push(' ');
                    }
                }
                Script::Raised => stack.raised += text,
                Script::Lowered => stack.lowered += text,
                Script::Baseline if stack.is_empty() => flat.kept += text,
                Script::Baseline if matches!(text.trim(), "" | "/") => stack.gap += text,
                Script::Baseline => {
                    std::mem::take(&mut stack).write(&mut flat.kept, text);
                    flat.kept += text;
                }
            }
        }
        stack.write(&mut flat.kept, "");
        flat
    }
}

/// The raised and the lowered text at one place in a line.
#[derive(Default)]
struct StackedText {
    raised: String,
    lowered: String,
    /// The spaces or the slash that follow either of them.
    gap: String,
}

impl StackedText {
    fn is_empty(&self) -> bool {
        self.raised.is_empty() && self.lowered.is_empty()
    }

    fn write(self, line: &mut String, next: &str) {
        let raised = self.raised.trim();
        let lowered = self.lowered.trim();
        let is_pair = !raised.is_empty() && !lowered.is_empty();
        let lone = if raised.is_empty() { lowered } else { raised };
        let is_signed = lone.starts_with(['+', '-', '−', '–', '±', '＋', '－']);
        let follows_number = line.trim_end().ends_with(char::is_numeric);
        if is_pair {
            *line += &format!(" {raised}/{lowered}");
        } else if !follows_number && !is_signed || lone.is_empty() {
            // As in `Ra` with a lowered `a`, or in a cell that is raised as a whole.
            line.extend([self.raised, self.lowered, self.gap]);
            return;
        } else if matches!(raised, "o" | "O" | "°") {
            line.push('°');
        } else if lone.starts_with(char::is_numeric) {
            // A footnote, a degree sign or half a tolerance: the reader must not guess which.
            line.extend(lone.chars().map(superscript));
        } else {
            line.extend([" ", lone]);
        }
        if !is_pair && self.gap.contains('/') {
            *line += &self.gap;
        } else if !self.gap.is_empty() || next.starts_with(char::is_alphanumeric) {
            line.push(' ');
        }
    }
}

fn superscript(character: char) -> char {
    let digit = character.to_digit(10);
    let raised = digit.and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize));
    raised.unwrap_or(character)
}
