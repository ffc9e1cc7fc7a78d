//! What a reviewer and a standards engineer do on the page, in Chromium.

use std::fs;

use serde_json::json;

use super::{SHAFT, Workbench, example, folder_with_shaft};
use crate::chromium::Chromium;
use crate::test_dir::{TestDir, check, repository};

/// A browser that shows a workbench's first page.
pub(super) fn visit(bench: &Workbench) -> Chromium {
    let mut browser = Chromium::start();
    browser.go_to(&bench.address);
    browser.wait_for("#drawings li");
    browser
}

pub(super) fn open_drawing(browser: &mut Chromium, name: &str) {
    browser.click(&format!("#drawings a[href$='={name}']"));
    browser.wait_for("#verdict .badge");
}

/// Types into a field of a form, leaves it, and waits for the answer.
pub(super) fn fill_in(browser: &mut Chromium, name: &str, text: &str) {
    let field = format!(".field [name='{name}']");
    browser.wait_for(&field);
    browser.evaluate(&format!(
        "void (window.before = document.querySelector({}))",
        json!(field)
    ));
    browser.type_into(&field, text);
    browser.press("Tab");
    browser.wait_until("!window.before.isConnected");
}

#[test]
#[ignore = "needs Chromium"]
fn a_dropped_drawing_is_reviewed_by_mouse_and_by_keyboard() {
    let bench = Workbench::start(TestDir::new().with(SHAFT, example(SHAFT)));
    let mut browser = visit(&bench);
    browser.drop_file(&bench.dir.path(SHAFT));
    browser.wait_for("#paper .pic-view");
    assert_eq!(bench.files(), [SHAFT]);
    assert_eq!(browser.texts("#verdict h1"), ["Output shaft"]);

    // A pin shows its finding, and a finding shows its callout.
    let zoom = "new DOMMatrix(document.querySelector('#paper').style.transform).a";
    let whole = browser.evaluate(zoom).as_f64().unwrap();
    browser.click("#balloons .pin");
    assert!(browser.texts(".card.is-selected")[0].contains("write Ra 0.63"));
    assert!(browser.visible(".overlay .highlight") > 0);
    assert!(browser.evaluate(zoom).as_f64().unwrap() > whole);
    browser.evaluate("document.querySelector('#stage').focus()");
    browser.press("0");
    assert_eq!(browser.evaluate(zoom), whole);
    browser.evaluate("document.querySelector('.card:nth-child(2) button').focus()");
    browser.press("Enter");
    let pressed = browser.texts(".pin[aria-pressed=true]");
    assert!(
        !pressed.is_empty() && pressed.iter().all(|it| it == "2"),
        "{pressed:?}"
    );

    // The example has three roughness marks, two frames and two datums, each on a size.
    assert_eq!(browser.visible(".overlay .tie"), 0);
    browser.click("#show-marks");
    assert_eq!(browser.visible(".overlay .tie"), 7);
    let titles = browser.texts(".overlay .mark.read title");
    assert!(
        titles.contains(&"Ra 3.2: Ra up to 3.2 µm, on Ø30 s6".into()),
        "{titles:?}"
    );
    assert!(
        browser.complaints().is_empty(),
        "{:?}",
        browser.complaints()
    );
    let origin = format!("http://{}/", bench.host());
    assert!(browser.requests().iter().all(|it| it.starts_with(&origin)));
}

#[test]
#[ignore = "needs Chromium"]
fn a_mark_is_settled_and_a_finding_is_waived() {
    let pdf = String::from_utf8(example(SHAFT)).unwrap();
    let dir = TestDir::new().with(
        &format!("work/{SHAFT}"),
        pdf.replacen(r"(\33045)", r"(\3304?)", 1),
    );
    let bench = Workbench::start(dir);
    let mut browser = visit(&bench);
    open_drawing(&mut browser, SHAFT);
    assert_eq!(browser.texts("#verdict .badge"), ["Undecided"]);
    browser.click(".overlay .mark.unread");
    browser.type_into(".correct input", "Ø45 h11");
    browser.press("Enter");
    browser.wait_for("#verdict.pass");

    browser.click("#tab-findings");
    browser.click(".card button");
    browser.click(".waive");
    browser.type_into("[name=reason]", "it is ground after turning");
    browser.press("Enter");
    browser.wait_for(".card.waived");
    let run = bench.dir.run(&["check", "work/output_shaft.toml"]);
    run.exits(0)
        .says("is read as `Ø45 h11`")
        .says("it is ground after turning");

    browser.click("#undo");
    browser.wait_until("!document.querySelector('.card.waived')");
    assert!(!bench.dir.read("work/output_shaft.toml").contains("waiver"));
    assert!(
        browser.complaints().is_empty(),
        "{:?}",
        browser.complaints()
    );
}

#[test]
#[ignore = "needs Chromium and ../shared/drawings"]
fn a_real_shaft_gets_a_hub_and_a_torque_and_leaves_as_a_marked_up_pdf() {
    let bench = Workbench::start(TestDir::new());
    let mut browser = visit(&bench);
    browser.drop_file(repository("../shared/drawings/acad-albero.pdf").as_ref());
    browser.wait_for("#tab-complete");
    browser.click("#tab-complete");
    browser.choose(".add [name=size]", "d30_p6");
    browser.click(".add button");
    let fit = "press_fit_d30_p6";
    for (name, text) in [
        ("hole.size", "Ø30 H6"),
        ("hole.roughness", "Ra 0.8"),
        ("press_fit_d30_p6.torque", "400"),
        ("press_fit_d30_p6.length", "40"),
        ("press_fit_d30_p6.friction", "0.12"),
        ("press_fit_d30_p6.hub_diameter", "60"),
    ] {
        fill_in(&mut browser, name, text);
    }
    let slip = ".check-line[data-rule='fits/min-interference']";
    assert_eq!(
        browser.texts(&format!("{slip} > summary .badge")),
        ["missing"]
    );
    browser.choose("[name='hole.material']", "steel 45");
    browser.choose("[name='d30_p6.material']", "steel 45");

    // At Ø30, H6/p6 gives at least 9 µm. By Lamé the torque needs 59 MPa, and so over 20 µm.
    browser.wait_for(&format!("{slip}.fail"));
    let report = bench.dir.json(&["check", "work/acad-albero.toml"]);
    assert_eq!(
        check(&report, fit, "fits/min-interference")["verdict"],
        "fail"
    );

    let saved = browser.download("[data-ending=pdf]", &bench.dir.path("downloads"));
    assert!(saved.ends_with("acad-albero-review.pdf"));
    let pdf = lopdf::Document::load(saved).unwrap();
    let comments = pdf.get_page_annotations(pdf.get_pages()[&1]).unwrap();
    let text = |it: &lopdf::Dictionary| lopdf::decode_text_string(it.get(b"Contents").ok()?).ok();
    let mut comments = comments.into_iter().filter_map(text);
    assert!(comments.any(|it| it.contains("the loosest joint would slip")));
    assert!(
        browser.complaints().is_empty(),
        "{:?}",
        browser.complaints()
    );
}

#[test]
#[ignore = "needs Chromium"]
fn a_copied_ruleset_shows_its_errors_tests_and_flips_before_it_is_saved() {
    let bench = Workbench::start(folder_with_shaft());
    let mut browser = visit(&bench);
    browser.click("#to-rules");
    browser.wait_for("[data-key='bundled fits']");
    browser.click("[data-key='bundled fits']");
    browser.wait_for("#copy-ruleset");
    browser.click("#copy-ruleset");
    browser.wait_for("#tests .badge.pass");

    let file = "work/rules/fits/fits.rules";
    let original = bench.dir.read(file);
    let capped_at = |cap: &str| original.replacen("= 1.25 µm", cap, 1);
    browser.type_into(".editor textarea", &capped_at("= 4 µmm"));
    browser.wait_for(".copy > .error u");
    assert_eq!(browser.texts(".copy > .error u"), ["µmm"]);

    browser.type_into(".editor textarea", &capped_at("= 4 µm"));
    browser.wait_for("#flips .flip");
    assert_eq!(browser.visible("#tests .badge.fail"), 1);
    let flips = browser.texts("#flips .flip");
    assert!(
        flips.len() == 1 && flips[0].contains("d30_s6 fits/drawn-roughnesswarning → pass"),
        "{flips:?}"
    );
    assert_eq!(bench.dir.read(file), original);

    browser.click("#save-ruleset");
    browser.wait_for("#save-ruleset:disabled");
    assert_eq!(bench.dir.read(file), capped_at("= 4 µm"));
    let report = bench.dir.json(&["check", "work/output_shaft.pdf"]);
    assert_eq!(
        check(&report, "d30_s6", "fits/drawn-roughness")["verdict"],
        "pass"
    );
    assert!(
        browser.complaints().is_empty(),
        "{:?}",
        browser.complaints()
    );
}

#[test]
#[ignore = "needs Chromium"]
fn a_table_is_edited_as_a_grid_and_its_other_cells_keep_their_text() {
    let manifest =
        "name = 'own'\nversion = '1.0'\ntables.caps = { file = 'caps.csv', keys = ['name'] }";
    let table = "name [text];cap [µm]\r\n\"a;b\";1,5\r\nc;2\r\n";
    let dir = TestDir::new()
        .with("work/own/ruleset.toml", manifest)
        .with("work/own/own.rules", "let cap = caps(\"c\")\n")
        .with("work/own/caps.csv", table);
    let bench = Workbench::start(dir);
    let mut browser = visit(&bench);
    browser.click("#to-rules");
    for step in ["[data-key='own own']", "[data-key='own/caps.csv']"] {
        browser.wait_for(step);
        browser.click(step);
    }
    let cell = "[aria-label='cap [µm], row 3']";
    browser.type_into(cell, "two");
    browser.wait_for(&format!("{cell}[aria-invalid=true]"));
    browser.type_into(cell, "2,5");
    browser.click("#save-ruleset");
    browser.wait_for("#save-ruleset:disabled");
    let saved = fs::read_to_string(bench.dir.path("work/own/caps.csv")).unwrap();
    assert_eq!(saved, table.replace("c;2", "c;2,5"));
}
