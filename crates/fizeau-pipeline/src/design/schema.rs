//! The JSON Schema of a design file, which is also the list of its keys.

use fizeau_core::{Kind, MAX_PUPILS};
use serde_json::{Value, json};

use crate::Registry;
use crate::run::block_schema;

fn skeleton() -> Value {
    let length =
        |description: &str| json!({ "description": description, "type": ["number", "string"], "minimum": 0 });
    let text = |description: &str| json!({ "description": description, "type": "string" });
    let table = |properties: Value| json!({ "type": "object", "additionalProperties": false, "properties": properties });
    let coordinate = json!({ "type": ["number", "string"] });
    let mut disk = table(json!({ "x": coordinate, "y": coordinate, "radius": length("The radius.") }));
    disk["required"] = json!(["x", "y", "radius"]);
    table(json!({
        "format": { "description": "The version of the design file.", "const": super::DESIGN_FORMAT },
        "pipeline": text("The stages, as in \"prime-grid → move → minimize-area\"."),
        "stage": { "description": "The stages as tables, in place of `pipeline`.", "$ref": "#/definitions/stages" },
        "seed": { "description": "The seed of every random choice.", "type": "integer", "minimum": 0, "default": 0 },
        "oracle": text("The oracle that the stages use."),
        "tolerance": {
            "description": "The share of the objective's radius by which α* may exceed 0.",
            "type": "number", "minimum": 1e-11, "maximum": 1e-3, "default": 1e-9,
        },
        "objective": table(json!({
            "radius": length("The longest baseline to cover: metres, or text such as \"2000 cm\"."),
            "angular_resolution": length("The objective as an angle: radians, or text such as \"5 mas\"."),
            "ground_resolution": length("The objective as a length at `distance`."),
            "wavelength": length("The wavelength, such as \"500 nm\"."),
            "distance": length("The distance to the scene."),
        })),
        "pupils": table(json!({
            "radius": length("The radius of new pupils."),
            "diameter": length("Their diameter, in place of `radius`."),
            "count": { "description": "Their number.", "type": "integer", "minimum": 1, "maximum": MAX_PUPILS },
            "layout": {
                "description": "The layout to start from: a file, relative to this one, or a list.",
                "type": ["string", "array"], "items": disk,
            },
            "columns": text("The columns of the layout's file, such as \"x,y,diameter\"."),
            "unit": text("The unit of the layout's file."),
            "frame": text("The frame of the layout's file: local, xyz or utm."),
            "decimal": text("The decimal mark of the layout's file: point or comma."),
        })),
        "constraints": table(json!({
            "min_radius": length("The least radius of a pupil."),
            "max_radius": length("The greatest radius of a pupil."),
            "min_gap": length("The least distance from edge to edge."),
            "allow_overlap": { "description": "Lets pupils overlap.", "type": "boolean", "default": false },
            "envelope_radius": length("Every pupil lies within this circle about the origin."),
            "keep_out": { "description": "Disks that no pupil may enter.", "type": "array", "items": disk },
            "min_mtf": { "description": "The least MTF over the objective.", "type": "number", "minimum": 0, "exclusiveMaximum": 1 },
        })),
    }))
}

/// The keys of a section, or of the top level for `""`.
pub fn keys_of(section: &str) -> Vec<String> {
    let schema = skeleton();
    let table = if section.is_empty() { &schema } else { &schema["properties"][section] };
    table["properties"].as_object().into_iter().flat_map(|keys| keys.keys().cloned()).collect()
}

/// A JSON Schema (draft 7) for design files that use the stages of `registry`.
pub fn design_schema(registry: &Registry) -> Value {
    let stages = registry.definitions().filter(|(definition, _)| definition.kind() != Kind::CoverageOracle);
    let stages = stages.map(|(definition, _)| (definition.name(), definition.schema().clone()));
    let blocks = crate::registry::BLOCKS.map(|name| {
        let mut schema = block_schema(name);
        schema["properties"]["pipeline"] = json!({ "type": "string" });
        schema["properties"]["stage"] = json!({ "$ref": "#/definitions/stages" });
        (name, schema)
    });
    let tables = stages.chain(blocks).map(|(name, schema)| {
        let mut properties = json!({ "type": { "const": name, "description": schema["description"].as_str().unwrap_or(name) } });
        for (key, property) in schema["properties"].as_object().into_iter().flatten() {
            // A reference into the stage's own schema would dangle here.
            let refers = property.to_string().contains("#/$defs/");
            properties[key] = if refers { json!({}) } else { property.clone() };
            if property["x-unit"] == "m" {
                properties[key]["type"] = json!(["number", "string"]);
            }
        }
        json!({ "type": "object", "additionalProperties": false, "required": ["type"], "properties": properties })
    });
    let mut schema = skeleton();
    schema["$schema"] = "http://json-schema.org/draft-07/schema#".into();
    schema["title"] = "Fizeau design".into();
    schema["definitions"] =
        json!({ "stages": { "type": "array", "items": { "oneOf": tables.collect::<Value>() } } });
    schema
}
