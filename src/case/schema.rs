//! The JSON Schema of case files, made from the tables that the reader follows.

use serde_json::{Map, Value, json};

use super::reader::{Form, Key, Tag};

/// A schema that lets editors complete and check cases.
pub(crate) fn schema() -> Value {
    let mut schema = json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "A machstem case",
        "allowComments": true,
        "allowTrailingCommas": true,
    });
    merge(&mut schema, object(super::read::KEYS));
    schema["oneOf"] = json!([{ "required": ["time"] }, { "required": ["march"] }]);
    schema
}

fn merge(schema: &mut Value, more: Value) {
    if let (Value::Object(schema), Value::Object(more)) = (schema, more) {
        schema.extend(more);
    }
}

fn of_form(form: Form) -> Value {
    match form {
        Form::Real => json!({ "type": ["number", "string"] }),
        Form::Count => json!({ "type": ["integer", "string"] }),
        Form::Flag => json!({ "type": "boolean" }),
        Form::Text => json!({ "type": "string" }),
        Form::Choice(names) => json!({ "enum": names() }),
        Form::List(item) => json!({ "type": "array", "items": of_form(*item) }),
        Form::Map(value) => json!({ "type": "object", "additionalProperties": of_form(*value) }),
        Form::Object(keys) => object(keys),
        Form::Assembled(keys) => object(&keys()),
        Form::Tagged(tags) => tagged(&tags()),
        Form::Either(forms) => any_of(forms.iter().copied().map(of_form).collect()),
    }
}

fn any_of(mut schemas: Vec<Value>) -> Value {
    let mut seen = std::collections::HashSet::new();
    schemas.retain(|schema| seen.insert(schema.to_string()));
    if schemas.len() == 1 { schemas.remove(0) } else { json!({ "anyOf": schemas }) }
}

fn object(keys: &[Key]) -> Value {
    let mut properties = Map::new();
    for key in keys {
        properties.entry(key.name).or_insert_with(|| {
            let namesakes = keys.iter().filter(|other| other.name == key.name);
            let mut abouts: Vec<&str> = Vec::new();
            for about in namesakes.clone().map(|key| key.about) {
                abouts.extend((!abouts.contains(&about)).then_some(about));
            }
            let mut schema = json!({ "description": abouts.join("\nIn another model: ") });
            merge(&mut schema, any_of(namesakes.map(|key| of_form(key.form)).collect()));
            schema
        });
    }
    let required: Vec<_> = keys.iter().filter(|key| key.required).map(|key| key.name).collect();
    json!({
        "type": "object",
        "properties": properties,
        "required": required,
        "additionalProperties": false,
    })
}

fn tagged(tags: &[Tag]) -> Value {
    let as_object = |tag: &Tag| {
        let keys = [&[Key::required("type", Form::Text, tag.about)], &tag.keys[..]].concat();
        let mut schema = object(&keys);
        schema["properties"]["type"]["const"] = tag.name.into();
        schema
    };
    let needs_no_keys = |tag: &&Tag| tag.keys.iter().all(|key| !key.required);
    let as_name = |tag: &Tag| json!({ "const": tag.name, "description": tag.about });
    any_of(
        tags.iter().filter(needs_no_keys).map(as_name).chain(tags.iter().map(as_object)).collect(),
    )
}
