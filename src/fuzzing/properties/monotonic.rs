//! A worse design never passes where a better one fails, and nor does one with more inputs.
//!
//! Each method is a template of one feature, with random parts in angle brackets:
//!
//! - `<10..3000>` is a number, from its best value to its worst.
//! - `<20~80>` is a number that is neither better nor worse for being greater.
//! - `<first|repeated>` is a choice.
//!
//! A line that starts with `?` is left out half of the time. Each exception that a test lists is
//! explained in `docs/rulesets.md`.

use std::collections::{BTreeMap, BTreeSet};

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::api::Rulesets;
use crate::engine::analysis::{Settings, Verdict};

/// Enough for a simulation to settle all but the close verdicts.
const SAMPLES: usize = 256;

/// One line of a template, with its random parts settled.
#[derive(Clone)]
struct InputLine {
    template: &'static str,
    is_given: bool,
    /// For each random part, how far its value lies from the first end, from 0 to 1.
    positions: Vec<f64>,
}

impl InputLine {
    fn draw(line: &'static str, random: &mut Pcg64Mcg) -> Self {
        let optional = line.strip_prefix("? ");
        Self {
            template: optional.unwrap_or(line),
            is_given: optional.is_none() || random.random(),
            positions: line.matches('<').map(|_| random.random()).collect(),
        }
    }

    fn key(&self) -> &'static str {
        self.template.split_once(' ').unwrap().0
    }

    /// The contents of each random part, with the text that follows it.
    fn parts(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let parts = self.template.split('<').skip(1);
        parts.map(|part| part.split_once('>').unwrap())
    }

    fn text(&self) -> String {
        let mut text = self.template.split('<').next().unwrap().to_owned();
        for ((part, rest), &position) in self.parts().zip(&self.positions) {
            text += &value_at(part, position);
            text += rest;
        }
        text
    }

    /// The line given if it was left out, and otherwise made worse, with a name for that change.
    fn changed(&self, random: &mut Pcg64Mcg) -> Option<(String, Self)> {
        let mut changed = self.clone();
        if !self.is_given {
            changed.is_given = true;
            return Some((format!("giving {}", self.key()), changed));
        }
        for ((part, _), position) in self.parts().zip(&mut changed.positions) {
            if part.contains("..") {
                *position = random.random_range(*position..=1.0);
            }
        }
        (changed.positions != self.positions).then(|| (format!("worse {}", self.key()), changed))
    }
}

/// Numbers are spread evenly on a logarithmic scale.
fn value_at(part: &str, position: f64) -> String {
    match part.split_once("..").or(part.split_once('~')) {
        Some((from, to)) => {
            let from: f64 = from.parse().unwrap();
            let to: f64 = to.parse().unwrap();
            format!("{:.4}", from * (to / from).powf(position))
        }
        None => {
            let choices: Vec<&str> = part.split('|').collect();
            choices[(position * choices.len() as f64) as usize].to_owned()
        }
    }
}

struct Method {
    kind: &'static str,
    template: &'static str,
    cases: usize,
    /// The rules that must be seen both to pass and to fail.
    rules: &'static [&'static str],
    /// The changes that can turn a rule's fail into a pass, as `change: rule`.
    exceptions: &'static [&'static str],
}

impl Method {
    fn assert_monotonic(&self) {
        let mut random = Pcg64Mcg::seed_from_u64(13);
        let mut designs = Vec::new();
        // Each change, with the positions of the design before it and after it.
        let mut changes = Vec::new();
        for _ in 0..self.cases {
            let template = self.template.trim().lines().map(str::trim);
            let design: Vec<_> = template
                .map(|it| InputLine::draw(it, &mut random))
                .collect();
            let before = designs.len();
            designs.push(design.clone());
            for (at, line) in design.iter().enumerate() {
                if let Some((change, line)) = line.changed(&mut random) {
                    let mut changed = design.clone();
                    changed[at] = line;
                    changes.push((change, before, designs.len()));
                    designs.push(changed);
                }
            }
        }

        let verdicts = self.verdicts(&designs);
        let mut reversals = BTreeSet::new();
        for (change, before, after) in changes {
            for (rule, &verdict) in &verdicts[before] {
                if verdict == Verdict::Fail && verdicts[after][rule] == Verdict::Pass {
                    reversals.insert(format!("{change}: {rule}"));
                }
            }
        }
        reversals.retain(|it| !self.exceptions.contains(&it.as_str()));
        assert_eq!(reversals, BTreeSet::new());
        for &rule in self.rules {
            for verdict in [Verdict::Pass, Verdict::Fail] {
                let is_seen = verdicts.iter().any(|it| it[rule] == verdict);
                assert!(is_seen, "`{rule}` never gives `{verdict}`");
            }
        }
    }

    /// Each design's verdicts by rule. The designs are the features of one spec.
    fn verdicts(&self, designs: &[Vec<InputLine>]) -> Vec<BTreeMap<String, Verdict>> {
        let mut spec = String::new();
        for (at, design) in designs.iter().enumerate() {
            spec += &format!("[{}.design_{at}]\n", self.kind);
            for line in design.iter().filter(|line| line.is_given) {
                spec += &format!("{}\n", line.text());
            }
        }
        let rulesets = Rulesets::bundled().unwrap();
        let drawing = rulesets.read_bytes("designs.toml", spec).unwrap();
        let settings = Settings {
            samples: SAMPLES,
            ..Settings::default()
        };
        let report = drawing.check(&settings).unwrap();
        if let Some(unread) = report.unread().first() {
            panic!("`{}` is unread: {}", unread.text, unread.reason);
        }
        let of_design = |at| {
            let feature = report.drawing.features.named(&format!("design_{at}"));
            let verdicts = report.reported_on(feature.unwrap());
            let rules = &report.library().rules;
            verdicts
                .map(|(_, rule, verdict)| (rules[rule].id.clone(), verdict))
                .collect()
        };
        (0..designs.len()).map(of_design).collect()
    }
}

#[test]
fn press_fits() {
    Method {
        kind: "press_fit",
        template: r#"
            shaft.size = "Ø50 +<0.07..0.2>/+<0.06..0.03>"
            hole.size = "Ø50 +<0.005..0.03>/0"
            shaft.ra = "<0.2..5> µm"
            hole.roughness = "Ra <0.3..0.1>..<0.4..8>"
            shaft.material.yield_strength = "<900..150> MPa"
            shaft.material.modulus = "<100~210> GPa"
            shaft.material.poisson = 0.3
            hole.material.tensile_strength = "<1200..500> MPa"
            ? hole.material.yield_strength = "<500..150> MPa"
            hole.material.modulus = "<100~210> GPa"
            hole.material.poisson = 0.3
            ? interference_min = "<2..40> µm"
            ? interference_max = "<200..50> µm"
            ? torque = "<10..3000> N*m"
            ? axial_force = "<1..100> kN"
            length = "<100..20> mm"
            friction = <0.2..0.08>
            ? hub_diameter = "<150..60> mm"
            ? shaft_bore = "<5..45> mm"
            ? safety = <1..3>
            ? brittle_safety = <2..5>
            ? other_losses = "<1..10> µm"
            ? end_factor = <1..0.7>
        "#,
        cases: 150,
        rules: &[
            "fits/shaft-roughness",
            "fits/hole-roughness",
            "fits/crush-allowance",
            "fits/min-interference",
            "fits/max-interference",
        ],
        exceptions: &[
            "worse shaft.ra: fits/max-interference",
            "worse hub_diameter: fits/max-interference",
            "worse shaft_bore: fits/max-interference",
            "giving shaft_bore: fits/max-interference",
            "giving hole.material.yield_strength: fits/max-interference",
        ],
    }
    .assert_monotonic();
}

#[test]
fn contacts() {
    Method {
        kind: "contact",
        template: r#"
            a.ra = "<0.1..3> µm"
            ? a.rz = "<0.6..15> µm"
            ? a.roughness = "Rp <0.3..8>"
            ? a.process = "<turning|grinding|sand_casting>"
            a.material.tensile_strength = "<900..500> MPa"
            ? a.material.yield_strength = "<500..100> MPa"
            a.material.modulus = "<100..210> GPa"
            ? b = { ra = "0.2 µm", material = "40Kh" }
            height = "<50..2> mm"
            ? pressure = "<5..400> MPa"
            ? film = "<6..0.5> µm"
        "#,
        cases: 300,
        rules: &["contact/elastic", "contact/film"],
        exceptions: &[
            "worse pressure: contact/film",
            "worse a.material.yield_strength: contact/film",
            "worse a.material.tensile_strength: contact/film",
            "giving a.material.yield_strength: contact/film",
        ],
    }
    .assert_monotonic();
}

#[test]
fn fatigue() {
    Method {
        kind: "fatigue",
        template: r#"
            material.yield_strength = "<1500..450> MPa"
            material.modulus = "210 GPa"
            material.poisson = 0.3
            material.melting_point = "1500 °C"
            ? grain_size = "<1..40> µm"
            ? grain_number = <14..7>
            finishing = "<turning|burnishing>"
            structure = "normalized_carbon"
            hall_petch = "0.6 MPa*m^0.5"
            ? contact_temperature = "<300~1500> °C"
            ? speed = "<85..170> m/min"
            ? steel = "<hardened_45|hardened_65g>"
            ? stress_amplitude = "<100..600> MPa"
            ? threshold = "<6..2> MPa*m^0.5"
            ? crack_grains = 5
        "#,
        cases: 300,
        rules: &[
            "fatigue/grain-size",
            "fatigue/threshold",
            "fatigue/endurance",
        ],
        exceptions: &[
            "worse material.yield_strength: fatigue/grain-size",
            "giving grain_size: fatigue/grain-size",
            "giving grain_size: fatigue/threshold",
            "giving grain_size: fatigue/endurance",
            "giving grain_number: fatigue/grain-size",
            "giving grain_number: fatigue/threshold",
            "giving grain_number: fatigue/endurance",
            "giving contact_temperature: fatigue/grain-size",
            "giving contact_temperature: fatigue/threshold",
            "giving contact_temperature: fatigue/endurance",
        ],
    }
    .assert_monotonic();
}

#[test]
fn joints() {
    Method {
        kind: "joint",
        template: r#"
            a.roughness = "Ra <0.8..0.15>..<1..12>"
            a.waviness = "<0.5..5> µm"
            a.form_error = "<2..30> µm"
            a.spacing = "<0.02..0.2> mm"
            a.material.yield_strength = "<900..150> MPa"
            a.material.modulus = "<210..70> GPa"
            a.material.poisson = 0.3
            pressure = "<2..50> MPa"
            loading = "<first|repeated>"
            required = "<0.3..5> MPa/µm"
        "#,
        cases: 150,
        rules: &["stiffness/joint"],
        exceptions: &[
            "worse pressure: stiffness/joint",
            "worse a.material.yield_strength: stiffness/joint",
        ],
    }
    .assert_monotonic();
}

#[test]
fn cutting() {
    Method {
        kind: "machining",
        template: r#"
            process = "<turning|boring>"
            stage = "<rough|finish>"
            basis = "<roughness|waviness>"
            loading = "<first|repeated>"
            required = "<2..80> MPa/µm"
            hardness = <290..105>
            ? speed = "<200..40> m/min"
            ? feed = "<0.1..0.4> mm/rev"
        "#,
        cases: 200,
        rules: &["stiffness/capability", "stiffness/regime"],
        exceptions: &[],
    }
    .assert_monotonic();
}

#[test]
fn grinding() {
    Method {
        kind: "machining",
        template: r#"
            process = "<cylindrical|internal|surface>_grinding"
            stage = "<rough|semi_finish|finish>"
            basis = "<roughness|waviness>"
            loading = "<first|repeated>"
            required = "<15..150> MPa/µm"
            hardness = <290..105>
            ? wheel_feed = <0.2..0.5>
            ? grit = <10..100>
        "#,
        cases: 200,
        rules: &["stiffness/capability", "stiffness/regime"],
        exceptions: &[],
    }
    .assert_monotonic();
}

#[test]
fn v_blocks() {
    Method {
        kind: "vblock",
        template: r#"
            diameter = "50 mm"
            diameter_tolerance = "<0.05..0.5> mm"
            coaxiality = "<0.02..0.2> mm"
            roundness = "<0.02..0.2> mm"
            position = <0|0.5|1.2>
            ? allowed_y = "<0.5..0.1> mm"
            ? allowed_x = "<0.5..0.1> mm"
        "#,
        cases: 12,
        rules: &["locating/vertical", "locating/horizontal"],
        exceptions: &[],
    }
    .assert_monotonic();
}

#[test]
fn stacks() {
    Method {
        kind: "stack",
        template: r#"
            adds = [{ size = "60.3 ±<0.02..0.4>" }]
            subtracts = [{ size = "30 ±<0.02..0.2>" }, { size = "30 ±<0.02..0.2>" }]
            gap_min = "<0.01..0.2> mm"
            ? gap_max = "<0.8..0.4> mm"
            ? scatter = "uniform"
        "#,
        cases: 20,
        rules: &["stackup/worst-case", "stackup/rss"],
        exceptions: &[],
    }
    .assert_monotonic();
}
