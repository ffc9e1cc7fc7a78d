//! The schema of `check --format json`.
//!
//! It is not derived from the model, whose public types would then implement another crate's
//! trait. A test checks that it has the same keys as real reports.

use serde_json::{Map, Value, json};
use strum::VariantNames;

use super::{described, document, list, map, reference, text, typed};
use crate::base::source::Severity;
use crate::engine::analysis::Verdict;
use crate::language::compile::Standing;
use crate::report::formats::SCHEMA;
use crate::report::{Status, Summary};

pub(crate) fn report() -> Value {
    let root = object(
        json!({
            "schema": {"const": SCHEMA, "description": "The version of this format."},
            "drawings": list(reference("drawing")),
            "rulesets": list(reference("ruleset")),
            "errors": described(list(reference("diagnostic")), "Why files could not be used."),
            "status": reference("status"),
            "summary": reference("summary"),
        }),
        json!({}),
    );
    let count = json!({"type": "integer", "minimum": 0});
    let counts = Summary::default();
    let counts = counts
        .named()
        .map(|(name, _)| (name.to_owned(), count.clone()));
    let definitions = json!({
        "drawing": drawing(),
        "feature": feature(),
        "check": check(),
        "status": {"enum": [Status::Passed, Status::Undecided, Status::Failed, Status::Unusable]},
        "standing": {"enum": Standing::VARIANTS},
        "summary": object(Value::Object(counts.collect()), json!({"unasked": count})),
        "ruleset": object(json!({
            "name": text("The first part of its rules' ids."),
            "version": text("As its `ruleset.toml` states it."),
            "sha256": text("The hash of its files."),
        }), json!({})),
        "diagnostic": object(
            json!({"message": text("What is wrong.")}),
            json!({"help": text("The cure."), "location": reference("location")}),
        ),
        "location": object(json!({
            "file": text("The file, as it was named."),
            "line": typed("integer", "The line or row, from 1."),
            "column": typed("integer", "The character or cell, from 1."),
        }), json!({
            "sheet": text("The sheet of a workbook."),
            "cell": text("A cell's address, such as `B7`."),
            "page": typed("integer", "The page or layout of a PDF, DWG or DXF file, from 1."),
            "x": typed("number", "The place on that page: millimetres from a PDF's left edge, or a drawing's own units."),
            "y": typed("number", "The same, upwards."),
        })),
        "quantity": object(json!({
            "value": typed("number", "The number, in `unit`."),
            "unit": text("It is empty for a plain number."),
            "si": typed("number", "The number in SI units, with kelvins and radians."),
        }), json!({})),
        "value": {"anyOf": [
            reference("quantity"),
            {"type": ["string", "boolean"]},
            list(reference("value")),
        ]},
    });
    document("The report of drawcheck check", root, definitions)
}

/// Further keys are allowed, since a later release may add some.
fn object(always: Value, sometimes: Value) -> Value {
    let [always, sometimes] = [always, sometimes].map(|keys| match keys {
        Value::Object(keys) => keys,
        _ => Map::new(),
    });
    let required: Vec<String> = always.keys().cloned().collect();
    let properties: Map<_, _> = always.into_iter().chain(sometimes).collect();
    json!({"type": "object", "properties": properties, "required": required})
}

fn all_required(always: Value) -> Value {
    object(always, json!({}))
}

fn texts(description: &str) -> Value {
    described(list(json!({"type": "string"})), description)
}

fn drawing() -> Value {
    let unread = json!({
        "text": text("The callout as it is drawn."),
        "reason": text("Why it cannot be read."),
        "location": reference("location"),
    });
    let always = json!({
        "file": text("The file, as it was named."),
        "status": reference("status"),
        "summary": reference("summary"),
        "unread": list(object(unread, json!({}))),
        "warnings": described(
            list(reference("diagnostic")),
            "What was assumed in reading, and the waivers and inputs that have no effect.",
        ),
        "features": list(reference("feature")),
    });
    let optional = json!({
        "title": text("The drawing's title."),
        "unasked": described(
            list(reference("diagnostic")),
            "The features to which no rule applies.",
        ),
        "project": all_required(json!({
            "file": text("The project file that the drawing was checked under."),
            "rules_off": texts("The rules that it turns off."),
            "severities": described(
                map(json!({"enum": [Severity::Error, Severity::Warning]})),
                "The rules that it gives another severity.",
            ),
            "defaults": texts("The inputs that the drawing takes from it."),
        })),
        "not_checked": list(all_required(json!({
            "id": text("The id of the `unchecked` declaration, such as `fits/press-fit-load`."),
            "message": text("What is not checked, and why, in words."),
            "needs": text("What the check lacks."),
            "features": list(all_required(json!({
                "name": text("The feature's name."),
                "location": reference("location"),
            }))),
        }))),
    });
    object(always, optional)
}

fn feature() -> Value {
    let always = json!({
        "name": text("It is unique in the drawing."),
        "kind": text("The name of its kind."),
        "location": reference("location"),
        "values": described(map(reference("value")), "Every input and `let` that has a value."),
        "checks": list(reference("check")),
    });
    object(always, json!({}))
}

fn check() -> Value {
    let quantity = |description| described(reference("quantity"), description);
    let samples = || typed("integer", "The number of samples.");
    let seed = || typed("integer", "The seed of the random numbers.");
    let interval =
        all_required(json!({"low": reference("quantity"), "high": reference("quantity")}));
    let sometimes = json!({
        "actual": quantity("The value that is held against the limit."),
        "limit": quantity("The limit that is broken, or else the nearest one."),
        "margin": quantity("How far the value is inside the limit. It is negative beyond it."),
        "cite": text("The rule's source."),
        "missing": texts("The inputs and table cells that are needed."),
        "fix": fix(),
        "advice": text("What the ruleset advises."),
        "waiver": waiver(),
        "also": texts("The other features that fail a rule which is reported once."),
        "at_fault": list(object(
            json!({"name": text("A feature or an item that a loop over a kind objects to.")}),
            json!({"location": reference("location")}),
        )),
        "conflict": all_required(json!({
            "input": text("The input that has no passing value."),
            "rules": texts("The rules that leave it none."),
        })),
        "caveats": list(all_required(json!({
            "standing": reference("standing"),
            "subject": text("The formula, default, table or rule."),
            "reason": text("Why it has this standing."),
        }))),
        "overrides": list(all_required(json!({
            "target": text("What is replaced."),
            "by": text("The ruleset that replaces it."),
            "reason": text("Why."),
        }))),
        "point": described(
            map(reference("quantity")),
            "The value at which each range or distribution is shown.",
        ),
        "simulation": object(
            json!({"samples": samples(), "seed": seed()}),
            json!({"interval": described(interval, "The 95 % interval of the simulated value.")}),
        ),
        "share": all_required(json!({
            "failing": typed("number", "The share of parts that fail, from 0 to 1."),
            "low": typed("number", "The lower end of its 95 % interval."),
            "high": typed("number", "The upper end of its 95 % interval."),
            "samples": samples(),
            "seed": seed(),
        })),
    });
    object(required_of_check(), sometimes)
}

fn required_of_check() -> Value {
    json!({
        "rule": text("The rule's id, such as `fits/shaft-roughness`."),
        "title": text("What the rule demands."),
        "verdict": {"enum": Verdict::VARIANTS},
        "severity": {"enum": [Severity::Error, Severity::Warning]},
        "message": text("The outcome in words."),
        "standing": described(
            reference("standing"),
            "The weakest standing that the verdict rests on.",
        ),
        "location": reference("location"),
    })
}

fn fix() -> Value {
    object(
        json!({
            "input": text("The input to change, such as `seat.ra`."),
            "value": reference("value"),
            "text": text("The change in words."),
        }),
        json!({"governed_by": text("The rule that sets the value, where several bound it.")}),
    )
}

fn waiver() -> Value {
    object(
        json!({"reason": text("Why the failure is accepted.")}),
        json!({
            "by": text("Who accepts it."),
            "until": text("The last day on which it is in force."),
        }),
    )
}
