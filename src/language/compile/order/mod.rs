//! The dependency graph: it finds cycles, and orders everything else.

use petgraph::algo::{astar, kosaraju_scc};
use petgraph::graph::{DiGraph, NodeIndex};

use super::ids::DefId;
use super::library::Library;
use super::term::Term;
use crate::base::source::Diagnostic;

mod expansion;
mod random;

/// How many steps of a cycle an error points at.
const SHOWN_STEPS: usize = 8;

/// An edge runs from a definition to each one that it uses.
type DependencyGraph = DiGraph<(), ()>;

pub(super) fn order(library: &mut Library, errors: &mut Vec<Diagnostic>) {
    let mut graph = DependencyGraph::with_capacity(library.defs.len(), 0);
    for _ in library.defs.ids() {
        graph.add_node(());
    }
    for (id, def) in library.defs.iter() {
        for used in def.formulas().flat_map(|formula| uses(&formula.term)) {
            graph.add_edge(NodeIndex::new(id.index()), NodeIndex::new(used.index()), ());
        }
    }
    // Components come out with whatever they depend on before them.
    let components = kosaraju_scc(&graph);
    let cycles: Vec<_> = components
        .iter()
        .filter_map(|component| cycle(&graph, component))
        .collect();
    errors.extend(cycles.iter().map(|cycle| describe(library, cycle)));
    let order: Vec<DefId> = components
        .iter()
        .flatten()
        .map(|node| DefId::new(node.index()))
        .collect();
    library.rank = vec![0; order.len()];
    for (rank, id) in order.iter().enumerate() {
        library.rank[id.index()] = rank;
    }
    if cycles.is_empty() && !library.is_all_bundled() {
        random::check(library, &order, errors);
        expansion::check(library, &order, errors);
    }
}

/// The definitions whose values a term needs. `stated(x)` does not need the default of `x`.
fn uses(term: &Term) -> Vec<DefId> {
    let mut used = Vec::new();
    let mut pending = vec![term];
    while let Some(term) = pending.pop() {
        used.extend(term.def());
        pending.extend(term.evaluated_children());
    }
    used
}

/// A shortest way round a component, from its first declaration back to that.
fn cycle(graph: &DependencyGraph, component: &[NodeIndex]) -> Option<Vec<DefId>> {
    let start = *component.iter().min()?;
    let inside: rustc_hash::FxHashSet<_> = component.iter().collect();
    let next = graph
        .neighbors(start)
        .filter(|next| inside.contains(next))
        .min()?;
    let (_, back) = astar(graph, next, |node| node == start, |_| 1, |_| 0)?;
    Some(
        std::iter::once(start)
            .chain(back)
            .map(|node| DefId::new(node.index()))
            .collect(),
    )
}

fn describe(library: &Library, cycle: &[DefId]) -> Diagnostic {
    let defs: Vec<_> = cycle.iter().map(|&id| &library.defs[id]).collect();
    let path: Vec<&str> = defs.iter().map(|def| def.name.as_str()).collect();
    let error = Diagnostic::error(format!(
        "`{}` depends on itself: {}",
        path[0],
        path.join(" → ")
    ));
    if let Some(id) = defs.iter().find_map(|def| def.overridden) {
        let help = "this override closes the circle; \
                    write the replacement without the value that it replaces";
        return error
            .at(library.overrides[id].location.clone())
            .with_help(help);
    }
    let help = match defs[0].parameters() {
        [] => "make one of them an input; `stated(x)` reads an input without its default",
        _ => "a function cannot call itself; use a loop, a table or `root`",
    };
    let mut error = error.at(defs[0].location.clone()).with_help(help);
    for [def, needed] in defs.array_windows().skip(1).take(SHOWN_STEPS) {
        error = error.with_related(def.location.clone(), format!("needs `{}`", needed.name));
    }
    error
}
