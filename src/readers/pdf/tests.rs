use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;

use super::sample::{file, page, stream};
use super::*;
use crate::base::source::Location;

/// A dimension line from (72, 72) to (216, 72), in points.
const LINE: &str = "72 72 m 216 72 l S 72 72 m 82 74 l 82 70 l f 216 72 m 206 74 l 206 70 l f ";

fn size(mode: &str, text: &str) -> String {
    format!("{LINE} BT /F1 14 Tf {mode} 1 0 0 1 130 75 Tm ({text}) Tj ET ")
}

fn drawing(entries: &str, contents: &str) -> Vec<u8> {
    file(&page(entries, stream("", contents.as_bytes())))
}

fn packed(data: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(data).unwrap();
    encoder.finish().unwrap()
}

/// Each callout and each unread mark, with its page.
fn marks(bytes: Vec<u8>) -> Vec<String> {
    let reading = read("a.pdf", bytes, &Hints::default()).unwrap();
    let read = reading
        .items
        .iter()
        .map(|it| (it.text.clone(), &it.location));
    let unread = reading
        .unread
        .iter()
        .map(|it| (format!("unread {}", it.text), &it.location));
    let shown =
        |(text, place): (String, &Location)| format!("{text} on {}", place.point().unwrap().page);
    read.chain(unread).map(shown).collect()
}

#[track_caller]
fn assert_refused(bytes: Vec<u8>, words: &str) {
    let error = read("a.pdf", bytes, &Hints::default()).unwrap_err();
    assert!(error.message().contains(words), "{error}");
    assert_eq!(error.location().unwrap().file(), "a.pdf");
    assert!(error.help().is_some());
}

#[test]
fn a_place_is_in_millimetres_from_the_lower_left_corner_of_the_page_as_it_is_shown() {
    let place = |entries| {
        let reading = read(
            "a.pdf",
            drawing(entries, &size("", "50")),
            &Hints::default(),
        );
        let point = reading.unwrap().items[0].location.point().unwrap();
        [point.x, point.y].map(f64::round)
    };
    // Helvetica's digits are 0.556 wide and about 0.7 high, so the middle is at (137.8, 79.9) points.
    assert_eq!(place(""), [49.0, 28.0]);
    assert_eq!(place("/Rotate 90"), [28.0, 248.0]);
}

#[test]
fn every_page_is_read() {
    let mut objects = page("", stream("", size("", r"\33030 H7").as_bytes()));
    objects[1] = b"<< /Type /Pages /Kids [3 0 R 5 0 R] /Count 2 >>".into();
    let second = String::from_utf8_lossy(&objects[2]).replace("4 0 R", "6 0 R");
    objects.extend([
        second.into(),
        stream("", size("", r"50 \2610.1").as_bytes()),
    ]);
    assert_eq!(marks(file(&objects)), ["Ø30 H7 on 1", "50 ±0.1 on 2"]);
}

#[test]
fn unseen_text_over_strokes_is_read() {
    assert_eq!(marks(drawing("", &size("3 Tr", "50"))), ["50 on 1"]);
}

#[test]
fn the_comments_of_stroked_fonts_are_read_and_those_of_a_reviewer_are_not() {
    let comments = "/Annots [\
        << /Subtype /Square /Border [0 0 0] /Rect [128 74 170 87] /Contents (%%C30 H7) >> \
        << /Subtype /Square /Border [0 0 1] /Rect [128 174 170 187] /Contents (%%C40 H7) >>]";
    assert_eq!(marks(drawing(comments, LINE)), ["Ø30 H7 on 1"]);
}

#[test]
fn what_is_clipped_away_is_not_read() {
    let clipped = "q 0 0 10 10 re W n BT /F1 14 Tf 1 0 0 1 400 400 Tm (Ra 1.6) Tj ET Q ";
    assert_eq!(marks(drawing("", &(size("", "50") + clipped))), ["50 on 1"]);
}

#[test]
fn a_scan_is_unread() {
    let mut objects = page("", stream("", b"842 0 0 595 0 0 cm /X Do"));
    let image = "/Subtype /Image /Width 2 /Height 2 /BitsPerComponent 8 /ColorSpace /DeviceGray";
    objects.push(stream(image, &[0, 255, 255, 0]));
    assert_eq!(marks(file(&objects)), ["unread the whole page on 1"]);
}

#[test]
fn a_letter_is_no_drawing() {
    let letter = "BT /F1 12 Tf 1 0 0 1 72 500 Tm (Please send 20 screws M8x25 by 3 May.) Tj ET";
    assert_refused(drawing("", letter), "no drawing");
}

#[test]
fn a_cut_or_damaged_file_is_refused() {
    let whole = drawing("", &size("", "50"));
    assert_refused(whole[..whole.len() - 40].into(), "cut short");
    assert_refused(b"Dear Sir".into(), "not a PDF");
    assert_refused(b"%PDF-1.4\n%%EOF".into(), "damaged");
    assert_refused(file(&page("", b"null".into())), "lost its contents");

    let mut contents = packed(size("", "50").as_bytes());
    let with = |contents: &[u8]| file(&page("", stream("/Filter /FlateDecode", contents)));
    assert_eq!(marks(with(&contents)), ["50 on 1"]);
    contents[40] ^= 4;
    assert_refused(with(&contents), "object 4 cannot be unpacked");
}

#[test]
fn a_locked_file_is_refused() {
    let key = "0".repeat(64);
    let lock = format!(
        "/Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <{key}> /U <{key}> >> /ID [<00> <00>] /Root"
    );
    let locked = String::from_utf8_lossy(&drawing("", LINE)).replace("/Root", &lock);
    assert_refused(locked.into(), "password");
}

#[test]
fn a_file_past_a_limit_is_refused() {
    let mut objects = page("", stream("", b""));
    objects.extend(vec![objects[2].clone(); limits::PDF_PAGES]);
    let kids: String = (5..=504).map(|number| format!("{number} 0 R ")).collect();
    objects[1] = format!("<< /Type /Pages /Kids [3 0 R {kids}] /Count 501 >>").into();
    assert_refused(file(&objects), "more than 500 pages");

    let spaces = vec![b' '; limits::PDF_UNPACKED_BYTES as usize + 1];
    let bomb = stream(
        "/Filter [/FlateDecode /FlateDecode]",
        &packed(&packed(&spaces)),
    );
    assert_refused(file(&page("", bomb)), "once unpacked");
}

#[test]
fn a_form_that_is_drawn_again_and_again_is_stopped() {
    let mut objects = page("", stream("", "/X Do ".repeat(2000).as_bytes()));
    let lines = "0 0 m ".to_owned() + &"9 9 l 0 9 l ".repeat(2500) + "S /X Do /X Do";
    objects.push(stream(
        "/Subtype /Form /BBox [0 0 9 9] /Resources << /XObject << /X 5 0 R >> >>",
        lines.as_bytes(),
    ));
    assert_refused(file(&objects), "lines and letters");
}
