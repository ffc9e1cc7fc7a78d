//! What depends on what: among the rulesets, and behind each rule.

use indexmap::IndexSet;
use minijinja::{Value, context};
use petgraph::Incoming;
use petgraph::algo::tarjan_scc;
use petgraph::graphmap::DiGraphMap;

use super::contents::uses;
use super::layout::{GraphNode, picture};
use super::links::{LinkTarget, PageLinks};
use crate::base::limits;
use crate::language::compile::{Formula, Library, RulesetId, Term, TermKind};

/// Each documented ruleset after those that it uses.
pub(super) fn of_rulesets(links: &PageLinks<'_>) -> Option<Value> {
    let roots = links.documented.iter().map(|&id| LinkTarget::Ruleset(id));
    draw(links, roots.collect(), None)
}

/// A picture for each rule. A ruleset without rules has one for all that it defines.
pub(super) fn of_ruleset(links: &PageLinks<'_>, owner: RulesetId) -> Value {
    let library = links.library;
    let rules = library
        .rules
        .iter()
        .filter(|(_, rule)| rule.owner == owner && rule.gives_verdicts());
    let mut graphs: Vec<_> = rules
        .map(|(id, rule)| (rule.id.as_str(), IndexSet::from([LinkTarget::Rule(id)])))
        .collect();
    if graphs.is_empty() {
        let defs = library.defs.iter().filter(|(_, def)| def.owner == owner);
        graphs.push((
            &library.rulesets[owner].name,
            defs.map(|(id, _)| LinkTarget::Def(id)).collect(),
        ));
    }
    graphs.retain(|(_, roots)| !roots.is_empty());
    let graph = |(name, roots)| context! { name, svg => draw(links, roots, Some(owner)) };
    graphs.into_iter().map(graph).collect()
}

/// The graph of all that `targets` depend on within `owner`, unless it is too large to read.
fn draw(
    links: &PageLinks<'_>,
    mut targets: IndexSet<LinkTarget>,
    owner: Option<RulesetId>,
) -> Option<Value> {
    let is_own = |target| owner.is_none_or(|owner| links.declared(target).0 == owner);
    let mut edges = Vec::new();
    let mut next = 0;
    while let Some(&target) = targets.get_index(next) {
        if is_own(target) {
            let sources = sources(links.library, target)
                .into_iter()
                .filter(|&it| it != target);
            edges.extend(sources.map(|source| (targets.insert_full(source).0, next)));
        }
        if targets.len() > limits::GRAPH_NODES {
            return None;
        }
        next += 1;
    }
    let node = |&target: &LinkTarget| {
        let (ruleset, name) = links.declared(target);
        let (class, label) = match target {
            _ if !is_own(target) => (
                "other",
                format!("{}::{name}", links.library.rulesets[ruleset].name),
            ),
            LinkTarget::Rule(_) => ("rule", name.into()),
            LinkTarget::Table(_) => ("table", name.into()),
            LinkTarget::Def(id) if links.library.defs[id].is_input() => ("input", name.into()),
            _ => ("value", name.into()),
        };
        GraphNode {
            class,
            label,
            href: links.href(target),
        }
    };
    (length(&edges) <= limits::GRAPH_LENGTH)
        .then(|| picture(&targets.iter().map(node).collect::<Vec<_>>(), &edges))
}

/// The columns that the arrows cross, which is what laying them out costs.
fn length(edges: &[(usize, usize)]) -> usize {
    let graph: DiGraphMap<usize, ()> = edges.iter().copied().collect();
    let mut columns = [0; limits::GRAPH_NODES];
    for node in tarjan_scc(&graph).into_iter().rev().flatten() {
        let before = graph.neighbors_directed(node, Incoming);
        columns[node] = before.map(|source| columns[source] + 1).max().unwrap_or(0);
    }
    edges
        .iter()
        .map(|&(from, to)| usize::abs_diff(columns[from], columns[to]))
        .sum()
}

fn sources(library: &Library, target: LinkTarget) -> IndexSet<LinkTarget> {
    let (owner, formulas): (_, Vec<&Formula>) = match target {
        LinkTarget::Ruleset(id) => return uses(library, id).map(LinkTarget::Ruleset).collect(),
        LinkTarget::Kind(_) | LinkTarget::Table(_) => return IndexSet::new(),
        LinkTarget::Def(id) => {
            let def = &library.defs[id];
            // An input's range is no part of how it is worked out.
            let guards = def.guards.iter().filter(|_| !def.is_input());
            let conditions = guards.map(|guard| &guard.condition);
            (def.owner, def.formula.iter().chain(conditions).collect())
        }
        LinkTarget::Rule(id) => (
            library.rules[id].owner,
            library.rules[id].clauses.deciding().collect(),
        ),
    };
    // `shaft.ra` is drawn as `shaft`, unless this ruleset is what gives a shaft its `ra`.
    let is_drawn = |term: &&Term| match term.what {
        TermKind::Field(_, def) => library.defs[def].owner == owner,
        _ => true,
    };
    let terms = formulas
        .into_iter()
        .flat_map(|formula| formula.term.descendants());
    terms
        .filter(is_drawn)
        .filter_map(|term| LinkTarget::named_by(library, term))
        .collect()
}
