//! JSON Schemas, in draft 7, which editors support most widely.

mod report;
mod spec;

use serde_json::{Value, json};

pub(crate) use self::report::report;
pub(crate) use self::spec::spec;

fn document(title: &str, mut root: Value, definitions: Value) -> Value {
    root["$schema"] = json!("http://json-schema.org/draft-07/schema#");
    root["title"] = json!(title);
    root["definitions"] = definitions;
    root
}

fn reference(name: &str) -> Value {
    let name = percent_encoding::utf8_percent_encode(name, ESCAPED);
    json!({"$ref": format!("#/definitions/{name}")})
}

/// A kind's name may be in any script, and a reference is a URI.
const ESCAPED: &percent_encoding::AsciiSet =
    &percent_encoding::NON_ALPHANUMERIC.remove(b'_').remove(b'.');

fn described(schema: Value, description: &str) -> Value {
    // Draft 7 ignores whatever stands beside a reference.
    let mut schema = if schema.get("$ref").is_some() {
        json!({"allOf": [schema]})
    } else {
        schema
    };
    schema["description"] = json!(description);
    schema
}

fn typed(ty: &str, description: &str) -> Value {
    json!({"type": ty, "description": description})
}

fn text(description: &str) -> Value {
    typed("string", description)
}

fn list(item: Value) -> Value {
    json!({"type": "array", "items": item})
}

/// An object whose keys are the user's.
fn map(value: Value) -> Value {
    json!({"type": "object", "additionalProperties": value})
}
