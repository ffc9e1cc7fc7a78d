//! The bundled rulesets and the templates are embedded, so a change to one must rebuild the crate.

fn main() {
    println!("cargo::rerun-if-changed=rulesets");
    println!("cargo::rerun-if-changed=src/report/formats/html/templates");
}
