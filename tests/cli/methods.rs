//! What reports say of the bundled methods. Their verdicts are tested in `rulesets/*/tests`.

use crate::test_dir::{TestDir, check};

#[test]
fn a_joint_with_only_an_upper_limit_of_ra_passes_at_that_ra_only() {
    let spec = r#"
        [surface.face]
        roughness = "Ra 12.5"
        waviness = "1.6 µm"
        form_error = "8 µm"
        spacing = "0.06 mm"
        material = { yield_strength = "360 MPa", modulus = "210 GPa", poisson = 0.3 }

        [joint.flange]
        a = "face"
        b = "face"
        pressure = "10 MPa"
        loading = "repeated"
        required = "10 MPa/µm"
    "#;
    let dir = TestDir::new().with("a.toml", spec);
    dir.run(&["check", "a.toml"])
        .exits(0)
        .says("holds at the drawn Ra only");
    dir.run(&["check", "a.toml", "--format", "json"])
        .says("a face has no lower limit of Ra");

    dir.write("a.toml", spec.replace("Ra 12.5", "Ra 0.8..12.5"));
    dir.run(&["check", "a.toml"]).exits(1);
}

#[test]
fn threads_in_a_list_are_checked_unless_a_users_kind_hides_the_bundled_one() {
    let list = "No.,Requirement\n1,Ø30 H8\n2,M10x1.3-6H\n3,1/4-21 UNC-2B\n";
    let dir = TestDir::new()
        .with("a.csv", list)
        .with("own.rules", "kind thread { input designation: text }");
    let report = dir.json(&["check", "a.csv"]);
    assert_eq!(
        check(&report, "balloon_2", "threads/pitch")["verdict"],
        "fail"
    );
    assert_eq!(
        check(&report, "balloon_3", "threads/series")["verdict"],
        "fail"
    );
    dir.run(&["check", "a.csv", "--rules", "own.rules"])
        .exits(0)
        .says("no rule checks threads");
}
