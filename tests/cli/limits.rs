//! Input that is past a limit gets a clear refusal, under a cap on memory.

use std::io::{Cursor, Write};

use crate::test_dir::{Run, TestDir};

const MANY: usize = 100_000;
const SPEC: &str = "[plate.lid]\nx = 1\n";
const MANIFEST: &str = "format = 1\nname = \"plates\"\n";

/// Runs with 2 GB of address space, where the system can set that.
fn capped(dir: &TestDir, arguments: &[&str]) -> Run {
    if cfg!(target_os = "linux") {
        dir.run_after("ulimit -v 2000000", &[arguments, &["--jobs", "2"]].concat())
    } else {
        dir.run(arguments)
    }
}

#[track_caller]
fn refuses(name: &str, contents: impl AsRef<[u8]>, words: &str) {
    let dir = TestDir::new().with(name, contents);
    capped(&dir, &["check", name]).exits(2).says(words);
}

fn with_rules(rules: &str, spec: &str) -> Run {
    let dir = TestDir::new().with("a.rules", rules).with("a.toml", spec);
    capped(&dir, &["check", "a.toml", "--rules", "a.rules"])
}

fn requiring(formula: &str) -> String {
    format!("kind plate {{ input x: number rule r {{ require {formula} > 0 }} }}\n")
}

fn nested(open: &str, close: &str) -> String {
    format!("{}1{}", open.repeat(MANY), close.repeat(MANY))
}

fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(|n| line(n) + "\n").collect()
}

#[test]
fn formulas_that_are_too_deep_or_too_long() {
    let searches = "max(max(max(a * b * c * x for c in 0..1) for b in 0..1) for a in 0..1)";
    for (formula, words) in [
        (nested("(", ")"), "brackets nest more than 64 deep"),
        (nested("[", "]"), "brackets nest more than 64 deep"),
        (nested("\"{", "}\""), "brackets nest more than 64 deep"),
        (nested("(let::x + ", ")"), "brackets nest more than 64 deep"),
        (
            nested("(1 m*let + ", ")"),
            "brackets nest more than 64 deep",
        ),
        (
            format!("x title \"{{\" require {}", nested("(", ")")),
            "brackets nest more than 64 deep",
        ),
        (nested("x + ", ""), "more than 2000 operators"),
        (nested("-", ""), "more than 2000 operators"),
        (nested("if true then 1 else ", ""), "more than 256 `if`s"),
        (
            searches.into(),
            "searches over ranges nest more than 2 deep",
        ),
        (" ".repeat(4 << 20), "the rules take more than 4 MiB"),
    ] {
        with_rules(&requiring(&formula), SPEC).exits(2).says(words);
    }
}

#[test]
fn the_deepest_formulas_that_are_allowed() {
    let calls = format!("{}x{}", "abs(".repeat(64), ")".repeat(64));
    let choices = "if x < 0 then 0 else ".repeat(256) + "x";
    for formula in [calls, format!("({choices})"), "x + ".repeat(1990) + "x"] {
        with_rules(&requiring(&formula), SPEC).exits(0);
    }
}

#[test]
fn many_threads_fit_under_the_cap() {
    let dir = TestDir::new().with_example("coupling.toml");
    if cfg!(target_os = "linux") {
        let arguments = ["check", "coupling.toml", "--jobs", "16"];
        dir.run_after("ulimit -v 2000000", &arguments).exits(1);
    }
}

#[test]
fn sixty_functions_that_each_call_the_one_before_twice() {
    let functions = numbered(60, |n| {
        format!(
            "fn f{n}(x: number) -> number = f{0}(x) + f{0}(x + 1)",
            n - 1
        )
    });
    let rules = functions + "fn f0(x: number) -> number = x\n" + &requiring("f60(x)");
    with_rules(&rules, SPEC)
        .exits(2)
        .says("more than 1000000 operations");
}

#[test]
fn sixty_messages_that_each_quote_the_one_before_twice() {
    let messages = numbered(60, |n| format!("let m{n} = \"{{m{0}}}{{m{0}}}\"", n - 1));
    let rules = messages + "let m0 = \"{1}\"\n" + &requiring("-x > 0 message \"{m60}\" require x");
    with_rules(&rules, SPEC).exits(1).says("…");
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let unknown = numbered(1_000, |n| format!("let a{n} = b{n}"));
    let kinds = numbered(1_000, |n| format!("[k{n}.a]"));
    for run in [with_rules(&unknown, SPEC), with_rules("", &kinds)] {
        run.exits(2).says("only the first 100 errors are shown");
        assert_eq!(run.err.matches("× unknown").count(), 100);
    }
    let run = with_rules(&requiring(&"a".repeat(MANY)), SPEC);
    assert!(run.exits(2).err.len() < 3_000, "{}", run.err);
}

#[test]
fn specs() {
    let size = |value: String| format!("[surface.seat]\nsize = {value}");
    refuses("a.toml", size(nested("[", "]")), "brackets nest too deep");
    refuses(
        "a.toml",
        size(nested("{a = ", "}")),
        "brackets nest too deep",
    );
    refuses(
        "a.toml",
        "\n".repeat(4_000_001),
        "more than 4000000 lines and commas",
    );
    refuses(
        "a.toml",
        "[drawing]\nimport = [\"a.toml\"]",
        "`a.toml` imports itself",
    );
    let datums = format!("[drawing]\ndatums = [{}]", "1,".repeat(MANY + 1));
    refuses("a.toml", datums, "more than 100000 items");
    let unit = format!("[surface.seat]\nra = \"1 {}\"", nested("(", ")"));
    refuses("a.toml", unit, "a.toml:2");

    let dir = TestDir::new().with("a.toml", size(format!("\"{}\"", nested("(", ")"))));
    capped(&dir, &["check", "a.toml"])
        .exits(3)
        .says("longer than the 1000 bytes");
}

#[test]
fn imports_that_nest_too_deep() {
    let dir = (0..20).fold(TestDir::new(), |dir, n| {
        let spec = format!("[drawing]\nimport = [\"{}.toml\"]", n + 1);
        dir.with(&format!("{n}.toml"), spec)
    });
    capped(&dir, &["check", "0.toml"])
        .exits(2)
        .says("imports nest more than 16 deep");
}

#[test]
fn long_chains_of_references() {
    let rules = "kind link { input x: number input next: link rule r { require next.x > 0 } }";
    let spec = numbered(2_000, |n| {
        format!("[link.a{n}]\nx = 1\nnext = \"a{}\"", n % 2_000 + 1)
    });
    with_rules(rules, &spec).exits(0).says("2000 pass");
    let spec = format!("[link.a]\n{}x = 1", "next.".repeat(65));
    with_rules(rules, &spec)
        .exits(2)
        .says("features nest more than 64 deep");
}

#[test]
fn files_that_are_too_large() {
    for (name, limit, words) in [
        ("a.stp", 1 << 30, "1024 MiB"),
        ("a.toml", 64 << 20, "64 MiB"),
    ] {
        let dir = TestDir::new();
        let file = std::fs::File::create(dir.path(name)).unwrap();
        file.set_len(limit + 1).unwrap();
        capped(&dir, &["check", name])
            .exits(2)
            .says(&format!("larger than {words}"));
    }
}

#[test]
fn step_and_dxf() {
    let data = format!("#1=A{};", nested("(", ")"));
    let step = format!("ISO-10303-21;HEADER;ENDSEC;DATA;{data}ENDSEC;END-ISO-10303-21;");
    refuses("a.stp", step, "nest more than 64 deep");

    let dxf = |blocks: &str| {
        format!(
            "0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES 0 INSERT 2 B0 0 ENDSEC 0 EOF"
        )
        .split_whitespace()
        .collect::<Vec<_>>()
        .join("\n")
    };
    refuses(
        "a.dxf",
        dxf("0 BLOCK 2 B0 0 INSERT 2 B0 0 ENDBLK"),
        "inserts itself",
    );
    let doubling = numbered(60, |n| {
        format!(
            "0 BLOCK 2 B{} 0 INSERT 2 B{n} 0 INSERT 2 B{n} 0 ENDBLK",
            n - 1
        )
    });
    refuses("a.dxf", dxf(&doubling), "more than 256");
}

#[test]
fn a_workbook_that_unpacks_to_gigabytes() {
    let mut one = zip::ZipWriter::new(Cursor::new(Vec::new()));
    one.start_file("part", zip::write::SimpleFileOptions::default())
        .unwrap();
    one.write_all(&vec![b' '; 4 << 20]).unwrap();
    let mut one = one.finish_into_readable().unwrap();
    let mut all = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for n in 0..1_000 {
        let name = format!("xl/worksheets/sheet{n}.xml");
        all.raw_copy_file_rename(one.by_index_raw(0).unwrap(), name)
            .unwrap();
    }
    refuses(
        "a.xlsx",
        all.finish().unwrap().into_inner(),
        "unpacks to more than 256 MiB",
    );
}

#[test]
fn sheets() {
    let wide = format!("No.,Requirement\n{}", "1,".repeat(MANY));
    refuses("a.csv", wide, "more than 16384 columns");
    let rules = "kind link { input x: number input xs: list of number input next: link }";
    for (table, words) in [
        (
            format!("name,{}x\na,1", "next.".repeat(MANY)),
            "features nest more than 64 deep",
        ),
        (
            format!("sep=,\nname,xs\na,{}1", "1;".repeat(MANY)),
            "more than 100000 items",
        ),
        (
            format!("x\n{}", "one\n".repeat(1_000)),
            "only the first 100 errors",
        ),
    ] {
        let dir = TestDir::new().with("a.rules", rules).with("a.csv", table);
        let arguments = ["check", "a.csv", "--kind", "link", "--rules", "a.rules"];
        capped(&dir, &arguments).exits(2).says(words);
    }
}

/// A ruleset whose one table is at `path`, and a table outside its folder.
fn ruleset_naming(path: impl Fn(&TestDir) -> String) -> TestDir {
    let dir = TestDir::new()
        .with("a.toml", SPEC)
        .with("outside/caps.csv", "cap\n1\n")
        .with("plates/a.rules", requiring("max(caps)"));
    let manifest = format!("{MANIFEST}[tables.caps]\nfile = '{}'", path(&dir));
    dir.with("plates/ruleset.toml", manifest)
}

const CHECK: [&str; 4] = ["check", "a.toml", "--rules", "plates"];

#[test]
fn a_ruleset_cannot_name_a_file_outside_its_folder() {
    let paths: [fn(&TestDir) -> String; 4] = [
        |_| "../outside/caps.csv".into(),
        |_| r"..\outside\caps.csv".into(),
        |_| "tests/../../outside/caps.csv".into(),
        |dir| dir.path("outside/caps.csv").display().to_string(),
    ];
    for path in paths {
        ruleset_naming(path)
            .run(&CHECK)
            .exits(2)
            .says("outside the ruleset's folder");
    }
}

#[cfg(unix)]
#[test]
fn a_ruleset_cannot_link_to_a_file_outside_its_folder() {
    use std::os::unix::fs::symlink;
    for (path, link, target) in [
        ("caps.csv", "plates/caps.csv", "../outside/caps.csv"),
        ("data/caps.csv", "plates/data", "../outside"),
    ] {
        let dir = ruleset_naming(|_| path.into());
        symlink(target, dir.path(link)).unwrap();
        dir.run(&CHECK)
            .exits(2)
            .says("this link leads outside the ruleset's folder");
    }
    let dir = ruleset_naming(|_| "caps.csv".into()).with("plates/real.csv", "cap\n1\n");
    symlink("real.csv", dir.path("plates/caps.csv")).unwrap();
    dir.run(&CHECK).exits(0);
}
