//! A search shared out between machines, and put together again.

use std::path::Path;

use fizeau_core::{Error, Result};
use fizeau_formats::{MEBIBYTE, RESULT_FORMAT, parse_json, read_text};
use fizeau_stages::{Shard, Tally};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::plan::fan_outs;
use super::{Progress, Runner, Session};
use crate::Design;

/// One machine's share of a search.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ShardFile {
    format: u64,
    /// Of the design, the plugins and the version.
    fingerprint: String,
    shard: Shard,
    tally: Tally,
    design: Value,
}

impl ShardFile {
    /// Reads one.
    pub fn read(path: &Path) -> Result<Self> {
        let document =
            parse_json(&read_text(path, 256 * MEBIBYTE)?).map_err(|error| error.at(path.display()))?;
        serde_json::from_value(document).map_err(|error| {
            Error::input(format!(
                "{}: it is not a shard ({error}); give the files of `fizeau run --shard`",
                path.display()
            ))
        })
    }

    /// The design that it is a share of.
    pub fn design(&self) -> Result<Design> {
        Design::from_json(&self.design, "the shard's design")
    }

    /// Whether it ran all of its starts.
    pub fn is_finished(&self) -> bool {
        self.tally.is_finished
    }
}

#[doc(hidden)]
impl Runner<'_> {
    /// For each search that can be shared out, its starts; `None` where it runs by the clock.
    pub fn fan_outs(&self, design: &Design) -> Result<Vec<Option<u64>>> {
        Ok(fan_outs(&Session::new(self, design)?.plan.steps))
    }

    /// Runs a share of the first search after those that are `known`.
    pub fn run_shard(&self, design: &Design, known: Progress, shard: Shard) -> Result<ShardFile> {
        let session = Session::new(self, design)?;
        if fan_outs(&session.plan.steps).len() <= known.0.len() {
            return Err(Error::input("the pipeline has no `search` or `best-of` to share out; drop --shard"));
        }
        let ledger = session.ledger(known, Some(shard));
        let (_, ending) = super::on_threads(self.threads, || Ok(session.flow(&ledger)))?;
        let tally = match ledger.take_share() {
            Some(tally) => tally,
            None => ending.map(|()| Tally::default())?,
        };
        if tally.is_finished {
            ledger.close();
        }
        Ok(ShardFile {
            format: RESULT_FORMAT,
            fingerprint: session.fingerprint(),
            shard,
            tally,
            design: session.record,
        })
    }

    /// Adds to `known` the search of which `shards`, each with a name, are all the shares.
    pub fn merge(
        &self,
        design: &Design,
        mut known: Progress,
        shards: Vec<(String, ShardFile)>,
    ) -> Result<Progress> {
        let fingerprint = Session::new(self, design)?.fingerprint();
        let (first, count) =
            shards.first().map_or((String::new(), 1), |(name, file)| (name.clone(), file.shard.count));
        let mut holders = std::collections::BTreeMap::new();
        let mut whole = Tally { is_finished: true, ..Tally::default() };
        for (name, file) in shards {
            let number = file.shard.index.saturating_add(1);
            let fault = if file.fingerprint != fingerprint || file.shard.count != count || number > count {
                format!(
                    "it is foreign: its design, seed, plugins, version or number of shards differs from {first}'s or from this run's; leave it out"
                )
            } else if let Some(other) = holders.insert(number, name.clone()) {
                format!("it repeats shard {number}/{count}, which is {other}; leave it out")
            } else if !file.tally.is_finished {
                format!("it was interrupted; run --shard {number}/{count} again")
            } else {
                whole.done = whole.done.saturating_add(file.tally.done);
                whole.seconds = whole.seconds.max(file.tally.seconds);
                if let Some(best) = file.tally.best {
                    whole.offer(best);
                }
                continue;
            };
            return Err(Error::input(fault).at(name));
        }
        let missing: Vec<_> = (1..=count)
            .filter(|number| !holders.contains_key(number))
            .take(20)
            .map(|number| format!("{number}/{count}"))
            .collect();
        if !missing.is_empty() {
            return Err(Error::input(format!(
                "shards are missing: {}; run them with --shard",
                missing.join(", ")
            )));
        }
        known.0.push(whole);
        Ok(known)
    }
}
