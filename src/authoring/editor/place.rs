//! The surroundings of the cursor: its ruleset, its kind, and the variables in sight.

use std::sync::Arc;

use super::symbol::{Local, Symbol};
use crate::base::source::Source;
use crate::language::compile::{
    KindId, Library, RuleId, RulesetId, Type, Viewpoint, compile_expression,
};
use crate::language::syntax::lexeme::{Lexeme, LexemeKind, lexemes};

/// The words that start a stretch of text with variables of its own.
const STARTS: [&str; 7] = ["let", "input", "fn", "rule", "require", "when", "override"];

/// What the innermost braces around a place belong to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum BlockKind {
    File,
    Kind,
    Rule,
    Unchecked,
}

/// A position in one of a library's `.rules` files.
pub(crate) struct Place<'a> {
    pub(super) library: &'a Library,
    pub(super) source: &'a Arc<Source>,
    pub(super) ruleset: RulesetId,
    pub(super) offset: usize,
    /// The file without its comments.
    pub(super) code: Vec<Lexeme<'a>>,
    /// The index in `code` of the word at the cursor, or else of whatever follows the cursor.
    pub(super) at: usize,
    pub(super) in_prose: bool,
    pub(super) block: BlockKind,
    pub(super) kind: Option<KindId>,
    pub(super) locals: Vec<Local<'a>>,
}

impl<'a> Place<'a> {
    /// The place at byte `offset` of `source`, which is one of the texts of `ruleset`.
    pub(crate) fn new(
        library: &'a Library,
        ruleset: RulesetId,
        source: &'a Arc<Source>,
        offset: usize,
    ) -> Self {
        let mut code: Vec<Lexeme<'a>> = lexemes(source.text()).collect();
        let in_prose = code.iter().any(|lexeme| is_inside_prose(lexeme, offset));
        code.retain(|lexeme| lexeme.kind != LexemeKind::Comment);
        let at = code.partition_point(|lexeme| {
            lexeme.span.end() < offset + usize::from(lexeme.kind != LexemeKind::Word)
        });
        let mut place = Self {
            library,
            source,
            ruleset,
            offset,
            code,
            at,
            in_prose,
            block: BlockKind::File,
            kind: None,
            locals: Vec::new(),
        };
        place.find_block();
        place.find_locals();
        place
    }

    /// The text of a lexeme, or nothing outside the file.
    pub(super) fn text(&self, index: usize) -> &'a str {
        self.code.get(index).map_or("", |lexeme| lexeme.text)
    }

    /// The text of the lexeme so many places before `index`.
    pub(super) fn before(&self, index: usize, places: usize) -> &'a str {
        index
            .checked_sub(places)
            .map_or("", |index| self.text(index))
    }

    /// Whether the lexeme stands where a unit does: after a number on its line.
    pub(super) fn follows_number(&self, index: usize) -> bool {
        let number = index.checked_sub(1).and_then(|index| self.code.get(index));
        number.is_some_and(|number| {
            let between = self.source.slice((number.span.end()..self.offset).into());
            number.kind == LexemeKind::Number && !between.contains(['\n', '\r'])
        })
    }

    fn find_block(&mut self) {
        let mut open = Vec::new();
        let mut opening = BlockKind::File;
        let mut kind = None;
        for index in 0..self.at {
            let starts_line = || self.source.at(self.code[index].span).column() == 1;
            match self.text(index) {
                "{" => open.push(std::mem::replace(&mut opening, BlockKind::File)),
                "}" => {
                    open.pop();
                }
                "rule" => {
                    opening = BlockKind::Rule;
                    if let Some(rule) = self.overridden_rule(index) {
                        kind = Some(self.library.rules[rule].kind);
                    }
                }
                "unchecked" if self.declares_unchecked(index) => opening = BlockKind::Unchecked,
                // At the start of a line, these end a block that was left open.
                word @ ("kind" | "extend" | "override") if open.is_empty() || starts_line() => {
                    open.clear();
                    opening = if word == "override" {
                        BlockKind::File
                    } else {
                        BlockKind::Kind
                    };
                    kind = self.kind_after(index);
                }
                "let" | "fn" | "enum" | "dimension" if open.is_empty() => kind = None,
                _ => {}
            }
        }
        self.block = open.last().copied().unwrap_or(BlockKind::File);
        self.kind = kind;
    }

    /// Whether the lexeme is the keyword `unchecked`, and not a name that is spelled the same.
    pub(super) fn declares_unchecked(&self, index: usize) -> bool {
        let is_joined = |at: &usize| self.text(*at) == "-" || self.before(*at, 1) == "-";
        let after_name = (index + 2..).find(|at| !is_joined(at));
        self.text(index) == "unchecked" && after_name.is_some_and(|at| self.text(at) == "{")
    }

    /// The kind that is named after the `kind`, `extend` or `override` at `keyword`.
    fn kind_after(&self, keyword: usize) -> Option<KindId> {
        let ends_name = |&at: &usize| matches!(self.text(at + 1), "{" | "." | "=" | "");
        let name = (keyword + 1..).find(ends_name)?;
        match self.type_at(name)? {
            (Type::Feature(kind), _) => Some(kind),
            _ => None,
        }
    }

    /// The rule that is named after `override rule`, if `index` is that `rule`.
    pub(super) fn overridden_rule(&self, index: usize) -> Option<RuleId> {
        if self.before(index, 1) != "override" {
            return None;
        }
        let parts = (index + 1..).map(|at| self.text(at));
        let id: String = parts
            .take_while(|part| !matches!(*part, "{" | ""))
            .collect();
        self.library.rule_named(&id)
    }

    /// Finds parameters and loop variables. A loop declares its variable after using it.
    fn find_locals(&mut self) {
        let is_start = |index: &usize| STARTS.contains(&self.text(*index));
        let start = (0..self.at).rfind(is_start).unwrap_or(0);
        let end = (self.at + 1..self.code.len())
            .find(is_start)
            .unwrap_or(self.code.len());
        let mut in_loop = false;
        for index in start..end {
            in_loop |= self.text(index) == "for";
            let ty = match (self.before(index, 1), self.text(index + 1)) {
                ("(" | ",", ":") => self.written_type(index + 2),
                ("for" | ",", "in") if in_loop => {
                    let source = self.type_of(index + 2, self.end_of_operand(index + 2, end));
                    match (source, self.type_at(index + 2)) {
                        (Some(Type::List(element)), _) => Some(*element),
                        (_, Some((kind @ Type::Feature(_), _))) => Some(kind),
                        (other, _) => other,
                    }
                }
                _ => continue,
            };
            self.locals.push(Local {
                name: self.code[index],
                ty,
            });
        }
    }

    fn written_type(&self, start: usize) -> Option<Type> {
        match (self.text(start), self.text(start + 1)) {
            ("list", "of") => Some(Type::list(self.type_at(start + 2)?.0)),
            (_, "*" | "/" | "^") => None,
            _ => Some(self.type_at(start)?.0),
        }
    }

    fn end_of_operand(&self, start: usize, limit: usize) -> usize {
        let mut depth = 0;
        let ends = |&index: &usize| {
            match self.text(index) {
                "," | ".." | ")" | "]" | "where" | "by" | "else" if depth == 0 => return true,
                "(" | "[" => depth += 1,
                ")" | "]" => depth -= 1,
                _ => {}
            }
            false
        };
        (start..limit).find(ends).unwrap_or(limit)
    }

    /// The type of what stands before the dot at `dot`.
    pub(super) fn owner_type(&self, dot: usize) -> Option<Type> {
        let mut depth = 0;
        let is_start = |&index: &usize| {
            match self.text(index) {
                ")" | "]" => depth += 1,
                "(" | "[" => depth -= 1,
                _ => {}
            }
            let is_call = self.text(index) == "(" && self.is_name(index.wrapping_sub(1));
            let is_link = |text| matches!(text, "." | "::");
            depth <= 0 && !is_call && !is_link(self.text(index)) && !is_link(self.before(index, 1))
        };
        let start = (0..dot).rfind(is_start)?;
        if self.before(start, 1) == "override" {
            return Some(self.type_at(dot - 1)?.0);
        }
        self.type_of(start, dot)
    }

    fn is_name(&self, index: usize) -> bool {
        self.code
            .get(index)
            .is_some_and(|word| word.kind == LexemeKind::Word)
            && self.value_at(index).is_some()
    }

    /// The type of the formula that the lexemes from `start` to `end` spell.
    fn type_of(&self, start: usize, end: usize) -> Option<Type> {
        let mut root = end;
        while root > start + 2 && self.before(root, 2) == "." {
            root -= 2;
        }
        let is_call = self.text(start + 1) == "(" && self.end_of_operand(start, root) == root;
        let symbol = (root == start + 1 || is_call)
            .then(|| self.value_at(start))
            .flatten();
        let ty = match symbol {
            Some(Symbol::Local(local)) => local.ty?,
            Some(Symbol::Def(def)) => self.library.defs[def].ty.clone(),
            Some(Symbol::Table(id)) if is_call => Type::Row(id),
            _ => {
                let span = self
                    .code
                    .get(start)?
                    .span
                    .to(self.code.get(root.checked_sub(1)?)?.span);
                let text = Source::new(self.source.name(), self.source.slice(span));
                let from = Viewpoint::Ruleset(self.ruleset);
                compile_expression(self.library, from, self.kind, &text)
                    .ok()?
                    .term
                    .ty
            }
        };
        let mut fields = (root + 1..end).step_by(2);
        fields.try_fold(ty, |ty, field| {
            self.part(&ty, self.text(field))?.ty(self.library)
        })
    }
}

fn is_inside_prose(lexeme: &Lexeme<'_>, offset: usize) -> bool {
    let is_closed = match lexeme.kind {
        LexemeKind::Comment => false,
        LexemeKind::Prose => lexeme.text.len() > 1 && lexeme.text.ends_with(['"', '{']),
        LexemeKind::Word | LexemeKind::Number | LexemeKind::Sign => return false,
    };
    lexeme.span.start() < offset && offset + usize::from(is_closed) <= lexeme.span.end()
}
