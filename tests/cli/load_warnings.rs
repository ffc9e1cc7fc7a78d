//! Formulas that load, with a warning, because they are almost surely wrong.

use crate::test_dir::TestDir;

const DRIVE: &str = "kind drive {
  input torque: torque
  input speed: frequency
  input rated: power
  let needed = torque * speed  unit kW
  rule motor { require needed <= rated }
}";

const PUMP: &str = r#"[drive.pump]
torque = "100 N*m"
speed = "1450 rpm"
rated = "5.5 kW""#;

const CHECK: [&str; 4] = ["check", "pump.toml", "--rules", "drive.rules"];

fn pump(rules: &str, spec: &str) -> TestDir {
    TestDir::new()
        .with("drive.rules", rules)
        .with("pump.toml", spec)
}

/// The lines that get a warning when a ruleset is loaded.
fn warned_lines(dir: &TestDir, path: &str) -> Vec<usize> {
    let run = dir.run(&["rules", "--rules", path]);
    let places = run.exits(0).err.split(".rules:").skip(1);
    places
        .map(|place| place.split(':').next().unwrap().parse().unwrap())
        .collect()
}

/// The lines that end in `# warns`.
fn marked_lines(rules: &str) -> Vec<usize> {
    let lines = (1..).zip(rules.lines());
    lines
        .filter(|(_, line)| line.ends_with("# warns"))
        .map(|(number, _)| number)
        .collect()
}

#[test]
fn a_torque_times_rpm_does_not_pass_quietly() {
    pump(DRIVE, PUMP)
        .run(&CHECK)
        .says("a torque times a frequency is 2π too small")
        .says("2 * pi * torque * speed");
}

#[test]
fn each_right_way_to_a_shafts_power_gives_the_same() {
    for power in ["2 * pi * torque * speed", "torque * speed * 1 turn / 1 rad"] {
        let run = pump(&DRIVE.replace("torque * speed", power), PUMP).run(&CHECK);
        // 100 N·m · 1450/60 s⁻¹ · 2π
        run.exits(1).says("15.184 kW");
        assert_eq!(run.err, "");
    }
    let rules = DRIVE
        .replace("frequency", "angular_speed")
        .replace("* speed", "* speed / 1 rad");
    pump(&rules, &PUMP.replace("1450 rpm", "151.8 rad/s"))
        .run(&CHECK)
        .exits(1)
        .says("15.18 kW");
}

#[test]
fn turns_are_never_taken_for_radians() {
    pump(DRIVE, &PUMP.replace("1450 rpm", "151.8 rad/s"))
        .run(&CHECK)
        .exits(2)
        .says(r#"write `"24.16 Hz"`"#);
    let rules = DRIVE.replace("frequency", "angular_speed");
    pump(&rules, PUMP)
        .run(&CHECK)
        .exits(2)
        .says("needs that angle in radians: add `/ 1 rad`");
    pump(&rules.replace("* speed", "* speed / 1 rad"), PUMP)
        .run(&CHECK)
        .exits(2)
        .says(r#"write `"151.84 rad/s"`"#);
    let dir = TestDir::new();
    dir.run(&["eval", "1450 rpm", "--to", "rad/s"])
        .exits(0)
        .says("151.8436449");
    dir.run(&["eval", "pi * 1 rad/s", "--to", "rpm"])
        .exits(0)
        .says("30 rpm");
    dir.run(&["eval", "1 Hz < 1 rad/s"])
        .exits(2)
        .says("`frequency * 1 turn`");
}

#[test]
fn only_a_rotation_that_is_not_in_radians_is_warned_of() {
    let rules = "fn power(t: torque, n: frequency) -> power = 0.9 * (n * t) / 2  # warns
fn rate(work: energy, n: frequency) -> power = work * n
kind drive {
  input torque: torque
  input stroke: energy
  input speed: frequency
  input twist: angle
  input d: length
  let omega = 2 * pi * speed
  let each_turn = 2 * pi * torque
  let grip = pi * d * d * d * 1 MPa
  let a = torque * omega + each_turn * speed + 6.283 * torque * speed
  let b = stroke * speed + 5 J * speed + 1 MPa * d^3 * speed
  let c = torque * speed / 1450 rpm
  let e = grip * speed  # warns
  let f = 1 W + max(5 N*m * speed, 1 W)  # warns
  let g = torque * twist / 1 rad
  let h = torque * twist / 1°  # warns
}";
    let dir = TestDir::new().with("a.rules", rules);
    assert_eq!(warned_lines(&dir, "a.rules"), marked_lines(rules));
}

#[test]
fn a_text_that_a_value_can_never_have_is_warned_of() {
    let rules = r#"use drawing
fn duty(n: number) -> text = if n > 1 then "heavy" else if n > 0 then "light" else none
extend surface {
  input remark: text?
  let a = size.letters == "H"  # warns
  let b = size.letters in ["h", "js"] and size.class == "H7" and remark == "H"
  let c = size.class != "H 7"  # warns
  let d = "Heavy" == duty(2)  # warns
  let e = duty(2) in ["light", "medium"]  # warns
  let f = first(remark, duty(2)) == "medium"
  let g = caps("ligth")  # warns
  let h = any(row.duty == "medium" for row in caps)  # warns
  let i = any(x == "heavy" for x in [duty(1)]) and caps("light") > 0
  let j = "medium" in [duty(n) for n in [1, 2]]  # warns
}"#;
    let manifest = r#"[tables.caps]
keys = ["duty"]
columns = ["duty", "cap"]
rows = [["light", 1], ["heavy", 2]]"#;
    let dir = TestDir::new()
        .with("own/a.rules", rules)
        .with("own/ruleset.toml", manifest)
        .with("a.toml", "[surface.a]\nsize = \"Ø30 H11\"");
    assert_eq!(warned_lines(&dir, "./own"), marked_lines(rules));
    dir.run(&["check", "a.toml", "--rules", "./own"])
        .says(r#"`size.letters` is never `"H"`"#)
        .says("in lower case")
        .says("did you mean `light`?");
}
