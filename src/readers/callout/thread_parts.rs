//! The parts of a thread's designation, for rules to judge.

use pest::Parser;
use pest::iterators::Pair;

use self::generated::{Rule, ThreadGrammar};
use super::LengthUnit;

mod generated {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammar/thread.pest"]
    pub(super) struct ThreadGrammar;
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum ThreadSystem {
    Metric,
    Unified,
    /// A pipe thread, a trapezoidal one or any other, whose parts are not read.
    #[default]
    Other,
}

/// Lengths are in metres.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct ThreadParts {
    pub(crate) system: ThreadSystem,
    pub(crate) diameter: Option<f64>,
    /// The 10 of `#10-32`. The 2 of `2-56` may be this or a diameter, so it is given as both.
    pub(crate) screw_number: Option<f64>,
    pub(crate) pitch: Option<f64>,
    pub(crate) per_inch: Option<f64>,
    /// In capitals and without points, such as `UNC`.
    pub(crate) series: Option<String>,
    /// One class, or the nut's and the bolt's.
    pub(crate) classes: Vec<String>,
}

impl ThreadParts {
    pub(crate) fn of(designation: &str) -> Self {
        let parsed = ThreadGrammar::parse(Rule::designation, designation).ok();
        let thread = parsed.and_then(|mut pairs| pairs.next()?.into_inner().next());
        match thread {
            Some(thread) if thread.as_rule() == Rule::metric => Self::metric(&thread),
            Some(thread) => Self::unified(&thread).unwrap_or_default(),
            None => Self::default(),
        }
    }

    fn metric(thread: &Pair<'_, Rule>) -> Self {
        let length = |rule| Some(amount(thread, rule)? * LengthUnit::MILLIMETRE.metres);
        Self {
            system: ThreadSystem::Metric,
            diameter: length(Rule::diameter),
            pitch: length(Rule::pitch),
            classes: classes(thread),
            ..Self::default()
        }
    }

    /// None if its series is not a unified one, as with `NPT` or `ACME`.
    fn unified(thread: &Pair<'_, Rule>) -> Option<Self> {
        let series = child(thread, Rule::series);
        let series = series.map(|it| it.as_str().replace('.', "").to_uppercase());
        let is_unified = |name: &str| name.starts_with("UN") || ["NC", "NF"].contains(&name);
        if !series.as_deref().is_none_or(is_unified) {
            return None;
        }
        let size = amount(thread, Rule::size)?;
        let has_sign = child(thread, Rule::sign).is_some();
        let is_bare_integer = child(thread, Rule::size)?.as_str().parse::<u32>().is_ok()
            && child(thread, Rule::inch_mark).is_none();
        Some(Self {
            system: ThreadSystem::Unified,
            diameter: (!has_sign).then_some(size * LengthUnit::INCH.metres),
            screw_number: is_bare_integer.then_some(size),
            pitch: None,
            per_inch: amount(thread, Rule::per_inch),
            series,
            classes: classes(thread),
        })
    }
}

fn child<'a>(parent: &Pair<'a, Rule>, rule: Rule) -> Option<Pair<'a, Rule>> {
    parent.clone().into_inner().find(|it| it.as_rule() == rule)
}

/// The value of a child that is a decimal number or a fraction.
fn amount(parent: &Pair<'_, Rule>, rule: Rule) -> Option<f64> {
    let number = child(parent, rule)?;
    let Some(fraction) = child(&number, Rule::fraction) else {
        return number.as_str().replace(',', ".").parse().ok();
    };
    let whole = amount(&fraction, Rule::whole).unwrap_or(0.0);
    Some(whole + amount(&fraction, Rule::numerator)? / amount(&fraction, Rule::denominator)?)
}

fn classes(thread: &Pair<'_, Rule>) -> Vec<String> {
    let parts = thread.clone().into_inner();
    let classes = parts.filter(|it| it.as_rule() == Rule::class);
    // The Cyrillic `е` looks like the Latin one.
    classes.map(|it| it.as_str().replace('е', "e")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every part that has a value, with lengths in millimetres.
    fn described(designation: &str) -> String {
        let parts = ThreadParts::of(designation);
        let millimetres = |metres: f64| (metres * 1e7).round() / 1e4;
        let mut words = vec![<&str>::from(parts.system).to_owned()];
        words.extend(parts.diameter.map(|it| format!("d={}", millimetres(it))));
        words.extend(parts.screw_number.map(|it| format!("#{it}")));
        words.extend(parts.pitch.map(|it| format!("P={}", millimetres(it))));
        words.extend(parts.per_inch.map(|it| format!("n={it}")));
        words.extend(parts.series);
        words.extend(parts.classes);
        words.join(" ")
    }

    #[test]
    fn designations_come_apart() {
        for (designation, parts) in [
            ("M10", "metric d=10"),
            ("M10х1,5-6H", "metric d=10 P=1.5 6H"),
            ("M4x0.7 - 6H", "metric d=4 P=0.7 6H"),
            ("M12x1.25 LH-5g6g", "metric d=12 P=1.25 5g6g"),
            ("M12-6gLH", "metric d=12 6g"),
            ("M20x3(P1)-6H/6g", "metric d=20 P=1 6H 6g"),
            ("M16xPh3P1.5", "metric d=16 P=1.5"),
            ("M6x1x20-6g", "metric d=6 P=1 6g"),
            ("M68.000x 6.000-H", "metric d=68 P=6"),
            ("1/4-20 UNC-2B", "unified d=6.35 n=20 UNC 2B"),
            (".250-20 U.N.C. - 2B", "unified d=6.35 n=20 UNC 2B"),
            ("1-1/4-7 UNC LH", "unified d=31.75 n=7 UNC"),
            ("1 1/4\"-7unc", "unified d=31.75 n=7 UNC"),
            ("2-4 1/2 UNC", "unified d=50.8 #2 n=4.5 UNC"),
            ("#10-32", "unified #10 n=32"),
            ("10x32 UNF2A", "unified d=254 #10 n=32 UNF 2A"),
            ("3/8 UNF", "unified d=9.525 UNF"),
            ("1/2-14 NPT", "other"),
            ("1-5 ACME-2G", "other"),
            ("G1/2", "other"),
            ("Tr20x4", "other"),
            ("MJ10x1.25", "other"),
        ] {
            assert_eq!(described(designation), parts, "{designation}");
        }
    }
}
