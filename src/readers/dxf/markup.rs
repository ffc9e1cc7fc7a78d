//! The codes inside text: `%%c`, `\U+2300`, MTEXT formatting, stacks and symbol fonts.

use std::str::Chars;

use super::escapes::unescape;
use super::font::DraftingFont;

/// What `%%v`, the wall between a frame's compartments, becomes.
pub(super) const WALL: char = '|';

/// One line of text, without its codes.
#[derive(Debug, Clone, Default)]
pub(super) struct TextLine {
    pub(super) runs: Vec<StyledRun>,
}

/// Letters of one height.
#[derive(Debug, Clone)]
pub(super) struct StyledRun {
    pub(super) text: String,
    /// What stands under `text`, in a stack.
    pub(super) under: Option<String>,
    pub(super) look: Look,
}

/// How letters are drawn.
#[derive(Debug, Clone, Copy)]
pub(super) struct Look {
    /// Against the height of the entity.
    pub(super) size: f64,
    /// Against the usual width of letters, where the text sets it.
    pub(super) stretch: Option<f64>,
    pub(super) is_struck: bool,
}

impl TextLine {
    /// The line as it would be typed, with a stack as `upper/lower` and nothing that is struck out.
    pub(super) fn plain(&self) -> String {
        self.typed(false)
    }

    /// What is struck out of the line.
    pub(super) fn struck(&self) -> String {
        self.typed(true)
    }

    fn typed(&self, is_struck: bool) -> String {
        let mut plain = String::new();
        for StyledRun { text, under, look } in &self.runs {
            match under.as_deref() {
                _ if look.is_struck != is_struck => plain.push(' '),
                None => plain.push_str(text),
                // A raised decimal can only be an upper deviation, whose lower one is zero.
                Some("") if text.starts_with("0.") || text.starts_with("0,") => {
                    plain.extend([" ", text, "/0 "]);
                }
                Some(under) if under.is_empty() || text.is_empty() => {
                    plain.extend([" ", text, under, " "]);
                }
                Some(under) => plain.extend([" ", text, "/", under, " "]),
            }
        }
        let plain = plain.split_whitespace().collect::<Vec<_>>().join(" ");
        plain
            .replace("( ", "(")
            .replace(" )", ")")
            .replace(" \"", "\"")
    }
}

/// Single-line text, in which only the `%%` codes and escapes have a meaning.
pub(super) fn single_line(raw: &str, font: &str) -> Vec<TextLine> {
    MarkupParser::new(font, 1.0).parse(&unescape(raw), false)
}

/// Text in the MTEXT format, whose letters are `height` high unless it says otherwise.
pub(super) fn formatted(raw: &str, font: &str, height: f64) -> Vec<TextLine> {
    MarkupParser::new(font, height).parse(&unescape(raw), true)
}

#[derive(Clone, Copy)]
struct TextFormat {
    font: DraftingFont,
    look: Look,
}

struct MarkupParser {
    height: f64,
    format: TextFormat,
    /// The formats to go back to at each `}`.
    outer: Vec<TextFormat>,
    lines: Vec<TextLine>,
    line: TextLine,
    letters: String,
}

impl MarkupParser {
    fn new(font: &str, height: f64) -> Self {
        Self {
            height,
            format: TextFormat {
                font: DraftingFont::named(font),
                look: Look {
                    size: 1.0,
                    stretch: None,
                    is_struck: false,
                },
            },
            outer: Vec::new(),
            lines: Vec::new(),
            line: TextLine::default(),
            letters: String::new(),
        }
    }

    fn parse(mut self, text: &str, formatted: bool) -> Vec<TextLine> {
        let mut rest = text.chars();
        while let Some(letter) = rest.next() {
            match letter {
                '\\' if formatted => self.command(&mut rest),
                '{' if formatted => self.outer.push(self.format),
                '}' if formatted => {
                    self.end_run();
                    self.format = self.outer.pop().unwrap_or(self.format);
                }
                '%' if eat(&mut rest, "%") => self.percent(&mut rest),
                // CAXA writes a fit as `%&H7%/r6`.
                '%' if eat(&mut rest, "&") => self.letters.push(' '),
                '%' if eat(&mut rest, "/") => self.letters.push('/'),
                '^' if eat(&mut rest, "J") => self.end_line(),
                '^' if eat(&mut rest, "I") || eat(&mut rest, "M") => self.letters.push(' '),
                '^' if eat(&mut rest, " ") => self.letters.push('^'),
                _ => self.letters.push(self.format.font.letter(letter)),
            }
        }
        self.end_line();
        self.lines
    }

    fn percent(&mut self, rest: &mut Chars) {
        let digits = rest.as_str().split_at_checked(3);
        if let Some((Ok(code), after)) = digits.map(|(code, after)| (code.parse::<u8>(), after)) {
            *rest = after.chars();
            // The stock shape fonts keep these three signs just past ASCII.
            return self.letters.push(match code {
                127 => '°',
                128 => '±',
                129 => 'Ø',
                _ => code.into(),
            });
        }
        match rest.next() {
            Some('c' | 'C') => self.letters.push('Ø'),
            Some('d' | 'D') => self.letters.push('°'),
            Some('p' | 'P') => self.letters.push('±'),
            Some('v' | 'V') => self.letters.push(WALL),
            Some('%') => self.letters.push('%'),
            Some('k' | 'K') => self.strike(!self.format.look.is_struck),
            Some('u' | 'U' | 'o' | 'O') => {}
            other => self.letters.extend("%%".chars().chain(other)),
        }
    }

    fn command(&mut self, rest: &mut Chars) {
        match rest.next() {
            Some('P' | 'X' | 'N' | 'n') => self.end_line(),
            Some('~') => self.letters.push(' '),
            Some('K') => self.strike(true),
            Some('k') => self.strike(false),
            Some('L' | 'l' | 'O' | 'o') | None => {}
            Some('A' | 'C' | 'c' | 'Q' | 'T') => _ = number(rest),
            Some('W') => {
                let (stretch, _) = number(rest);
                self.end_run();
                self.format.look.stretch = stretch.filter(|stretch| (0.1..=10.0).contains(stretch));
            }
            Some('p') => _ = argument(rest),
            Some('f' | 'F') => {
                self.end_run();
                self.format.font = DraftingFont::named(argument(rest));
            }
            Some('H') => {
                self.end_run();
                let size = match number(rest) {
                    (size, true) => size.map(|factor| factor * self.format.look.size),
                    (size, false) => size.map(|height| height / self.height),
                };
                self.format.look.size = size.filter(|size| size.is_normal()).unwrap_or(1.0);
            }
            Some('S') => self.stack(argument(rest)),
            Some(letter @ ('\\' | '{' | '}')) => self.letters.push(letter),
            Some(unknown) => self.letters.extend(['\\', unknown]),
        }
    }

    fn strike(&mut self, is_struck: bool) {
        self.end_run();
        self.format.look.is_struck = is_struck;
    }

    fn stack(&mut self, stack: &str) {
        self.end_run();
        let halves = stack
            .split_once('^')
            .or_else(|| stack.split_once(['/', '#']));
        let (upper, lower) = halves.unwrap_or((stack, ""));
        let plain = |half: &str| {
            let half = half.replace(r"\~", " ").replace(['\\', '{', '}'], "");
            single_line(&half, "").iter().map(TextLine::plain).collect()
        };
        self.line.runs.push(StyledRun {
            text: plain(upper),
            under: Some(plain(lower)),
            look: self.format.look,
        });
    }

    fn end_run(&mut self) {
        let text = std::mem::take(&mut self.letters);
        let text = self.format.font.misread_chinese(&text).unwrap_or(text);
        if !text.is_empty() {
            self.line.runs.push(StyledRun {
                text,
                under: None,
                look: self.format.look,
            });
        }
    }

    fn end_line(&mut self) {
        self.end_run();
        self.lines.push(std::mem::take(&mut self.line));
    }
}

fn eat(rest: &mut Chars, prefix: &str) -> bool {
    let after = rest.as_str().strip_prefix(prefix);
    after.map(|after| *rest = after.chars()).is_some()
}

/// Takes everything up to the next `;`.
fn argument<'a>(rest: &mut Chars<'a>) -> &'a str {
    let (argument, after) = rest.as_str().split_once(';').unwrap_or((rest.as_str(), ""));
    *rest = after.chars();
    argument
}

/// Takes a number, whose `;` may be left out, and tells whether an `x` made it a factor.
fn number(rest: &mut Chars) -> (Option<f64>, bool) {
    let text = rest.as_str();
    let after = text.trim_start_matches(|c| matches!(c, '0'..='9' | '.' | ',' | '-' | '+'));
    *rest = after.chars();
    let factor = eat(rest, "x") || eat(rest, "X");
    eat(rest, ";");
    (
        text.strip_suffix(after)
            .and_then(|digits| digits.parse().ok()),
        factor,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plain(lines: Vec<TextLine>) -> String {
        lines
            .iter()
            .map(TextLine::plain)
            .collect::<Vec<_>>()
            .join("\n")
    }

    #[test]
    fn codes_become_what_they_show() {
        for (raw, shown) in [
            (
                r"%%c30%%P0.1 45%%d %%uA%%u 5%%% %%176",
                "Ø30±0.1 45° A 5% °",
            ),
            (r"\A1;{\fArial|b1|i0;\C3;\W0.8;Ra}\~1.6", "Ra 1.6"),
            (r"30{\H0.7x;\S+0.1^ -0.2;}", "30 +0.1/-0.2"),
            (r"30\S^ -0.2;", "30 -0.2"),
            (r"30H7(\S+0.021^;)", "30H7(+0.021)"),
            (r#"1\S1#2;""#, "1 1/2\""),
            (r"\pxqc;35.2\P34.8^Jend", "35.2\n34.8\nend"),
            (r"{\Fgdt;n}8 min {\famgdt|c0;x}5", "Ø8 min ↧5"),
            (r"\U+2300\M+5A6D5 \\U+2300 \{a\}", r"⌀φ \U+2300 {a}"),
            (r"\xd820", "Ø20"),
            (r"\fSong_GB2312;45%%d%%p1", "45°±1"),
        ] {
            assert_eq!(plain(formatted(raw, "", 2.5)), shown);
        }
    }

    #[test]
    fn single_line_text_has_no_formatting() {
        assert_eq!(
            plain(single_line(r"C:\Parts{1} %%c5", "")),
            r"C:\Parts{1} Ø5"
        );
        assert_eq!(plain(single_line("j", "GDT.shx")), "⌖");
    }
}
