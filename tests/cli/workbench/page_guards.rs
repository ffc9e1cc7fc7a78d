//! The guards of the workbench, as a browser meets them.

use std::os::unix::fs::symlink;

use serde_json::json;

use super::journeys::{fill_in, open_drawing, visit};
use super::{SHAFT, Workbench, example, folder_with_shaft};
use crate::test_dir::TestDir;

#[test]
#[ignore = "needs Chromium"]
fn only_the_own_page_with_the_token_gets_in() {
    let bench = Workbench::start(TestDir::new().with("other.html", "<p>Another page"));
    let mut browser = visit(&bench);
    browser.go_to(&format!("http://{}/", bench.host()));
    assert!(browser.texts("body")[0].contains("the token is missing"));
    // Chromium takes every name under `localhost` for the loopback address.
    browser.go_to(&bench.address.replace("127.0.0.1", "other.localhost"));
    assert!(browser.texts("body")[0].contains("only under its own address"));

    let upload = format!(
        "http://{}/api/upload?path=a.csv&token={}",
        bench.host(),
        bench.token()
    );
    let post = format!(
        "fetch({}, {{method: 'POST', mode: 'no-cors', body: 'Requirement\\nØ30 H7'}}).then(() => 1, () => 0)",
        json!(upload)
    );
    browser.open(&bench.dir.path("other.html"));
    browser.evaluate(&post);
    assert!(bench.files().is_empty());
    browser.go_to(&bench.address);
    browser.evaluate(&post);
    assert_eq!(bench.files(), ["a.csv"]);
}

#[test]
#[ignore = "needs Chromium"]
fn a_drawings_text_stays_text_and_no_foreign_script_runs() {
    let markup = "<b id=made>bold</b>";
    let spec = format!(
        "[drawing]\ntitle = '{markup}'\n[surface.'{markup}']\nsize = 'Ø30 s6'\nroughness = 'Ra 6.3'\n\
         [surface.other]\nsize = '{markup}'\n"
    );
    let bench = Workbench::start(TestDir::new().with("work/part.toml", spec));
    let mut browser = visit(&bench);
    open_drawing(&mut browser, "part.toml");
    assert_eq!(browser.texts("#verdict h1"), [markup]);
    for step in [".card button", "#tab-marks", "#tab-complete"] {
        browser.click(step);
        assert!(browser.texts("#panel")[0].contains(markup), "after {step}");
        assert_eq!(
            browser.evaluate("document.querySelector('#made')"),
            json!(null)
        );
    }

    let script = "{ const it = document.createElement('script'); it.text = 'window.ran = true';
        document.body.append(it); window.ran ?? false }";
    assert_eq!(browser.evaluate(script), false);
    assert!(
        json!(browser.complaints())
            .to_string()
            .contains("Content Security Policy")
    );
}

#[test]
#[ignore = "needs Chromium"]
fn what_is_refused_is_said_on_the_page_and_the_work_goes_on() {
    let pdf = example(SHAFT);
    let dir = folder_with_shaft()
        .with("cut.pdf", &pdf[..pdf.len() / 2])
        .with("secret.toml", "[drawing]\ntitle = 'Secret'");
    symlink(dir.path("secret.toml"), dir.path("work/link.toml")).unwrap();
    let big = std::fs::File::create(dir.path("big.pdf")).unwrap();
    big.set_len((100 << 20) + 1).unwrap();
    let bench = Workbench::start(dir);
    let mut browser = visit(&bench);

    browser.drop_file(&bench.dir.path("cut.pdf"));
    browser.wait_for_text("#alert", "cut.pdf");
    browser.drop_file(&bench.dir.path("big.pdf"));
    browser.wait_for_text("#alert", "larger than 100 MiB");
    for (path, words) in [
        ("link.toml", "outside the folder"),
        ("../secret.toml", "not in the folder"),
    ] {
        browser.evaluate(&format!("location.hash = 'drawing={path}'"));
        browser.wait_for_text("#panel", words);
    }

    browser.evaluate(&format!("location.hash = 'drawing={SHAFT}'"));
    browser.wait_for("#tab-complete");
    browser.click("#tab-complete");
    browser.click(".add button");
    fill_in(&mut browser, "press_fit_d30_s6.torque", "3 kg");
    assert_eq!(browser.visible(".field [aria-invalid=true]"), 1);
    let theirs = bench.dir.read("work/output_shaft.toml") + "# from another editor\n";
    bench.dir.write("work/output_shaft.toml", &theirs);
    fill_in(&mut browser, "press_fit_d30_s6.torque", "300");
    browser.wait_for_text("#alert", "has changed on the disk");
    assert_eq!(bench.dir.read("work/output_shaft.toml"), theirs);
    assert_eq!(bench.files(), ["link.toml", SHAFT, "output_shaft.toml"]);
}
