//! The pages in a real browser.

use serde_json::json;

use crate::chromium::Chromium;
use crate::html::{MARKUP, every_verdict, marked_up};
use crate::test_dir::{TestDir, corpus};

/// Opens a page, which must need nothing else, raise no complaint, and have no link that leads nowhere.
#[track_caller]
fn open(browser: &mut Chromium, dir: &TestDir, name: &str) {
    browser.open(&dir.path(name));
    let lost = "[...document.querySelectorAll('a[href^=\"#\"]')].map(it => it.getAttribute('href'))
        .filter(href => !document.getElementById(href.slice(1)))";
    assert_eq!(browser.evaluate(lost), json!([]), "{name}");
    let twice = "[...document.querySelectorAll('[id]')].filter(it => document.getElementById(it.id) != it).map(it => it.id)";
    assert_eq!(browser.evaluate(twice), json!([]), "{name}");
    assert_eq!(browser.requests().len(), 1, "{:?}", browser.requests());
    assert!(
        browser.complaints().is_empty(),
        "{:?}",
        browser.complaints()
    );
}

#[test]
#[ignore = "needs Chromium"]
fn a_report_stands_alone_and_fits_a_phone() {
    let names = [
        "coupling.toml",
        "fatigue.toml",
        "shaft.dxf",
        "characteristics.csv",
    ];
    let dir = names
        .into_iter()
        .fold(TestDir::new(), TestDir::with_example);
    dir.run(&["check", ".", "--output", "all.html"]).exits(1);
    let mut browser = Chromium::start();
    open(&mut browser, &dir, "all.html");
    assert_eq!(browser.visible(".drawing"), 4);
    // The policy lets the drawing's own style sheet through.
    assert_eq!(
        browser.evaluate("getComputedStyle(document.querySelector('.pic-thin')).fill"),
        "none"
    );
    browser.click("#unfold");
    browser.resize(380);
    assert_eq!(
        browser.evaluate("document.documentElement.scrollWidth <= innerWidth"),
        true
    );
}

#[test]
#[ignore = "needs Chromium"]
fn each_filter_hides_its_own_verdict() {
    let dir = every_verdict();
    dir.run(&[
        "check",
        "lids.toml",
        "--rules",
        "lids.rules",
        "--all",
        "--output",
        "lids.html",
    ])
    .exits(1);
    let mut browser = Chromium::start();
    open(&mut browser, &dir, "lids.html");
    let all = browser.visible(".check");
    for verdict in [
        "fail",
        "missing",
        "out_of_range",
        "warning",
        "waived",
        "pass",
        "not_applicable",
    ] {
        let own = browser.visible(&format!(".check.{verdict}"));
        assert!(own > 0, "{verdict}");
        browser.click(&format!("#show-{verdict}"));
        assert_eq!(
            browser.visible(&format!(".check.{verdict}")),
            0,
            "{verdict}"
        );
        assert_eq!(browser.visible(".check"), all - own, "{verdict}");
        browser.click(&format!("#show-{verdict}"));
    }
    // On paper there are no boxes to show that a filter is set.
    browser.click("#show-fail");
    browser.call("Emulation.setEmulatedMedia", json!({"media": "print"}));
    assert_eq!(browser.visible(".filtered"), 1);
}

#[test]
#[ignore = "needs Chromium"]
fn a_balloon_leads_to_its_check_even_if_that_is_folded_or_filtered() {
    let dir = TestDir::new().with_example("shaft.dxf");
    dir.run(&["check", "shaft.dxf", "--output", "shaft.html"])
        .exits(1);
    let mut browser = Chromium::start();
    open(&mut browser, &dir, "shaft.html");
    for verdict in ["fail", "pass"] {
        browser.click(&format!("#show-{verdict}"));
        browser.click(&format!(".pic-{verdict} .pic-mark"));
        assert_eq!(
            browser.visible(&format!(".check.{verdict}")),
            1,
            "{verdict}"
        );
        assert_eq!(browser.visible(":target > .fields"), 1, "{verdict}");
        let text = browser.evaluate("document.querySelector(':target .callout').textContent");
        browser.click(":target .callout");
        assert_eq!(
            browser.evaluate("document.querySelector('tr:target b').textContent"),
            text
        );
    }
}

#[test]
#[ignore = "needs Chromium"]
fn markup_in_names_stays_text() {
    let dir = marked_up();
    dir.run(&[
        "check",
        "lids.toml",
        "--rules",
        "lids.rules",
        "--output",
        "lids.html",
    ])
    .exits(1);
    dir.run(&["doc", "lids.rules", "--output", "standard"])
        .exits(0);
    let mut browser = Chromium::start();
    for (page, place) in [
        ("lids.html", "h1"),
        ("lids.html", ".finding b"),
        ("standard/lids.html", ".rule h4"),
    ] {
        open(&mut browser, &dir, page);
        assert_eq!(
            browser.evaluate(&format!("document.querySelector('{place}').textContent")),
            MARKUP
        );
        assert_eq!(
            browser.evaluate("document.querySelectorAll('script, u').length"),
            0
        );
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_standard_stands_alone() {
    let dir = TestDir::new();
    for name in ["fits", "iso286", "stiffness"] {
        dir.run(&["new", "ruleset", "--copy", name]).exits(0);
    }
    dir.run(&["doc", "fits", "iso286", "stiffness", "--output", "standard"])
        .exits(0);
    let mut browser = Chromium::start();
    browser.resize(380);
    for file in std::fs::read_dir(dir.path("standard")).unwrap() {
        let name = format!("standard/{}", file.unwrap().file_name().display());
        open(&mut browser, &dir, &name);
        let links = browser.evaluate("[...document.querySelectorAll('a[href*=\".html\"]')].map(it => it.getAttribute('href'))");
        for link in links
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it.as_str().unwrap())
        {
            let (file, id) = link.split_once('#').unwrap_or((link, ""));
            let page = dir.read(&format!("standard/{file}"));
            assert!(
                id.is_empty() || page.contains(&format!("id=\"{id}\"")),
                "{link} in {name}"
            );
        }
        assert_eq!(
            browser.evaluate("document.documentElement.scrollWidth <= innerWidth"),
            true,
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs Chromium and the corpus"]
fn the_balloons_of_a_real_drawing_point_at_their_callouts() {
    let dir = TestDir::new();
    dir.run(&["check", &corpus("gearbox.dxf"), "--output", "gearbox.html"])
        .exits(0);
    let mut browser = Chromium::start();
    open(&mut browser, &dir, "gearbox.html");
    // A leader starts at lettering that holds the callout's first number.
    let astray = r"[...document.querySelectorAll('.pic-balloon')].filter(balloon => {
        const leader = balloon.querySelector('.pic-leader');
        const {x, y} = DOMPoint.fromPoint(leader.getPointAtLength(0)).matrixTransform(leader.getScreenCTM());
        const [size] = balloon.querySelector('title').textContent.match(/\d\d+/);
        return ![...document.querySelectorAll('.pic-text')].some(text => {
            const {left, right, top, bottom} = text.getBoundingClientRect();
            return text.textContent.includes(size) && left - 16 < x && x < right + 16 && top - 16 < y && y < bottom + 16;
        });
    }).map(balloon => balloon.textContent)";
    assert!(browser.visible(".pic-balloon") >= 20);
    assert_eq!(browser.evaluate(astray), json!([]));
}
