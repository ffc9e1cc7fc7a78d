//! The layout of declarations and clauses.

use super::INDENT;
use super::printer::{LINE, PrettyDoc, Printer, Spacing};
use crate::language::syntax::ast::{
    Clause, ClauseKind, Definition, DefinitionKind, Expr, ExprKind, Item, ItemKind, Member,
    MemberKind, RulesFile, TypeName,
};

/// Two spaces set a note off from the formula on its line.
const NOTE: Spacing = Spacing::Or("  ");

impl<'a> Printer<'a> {
    pub(super) fn file(&mut self, file: &RulesFile) -> PrettyDoc<'a> {
        let mut doc = self.preamble();
        let Some((first, rest)) = file.items.split_first() else {
            return doc;
        };
        doc += self.item(first);
        for item in rest {
            doc += self.paragraph(false, Spacing::Break) + self.item(item);
        }
        doc + self.postscript()
    }

    /// A keyword and the name after it.
    fn head(&mut self) -> PrettyDoc<'a> {
        self.word() + self.then(Spacing::Space).nest(INDENT)
    }

    fn item(&mut self, item: &Item) -> PrettyDoc<'a> {
        match &item.what {
            ItemKind::Use(_) => self.head(),
            ItemKind::Enum { variants, .. } => {
                self.head()
                    + self.gap(Spacing::Space)
                    + self.listed(variants, " ", true, |printer, _| printer.word())
            }
            ItemKind::Dimension { definition, .. } => self.head() + self.value(definition),
            ItemKind::Definition(definition) => self.definition(definition),
            ItemKind::Kind { members, .. } | ItemKind::Extend { members, .. } => {
                self.head() + self.block(members, Spacing::Break, Self::member)
            }
            ItemKind::Override { member, value, .. } => {
                let mut doc = self.head();
                if member.is_some() {
                    doc += self.then(Spacing::Tight).nest(INDENT);
                }
                (doc + self.value(value) + self.reason(LINE)).group()
            }
            ItemKind::OverrideRule { rule, .. } => {
                let id = self.head()
                    + (self.then(Spacing::Space)
                        + self.then(Spacing::Tight)
                        + self.then(Spacing::Tight))
                    .nest(INDENT);
                if let [_] = rule.clauses[..] {
                    let block = self.block(&rule.clauses, LINE, Self::clause);
                    (id + block.group() + self.reason(LINE)).group()
                } else {
                    id + self.block(&rule.clauses, Spacing::Break, Self::clause)
                        + self.reason(Spacing::Space)
                }
            }
        }
    }

    /// `because "…"` or `else "…"`
    fn reason(&mut self, spacing: Spacing) -> PrettyDoc<'a> {
        (self.then(spacing) + self.gap(Spacing::Space) + self.strings()).nest(INDENT)
    }

    fn block<T>(
        &mut self,
        parts: &[T],
        spacing: Spacing,
        part: fn(&mut Self, &T) -> PrettyDoc<'a>,
    ) -> PrettyDoc<'a> {
        let open = self.then(Spacing::Space);
        let mut inside = self.nil();
        for (index, each) in parts.iter().enumerate() {
            inside += self.paragraph(index == 0, spacing) + part(self, each);
        }
        open + self.close(
            inside,
            if parts.is_empty() {
                Spacing::Tight
            } else {
                spacing
            },
        )
    }

    fn member(&mut self, member: &Member) -> PrettyDoc<'a> {
        match &member.what {
            MemberKind::Definition(definition) => self.definition(definition),
            MemberKind::Rule(rule) => {
                self.head() + self.block(&rule.clauses, Spacing::Break, Self::clause)
            }
        }
    }

    fn definition(&mut self, definition: &Definition) -> PrettyDoc<'a> {
        let mut doc = self.head();
        let mut before_type = Spacing::Tight;
        if let DefinitionKind::Function(parameters) = &definition.form {
            doc += self.gap(Spacing::Tight)
                + self.listed(parameters, "", false, |printer, (_, ty)| {
                    printer.word() + printer.annotation(Spacing::Tight, ty)
                });
            before_type = Spacing::Space;
        }
        if let Some(ty) = &definition.ty {
            doc += self.annotation(before_type, ty);
        }
        if self.is_at("?") {
            doc += self.then(Spacing::Tight).nest(INDENT);
        }
        if let Some(value) = &definition.value {
            doc += self.value(value);
        }
        // Short notes share a line: the formula's, if they come first and there is room. Any other
        // has its own.
        let runs = definition
            .clauses
            .chunk_by(|a, b| is_short(a) && is_short(b));
        for (index, run) in runs.enumerate() {
            let follows = index == 0 && run.iter().all(is_short);
            let gap = self.gap(if follows { NOTE } else { Spacing::Break });
            doc = (doc + (gap + self.notes(run)).nest(INDENT)).group();
        }
        doc
    }

    fn notes(&mut self, notes: &[Clause]) -> PrettyDoc<'a> {
        let mut doc = self.nil();
        for (index, note) in notes.iter().enumerate() {
            if index > 0 {
                doc += self.gap(NOTE);
            }
            doc += self.clause(note);
        }
        doc.group()
    }

    /// `: type` or `-> type`
    fn annotation(&mut self, spacing: Spacing, ty: &TypeName) -> PrettyDoc<'a> {
        let mut doc = self.then(spacing);
        if ty.list {
            doc += self.then(Spacing::Space);
        }
        (doc + self.gap(Spacing::Space) + self.expression(&ty.element)).nest(INDENT)
    }

    /// `= formula`
    fn value(&mut self, value: &Expr) -> PrettyDoc<'a> {
        self.then(Spacing::Space).nest(INDENT) + self.hanging(value)
    }

    /// A formula after a keyword. Only a conditional starts on a line of its own.
    fn argument(&mut self, value: &Expr) -> PrettyDoc<'a> {
        match value.what {
            ExprKind::If(_) => self.hanging(value),
            _ => self.gap(Spacing::Space) + self.expression(value),
        }
    }

    fn clause(&mut self, clause: &Clause) -> PrettyDoc<'a> {
        use ClauseKind as C;
        let keyword = self.word();
        let rest = match &clause.what {
            C::Once | C::Chosen => self.nil(),
            C::Unit(_) | C::Severity(_) => self.then(Spacing::Space).nest(INDENT),
            C::What { .. } => (self.then(Spacing::Space) + self.then(LINE)).nest(INDENT),
            C::Cite(_) | C::Title(_) | C::Message(_) | C::Needs(_) => {
                (self.gap(Spacing::Space) + self.strings()).nest(INDENT)
            }
            C::When(value) | C::Require(value) | C::Advice(value) | C::At(value) => {
                self.argument(value)
            }
            C::Standing { reason, .. } => {
                let mut doc = self.then(Spacing::Space);
                if reason.is_some() {
                    doc += self.gap(LINE) + self.strings();
                }
                doc.nest(INDENT)
            }
            C::Valid {
                condition,
                otherwise,
            } => match otherwise {
                Some(_) => self.argument(condition) + self.reason(NOTE),
                None => self.argument(condition),
            },
            C::Fix { input, choices } => match choices {
                Some(list) => {
                    self.argument(input) + self.then(Spacing::Space) + self.argument(list)
                }
                None => self.argument(input),
            },
            C::Plot { arguments, .. } => {
                self.then(Spacing::Space)
                    + self.gap(Spacing::Tight)
                    + self.listed(arguments, "", false, Self::expression)
            }
        };
        (keyword + rest).group()
    }
}

fn is_short(note: &Clause) -> bool {
    matches!(
        note.what,
        ClauseKind::Unit(_) | ClauseKind::Chosen | ClauseKind::Cite(_)
    )
}
