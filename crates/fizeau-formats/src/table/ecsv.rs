//! The units of Astropy's ECSV, which stand in comments.

use super::header::Header;

/// There is an entry for each column, in order: `- {name: x, unit: mm}`, on one line or several.
pub fn take_units(header: &mut Header, text: &str) {
    let comments = text.lines().map_while(|line| line.strip_prefix('#')).filter(|_| is_ecsv(text));
    let entries = comments.skip_while(|line| line.trim() != "datatype:").skip(1);
    let mut units = Vec::new();
    for line in entries.take_while(|line| line.starts_with(" -") || line.starts_with("  ")) {
        units.extend(line.starts_with(" - ").then_some(None));
        // What is indented further, or follows `meta`, is not the column's own.
        let own = line.split("meta:").next().filter(|_| !line.starts_with("    "));
        let mut fields = own.unwrap_or_default().split([',', '{', '}']);
        if let (Some(last), Some(unit)) =
            (units.last_mut(), fields.find_map(|field| field.trim().strip_prefix("unit:")))
        {
            *last = Some(unit.trim().trim_matches('\'').to_owned());
        }
    }
    for (column, unit) in header.0.iter_mut().zip(units) {
        column.unit = column.unit.take().or(unit);
    }
}

pub fn is_ecsv(text: &str) -> bool {
    text.starts_with("# %ECSV")
}
