//! The pages of `drawcheck explain`: a rule, a kind, a definition or a table, as text.

use std::io::{self, Write};

use indexmap::IndexSet;

use super::style::{Palette, safe, table};
use crate::base::source::Location;
use crate::base::units::headed;
use crate::language::compile::{
    Caveat, Column, Def, DefId, DefRole, Enum, Formula, KindId, Library, OverrideId, Rule,
    RulesetId, Table, Term, TermKind, Type,
};
use crate::language::syntax::ast::RuleForm;
use crate::report::{Math, cite};

/// The most definitions that a rule's page spells out.
const DEFINITIONS: usize = 16;

pub(crate) struct Pages<'a> {
    pub(crate) out: &'a mut dyn Write,
    pub(crate) library: &'a Library,
    pub(crate) palette: Palette,
}

impl Pages<'_> {
    pub(crate) fn rule(&mut self, rule: &Rule) -> io::Result<()> {
        let library = self.library;
        let clauses = &rule.clauses;
        let formula = |it| math(library, it);
        let defined = |def| definition(library, def);
        self.heading(&format!("{}: {}", rule.id, rule.subject()), &rule.doc)?;
        let kind = &library.kinds[rule.kind].name;
        let role = match rule.form {
            _ if library.is_off(&rule.id) => "a check that the project file turns off",
            RuleForm::Rule => rule.severity().described(),
            RuleForm::Unchecked => "a line on what is not checked",
        };
        self.field("kind", [format!("{kind}, as {role}")])?;
        self.field("when", clauses.when.iter().map(formula))?;
        let guards = clauses.guards.iter();
        self.field("valid", guards.map(|guard| formula(&guard.condition)))?;
        self.field("requires", clauses.require.iter().map(formula))?;
        let (inputs, values): (Vec<&Def>, Vec<&Def>) = used(library, clauses.deciding())
            .iter()
            .map(|&id| &library.defs[id])
            .partition(|def| def.is_input() && def.formula.is_none());
        self.field("where", values.into_iter().map(defined))?;
        self.field("given", inputs.into_iter().map(defined))?;
        let varied = clauses.fixes.iter().map(|fix| formula(&fix.input));
        self.field("fix", varied.map(|input| format!("varies {input}")))?;
        self.field("source", cite(library, rule))?;
        let caveat = clauses.caveat.as_ref();
        self.footer(rule.owner, caveat, rule.overridden, &rule.location)
    }

    pub(crate) fn kind(&mut self, id: KindId) -> io::Result<()> {
        let library = self.library;
        let kind = &library.kinds[id];
        self.heading(&format!("kind {}", kind.name), &kind.doc)?;
        for (title, is_input) in [("Inputs", true), ("Values", false)] {
            let members = kind
                .members
                .values()
                .map(|&id| &library.defs[id])
                .filter(|def| def.is_input() == is_input);
            let row = |def: &Def| {
                vec![
                    def.name.clone(),
                    typed(library, def),
                    def.doc.replace('\n', " "),
                ]
            };
            self.section(title, &members.map(row).collect::<Vec<_>>())?;
        }
        let rules = kind.rules.iter().map(|&id| &library.rules[id]);
        let rows: Vec<_> = rules
            .map(|rule| vec![rule.id.clone(), rule.title().into()])
            .collect();
        self.section("Rules", &rows)?;
        let unchecked = kind.unchecked.iter().map(|&id| &library.rules[id]);
        let rows = unchecked.map(|it| vec![it.id.clone(), it.subject()]);
        self.section("Not checked", &rows.collect::<Vec<_>>())
    }

    pub(crate) fn definition(&mut self, def: &Def) -> io::Result<()> {
        let library = self.library;
        let owner = match def.kind {
            Some(kind) => format!("{}.", library.kinds[kind].name),
            None => format!("{}::", library.rulesets[def.owner].name),
        };
        let title = format!("{owner}{}: {}", def.name, typed(library, def));
        self.heading(&title, &def.doc)?;
        if def.formula.is_some() {
            self.field("formula", [definition(library, def)])?;
        }
        let guards = def.guards.iter();
        self.field("valid", guards.map(|it| math(library, &it.condition)))?;
        let used = used(library, def.formula.iter());
        let used = used.iter().map(|&id| &library.defs[id]);
        self.field("where", used.map(|it| definition(library, it)))?;
        let caveat = def.caveat.as_ref();
        self.footer(def.owner, caveat, def.overridden, &def.location)
    }

    pub(crate) fn table(&mut self, shown: &Table) -> io::Result<()> {
        self.heading(&format!("table {}", shown.name), &shown.title)?;
        let heading = |column: &Column| headed(&column.name, column.unit.symbol());
        let rows = shown.rows().map(|row| {
            (0..shown.columns.len())
                .map(|column| shown.text(self.library, row, column))
                .collect()
        });
        let rows: Vec<Vec<String>> = std::iter::once(shown.columns.iter().map(heading).collect())
            .chain(rows)
            .collect();
        table(self.out, 2, &rows)?;
        writeln!(self.out)?;
        self.field("source", &shown.cite)?;
        self.footer(
            shown.owner,
            shown.caveat.as_ref(),
            shown.overridden,
            &shown.location,
        )
    }

    pub(crate) fn choices(&mut self, choices: &Enum) -> io::Result<()> {
        self.heading(&format!("enum {}", choices.name), &choices.doc)?;
        self.field("choices", [choices.variants.join(", ")])?;
        self.field("defined", [choices.location.to_string()])
    }

    fn field(
        &mut self,
        label: &str,
        lines: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> io::Result<()> {
        self.palette.field(self.out, label, lines)
    }

    fn heading(&mut self, title: &str, doc: &str) -> io::Result<()> {
        writeln!(self.out, "{}", self.palette.paint(Palette::STRONG, title))?;
        for line in doc.lines() {
            writeln!(self.out, "{}", safe(line))?;
        }
        writeln!(self.out)
    }

    fn section(&mut self, title: &str, rows: &[Vec<String>]) -> io::Result<()> {
        if rows.is_empty() {
            return Ok(());
        }
        writeln!(self.out, "{}", self.palette.paint(Palette::STRONG, title))?;
        table(self.out, 2, rows)?;
        writeln!(self.out)
    }

    fn footer(
        &mut self,
        owner: RulesetId,
        caveat: Option<&Caveat>,
        overridden: Option<OverrideId>,
        place: &Location,
    ) -> io::Result<()> {
        let library = self.library;
        self.field(
            "see",
            Some(&library.rulesets[owner].reference).filter(|it| !it.is_empty()),
        )?;
        self.field(
            "standing",
            caveat.map(|it| format!("{}: {}", it.standing, it.reason)),
        )?;
        let replacement = overridden.map(|id| &library.overrides[id]);
        self.field(
            "override",
            replacement.map(|it| format!("by {}: {}", library.rulesets[it.by].name, it.reason)),
        )?;
        self.field("defined", [place.to_string()])
    }
}

fn math(library: &Library, formula: &Formula) -> String {
    Math::of(library, formula, &formula.term).to_string()
}

fn typed(library: &Library, def: &Def) -> String {
    let ty = match def.ty.element() {
        &Type::Enum(id) if library.enums[id].variants.len() <= 4 && def.is_input() => {
            library.enums[id].variants.join(" | ")
        }
        _ => def.ty.spelled(library),
    };
    let formula = def.formula.as_ref();
    let default = formula.map(|it| Math::of(library, it, &it.term));
    let described = match (&def.role, default) {
        (DefRole::Input { .. }, Some(default @ Math::Value(_))) => format!("{ty} = {default}"),
        (DefRole::Input { optional: true }, _) | (DefRole::Input { .. }, Some(_)) => {
            format!("{ty}, optional")
        }
        _ => ty,
    };
    if def.is_chosen {
        described + ", chosen"
    } else {
        described
    }
}

/// One line that says what a name stands for.
fn definition(library: &Library, def: &Def) -> String {
    let parameters: Vec<&str> = def
        .parameters()
        .iter()
        .map(|(name, _)| name.as_str())
        .collect();
    let name = if parameters.is_empty() {
        def.name.clone()
    } else {
        format!("{}({})", def.name, parameters.join(", "))
    };
    let Some(formula) = &def.formula else {
        let meaning = if def.doc.is_empty() {
            def.ty.spelled(library)
        } else {
            def.doc.replace('\n', " ")
        };
        return format!("{name}: {meaning}");
    };
    let caveat = def
        .caveat
        .as_ref()
        .map(|it| format!("{}: {}", it.standing, it.reason));
    let replacement = def
        .overridden
        .map(|id| format!("overridden: {}", library.overrides[id].reason));
    let notes = [
        def.is_input().then(|| "unless it is given".into()),
        def.cite.clone(),
        caveat,
        replacement,
    ];
    let notes: String = notes
        .into_iter()
        .flatten()
        .map(|note| format!("  [{note}]"))
        .collect();
    format!("{name} = {}{notes}", math(library, formula))
}

/// The definitions that some formulas use, nearest first. Another feature's members are named, and
/// not followed.
fn used<'a>(library: &'a Library, formulas: impl Iterator<Item = &'a Formula>) -> IndexSet<DefId> {
    let named = |formula: &'a Formula| {
        let own = formula
            .term
            .descendants()
            .filter(|term| !matches!(term.what, TermKind::Field(..)));
        own.filter_map(Term::def)
    };
    let mut used: IndexSet<DefId> = formulas.flat_map(named).collect();
    let mut next = 0;
    while let Some(&id) = used.get_index(next).filter(|_| used.len() < DEFINITIONS) {
        used.extend(library.defs[id].formula.iter().flat_map(named));
        next += 1;
    }
    used
}
