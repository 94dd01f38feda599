//! The `stages` command.

use fizeau_core::Result;
use fizeau_pipeline::{Registry, parameters};
use serde_json::{Value, json};

use super::terminal::print;

pub fn list(registry: &Registry, name: Option<&str>, as_json: bool) -> Result<()> {
    name.map(|name| registry.definition(name)).transpose()?;
    let mut chosen: Vec<_> = registry
        .definitions()
        .filter(|(definition, _)| name.is_none_or(|name| name == definition.name()))
        .collect();
    chosen.sort_by_key(|(definition, _)| definition.kind());
    if as_json {
        let entries = chosen.iter().map(|(definition, plugin)| {
            json!({ "name": definition.name(), "kind": definition.kind().to_string(), "plugin": plugin, "parameters": definition.schema() })
        });
        return print(&format!("{:#}", entries.collect::<Value>()));
    }
    let paragraphs = chosen.iter().map(|(definition, plugin)| {
        let origin = plugin
            .map(|plugin| format!(", from plugin {} {}", plugin.name, plugin.version))
            .unwrap_or_default();
        let description = definition.schema()["description"].as_str().unwrap_or_default().replace('\n', " ");
        let mut lines = vec![
            format!("{} ({}{origin})", definition.name(), definition.kind()),
            format!("  {description}"),
        ];
        for parameter in parameters(definition.schema()) {
            let default = match parameter.default.as_str() {
                "" => String::new(),
                "required" => " (required)".into(),
                value => format!(" = {value}"),
            };
            lines.push(format!("    {}{default}: {}", parameter.name, parameter.values));
            lines.extend(
                (!parameter.description.is_empty()).then(|| format!("        {}", parameter.description)),
            );
        }
        lines.join("\n")
    });
    print(&paragraphs.collect::<Vec<_>>().join("\n\n"))
}
