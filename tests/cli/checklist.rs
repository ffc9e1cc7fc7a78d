//! The review checklist on real drawings. Each finding was judged on the sheet, by a model.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::test_dir::{TestDir, check, repository};

const NO_GENERAL: &str = "iso2768/size-toleranced";
const NO_GENERAL_ANGLE: &str = "iso2768/angle-toleranced";
const NO_MATERIAL: &str = "drawing/material-named";
const NO_ROUGHNESS: &str = "drawing/fine-size-roughness";
const OVERRIDDEN: &str = "drawing/overridden-size";

/// Each drawing, with the rules that rightly object to it.
const TRUE_FINDINGS: [(&str, &[&str]); 24] = [
    ("drawings/acad-albero.pdf", &["drawing/form-over-size"]),
    ("drawings/acad-punta.pdf", &[]),
    ("drawings/card-printable.dxf", &[NO_MATERIAL]),
    ("drawings/creo-card-retrofit.pdf", &[NO_MATERIAL]),
    ("drawings/creo-card.dxf", &[]),
    ("drawings/freecad-plate8.pdf", &[NO_GENERAL]),
    ("drawings/inventor-cuvette-mount.pdf", &[NO_GENERAL]),
    (
        "drawings/inventor-galvo-mount.pdf",
        &[NO_GENERAL, NO_MATERIAL],
    ),
    ("drawings/sw-adapterplatte.pdf", &[NO_MATERIAL]),
    ("drawings/sw-gripper.pdf", &["drawing/ra-series"]),
    ("drawings/sw-halter.pdf", &[NO_MATERIAL]),
    (
        "drawings/sw-input-shaft.pdf",
        &[
            "drawing/datum-self",
            "drawing/datum-used",
            NO_GENERAL,
            NO_MATERIAL,
        ],
    ),
    ("drawings/sw-printed-lower-ring.pdf", &[NO_GENERAL_ANGLE]),
    ("drawings/sw-twist-coupling.pdf", &[]),
    ("corpus/827-9999-904.stp", &[]),
    (
        "corpus/acadsharp_sample_AC1032.dxf",
        &[NO_GENERAL, NO_GENERAL_ANGLE],
    ),
    ("corpus/gearbox.dxf", &[NO_GENERAL, OVERRIDDEN]),
    ("corpus/nist_ctc_01_asme1_ap242-e1.stp", &[]),
    (
        "corpus/nist_ctc_03_asme1_ap242-e2.stp",
        &["drawing/datum-used"],
    ),
    ("corpus/nist_ctc_05_asme1_ap242-e1.stp", &[NO_ROUGHNESS]),
    ("corpus/nist_ftc_10_asme1_ap242-e2.stp", &[NO_ROUGHNESS]),
    ("corpus/nist_stc_07_asme1_ap242-e3.stp", &[]),
    ("corpus/qcad_entities.dxf", &[NO_GENERAL, NO_GENERAL_ANGLE]),
    (
        "corpus/qcad_example01.dxf",
        &[NO_GENERAL, NO_GENERAL_ANGLE, OVERRIDDEN],
    ),
];

/// What would answer these is there only as lines: a table of tolerances, and a thread's class.
const FALSE_WARNINGS: [(&str, &str); 2] = [
    ("drawings/creo-card.dxf", NO_GENERAL),
    ("corpus/nist_ftc_10_asme1_ap242-e2.stp", NO_GENERAL),
];

fn items<'a>(value: &'a Value, key: &str) -> &'a [Value] {
    value[key].as_array().unwrap()
}

#[test]
#[ignore = "needs the real drawings"]
fn real_drawings_get_the_findings_that_they_deserve() {
    let paths = TRUE_FINDINGS.map(|(file, _)| repository(&format!("../shared/{file}")));
    let paths = paths.iter().map(String::as_str);
    let report = TestDir::new().json(&Vec::from_iter(["check"].into_iter().chain(paths)));
    let drawings = items(&report, "drawings");
    assert_eq!(drawings.len(), TRUE_FINDINGS.len());
    for (drawing, (file, rules)) in drawings.iter().zip(TRUE_FINDINGS) {
        let checks = items(drawing, "features")
            .iter()
            .flat_map(|it| items(it, "checks"));
        let findings: Vec<&Value> = checks.filter(|it| it["verdict"] != "pass").collect();
        assert!(
            findings.iter().all(|it| it["severity"] == "warning"),
            "{file}"
        );
        let mut found: BTreeSet<&str> = findings
            .iter()
            .map(|it| it["rule"].as_str().unwrap())
            .collect();
        found.retain(|rule| !FALSE_WARNINGS.contains(&(file, rule)));
        assert_eq!(found, rules.iter().copied().collect(), "{file}");
    }

    // Eq. 10 caps a pressed shaft at Ra 1.25, and the sheet has Ra 0,4 on Ø30 p6.
    let pressed = check(&report, "d30_p6", "fits/drawn-roughness");
    assert_eq!(pressed["actual"]["value"], 0.4);
    assert_eq!(pressed["limit"]["value"], 1.25);
}
