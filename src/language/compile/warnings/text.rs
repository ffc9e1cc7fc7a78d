//! Comparisons with a text that the other side can never be.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::source::{Diagnostic, composed, did_you_mean};
use crate::base::stack::deeper;
use crate::language::compile::ids::{DefId, TableId};
use crate::language::compile::library::{Def, Library};
use crate::language::compile::table::Matching;
use crate::language::compile::term::{BuiltIn, Each, Formula, Term, TermKind};
use crate::language::compile::types::Type;
use crate::language::syntax::ast::Operator;
use crate::language::syntax::lexeme::one_line;

/// The texts that a term can be or, for a list, that its items can be.
#[derive(Clone)]
enum Texts {
    Any,
    OneOf(Rc<BTreeSet<String>>),
    /// The letters of a tolerance class, which the readers put in lower case.
    ClassLetters,
    /// A tolerance class: letters, and then a grade.
    Class,
}

impl Texts {
    fn one_of(texts: impl IntoIterator<Item = String>) -> Self {
        Self::OneOf(Rc::new(texts.into_iter().collect()))
    }

    fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::OneOf(none), it) | (it, Self::OneOf(none)) if none.is_empty() => it,
            (Self::OneOf(a), Self::OneOf(b)) => Self::one_of(a.union(&b).cloned()),
            (Self::ClassLetters, Self::ClassLetters) => Self::ClassLetters,
            (Self::Class, Self::Class) => Self::Class,
            _ => Self::Any,
        }
    }

    /// What to write instead, if `text` is none of these.
    fn objection(&self, text: &str) -> Option<String> {
        let is_word =
            |word: &str| !word.is_empty() && word.bytes().all(|it| it.is_ascii_alphabetic());
        match self {
            Self::OneOf(texts) if !texts.is_empty() && !texts.contains(&*composed(text)) => {
                Some(did_you_mean(text, texts.iter().map(String::as_str)))
            }
            Self::ClassLetters if !is_word(text) || text != text.to_lowercase() => Some(
                "the letters of a class are in lower case, as in `\"h\"`; `internal` is true for a hole".into(),
            ),
            Self::Class => {
                let letters = text.trim_end_matches(|c: char| c.is_ascii_digit());
                let help = "a class is its letters and its grade with no space, as in `\"H7\"`";
                (!is_word(letters) || letters == text).then(|| help.into())
            }
            _ => None,
        }
    }
}

pub(super) struct TextCheck<'a> {
    library: &'a Library,
    defs: FxHashMap<DefId, Texts>,
    columns: FxHashMap<(TableId, usize), Texts>,
    /// For each parameter and loop variable in scope, outermost first.
    locals: Vec<Texts>,
}

impl<'a> TextCheck<'a> {
    pub(super) fn new(library: &'a Library) -> Self {
        Self {
            library,
            defs: FxHashMap::default(),
            columns: FxHashMap::default(),
            locals: Vec::new(),
        }
    }

    pub(super) fn check(&mut self, formula: &Formula, parameters: usize) -> Vec<Diagnostic> {
        self.locals = vec![Texts::Any; parameters];
        let mut warnings = Vec::new();
        self.visit(formula, &formula.term, &mut warnings);
        warnings
    }

    fn visit(&mut self, formula: &Formula, term: &Term, warnings: &mut Vec<Diagnostic>) {
        let quoted = |term: &Term| format!("`{}`", one_line(formula.source.slice(term.span)));
        let mut compare = |subject: String, texts: Texts, other: &Term| {
            for (literal, text) in literals(other) {
                warnings.extend(texts.objection(text).map(|help| {
                    Diagnostic::warning(format!("{subject} is never `\"{text}\"`"))
                        .at(formula.source.at(literal.span))
                        .with_help(help)
                }));
            }
        };
        match &term.what {
            TermKind::Lookup(id, arguments) => {
                let table = &self.library.tables[*id];
                for (key, argument) in table.keys.iter().zip(arguments) {
                    if let (Matching::Exact(column), Type::Text) = (&key.matching, &key.ty) {
                        let subject = format!("the `{}` of the table `{}`", key.name, table.name);
                        compare(subject, self.column(*id, *column), argument);
                    }
                }
            }
            _ => {
                for [a, b] in compared_sides(term).array_windows() {
                    for (side, other) in [(a, b), (b, a)] {
                        if literals(side).next().is_none() && literals(other).next().is_some() {
                            let item = if side.ty == *side.ty.element() {
                                ""
                            } else {
                                "an item of "
                            };
                            compare(format!("{item}{}", quoted(side)), self.texts(side), other);
                        }
                    }
                }
            }
        }
        self.visit_children(formula, term, warnings);
    }

    fn visit_children(&mut self, formula: &Formula, term: &Term, warnings: &mut Vec<Diagnostic>) {
        let outer = self.locals.len();
        let mut visit = |this: &mut Self, term| deeper(|| this.visit(formula, term, warnings));
        match &term.what {
            TermKind::Each(each) | TermKind::Best(each) => {
                if let Some(otherwise) = &each.otherwise {
                    visit(self, otherwise);
                }
                for (_, list) in &each.bindings {
                    visit(self, list);
                    let items = self.texts(list);
                    self.locals.push(items);
                }
                for inner in each.filter.iter().chain(&each.ranking).chain([&each.value]) {
                    visit(self, inner);
                }
            }
            TermKind::Search(_, over) => {
                visit(self, &over.low);
                visit(self, &over.high);
                self.locals.push(Texts::Any);
                visit(self, &over.value);
            }
            _ => {
                for child in term.children() {
                    visit(self, child);
                }
            }
        }
        self.locals.truncate(outer);
    }

    fn texts(&mut self, term: &Term) -> Texts {
        match *term.ty.element() {
            Type::Enum(id) => {
                let variants = self.library.enums[id].variants.iter();
                return Texts::one_of(variants.map(|it| composed(it).into_owned()));
            }
            Type::Text | Type::Any => {}
            _ => return Texts::Any,
        }
        let library = self.library;
        deeper(|| match &term.what {
            TermKind::Text(text) => Texts::one_of([composed(text).into_owned()]),
            TermKind::None | TermKind::BuiltIn(BuiltIn::Undefined, _) => Texts::one_of([]),
            TermKind::Local(depth, _) => self.locals.get(*depth).cloned().unwrap_or(Texts::Any),
            TermKind::Def(id) | TermKind::Field(_, id) | TermKind::Call(id, _) => self.def(*id),
            TermKind::Column(_, table, column) => self.column(*table, *column),
            TermKind::Lookup(table, _) | TermKind::Rows(table) => {
                let column = library.tables[*table].sole_value();
                column.map_or(Texts::Any, |column| self.column(*table, column))
            }
            TermKind::If(parts) => self.union(&parts[1..]),
            TermKind::List(parts) | TermKind::BuiltIn(BuiltIn::First | BuiltIn::Join, parts) => {
                self.union(parts)
            }
            TermKind::Each(each) | TermKind::Best(each) => self.each(each),
            _ => Texts::Any,
        })
    }

    fn union(&mut self, terms: &[Term]) -> Texts {
        let all = terms.iter().map(|term| self.texts(term));
        all.fold(Texts::one_of([]), Texts::or)
    }

    fn each(&mut self, each: &Each) -> Texts {
        let outer = self.locals.len();
        for (_, list) in &each.bindings {
            let items = self.texts(list);
            self.locals.push(items);
        }
        let values = self.texts(&each.value);
        self.locals.truncate(outer);
        values.or(self.union(each.otherwise.as_slice()))
    }

    fn def(&mut self, id: DefId) -> Texts {
        if let Some(known) = self.defs.get(&id) {
            return known.clone();
        }
        let def = &self.library.defs[id];
        let texts = match &def.formula {
            Some(formula) if !def.is_input() => {
                let parameters = vec![Texts::Any; def.parameters().len()];
                let outer = std::mem::replace(&mut self.locals, parameters);
                let texts = self.texts(&formula.term);
                self.locals = outer;
                texts
            }
            _ => of_input(def),
        };
        self.defs.insert(id, texts.clone());
        texts
    }

    fn column(&mut self, id: TableId, column: usize) -> Texts {
        let library = self.library;
        let table = &library.tables[id];
        let read = || {
            let cells = table.rows().map(|row| table.text(library, row, column));
            Texts::one_of(cells.filter(|text| !text.is_empty()))
        };
        self.columns
            .entry((id, column))
            .or_insert_with(read)
            .clone()
    }
}

/// A spec may give any text, but the parts of a callout come from its reader.
fn of_input(input: &Def) -> Texts {
    match input.name.as_str() {
        _ if input.owner != Library::PRELUDE => Texts::Any,
        "letters" => Texts::ClassLetters,
        "class" => Texts::Class,
        _ => Texts::Any,
    }
}

/// The operands of a comparison, or of `in`.
fn compared_sides(term: &Term) -> &[Term] {
    match &term.what {
        TermKind::Compare(_, operands) => operands,
        TermKind::Binary(Operator::In | Operator::NotIn, operands) => &operands[..],
        _ => &[],
    }
}

/// The text that a term spells out, or each such text in a list.
fn literals(term: &Term) -> impl Iterator<Item = (&Term, &str)> {
    let terms = match &term.what {
        TermKind::List(items) => items,
        _ => std::slice::from_ref(term),
    };
    terms.iter().filter_map(|term| match &term.what {
        TermKind::Text(text) => Some((term, text.as_str())),
        _ => None,
    })
}
