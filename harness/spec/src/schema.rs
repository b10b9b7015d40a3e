//! The JSON Schema of a spec, for editors.

use lcdproof_bus::Interface;
use lcdproof_chips::{CONTROLLERS, Field, Form, rule::EXEC_TIME};
use schemars::{Schema, SchemaGenerator, generate::SchemaSettings, json_schema};
use serde_json::{Map, Value, json};

use crate::format::{Operand, SpecFile, TimeSpec};

pub(crate) const DURATION: &str = "[0-9.]+ *(ps|ns|us|µs|μs|ms|s)";

/// Gives a schema to a type whose `Deserialize` is not derived.
macro_rules! schema_is {
    ($type:ident, |$generator:ident| $json:tt) => {
        impl schemars::JsonSchema for $type {
            fn schema_name() -> std::borrow::Cow<'static, str> {
                stringify!($type).into()
            }

            fn json_schema($generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
                schemars::json_schema!($json)
            }
        }
    };
    ($type:ident, $json:tt) => {
        $crate::schema::schema_is!($type, |_generator| $json);
    };
}
pub(crate) use schema_is;

/// Stands for a way of scanning a glass in a schema.
pub(crate) enum ScanName {}

schema_is!(ScanName, { "enum": ["single", "dual"] });

/// Stands for a time in a schema.
pub(crate) enum Duration {}

schema_is!(Duration, { "description": "A time such as 40ns, 72us or 1.6ms", "type": "string", "pattern": format!("^{DURATION}$") });

pub(crate) fn interfaces(_: &mut SchemaGenerator) -> Schema {
    json_schema!({ "type": "array", "items": { "enum": Interface::ALL } })
}

pub(crate) fn timings(generator: &mut SchemaGenerator) -> Value {
    let names = CONTROLLERS
        .iter()
        .flat_map(|controller| controller.limits())
        .map(|(name, _)| name)
        .chain([EXEC_TIME.name]);
    closed_object(
        names.map(|name| (name.to_owned(), generator.subschema_for::<TimeSpec>().into())).collect(),
    )
}

fn closed_object(properties: Map<String, Value>) -> Value {
    json!({ "type": "object", "properties": properties, "additionalProperties": false })
}

fn field(field: &Field, operand: &Schema) -> Value {
    match field.choices {
        [] => {
            json!({ "allOf": [operand], "minimum": field.range.start(), "maximum": field.range.end() })
        }
        choices => json!({ "enum": choices.iter().map(|(name, _)| name).collect::<Vec<_>>() }),
    }
}

/// The ways to write a named instruction.
fn spellings(form: &Form, operand: &Schema) -> Vec<Value> {
    let mut values = vec![closed_object(
        form.fields.iter().map(|each| (each.name.to_owned(), field(each, operand))).collect(),
    )];
    if let [only] = form.fields {
        values.push(field(only, operand));
    }
    let mut step =
        closed_object(Map::from_iter([(form.name.to_owned(), json!({ "anyOf": values }))]));
    step["required"] = json!([form.name]);
    let bare = form
        .fields
        .iter()
        .all(|field| field.default.is_some())
        .then(|| json!({ "const": form.name }));
    bare.into_iter().chain([step]).collect()
}

/// The schema of a spec file, as JSON Schema draft 7.
pub fn schema() -> Value {
    let mut generator = SchemaSettings::draft07().into_generator();
    let operand = generator.subschema_for::<Operand>();
    let mut schema = generator.into_root_schema_for::<SpecFile>().to_value();
    schema["title"] = json!("lcdproof spec");
    schema["properties"]["format"] = json!({ "const": 1 });
    schema["properties"]["controller"] =
        json!({ "enum": CONTROLLERS.map(|controller| controller.name) });
    schema["required"] = json!(["format", "controller"]);

    let mut steps = schema["definitions"]["Step"]["oneOf"].as_array().cloned().unwrap_or_default();
    steps.extend(
        CONTROLLERS
            .iter()
            .flat_map(|controller| controller.instructions)
            .flat_map(|form| spellings(form, &operand)),
    );
    schema["definitions"]["Step"] = json!({ "anyOf": steps });
    schema
}
