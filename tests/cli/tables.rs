//! Tables with two banded or interpolated keys.

use crate::test_dir::{TestDir, check};

fn ruleset(keys: &str, csv: &str) -> TestDir {
    let manifest = format!("[tables.t]\nfile = \"t.csv\"\n{keys}");
    TestDir::new()
        .with("own/ruleset.toml", manifest)
        .with("own/t.csv", csv)
        .with("own/a.rules", "")
}

fn gaps(rows: &str) -> Vec<String> {
    let csv = format!("d over [mm],d up to [mm],l over [mm],l up to [mm],v\n{rows}");
    let run = ruleset(r#"keys = ["d", "l"]"#, &csv).run(&["lint", "./own"]);
    let text = run.out + &run.err;
    let gaps = text
        .lines()
        .filter_map(|line| line.split_once("has no row for a "));
    gaps.map(|(_, gap)| gap.to_owned()).collect()
}

#[test]
fn a_gap_is_found_however_the_other_key_is_banded() {
    assert_eq!(
        gaps("0,10,0,10,1\n0,10,10,20,1\n12,20,0,20,2"),
        ["`d` between 10 mm and 12 mm"]
    );
    assert_eq!(
        gaps("0,20,0,5,1\n0,10,5,20,1\n10,20,8,20,2"),
        ["`l` between 5 mm and 8 mm"]
    );
    assert_eq!(gaps("0,10,0,10,1\n0,10,10,20,1\n10,20,0,20,2"), [""; 0]);
    // A table may well leave out a corner.
    assert_eq!(gaps("0,10,0,10,1\n0,10,10,20,1\n10,20,10,20,2"), [""; 0]);
}

/// `speed * feed + speed`, which interpolation along both keys gives exactly.
const WEAR: &str = "speed,1 [µm],2 [µm],4 [µm]\n10,20,30,50\n20,40,60,100\n50,100,150,\n";
const BOTH: &str = "keys = [\"speed\"]\nacross = \"feed\"\ninterpolate = [\"speed\", \"feed\"]";

#[test]
fn a_table_interpolates_along_two_keys() {
    let dir = ruleset(BOTH, WEAR);
    let eval = |formula| dir.run(&["eval", formula, "--rules", "./own"]);
    eval("[t(12, 1.5), t(15, 3), t(20, 3), t(35, 2), t(10, 4)]")
        .exits(0)
        .says("30 µm, 60 µm, 80 µm, 105 µm, 50 µm");
    eval("t(35, 3)").exits(3).says("t(50, 4)");
    eval("t(15, 4.1)")
        .exits(3)
        .says("no row for speed 15 and feed 4.1");
}

#[test]
fn a_range_across_the_cells_of_both_keys_is_proved() {
    let rules = "kind cut { input speed: number  input feed: number  input most: length
      rule wear { require t(speed, feed) <= most } }";
    let cut = |name, most| {
        format!("[cut.{name}]\nspeed = \"10..19\"\nfeed = \"1..3\"\nmost = \"{most}\"\n")
    };
    let wide = cut("wide", "151 µm")
        .replace("19", "50")
        .replace("1..3", "1..2");
    let spec = cut("holds", "76 µm") + &cut("fails", "75 µm") + &wide;
    let dir = ruleset(BOTH, WEAR)
        .with("own/a.rules", rules)
        .with("a.toml", spec);
    let report = dir.json(&["check", "a.toml", "--all", "--rules", "./own"]);
    let verdicts = ["holds", "fails", "wide"].map(|it| &check(&report, it, "own/wear")["verdict"]);
    assert_eq!(verdicts, ["pass", "fail", "pass"]);
}

#[test]
fn two_interpolated_keys_need_a_full_grid() {
    for (rows, lacking) in [
        ("1,1,5\n1,2,6\n2,1,7", "`a` 2 and `b` 2"),
        ("1,1,5\n2,1,7\n2,2,6", "`a` 1 and `b` 2"),
    ] {
        ruleset(r#"interpolate = ["a", "b"]"#, &format!("a,b,v\n{rows}"))
            .run(&["rules", "--rules", "./own"])
            .exits(2)
            .says(&format!("has no row for {lacking}"));
    }
    ruleset(r#"interpolate = ["a", "b", "c"]"#, "a,b,c,v\n1,1,1,1")
        .run(&["rules", "--rules", "./own"])
        .exits(2)
        .says("along one key or two");
}
