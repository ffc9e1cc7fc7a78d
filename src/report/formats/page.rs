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
        let (library, clauses) = (self.library, &rule.clauses);
        self.heading(&format!("{}: {}", rule.id, rule.title()), &rule.doc)?;
        self.field(
            "kind",
            [format!(
                "{}, as {}",
                library.kinds[rule.kind].name,
                rule.severity().described()
            )],
        )?;
        self.field("when", clauses.when.iter().map(|it| math(library, it)))?;
        self.field(
            "valid",
            clauses
                .guards
                .iter()
                .map(|guard| math(library, &guard.condition)),
        )?;
        self.field(
            "requires",
            clauses.require.iter().map(|it| math(library, it)),
        )?;
        let used = used(library, clauses.deciding());
        let (inputs, values): (Vec<&Def>, Vec<&Def>) = used
            .iter()
            .map(|&id| &library.defs[id])
            .partition(|def| def.is_input() && def.formula.is_none());
        self.field(
            "where",
            values.into_iter().map(|def| definition(library, def)),
        )?;
        self.field(
            "given",
            inputs.into_iter().map(|def| definition(library, def)),
        )?;
        self.field(
            "fix",
            clauses
                .fixes
                .iter()
                .map(|fix| format!("varies {}", math(library, &fix.input))),
        )?;
        self.field("source", cite(library, rule))?;
        self.footing(
            rule.owner,
            clauses.caveat.as_ref(),
            rule.overridden,
            &rule.location,
        )
    }

    pub(crate) fn kind(&mut self, id: KindId) -> io::Result<()> {
        let (library, kind) = (self.library, &self.library.kinds[id]);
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
        self.section(
            "Rules",
            &rules
                .map(|rule| vec![rule.id.clone(), rule.title().into()])
                .collect::<Vec<_>>(),
        )
    }

    pub(crate) fn definition(&mut self, def: &Def) -> io::Result<()> {
        let library = self.library;
        let owner = def.kind.map_or_else(
            || format!("{}::", library.rulesets[def.owner].name),
            |kind| format!("{}.", library.kinds[kind].name),
        );
        self.heading(
            &format!("{owner}{}: {}", def.name, typed(library, def)),
            &def.doc,
        )?;
        self.field(
            "formula",
            def.formula.is_some().then(|| definition(library, def)),
        )?;
        self.field(
            "valid",
            def.guards
                .iter()
                .map(|guard| math(library, &guard.condition)),
        )?;
        self.field(
            "where",
            used(library, def.formula.iter())
                .iter()
                .map(|&id| definition(library, &library.defs[id])),
        )?;
        self.footing(
            def.owner,
            def.caveat.as_ref(),
            def.overridden,
            &def.location,
        )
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
        self.footing(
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
        doc.lines()
            .try_for_each(|line| writeln!(self.out, "{}", safe(line)))?;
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

    fn footing(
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
        let house = overridden.map(|id| &library.overrides[id]);
        self.field(
            "override",
            house.map(|it| format!("by {}: {}", library.rulesets[it.by].name, it.reason)),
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
    let described = match (
        &def.role,
        def.formula
            .as_ref()
            .map(|it| Math::of(library, it, &it.term)),
    ) {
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
        return format!(
            "{name}: {}",
            if def.doc.is_empty() {
                def.ty.spelled(library)
            } else {
                def.doc.replace('\n', " ")
            }
        );
    };
    let caveat = def
        .caveat
        .as_ref()
        .map(|it| format!("{}: {}", it.standing, it.reason));
    let house = def
        .overridden
        .map(|id| format!("overridden: {}", library.overrides[id].reason));
    let notes = [
        def.is_input().then(|| "unless it is given".into()),
        def.cite.clone(),
        caveat,
        house,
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
    let (mut used, mut next): (IndexSet<DefId>, _) = (formulas.flat_map(named).collect(), 0);
    while let Some(&id) = used.get_index(next).filter(|_| used.len() < DEFINITIONS) {
        used.extend(library.defs[id].formula.iter().flat_map(named));
        next += 1;
    }
    used
}
