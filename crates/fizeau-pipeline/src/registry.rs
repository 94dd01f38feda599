//! Built-ins and plugins, by name.

use std::path::Path;

use fizeau_core::{Error, Result};
use fizeau_formats::excerpt;
use fizeau_plugin::Definition;

use crate::blocks::BLOCKS;
use crate::identity::PluginInfo;
use crate::place::unknown;
use crate::plugin;

/// The built-ins that the first release did not have.
const LATER_BUILTINS: [&str; 3] = ["round", "bent-arms", "two-scale"];

#[derive(Clone)]
pub(crate) struct Entry {
    pub definition: Definition,
    pub plugin: Option<PluginInfo>,
    /// Whether it came through [`Registry::add`].
    pub is_added: bool,
}

/// The stages and oracles that a pipeline can name. The default holds the built-ins.
///
/// ```
/// # use {fizeau_core::*, fizeau_pipeline::*};
/// let registry = Registry::default();
/// assert_eq!(registry.definition("interval")?.kind(), Kind::CoverageOracle);
/// assert!(registry.definitions().any(|(stage, plugin)| stage.name() == "move" && plugin.is_none()));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct Registry {
    entries: Vec<Entry>,
}

impl Default for Registry {
    fn default() -> Self {
        let entries = fizeau_stages::builtins().into_iter().map(|builtin| {
            let definition = Definition::new(builtin.name, builtin.kind, (builtin.schema)(), move |values| {
                builtin.build(values)
            });
            let definition = match builtin.honours() {
                Some(keys) => definition.honouring(&keys),
                None => definition.keeping_what_held(),
            };
            Entry { definition, plugin: None, is_added: false }
        });
        Self { entries: entries.collect() }
    }
}

impl Registry {
    /// Adds a stage of your own. Its name must be new.
    ///
    /// ```
    /// # use {fizeau_pipeline::*, fizeau_plugin::Definition, fizeau_stages::Interval};
    /// # let mut registry = Registry::default();
    /// let mine = Definition::coverage_oracle::<Interval>("mine").with_version("2");
    /// assert!(registry.add(mine.clone().honouring(&["no_such_key"])).is_err());
    /// registry.add(mine.clone().honouring(&["min_gap"]))?;
    /// assert!(registry.add(mine).is_err());
    /// # Ok::<(), fizeau_core::Error>(())
    /// ```
    pub fn add(&mut self, definition: Definition) -> Result<()> {
        let known = Definition::known_keys();
        if let Some(key) =
            definition.honours().into_iter().flatten().find(|key| known.clone().all(|name| name != *key))
        {
            return Err(Error::input(format!(
                "`{}` honours an {}",
                definition.name(),
                unknown("constraint", key, known)
            )));
        }
        self.insert(Entry { definition, plugin: None, is_added: true })
    }

    /// Loads a plugin, which runs its code. Loading the same plugin again does nothing.
    ///
    /// ```
    /// # use fizeau_pipeline::*;
    /// let error = Registry::default().load_plugin("missing/libmine.so").unwrap_err();
    /// assert!(error.to_string().starts_with("plugin missing/libmine.so: "));
    /// ```
    pub fn load_plugin(&mut self, path: impl AsRef<Path>) -> Result<PluginInfo> {
        let path = path.as_ref();
        let mut load = || {
            let (info, definitions) = plugin::load(path)?;
            if self.entries.iter().all(|entry| entry.plugin.as_ref() != Some(&info)) {
                // A clash leaves none of the plugin behind.
                let mut grown = self.clone();
                for definition in definitions {
                    let added =
                        grown.insert(Entry { definition, plugin: Some(info.clone()), is_added: false });
                    added.map_err(|error| error.at(format_args!("`{}`", info.name)))?;
                }
                *self = grown;
            }
            Ok(info)
        };
        load().map_err(|error: Error| error.at(format_args!("plugin {}", path.display())))
    }

    /// Loads every shared library in the folders that `FIZEAU_PLUGIN_PATH` lists.
    ///
    /// ```
    /// # use fizeau_pipeline::*;
    /// # unsafe { std::env::set_var("FIZEAU_PLUGIN_PATH", "missing") };
    /// // With FIZEAU_PLUGIN_PATH=missing
    /// let error = Registry::default().load_plugin_path().unwrap_err();
    /// assert!(error.to_string().starts_with("FIZEAU_PLUGIN_PATH: cannot read missing"));
    /// ```
    pub fn load_plugin_path(&mut self) -> Result<()> {
        let folders = std::env::var_os("FIZEAU_PLUGIN_PATH").unwrap_or_default();
        // An empty entry must not mean the current folder, where somebody else's design may lie.
        for folder in std::env::split_paths(&folders).filter(|folder| !folder.as_os_str().is_empty()) {
            let listing = std::fs::read_dir(&folder).map_err(|error| {
                Error::input(format!(
                    "FIZEAU_PLUGIN_PATH: cannot read {}: {error}; mend the variable",
                    folder.display()
                ))
            })?;
            let mut files: Vec<_> = listing.flatten().map(|file| file.path()).collect();
            files.retain(|file| {
                file.extension().is_some_and(|extension| extension == std::env::consts::DLL_EXTENSION)
            });
            files.sort();
            for file in files {
                self.load_plugin(file)?;
            }
        }
        Ok(())
    }

    /// Every stage and oracle, with the plugin that it comes from.
    pub fn definitions(&self) -> impl Iterator<Item = (&Definition, Option<&PluginInfo>)> {
        self.entries.iter().map(|entry| (&entry.definition, entry.plugin.as_ref()))
    }

    /// The definition of `name`, or an error with the nearest name.
    pub fn definition(&self, name: &str) -> Result<&Definition> {
        Ok(&self.entry(name)?.definition)
    }

    pub(crate) fn entry(&self, name: &str) -> Result<&Entry> {
        self.entries.iter().find(|entry| entry.definition.name() == name).ok_or_else(|| {
            let known = self.entries.iter().map(|entry| entry.definition.name()).chain(BLOCKS);
            let fault = unknown("stage", name, known);
            Error::input(format!("{fault} (a plugin's stage needs --plugin)"))
        })
    }

    fn insert(&mut self, entry: Entry) -> Result<()> {
        let name = entry.definition.name();
        let is_plain = name.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || "-_".contains(c));
        if !is_plain || !name.starts_with(char::is_alphabetic) || name.ends_with('-') || name.len() > 60 {
            return Err(Error::input(format!(
                "`{}` cannot be a stage's name; use up to 60 lower-case letters, digits and hyphens",
                excerpt(name)
            )));
        }
        // Code that was written before a built-in existed may have taken its name, and keeps it.
        self.entries.retain(|old| {
            old.definition.name() != name
                || old.plugin.is_some()
                || old.is_added
                || !LATER_BUILTINS.contains(&name)
        });
        let holder = self.entries.iter().find(|old| old.definition.name() == name);
        if holder.is_some() || BLOCKS.contains(&name) {
            let owner = holder
                .and_then(|old| old.plugin.as_ref())
                .map_or("Fizeau".into(), |old| format!("plugin `{}`", old.name));
            return Err(Error::input(format!(
                "the name `{name}` is already taken by {owner}; rename it, or load only one"
            )));
        }
        self.entries.push(entry);
        Ok(())
    }
}
