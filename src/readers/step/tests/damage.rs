//! Files as they are really saved, and files that are damaged.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::*;

fn sample() -> String {
    file(
        &(diameter()
            + &plus_minus(-0.1, 0.2, 1)
            + "#120=FLATNESS_TOLERANCE('Maß; it''s /* flat','',#40,#22);"),
    )
}

#[test]
fn the_way_a_file_is_saved_changes_nothing() {
    let text = sample();
    let flat: Vec<char> = text.chars().filter(|&c| c != '\n').collect();
    let wrapped: Vec<String> = flat.chunks(7).map(String::from_iter).collect();
    let edition_3 =
        "ANCHOR;<a/b's>=#100;ENDSEC;REFERENCE;#900=<other.stp#a>;ENDSEC;DATA('a',('b'));";
    let variants: [Vec<u8>; 8] = [
        text.replace('\n', "\r\n").into(),
        String::from_iter(&flat).into(),
        wrapped.join("\n").replace("/\n*", "/*").into(),
        text.replace('=', " /* it's #1=A(); */ = ")
            .replace(',', " ,\t")
            .into(),
        text.replace("DATA;", edition_3).into(),
        format!("\u{feff}{text}").into(),
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        text.chars().map(|c| c as u8).collect(),
    ];
    for bytes in variants {
        let found = read_file(bytes).unwrap();
        assert_eq!(texts(&found), ["Ø30 +0.2/-0.1", "⏥ | 0.1"]);
        assert_eq!(found.items[1].label.as_deref(), Some("Maß; it's /* flat"));
    }
}

#[test]
fn a_file_cut_anywhere_is_an_error() {
    let text = sample();
    for length in "ISO-10303-21".len()..text.trim_end().len() {
        let error = read_file(&text.as_bytes()[..length]).unwrap_err();
        assert!(error.contains("cut short"), "{length}: {error}");
    }
}

#[test]
fn damage_is_named() {
    let text = sample();
    for (damaged, message) in [
        (String::new(), "does not begin with"),
        ("PK\x03\x04".to_owned(), "damaged or cut short"),
        (text.replace("#1);\n#100", "#1)\n#100"), "is missing"),
        (text.replace("'diameter'", "'diameter"), "is missing"),
        (text.replace("#120=", "#100="), "`#100` is defined twice"),
        (text.replace("#120=", ""), "does not begin with its number"),
        (
            text.replace("#111,#100", "#111 #100"),
            "`#110` is not well formed",
        ),
        (text.replace("DATA;", ""), "outside the `DATA` section"),
        (text.repeat(2), "a second STEP file"),
        (
            file(&format!(
                "#100=A{}{};",
                "(".repeat(100_000),
                ")".repeat(100_000)
            )),
            "nest more than",
        ),
    ] {
        let error = read_file(damaged).unwrap_err();
        assert!(
            error.starts_with("part.stp:") && error.contains(message),
            "{error}"
        );
    }
}

#[test]
fn references_cannot_multiply_the_work() {
    let long = format!(
        "#103=DESCRIPTIVE_REPRESENTATION_ITEM('','{}');",
        "a".repeat(100_000)
    );
    let data = dimension(
        "DIMENSIONAL_SIZE(#21,'diameter')",
        &["#103"; 10_000].join(","),
    ) + &long;
    assert!(
        read_file(file(&data))
            .unwrap_err()
            .contains("too many times")
    );
}

fn seeded() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(1000)
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn one_wrong_sign_never_loses_pmi_in_silence(at: Index, sign in select(b"();'#=,$/\0")) {
        let mut bytes = sample().into_bytes();
        *at.get_mut(&mut bytes) = sign;
        if let Ok(found) = read_file(bytes) {
            let whole = found.items.len() == 2 && found.items[0].text.ends_with("30 +0.2/-0.1");
            prop_assert!(whole || !found.unread.is_empty(), "{:?}", texts(&found));
        }
    }
}
