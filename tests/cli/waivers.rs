//! Waivers: failures that are accepted, with a reason.

use serde_json::json;

use crate::fixtures::{lid, project, waiver};
use crate::test_dir::{Run, check};

const REASON: &str = "reason = \"carries no load\"";

fn checked(spec: &str, more: &[&str]) -> Run {
    project()
        .with("lid.toml", spec)
        .run(&[&["check", "lid.toml"], more].concat())
}

#[test]
fn a_waived_failure_stays_visible_with_its_reason() {
    let dir = project();
    dir.run(&["check", "waived.toml"])
        .exits(0)
        .says("WAIVED shop/thick: the plate is too thin")
        .says("1 waived");
    for format in ["text", "sarif", "junit", "csv"] {
        let run = dir.run(&["check", "waived.toml", "--format", format]);
        run.says("carries no load; by design office; until 2999-01-01");
    }
    let report = dir.json(&["check", "waived.toml"]);
    let expected =
        json!({"reason": "carries no load", "by": "design office", "until": "2999-01-01"});
    assert_eq!(check(&report, "lid", "shop/thick")["waiver"], expected);
}

#[test]
fn a_reason_is_required() {
    for keys in ["", "reason = \" \""] {
        checked(&lid("1 mm", &waiver(keys)), &[])
            .exits(2)
            .says("this waiver has no `reason`");
    }
}

#[test]
fn a_mistake_in_the_date_does_not_make_a_waiver_last_for_ever() {
    let with = |keys| checked(&lid("1 mm", &waiver(&format!("{REASON}\n{keys}"))), &[]);
    with("untill = 2020-01-01")
        .exits(2)
        .says("did you mean `until`?");
    with("until = \"next spring\"")
        .exits(2)
        .says("`until` must be a date");
}

#[test]
fn a_waiver_holds_through_its_last_day() {
    let spec = lid("1 mm", &waiver(&format!("{REASON}\nuntil = 2020-03-31")));
    checked(&spec, &["--today", "2020-03-31"]).exits(0);
    checked(&spec, &["--today", "2020-04-01"])
        .exits(1)
        .says("expired on 2020-03-31");
    checked(&spec, &[]).exits(1).says("expired on 2020-03-31");
    checked(&spec, &["--today", "31.03.2020"])
        .exits(2)
        .says("as in `2027-03-31`");
}

#[test]
fn a_renewed_waiver_holds_beside_the_expired_one() {
    let waivers =
        ["2020-03-31", "2021-03-31"].map(|day| waiver(&format!("{REASON}\nuntil = {day}")));
    let run = checked(&lid("1 mm", &waivers.concat()), &["--today", "2020-06-01"]);
    run.exits(0).says("until 2021-03-31");
    assert!(!run.out.contains("the failure stands"), "{}", run.out);
}

#[test]
fn a_waiver_covers_one_rule_on_one_feature() {
    let other = format!("[plate.base]\nthickness = \"1 mm\"\n{}", waiver(REASON));
    checked(&lid("1 mm", &other), &[])
        .exits(1)
        .says("1 fail, 1 waived");
    let wide = format!("width = \"1 m\"\n{}", waiver(REASON));
    checked(&lid("1 mm", &wide), &["--deny-warnings"])
        .exits(1)
        .says("0 fail, 1 warning, 1 waived");
}

#[test]
fn a_waiver_that_matches_nothing_is_reported() {
    let with = |right, wrong| checked(&lid("1 mm", &waiver(REASON).replace(right, wrong)), &[]);
    with("lid", "lids")
        .exits(1)
        .says("matches nothing: there is no feature `lids`")
        .says("did you mean `lid`?");
    with("thick", "thik")
        .exits(1)
        .says("`lid` has no rule `shop/thik`")
        .says("did you mean `shop/thick`?");
}

#[test]
fn a_waiver_that_is_not_needed_is_reported() {
    checked(&lid("3 mm", &waiver(REASON)), &[])
        .exits(0)
        .says("no longer needed");
    checked(&lid("1 mm", &waiver(REASON).repeat(2)), &[])
        .exits(0)
        .says("is waived for `lid` already");
}

#[test]
fn an_undecided_check_cannot_be_waived() {
    checked(&lid("2 m", &waiver(REASON)), &[])
        .exits(3)
        .says("only a failure can be waived");
}
