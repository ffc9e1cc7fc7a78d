//! The schema of a spec, from the kinds that the rulesets declare.
//!
//! No input is required: an imported drawing may give it, and a missing one is a verdict.

use serde_json::{Map, Value, json};
use strum::VariantNames;

use super::{described, document, list, map, reference, text, typed};
use crate::base::units::Measure;
use crate::engine::analysis::Verdict;
use crate::engine::drawing::{catalogue_names, known};
use crate::language::compile::{Def, DefRole, Enum, KindId, Library, Type};
use crate::language::syntax::lexeme::one_line;
use crate::report::Naming;

pub(crate) fn spec(library: &Library) -> Value {
    let verdicts = library.rules.values();
    let verdicts = verdicts.map(|rule| {
        let expected = if rule.gives_verdicts() {
            described(reference("verdict"), rule.title())
        } else {
            json!({"enum": Naming::VARIANTS})
        };
        (rule.id.clone(), expected)
    });
    let expect = map(json!({"type": "object", "properties": verdicts.collect::<Map<_, _>>()}));
    let about_expect =
        "What `drawcheck test` expects of each feature: verdicts by rule, and values by name.";
    let mut tables = json!({
        "waiver": one_or_more(reference("waiver")),
        "mark": {"type": "array", "items": mark()},
        "expect": described(expect, about_expect),
        "assert": typed("object", "What `drawcheck test` expects of expressions."),
    });
    let mut definitions =
        json!({"verdict": {"enum": Verdict::VARIANTS}, "waiver": waiver(library)});
    for (name, &kind) in &library.spec_kinds {
        let doc = &library.kinds[kind].doc;
        definitions[format!("kind.{name}")] = table(inputs(library, kind), doc);
        tables[name] = described(map(kind_reference(library, kind)), doc);
    }
    tables[known::DRAWING] = header(library);
    document(
        "A drawcheck spec",
        table(tables, "Each table `[kind.name]` is one feature."),
        definitions,
    )
}

fn table(keys: Value, description: &str) -> Value {
    json!({
        "type": "object",
        "description": description,
        "properties": keys,
        "additionalProperties": false,
    })
}

/// A lone value counts as a list of one.
fn one_or_more(item: Value) -> Value {
    json!({"anyOf": [list(item.clone()), item]})
}

fn kind_reference(library: &Library, kind: KindId) -> Value {
    reference(&format!("kind.{}", library.kinds[kind].name))
}

/// Any text. An editor offers `choices`.
fn suggesting<T: serde::Serialize>(choices: &[T]) -> Value {
    match choices {
        [] => json!({"type": "string"}),
        _ => json!({"anyOf": [{"enum": choices}, {"type": "string"}]}),
    }
}

fn header(library: &Library) -> Value {
    let paths = |description| described(one_or_more(json!({"type": "string"})), description);
    let versions = library
        .listed()
        .map(|(_, it)| (it.name.clone(), text(&it.title)));
    let mut requires = map(json!({"type": "string"}));
    requires["properties"] = versions.collect();
    let sheet = library.spec_kinds.get(known::DRAWING);
    let mut keys = sheet.map_or_else(|| json!({}), |&kind| inputs(library, kind));
    keys["title"] = text("The title that reports show.");
    keys["format"] = json!({"const": 1, "description": "The version of the spec format."});
    keys["rules"] = paths("Further rulesets, by paths relative to this file.");
    keys["import"] =
        paths("Drawings whose features this spec adds to, by paths relative to this file.");
    keys["requires"] = described(
        requires,
        "The versions of rulesets that this spec needs, such as `fits = \"1.0\"`.",
    );
    keys["units"] = described(
        suggesting(&["mm", "in", "cm", "m"]),
        "The unit of callouts that name none.",
    );
    keys["allowed_failures"] = described(
        json!({"type": ["number", "string"]}),
        "The share of parts that may fail where inputs are distributions, such as \"0.1 %\".",
    );
    table(keys, "The drawing as a whole.")
}

fn waiver(library: &Library) -> Value {
    let rules: Vec<&str> = library
        .verdict_rules()
        .map(|rule| rule.id.as_str())
        .collect();
    let not_blank = json!({"type": "string", "pattern": "\\S"});
    let keys = json!({
        "feature": text("The name of the feature."),
        "rule": {"enum": rules, "description": "The rule that it fails."},
        "reason": described(not_blank, "Why the failure is accepted."),
        "by": text("Who accepts it."),
        // JSON has no dates, and editors differ in what they make of TOML's.
        "until": {"description": "The last day on which it is in force, such as 2027-03-31."},
    });
    let mut waiver = table(keys, "A failure that is accepted.");
    waiver["required"] = json!(["feature", "rule", "reason"]);
    waiver
}

fn mark() -> Value {
    let keys = json!({
        "text": text("The mark, as the report lists it."),
        "page": {"type": "integer", "minimum": 1, "description": "The page that it is on."},
        "at": {
            "type": "array",
            "items": {"type": "number"},
            "minItems": 2,
            "maxItems": 2,
            "description": "Its point on the page. Without it, only unread marks are meant.",
        },
        "reads": text("The callout that it is."),
        "on": text("The name of the size that it lies on, or an empty text for none."),
        "reason": text("Why it is no callout."),
    });
    let mut mark = table(
        keys,
        "What a person makes of a mark on an imported drawing.",
    );
    mark["required"] = json!(["text"]);
    mark
}

fn inputs(library: &Library, kind: KindId) -> Value {
    let input = |(_, def): (_, &Def)| {
        let schema = described(value(library, def, &def.ty), &description(library, def));
        (def.name.clone(), schema)
    };
    library.inputs(kind).map(input).collect()
}

fn description(library: &Library, input: &Def) -> String {
    let need = match (&input.formula, &input.role) {
        (Some(default), _) => format!("; the default is `{}`", one_line(default.location().text())),
        (None, DefRole::Input { optional: true }) => "; optional".into(),
        (None, _) => String::new(),
    };
    let chosen = if input.is_chosen { "; chosen" } else { "" };
    format!(
        "{} ({}{need}{chosen})",
        input.doc,
        input.ty.spelled(library)
    )
    .trim_start()
    .to_owned()
}

fn value(library: &Library, input: &Def, ty: &Type) -> Value {
    match *ty {
        Type::Quantity(Measure::NUMBER) => json!({"type": ["number", "string"]}),
        Type::Quantity(_) => {
            let example = format!("1 {}", input.unit_for(1.0).symbol());
            // The pattern finds a number that has lost its unit. `check` judges the unit itself.
            json!({"type": "string", "pattern": "[^-+0-9.,\\s]", "examples": [example]})
        }
        Type::Bool => json!({"type": "boolean"}),
        // A whole note, such as `ISO 2768-mK`, may stand for this choice.
        Type::Enum(id) if input.name == known::GENERAL_TOLERANCE => {
            suggesting(&library.enums[id].variants)
        }
        Type::Enum(id) => choice(&library.enums[id]),
        Type::Feature(kind) if !library.is_callout(kind) => {
            let mut ways = vec![suggesting(&catalogue_names(library, kind))];
            let is_listed = library.spec_kinds.values().any(|&it| it == kind);
            ways.push(if is_listed {
                kind_reference(library, kind)
            } else {
                json!({"type": "object"})
            });
            json!({"anyOf": ways})
        }
        Type::List(ref item) => one_or_more(value(library, input, item)),
        _ => json!({"type": "string"}),
    }
}

/// The choices, and their other spellings: in any letter case, and with spaces or hyphens for `_`.
fn choice(choices: &Enum) -> Value {
    let lenient = |c: char| match c {
        '_' | '-' | ' ' => "[ _-]".to_owned(),
        _ if c.is_alphanumeric() => format!("[{}{}]", c.to_lowercase(), c.to_uppercase()),
        _ => ".".to_owned(),
    };
    let spellings = choices
        .variants
        .iter()
        .map(|it| it.chars().map(lenient).collect());
    let pattern = format!("^({})$", spellings.collect::<Vec<String>>().join("|"));
    json!({"anyOf": [{"enum": choices.variants}, {"type": "string", "pattern": pattern}]})
}
