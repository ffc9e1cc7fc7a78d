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
