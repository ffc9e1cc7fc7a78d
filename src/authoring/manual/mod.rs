//! Rulesets as a standard that people read: HTML pages, or one Markdown text.

mod contents;
mod entries;
mod examples;
mod graph;
mod grid;
mod layout;
mod links;
pub(crate) mod markdown;

use std::io;

use minijinja::{Value, context};

use self::contents::{kinds, uses};
use self::entries::{Entries, house_rule};
use self::links::{LinkTarget, PageLinks};
use crate::authoring::testing::examples::Examples;
use crate::language::compile::{Def, DefRole, KindId, Library, RuleId, RulesetId};
use crate::report::RulesetUsed;
use crate::report::formats::html::{self, templates::Templates};

/// The page that lists the rulesets.
pub(crate) const INDEX: &str = "index.html";

/// Each page with its file's name: one for each ruleset that is given, and then the index.
pub(crate) fn pages(
    library: &Library,
    rulesets: &[(RulesetId, Examples)],
) -> io::Result<Vec<(String, String)>> {
    let templates = Templates::new();
    let links = PageLinks {
        library,
        documented: rulesets.iter().map(|(id, _)| *id).collect(),
    };
    let page = |(id, examples): &(RulesetId, Examples)| {
        let page = context! { examples => examples::of(examples), ..ruleset(&links, *id) };
        Ok((links.file(*id), templates.render("ruleset.html", page)?))
    };
    let overrides = library.overrides.values().map(|it| house_rule(library, it));
    let index = context! {
        rulesets => links.documented.iter().map(|&id| outline(&links, id)).collect::<Value>(),
        graph => graph::of_rulesets(&links),
        overrides => overrides.collect::<Value>(),
    };
    let index = templates
        .render("index.html", index)
        .map(|page| (INDEX.into(), page));
    rulesets.iter().map(page).chain([index]).collect()
}

fn outline(links: &PageLinks<'_>, id: RulesetId) -> Value {
    let library = links.library;
    let ruleset = &links.library.rulesets[id];
    context! {
        title => &ruleset.title,
        reference => &ruleset.reference,
        href => links.href(LinkTarget::Ruleset(id)),
        rule_count => library.verdict_rules().filter(|rule| rule.owner == id).count(),
        ..html::ruleset(&RulesetUsed::of(ruleset))
    }
}

fn ruleset(links: &PageLinks<'_>, id: RulesetId) -> Value {
    let library = links.library;
    let entries = Entries { links };
    let defs = |is_function: bool| -> Value {
        let is_listed = |def: &Def| {
            def.owner == id
                && def.kind.is_none()
                && matches!(def.role, DefRole::Function(_)) == is_function
        };
        library
            .defs
            .iter()
            .filter(|(_, def)| is_listed(def))
            .map(|(def, _)| entries.def(def))
            .collect()
    };
    let choices = library
        .enums
        .values()
        .filter(|it| it.owner == id)
        .map(|it| {
            let variants: Value = it.variants.iter().collect();
            context! { name => &it.name, doc => &it.doc, variants }
        });
    let tables = library.tables.iter().filter(|(_, it)| it.owner == id);
    let tables = tables.map(|(id, it)| {
        let notes = entries.notes(it.caveat.as_ref(), it.overridden);
        context! { id => links.anchor(LinkTarget::Table(id)), notes, ..grid::of(library, it) }
    });
    let overrides = library.overrides.values().filter(|it| it.by == id);
    context! {
        uses => uses(library, id).map(|it| links.link(LinkTarget::Ruleset(it))).collect::<Value>(),
        kinds => kinds(library, id).map(|it| kind(links, id, it)).collect::<Value>(),
        constants => defs(false),
        functions => defs(true),
        choices => choices.collect::<Value>(),
        tables => tables.collect::<Value>(),
        overrides => overrides.map(|it| house_rule(library, it)).collect::<Value>(),
        graphs => graph::of_ruleset(links, id),
        ..outline(links, id)
    }
}

/// What one ruleset gives a kind.
fn kind(links: &PageLinks<'_>, owner: RulesetId, id: KindId) -> Value {
    let library = links.library;
    let entries = Entries { links };
    let kind = &links.library.kinds[id];
    let members = |is_input: bool| -> Value {
        let members = kind.members.values().map(|&id| (id, &library.defs[id]));
        let own = members.filter(|(_, def)| def.owner == owner && def.is_input() == is_input);
        own.map(|(id, _)| entries.def(id)).collect()
    };
    let own = |rules: &[RuleId]| -> Value {
        let own = rules.iter().filter(|&&it| library.rules[it].owner == owner);
        own.map(|&it| entries.rule(it)).collect()
    };
    context! {
        id => links.anchor(LinkTarget::Kind(id)),
        name => &kind.name,
        doc => &kind.doc,
        extends => (kind.owner != owner).then(|| links.link(LinkTarget::Ruleset(kind.owner))),
        rules => own(&kind.rules),
        unchecked => own(&kind.unchecked),
        inputs => members(true),
        formulas => members(false),
    }
}
