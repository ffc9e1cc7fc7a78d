use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

const EXAMPLE: &str = include_str!("../../../../examples/shaft.dxf");

fn refusal(bytes: impl Into<Vec<u8>>) -> String {
    read_bytes(bytes).unwrap_err().message().into()
}

#[test]
fn line_ends_and_byte_order_marks_change_nothing() {
    let text = file("0 TEXT|1 Ø30 H8").text();
    let utf16 = format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for bytes in [
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into(),
        text.replace('\n', "\r\r\n").into(),
        format!("\u{feff}999\nby hand\n{}\x1a", text.trim_end()).into(),
        utf16,
    ] {
        assert_eq!(texts(&read_bytes(bytes).unwrap()), ["Ø30 H8"]);
    }
}

#[test]
fn the_code_page_holds_until_2007() {
    for (version, page, encoding, name) in [
        ("AC1009", "dos866", encoding_rs::IBM866, "Сталь 45"),
        ("AC1015", "ANSI_1251", encoding_rs::WINDOWS_1251, "Сталь 45"),
        ("AC1018", "ANSI_936", encoding_rs::GBK, "45钢"),
        ("AC1021", "ANSI_1251", encoding_rs::UTF_8, "Сталь 45"),
    ] {
        let header = &format!("9 $ACADVER|1 {version}|9 $DWGCODEPAGE|3 {page}|{MILLIMETRES}");
        let text = Sections {
            header,
            ..file(&format!("0 TEXT|1 Material: {name}"))
        }
        .text();
        let reading = read_bytes(encoding.encode(&text).0).unwrap();
        assert!(reading.warnings.is_empty());
        assert_eq!(reading.material.unwrap().text, name);
    }
}

#[test]
fn binary_files_read_like_text() {
    for code_bytes in [1, 2] {
        let mut bytes = binary::SENTINEL.to_vec();
        let text = file("0 DIMENSION|1 %%c<>|70 1|13 0|14 3|24 4").text();
        for &[code, value] in text.lines().collect::<Vec<_>>().as_chunks().0 {
            let code: u16 = code.parse().unwrap();
            bytes.extend(&code.to_le_bytes()[..code_bytes]);
            match code {
                70 => bytes.extend(value.parse::<i16>().unwrap().to_le_bytes()),
                10.. => bytes.extend(value.parse::<f64>().unwrap().to_le_bytes()),
                _ => bytes.extend(value.bytes().chain([0])),
            }
        }
        assert_eq!(texts(&read_bytes(bytes.clone()).unwrap()), ["Ø5"]);
        assert!(refusal(&bytes[..bytes.len() - 9]).contains("cut short"));
    }
}

#[test]
fn a_file_cut_anywhere_is_an_error() {
    let text = file("0 TEXT|1 Ra 1.6").text();
    for length in 1..text.trim_end().len() {
        assert!(refusal(&text[..length]).contains("cut short"), "{length}");
    }
    assert!(refusal(text.replace("0\nENDSEC\n0\nEOF", "0\nEOF")).contains("`ENDSEC`"));
    assert!(refusal(text.replace("1\nRa", "Ra")).contains("expected a group code"));
}

#[test]
fn other_formats_are_refused() {
    assert!(refusal("%PDF-1.7").contains("not a DXF"));
    assert!(refusal("").contains("not a DXF"));
}

#[test]
fn blocks_that_never_end_are_refused() {
    let chain = |length: usize, inserts: usize| {
        let block = |n| {
            format!(
                "0 BLOCK|2 B{n}|{}0 ENDBLK|",
                format!("0 INSERT|2 B{}|", n + 1).repeat(inserts)
            )
        };
        (0..length).map(block).collect::<String>()
    };
    for (blocks, cause) in [
        ("0 BLOCK|2 B0|0 INSERT|2 b0|0 ENDBLK", "inserts itself"),
        ("0 BLOCK|2 B0|0 DIMENSION|2 B0|0 ENDBLK", "inserts itself"),
        (&chain(10_000, 1), "deep"),
        (&chain(60, 2), "expand"),
        (
            "0 BLOCK|2 B0|0 INSERT|2 E|70 32000|71 32000|0 ENDBLK|0 BLOCK|2 E|0 ENDBLK",
            "expand",
        ),
    ] {
        assert!(
            refusal(
                Sections {
                    blocks,
                    ..file("0 INSERT|2 B0")
                }
                .text()
            )
            .contains(cause),
            "{cause}"
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: RngSeed::Fixed(1),
        ..ProptestConfig::default()
    })]

    #[test]
    fn odd_values_give_a_refusal_or_a_finite_picture(
        changes in prop::collection::vec(
            (any::<prop::sample::Index>(), "-?(0|1|7|1e308|1e-308|nan|\\\\S|%%|<>|)"),
            60,
        ),
    ) {
        let mut lines: Vec<&str> = EXAMPLE.lines().collect();
        for (index, value) in &changes {
            let at = index.index(lines.len()) | 1;
            if lines[at - 1] != "0" {
                lines[at] = value;
            }
        }
        let text = lines.join("\n");
        let drawn = crate::readers::dxf::scenes("a.dxf", text.clone().into(), &Hints::default());
        prop_assert_eq!(read_bytes(text).is_ok(), drawn.is_ok());
        for scene in drawn.iter().flat_map(|drawn| &drawn.scenes) {
            prop_assert!(!scene.view.svg(&[]).contains("NaN"));
        }
    }
}
