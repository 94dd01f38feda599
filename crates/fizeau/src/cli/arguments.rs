//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use fizeau_core::{Error, Problem, Result};
use fizeau_formats::{Decimal, Frame, LayoutReader, parse_angle, parse_length};
use fizeau_optics::Sight;
use fizeau_pipeline::Registry;
use fizeau_stages::Shard;

/// Decides whether pupils cover a disk of baselines, and finds the best layout that does.
#[derive(Parser)]
#[command(
    name = "fizeau",
    version,
    after_help = "Lengths are metres, unless they have a unit: 35cm.\n\
                  Exit status: 0 valid, 1 not valid, 2 bad input, 3 a stage or plugin failed, 130 interrupted."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// The number of threads [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    pub threads: Option<usize>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run a design
    Run(Box<Run>),
    /// Measure a layout, and say whether it covers an objective
    Check {
        #[command(flatten)]
        subject: Subject,
        /// Confirm the verdict by interval arithmetic
        #[arg(long)]
        prove: bool,
        #[command(flatten)]
        output: Output,
    },
    /// Write a layout's HTML report
    Report {
        #[command(flatten)]
        subject: Subject,
        /// The page to write
        #[arg(long, value_name = "FILE.html")]
        out: PathBuf,
    },
    /// Write a layout for another tool
    Export {
        #[command(flatten)]
        subject: Subject,
        /// The file to write: .csv, .json, .cfg, .svg, .png, .dxf or .fits
        #[arg(long, value_name = "FILE")]
        out: PathBuf,
        /// The width of an image [default: 1024 for FITS, 2000 for PNG]
        #[arg(long, value_name = "N")]
        pixels: Option<usize>,
        /// The size of a DXF drawing over that of the layout
        #[arg(long)]
        scale: Option<f64>,
    },
    /// List the stages and oracles, with their parameters
    Stages {
        /// Only this one
        name: Option<String>,
        /// Print their JSON Schemas
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        plugins: Plugins,
    },
    /// Start a plugin, or test one
    #[command(subcommand)]
    Plugin(PluginCommand),
    /// Put together the shards of `run --shard`, and finish the run
    Merge {
        /// The shards' files, or their folder
        #[arg(required = true)]
        shards: Vec<PathBuf>,
        #[command(flatten)]
        output: Output,
        #[command(flatten)]
        plugins: Plugins,
    },
    /// Print the JSON Schema of design files, for an editor
    Schema {
        #[command(flatten)]
        plugins: Plugins,
    },
    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Subcommand)]
pub enum PluginCommand {
    /// Make a Rust crate with one stage, a test and a design file
    New {
        /// A new folder, whose name becomes the stage's
        dir: PathBuf,
    },
    /// Run the conformance suite in a child process
    Check {
        /// The shared library [default: the built-ins]
        file: Option<PathBuf>,
        /// The seconds after which a test counts as hung
        #[arg(long, default_value_t = 30, value_parser = clap::value_parser!(u64).range(1..1_000_000))]
        timeout: u64,
        /// Be that child
        #[arg(long, hide = true)]
        child: bool,
    },
    /// Print the C header
    Header,
}

#[derive(Args)]
pub struct Run {
    /// A design file, or a result file to run again
    pub design: Option<PathBuf>,
    /// The stages, as in "prime-grid -> move -> minimize-area"
    #[arg(long)]
    pub pipeline: Option<String>,
    /// The layout to start from
    #[arg(long, value_name = "FILE")]
    pub layout: Option<PathBuf>,
    /// The number of pupils to make
    #[arg(long, value_name = "N")]
    pub pupils: Option<usize>,
    /// The seed of every random choice
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// The oracle that the stages use
    #[arg(long, value_name = "NAME")]
    pub oracle: Option<String>,
    /// Run only share K of N of the first search or best-of, for `fizeau merge`
    #[arg(long, value_name = "K/N", value_parser = shard, requires = "out")]
    pub shard: Option<Shard>,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub plugins: Plugins,
    #[command(flatten)]
    pub problem: ProblemFlags,
    #[command(flatten)]
    pub table: TableFlags,
}

fn shard(text: &str) -> Result<Shard> {
    match text.split_once('/').map(|(number, count)| (number.parse::<u64>(), count.parse())) {
        Some((Ok(number @ 1..), Ok(count @ ..=1_000_000))) if number <= count => {
            Ok(Shard { index: number - 1, count })
        }
        _ => Err(Error::input("give K/N with K from 1 to N, and N at most a million")),
    }
}

#[derive(Args)]
pub struct Subject {
    /// A table, an observatory's file or a result file
    pub layout: PathBuf,
    #[command(flatten)]
    pub problem: ProblemFlags,
    #[command(flatten)]
    pub table: TableFlags,
}

#[derive(Args)]
pub struct Output {
    /// A folder for result.json, layout.csv, layout.svg and report.html
    #[arg(long, value_name = "DIR", help_heading = "Output")]
    pub out: Option<PathBuf>,
    /// Print the result as JSON, and nothing else
    #[arg(long, help_heading = "Output")]
    pub json: bool,
    /// Add the MTF floor and the other optical figures
    #[arg(long, help_heading = "Output")]
    pub optics: bool,
}

#[derive(Args)]
pub struct Plugins {
    /// Load a plugin; those in the folders of FIZEAU_PLUGIN_PATH are loaded too
    #[arg(long = "plugin", value_name = "FILE")]
    files: Vec<PathBuf>,
}

impl Plugins {
    pub fn registry(&self) -> Result<Registry> {
        let mut registry = Registry::default();
        registry.load_plugin_path()?;
        self.files.iter().try_for_each(|file| registry.load_plugin(file).map(drop))?;
        Ok(registry)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Problem")]
pub struct ProblemFlags {
    /// The radius of the disk of baselines to cover
    #[arg(long, value_name = "R", value_parser = parse_length, allow_hyphen_values = true)]
    objective: Option<f64>,
    /// The objective as an angle, such as 5mas
    #[arg(long, value_name = "ANGLE", value_parser = parse_angle, conflicts_with_all = ["objective", "ground_resolution"])]
    angular_resolution: Option<f64>,
    /// The objective as a length at --distance
    #[arg(long, value_name = "LENGTH", value_parser = parse_length, conflicts_with = "objective")]
    ground_resolution: Option<f64>,
    /// The wavelength, such as 500nm
    #[arg(long, value_name = "LENGTH", value_parser = parse_length, allow_hyphen_values = true)]
    wavelength: Option<f64>,
    /// The distance to the scene
    #[arg(long, value_name = "LENGTH", value_parser = parse_length, allow_hyphen_values = true)]
    distance: Option<f64>,
    /// The radius of new pupils, and of a file's
    #[arg(long, value_name = "r", value_parser = parse_length, allow_hyphen_values = true)]
    pub pupil_radius: Option<f64>,
    /// The least radius of a pupil
    #[arg(long, value_name = "LENGTH", value_parser = parse_length, allow_hyphen_values = true)]
    min_radius: Option<f64>,
    /// The greatest radius of a pupil
    #[arg(long, value_name = "LENGTH", value_parser = parse_length, allow_hyphen_values = true)]
    max_radius: Option<f64>,
    /// The least distance from edge to edge
    #[arg(long, value_name = "LENGTH", value_parser = parse_length, allow_hyphen_values = true)]
    min_gap: Option<f64>,
    /// Let pupils overlap
    #[arg(long)]
    allow_overlap: bool,
    /// Every pupil lies within this circle about the origin
    #[arg(long, value_name = "LENGTH", value_parser = parse_length, allow_hyphen_values = true)]
    envelope_radius: Option<f64>,
    /// The least MTF over the objective
    #[arg(long, value_name = "MTF", allow_hyphen_values = true)]
    min_mtf: Option<f64>,
    /// The share of the objective's radius by which α* may exceed 0 [default: 1e-9]
    #[arg(long, value_name = "SHARE", allow_hyphen_values = true)]
    tolerance: Option<f64>,
}

impl ProblemFlags {
    pub fn apply(&self, problem: &mut Problem, sight: &mut Sight) -> Result<()> {
        sight.wavelength = self.wavelength.or(sight.wavelength);
        sight.distance = self.distance.or(sight.distance);
        sight.validate()?;
        let resolving = sight.objective(self.angular_resolution, self.ground_resolution)?;
        problem.objective_radius = resolving.or(self.objective).or(problem.objective_radius);
        problem.pupil_radius = self.pupil_radius.or(problem.pupil_radius);
        problem.tolerance = self.tolerance.unwrap_or(problem.tolerance);
        let limits = &mut problem.constraints;
        limits.min_radius = self.min_radius.unwrap_or(limits.min_radius);
        limits.max_radius = self.max_radius.or(limits.max_radius);
        limits.min_gap = self.min_gap.unwrap_or(limits.min_gap);
        limits.allow_overlap |= self.allow_overlap;
        limits.envelope_radius = self.envelope_radius.or(limits.envelope_radius);
        limits.min_mtf = self.min_mtf.unwrap_or(limits.min_mtf);
        problem.validate()
    }
}

#[derive(Args)]
#[command(next_help_heading = "Reading a table")]
pub struct TableFlags {
    /// Its columns in order, such as name,x,y,diameter; `-` skips one
    #[arg(long, value_name = "NAMES", allow_hyphen_values = true)]
    columns: Option<String>,
    /// The unit of the columns that name none [default: m]
    #[arg(long)]
    unit: Option<String>,
    /// local, xyz (Earth-centred) or utm
    #[arg(long)]
    frame: Option<Frame>,
    /// The decimal mark: point or comma
    #[arg(long, value_name = "MARK")]
    decimal: Option<Decimal>,
}

impl TableFlags {
    pub fn is_used(&self) -> bool {
        self.columns.is_some() || self.unit.is_some() || self.frame.is_some() || self.decimal.is_some()
    }

    pub fn reader(&self, pupil_radius: Option<f64>) -> LayoutReader {
        let mut reader = LayoutReader::default();
        (reader.columns, reader.unit) = (self.columns.clone(), self.unit.clone());
        (reader.frame, reader.decimal, reader.pupil_radius) = (self.frame, self.decimal, pupil_radius);
        reader
    }
}
