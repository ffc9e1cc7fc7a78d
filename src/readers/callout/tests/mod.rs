mod general;
mod round_trip;
mod spellings;

use super::*;

fn read(text: &str) -> Vec<Callout> {
    let callouts = parse(text, &Context::default());
    let callouts = callouts.unwrap_or_else(|why| panic!("{text}: {}", why.reason));
    callouts.into_iter().map(without_notation).collect()
}

/// How many decimals a size is written with is no part of its canonical spelling.
fn without_notation(mut callout: Callout) -> Callout {
    if let Callout::Size(size) = &mut callout {
        size.notation = None;
    }
    callout
}

fn rows(table: &str) -> impl Iterator<Item = Vec<&str>> {
    table.lines().skip(1).map(|line| line.split('\t').collect())
}

/// The table also says what a class stands for, which is for the rulesets' tests.
#[test]
fn the_reference_callouts_read_as_listed() {
    let near = |si: f64, scale: f64, listed: &str| {
        (si * scale - listed.parse::<f64>().unwrap()).abs() < 1e-9
    };
    for row in rows(include_str!("../../../../tests/cases/callouts.tsv")) {
        let text = row[0];
        let listed = row[1];
        if listed == "unread" {
            assert_eq!(
                parse(text, &Context::default()).is_ok(),
                text == "Ø20 t6",
                "{text}"
            );
            continue;
        }
        assert!(looks_like_callout(text), "{text}");
        let callouts = read(text);
        assert_eq!(callouts.len(), listed.split("; ").count(), "{text}");
        for (callout, listed) in callouts.iter().zip(listed.split("; ")) {
            let agrees = match (callout, listed.split(' ').collect::<Vec<_>>().as_slice()) {
                (Callout::Size(size), ["dimension", nominal, upper, lower]) => {
                    near(size.nominal, 1e3, nominal)
                        && match size.upper.zip(size.lower) {
                            Some((up, down)) => near(up, 1e3, upper) && near(down, 1e3, lower),
                            None => size.class.is_some(),
                        }
                }
                (Callout::Roughness(found), ["roughness", parameter, max]) => {
                    <&str>::from(found.parameter) == *parameter
                        && near(found.max.unwrap(), 1e6, max)
                }
                (Callout::Frame(frame), ["geometric", name, width]) => {
                    <&str>::from(frame.characteristic) == *name && near(frame.tolerance, 1e3, width)
                }
                _ => false,
            };
            assert!(agrees, "{text} reads as {callout:?}");
        }
    }
}

#[test]
fn every_spelling_reads_as_its_canonical_one() {
    let mut wrong = Vec::new();
    for row in rows(include_str!("../../../../tests/cases/spellings.tsv")) {
        let mut context = Context::default();
        for word in row.get(2).copied().unwrap_or_default().split(' ') {
            match word {
                "in" => context.unit = LengthUnit::INCH,
                "size" => context.expected = Expected::Size,
                "roughness" => context.expected = Expected::Roughness,
                _ => {}
            }
        }
        let found = match parse(&row[0].replace("\\n", "\n"), &context) {
            Ok(callouts) => callouts
                .iter()
                .map(ToString::to_string)
                .collect::<Vec<_>>()
                .join(" && "),
            Err(why) => format!("unread: {}", why.reason),
        };
        let agrees = match row[1].strip_prefix("unread: ") {
            Some(part) => found.starts_with("unread") && found.contains(part),
            None => found == row[1],
        };
        if !agrees {
            wrong.push(format!("{} gives {found}", row[0]));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn numbers_are_the_floats_nearest_to_what_is_written() {
    let [Callout::Size(size)] = &*read("1000.002/1000.001") else {
        panic!()
    };
    assert_eq!((size.nominal, size.upper), (1.0000015, Some(5e-7)));
}

#[test]
fn a_spelling_in_inches_reads_back() {
    for text in [
        "4X Ø0.438\" +0.005\"/0",
        "⌖ | Ø0.01\" Ⓜ | A",
        "Ra 32 µin",
        "30° ±1°",
    ] {
        assert_eq!(read(text)[0].spelled_in(LengthUnit::INCH), text);
    }
}

#[test]
fn a_thread_is_not_class_m_or_a_roughness() {
    for text in ["M6", "4X M6", "4 отв. М6-7Н", "Rp 1/2", "R1/4", "1/4-20"] {
        assert!(matches!(*read(text), [Callout::Thread(_)]), "{text}");
    }
}

#[test]
fn a_long_run_of_callouts_is_read_without_backtracking() {
    assert_eq!(
        read(&"DIA 1 THRU M6 TYP Ra 1 ALL OVER ".repeat(30)).len(),
        90
    );
}

#[test]
fn an_overlong_text_is_refused() {
    let why = parse(&"(".repeat(100_000), &Context::default()).unwrap_err();
    assert!(why.reason.contains("longer than"));
}

#[test]
fn callouts_are_told_from_other_text() {
    let callouts = [
        "Ø30 H88",
        "30 Q7",
        "30H88",
        "30 ±",
        "Ra",
        "Rsm 0.1",
        "6-32 UNC-2B",
        "2-4.5 THRU",
        "10-32 THRU",
        "17/32 DRILL THRU",
        "(2) .4997 +.0000/-.0002",
        "Ø65 0.059/0.034",
        "65 0.059/0.034",
        "平面度 0.05",
        "⌖ | A",
        "R5",
        "45°",
        "M10",
        "M10x1.5-6Z",
        "H7/g6",
        "20 +0.1/",
        "35.2/34.8",
        "30 REF",
        "Ø30 HB",
        "Ra -1",
        "M10 H7",
        "30 IT7",
        "+0.1",
        "100 -1",
        "5/16 DIA THRU",
        "C1",
        "BORE TO Ø30 H7 AFTER WELDING THE FRAME",
    ];
    let others = [
        "",
        "12",
        "(3)",
        "A",
        "A-A",
        "A4",
        "1:2",
        "M1:2",
        "1/2",
        "2024-11-12",
        "12.05.2020",
        "827-9999-904",
        "1234-56",
        "C45",
        "40Х",
        "20Х13",
        "42CrMo4",
        "6061-T6",
        "1. REMOVE BURRS",
        "2 SHEETS",
        ".XX ±.01",
        "ANGLES ±0.5°",
        "58±2 HRC",
        "20°C",
        "ISO 2768-mK",
        "Position",
        "Position 3",
        "Rack 2",
        "TP1",
        "Pos. 3",
        "RADIUS",
        "Bolt M10x30",
        "297x210",
        "ALL UNMARKED SURFACES TO BE FINISHED Ra 6.3",
    ];
    let missed: Vec<_> = callouts
        .iter()
        .filter(|text| !looks_like_callout(text))
        .collect();
    let mistaken: Vec<_> = others
        .iter()
        .filter(|text| looks_like_callout(text))
        .collect();
    assert_eq!((missed, mistaken), (vec![], vec![]));
}
