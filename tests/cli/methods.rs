//! What reports say of the bundled methods. Their verdicts are tested in `rulesets/*/tests`.

use crate::test_dir::TestDir;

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
