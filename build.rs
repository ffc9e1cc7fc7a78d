//! Parses the bundled `.rules` files, which would otherwise take most of the time of every start.
//!
//! `src/language/syntax/prepared.rs` includes the result.

use std::error::Error;
use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use grammar::{Rule, RuleMatch};

#[path = "src/language/syntax/grammar.rs"]
mod grammar;

const RULESETS: &str = "rulesets";
const PRELUDE: &str = "src/language/compile/prelude.rules";
const TEMPLATES: &str = "src/report/formats/html/templates";
const WORKBENCH: &str = "src/serve/page";

fn main() -> Result<(), Box<dyn Error>> {
    // These are embedded, so a change to one must rebuild the crate.
    for path in [RULESETS, PRELUDE, TEMPLATES, WORKBENCH] {
        println!("cargo::rerun-if-changed={path}");
    }
    let mut paths = vec![PathBuf::from(PRELUDE)];
    find_rules_files(Path::new(RULESETS), &mut paths)?;
    paths.sort();

    let mut code = String::from("&[\n");
    for path in paths {
        let text = fs::read_to_string(&path)?;
        // A file that cannot be parsed is left for the program to report.
        if let Ok(tree) = grammar::parse(Rule::file, &text) {
            write_tree(&mut code, &text, &tree)?;
        }
    }
    code.push(']');
    let folder = PathBuf::from(env::var_os("OUT_DIR").ok_or("`OUT_DIR` is not set")?);
    Ok(fs::write(folder.join("trees.rs"), code)?)
}

fn find_rules_files(folder: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            find_rules_files(&path, found)?;
        } else if path.extension().is_some_and(|ending| ending == "rules") {
            found.push(path);
        }
    }
    Ok(())
}

fn write_tree(code: &mut String, text: &str, tree: &[RuleMatch]) -> std::fmt::Result {
    writeln!(code, "({text:?}, &[")?;
    for RuleMatch {
        rule,
        start,
        end,
        inside,
    } in tree
    {
        let fields = format!("rule: Rule::{rule:?}, start: {start}, end: {end}, inside: {inside}");
        writeln!(code, "RuleMatch {{ {fields} }},")?;
    }
    writeln!(code, "]),")
}
