//! Takes a file's tokens in order, and lays out the gaps between them.

use pretty::{Arena, DocAllocator, DocBuilder};

use super::INDENT;
use super::tokens::{Gap, SpacedToken, TokenStream};
use crate::language::syntax::TokenClass;

pub(super) type PrettyDoc<'a> = DocBuilder<'a, Arena<'a>>;

/// What separates two tokens, unless a comment between them ends the line.
#[derive(Clone, Copy)]
pub(super) enum Spacing {
    Tight,
    Space,
    /// A line break if the group around it is too long, and otherwise this text.
    Or(&'static str),
    Break,
}

pub(super) const LINE: Spacing = Spacing::Or(" ");

pub(super) struct Printer<'a> {
    arena: &'a Arena<'a>,
    text: &'a TokenStream<'a>,
    next: usize,
}

impl<'a> Printer<'a> {
    pub(super) fn new(arena: &'a Arena<'a>, text: &'a TokenStream<'a>) -> Self {
        Self {
            arena,
            text,
            next: 0,
        }
    }

    pub(super) fn nil(&self) -> PrettyDoc<'a> {
        self.arena.nil()
    }

    /// The token so many places after the next one.
    pub(super) fn peek(&self, places: isize) -> Option<&'a SpacedToken<'a>> {
        self.text.words.get(self.next.checked_add_signed(places)?)
    }

    pub(super) fn is_at(&self, text: &str) -> bool {
        self.peek(0).is_some_and(|word| word.text == text)
    }

    /// The next token, without the gap before it.
    pub(super) fn word(&mut self) -> PrettyDoc<'a> {
        let text = self.peek(0).map_or("", |word| &word.text);
        self.next += 1;
        self.arena.text(text)
    }

    /// The next token, after the gap before it.
    pub(super) fn then(&mut self, spacing: Spacing) -> PrettyDoc<'a> {
        self.gap(spacing) + self.word()
    }

    /// Strings in a row, on a line each.
    pub(super) fn strings(&mut self) -> PrettyDoc<'a> {
        let mut doc = self.word();
        while self
            .peek(0)
            .is_some_and(|word| word.token.class == TokenClass::String)
        {
            doc += self.then(Spacing::Break);
        }
        doc.align()
    }

    fn ahead(&self) -> &'a Gap<'a> {
        self.peek(0).map_or(&self.text.end, |word| &word.gap)
    }

    /// The gap before the next token, without its blank lines.
    pub(super) fn gap(&self, spacing: Spacing) -> PrettyDoc<'a> {
        let lines = self.ahead().lines.iter().filter(|line| !line.is_empty());
        self.comments(lines) + self.spacing(spacing)
    }

    fn spacing(&self, spacing: Spacing) -> PrettyDoc<'a> {
        match spacing {
            _ if self.ahead().comments().next().is_some() => self.arena.hardline(),
            Spacing::Tight => self.nil(),
            Spacing::Space => self.arena.space(),
            Spacing::Or(flat) => self.arena.hardline().flat_alt(flat),
            Spacing::Break => self.arena.hardline(),
        }
    }

    /// The trailing comment of the token just taken, and then `lines`, each on a new line.
    fn comments(&self, lines: impl IntoIterator<Item = &'a &'a str>) -> PrettyDoc<'a> {
        // With no width, a comment never makes the code before it break.
        let unmeasured = |comment| {
            let text = self
                .arena
                .alloc(pretty::Doc::OwnedText(format!("  {comment}").into()));
            DocBuilder(self.arena, pretty::Doc::RenderLen(0, text).into())
        };
        let trailing = self.ahead().trailing.map_or(self.nil(), unmeasured);
        let lines = lines.into_iter().map(|&line| self.arena.hardline() + line);
        trailing + self.arena.concat(lines)
    }

    /// The comments at the top of the file, each with its line end.
    pub(super) fn preamble(&self) -> PrettyDoc<'a> {
        let mut lines = without_blank_start(&self.ahead().lines);
        if self.peek(0).is_none() {
            lines = without_blank_end(lines);
        }
        let line = |&line: &&'a str| self.arena.text(line) + self.arena.hardline();
        self.arena.concat(lines.iter().map(line))
    }

    /// The gap before a declaration or a clause. A block starts with no blank line.
    pub(super) fn paragraph(&self, is_first: bool, spacing: Spacing) -> PrettyDoc<'a> {
        let lines = &self.ahead().lines;
        let lines = if is_first {
            without_blank_start(lines)
        } else {
            lines
        };
        self.comments(lines) + self.spacing(spacing)
    }

    /// The comments at the end of a block or of the file.
    pub(super) fn postscript(&self) -> PrettyDoc<'a> {
        self.comments(without_blank_end(&self.ahead().lines))
    }

    /// A call or a list on this line, or whole on the next, or else opened on this one.
    pub(super) fn whole_or_opened(&self, bracketed: PrettyDoc<'a>) -> PrettyDoc<'a> {
        let here = self.arena.space() + bracketed.clone();
        let whole = self.arena.fail().flat_alt(bracketed).group();
        let below = (self.arena.hardline() + whole).nest(INDENT);
        below.union(here.clone()).flat_alt(here).group()
    }

    /// Indents `inside`, and takes the bracket that closes it.
    pub(super) fn close(&mut self, inside: PrettyDoc<'a>, spacing: Spacing) -> PrettyDoc<'a> {
        (inside + self.postscript()).nest(INDENT) + self.spacing(spacing) + self.word()
    }

    /// A bracket, items with commas between them, and the closing bracket.
    ///
    /// Too long for its line, the items move to the next. Too long for that, they take a line each,
    /// unless they are `short`: then they fill the lines.
    pub(super) fn listed<T>(
        &mut self,
        items: &[T],
        padding: &'static str,
        short: bool,
        mut item: impl FnMut(&mut Self, &T) -> PrettyDoc<'a>,
    ) -> PrettyDoc<'a> {
        let open = self.word();
        let Some((first, rest)) = items.split_first() else {
            return open + self.close(self.nil(), Spacing::Tight);
        };
        let lead = self.gap(Spacing::Or(padding));
        let mut row = item(self, first);
        for next in rest {
            row += self.then(Spacing::Tight);
            row += if short {
                self.gap(LINE).group() + item(self, next)
            } else {
                self.gap(LINE) + item(self, next)
            };
        }
        let comma = self.arena.text(",").flat_alt(self.nil());
        (open + self.close(lead + row.group() + comma, Spacing::Or(padding))).group()
    }
}

fn without_blank_start<'a>(lines: &'a [&'a str]) -> &'a [&'a str] {
    lines.strip_prefix(&[""]).unwrap_or(lines)
}

fn without_blank_end<'a>(lines: &'a [&'a str]) -> &'a [&'a str] {
    lines.strip_suffix(&[""]).unwrap_or(lines)
}
