//! Reads the files of pupils that a layer names: the sites, the fixed pupils and the layout.

use std::path::{Path, PathBuf};

use fizeau_core::settings::Form;
use fizeau_core::{Error, Layout, Pupil, Result, Site};
use fizeau_formats::{LayoutReader, Reading, is_about_ignored_heights, locate_on_grid};

use super::declaration::{Design, describes_a_table};
use super::layer::{Entry, Given, Layer, set};

/// What the files hold.
#[derive(Default)]
pub struct Files {
    sites: Option<Layout>,
    fixed: Option<Layout>,
    pub layout: Option<Layout>,
    /// The layout's file, and its text if that is JSON.
    pub path: Option<PathBuf>,
    pub json: Option<String>,
    site: Site,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

impl Layer {
    /// Reads them. Those in an Earth-centred frame all get the origin of the first.
    pub(super) fn files(&self, beneath: &Design) -> Result<Files> {
        let is_read = |entry: &&Entry| matches!(entry.given, Given::File(_) | Given::Centres(_));
        let named = |name: &str| self.0.iter().filter(is_read).find(|entry| entry.setting.name == name);
        let entries: Vec<_> = ["sites", "fixed", "layout"].into_iter().filter_map(named).collect();
        let (hints, mut plain, mut files) = (self.hints(beneath), LayoutReader::default(), Files::default());
        let limits = &beneath.problem.constraints;
        plain.keeps_origin = limits.sites.is_some() || limits.fixed.is_some();
        (plain.pupil_radius, plain.site) = (hints.pupil_radius, hints.site);
        let mut described = plain.clone();
        for Entry { setting, given, place } in self.0.iter().filter(|entry| describes_a_table(entry.setting))
        {
            if entries.is_empty() && !self.gives("layout") {
                return Err(
                    place.error("this describes a layout's file; give the layout beside it, or remove it")
                );
            }
            if let Given::Value(value) = given {
                set(&mut described, setting, value).map_err(|error| place.locate(error))?;
            }
        }
        let mut origin = None;
        for Entry { setting, given, place } in &entries {
            let path = if let Given::File(path) = given { Some(path) } else { None };
            // Beside a table, the flags that describe it are not meant for a result file.
            let is_result = entries.len() > 1
                && path.is_some_and(|path| path.extension().is_some_and(|end| end == "json"));
            let mut reader = if is_result { plain.clone() } else { described.clone() };
            (reader.origin, reader.needs_no_size) = (origin, setting.form == Form::Sites);
            let reading = read(&reader, given)
                .map_err(|error| if place.bare_name().is_some() { error } else { place.locate(error) })?;
            origin = origin.or(reading.origin);
            files.take(setting.name, reading, path.map(PathBuf::as_path));
        }
        Ok(files)
    }
}

fn read(reader: &LayoutReader, given: &Given) -> Result<Reading> {
    let centres = match given {
        Given::File(path) => return reader.read(path),
        Given::Centres(centres) => &centres[..],
        _ => &[],
    };
    let fault = format!(
        "the pupils have the shape ({}, 2); give rows of x, y and radius, or a pupil_radius",
        centres.len()
    );
    let radius = reader.pupil_radius.ok_or_else(|| Error::input(fault))?;
    Ok(Layout::new(centres.iter().map(|&centre| Pupil::at(centre, radius)).collect())?.into())
}

impl Files {
    fn take(&mut self, name: &str, reading: Reading, path: Option<&Path>) {
        let own = |remark: String| if name == "layout" { remark } else { format!("{name}: {remark}") };
        self.notes.extend(reading.notes.into_iter().map(own));
        self.warnings.extend(reading.warnings.into_iter().map(own));
        self.site.complete(reading.site);
        match name {
            "sites" => self.sites = Some(reading.layout),
            "fixed" => self.fixed = Some(reading.layout),
            _ => {
                (self.layout, self.path, self.json) =
                    (Some(reading.layout), path.map(Path::to_owned), reading.json)
            }
        }
    }

    /// Lays the pupils and what is known of their site over `design`, and gives the warnings.
    pub fn apply(mut self, design: &mut Design) -> Result<Vec<String>> {
        if self.layout.is_some() {
            (design.layout, design.layout_file) = (self.layout, self.path);
        }
        design.notes.extend(self.notes);
        let (site, limits) = (&mut design.problem.site, &mut design.problem.constraints);
        (limits.sites, limits.fixed) =
            (self.sites.or(limits.sites.take()), self.fixed.or(limits.fixed.take()));
        site.complete(self.site);
        limits
            .sites
            .iter()
            .chain(&limits.fixed)
            .chain(&design.layout)
            .for_each(|layout| locate_on_grid(site, layout));
        design.layout =
            design.layout.take().map(|layout| limits.surveyed(layout, None, false)).transpose()?;
        if design.problem.observation.hour_angles.is_some() {
            for remarks in [&mut self.warnings, &mut design.notes] {
                remarks.retain(|remark| !is_about_ignored_heights(remark));
            }
        }
        Ok(self.warnings)
    }
}
