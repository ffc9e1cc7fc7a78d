//! The trees of the bundled `.rules` files, which `build.rs` has parsed already.
//!
//! A tree is found by its text. So an unchanged copy of a file is not parsed either, and no tree
//! can be out of date.

use super::grammar::{Rule, RuleMatch};

static TREES: &[(&str, &[RuleMatch])] = include!(concat!(env!("OUT_DIR"), "/trees.rs"));

pub(super) fn tree_of(text: &str) -> Option<&'static [RuleMatch]> {
    let found = TREES.iter().find(|(known, _)| *known == text);
    found.map(|(_, tree)| *tree)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::source::Source;
    use crate::language::syntax::{bounds, grammar};

    #[test]
    fn each_tree_is_what_parsing_its_text_gives() {
        assert!(tree_of(include_str!("../compile/prelude.rules")).is_some());
        assert!(tree_of(include_str!("../../../rulesets/fits/fits.rules")).is_some());
        for &(text, tree) in TREES {
            bounds::check(&Source::new("bundled.rules", text)).unwrap();
            assert_eq!(grammar::parse(Rule::file, text).unwrap(), tree);
        }
    }
}
