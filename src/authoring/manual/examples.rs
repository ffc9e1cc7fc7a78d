//! A ruleset's tests, as the templates take them.

use minijinja::{Value, context};

use crate::authoring::testing::examples::{Examples, TestFile, WorkedExample};
use crate::report::formats::html::{diagnostic, finding};

pub(super) fn of(examples: &Examples) -> Value {
    let worked = |(at, it): (usize, &WorkedExample)| {
        let check = finding::of(
            &it.report,
            it.feature,
            &it.check,
            &format!("example-{}", at + 1),
        );
        let expected = (it.expected != it.check.verdict).then(|| it.expected.to_string());
        context! { expected, ..check }
    };
    let file = |file: &TestFile| {
        let expectations = file.expectations.iter().map(|it| {
            context! {
                subject => &it.subject,
                expected => &it.expected,
                instead => it.instead.as_deref(),
            }
        });
        context! {
            path => &file.path,
            about => &file.about,
            expectations => expectations.collect::<Value>(),
            unmet => file.unmet(),
        }
    };
    context! {
        worked => examples.worked.iter().enumerate().map(worked).collect::<Value>(),
        files => examples.files.iter().map(file).collect::<Value>(),
        errors => examples.errors.iter().map(diagnostic).collect::<Value>(),
        is_sound => examples.is_sound(),
    }
}
