//! Many features are worked out by columns, and a few one at a time. Both must say the same.

use serde_json::Value;

use crate::test_dir::{TestDir, check, feature};

const HEADER: &str = "name,shaft.size,shaft.roughness,hole.size,hole.roughness,\
    interference_min [µm],interference_max [µm]\n";

/// The coupling of Leonov and others (2025), Table 2, as it was drawn.
const COUPLING: &str = "coupling,Ø30 z9,Ra 2.5,Ø30 H9,Ra 3.2,20.63,120.73\n";

fn report(rows: &str) -> Value {
    let dir = TestDir::new().with("fits.csv", format!("{HEADER}{rows}"));
    dir.json(&["check", "fits.csv", "--kind", "press_fit"])
}

#[test]
fn a_row_among_many_is_reported_as_it_is_alone() {
    let other = |at| format!("joint_{at},Ø{} u7,Ra 0.8,Ø{0} H7,Ra 1.6,5,200\n", 40 + at);
    let others: String = (0..20).map(other).collect();
    let alone = report(COUPLING);
    let among = report(&format!("{COUPLING}{others}"));

    for name in ["coupling", "coupling.shaft", "coupling.hole"] {
        assert_eq!(feature(&among, name), feature(&alone, name));
    }
    let rule = "fits/shaft-roughness";
    assert_eq!(check(&among, "coupling", rule)["verdict"], "fail");
    assert_eq!(check(&among, "joint_19", rule)["verdict"], "pass");
    // No shaft has a material.
    for report in [&alone, &among] {
        assert_eq!(
            report["drawings"][0]["not_checked"]
                .as_array()
                .unwrap()
                .len(),
            1
        );
    }
}

/// Rows share the programs of the search, and these differ in what such a program may leave out.
#[test]
fn each_row_gets_its_own_fix() {
    let rules = "kind pin {
      input width: length  chosen
      input factor: number
      input cap: length?
      input strict: bool
      rule scaled { require width * factor <= 12 mm  fix width }
      rule capped { when strict and present(cap)  require width <= cap  fix width }
    }";
    // The factor, the cap in mm, whether it counts, and the widest pin that passes.
    let cases = [
        (1, "", true, 12.0),
        (2, "", true, 6.0),
        (4, "", true, 3.0),
        (2, "5", true, 5.0),
        (2, "4", true, 4.0),
        (2, "4", false, 6.0),
        (6, "4", true, 2.0),
        (1, "7", true, 7.0),
    ];
    let rows = || cases.iter().chain(cases.iter().rev()).enumerate();
    let mut table = String::from("name,width [mm],factor,cap [mm],strict\n");
    for (row, (factor, cap, is_strict, _)) in rows() {
        table += &format!("p{row},20,{factor},{cap},{is_strict}\n");
    }
    let dir = TestDir::new().with("t.rules", rules).with("a.csv", table);
    let report = dir.json(&["check", "a.csv", "--kind", "pin", "--rules", "t.rules"]);
    for (row, (.., widest)) in rows() {
        let fix = &check(&report, &format!("p{row}"), "t/scaled")["fix"];
        assert_eq!(fix["value"]["value"], *widest, "row {row}");
    }
}
