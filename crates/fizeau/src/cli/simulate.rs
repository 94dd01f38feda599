//! The command `simulate`.

use std::path::PathBuf;

use clap::{Arg, Args};
use fizeau_core::{Result, Silent, figure, figure_at_most};
use fizeau_formats::parse_length;
use fizeau_imaging::{Exposure, chart, read_scene};
use fizeau_pipeline::{Purpose, merge, settings};

use super::arguments::Subject;
use super::terminal::{columns, print, warn};
use crate::simulation::{ImageFile, Simulation};

#[derive(Args)]
#[command(mut_args = hide_if_idle)]
pub struct Simulate {
    /// The file to write: a .png of four images side by side, or a .fits of the raw and the restored one
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// A PNG or JPEG, taken as linear and periodic [default: a resolution chart]
    #[arg(long, value_name = "IMAGE")]
    scene: Option<PathBuf>,
    /// The baseline whose fringes have a period of two pixels [default: the longest that is seen]
    #[arg(long, value_name = "LENGTH", value_parser = parse_length, allow_hyphen_values = true)]
    nyquist: Option<f64>,
    /// The expected number of photons in the whole image [default: no photon noise]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    photons: Option<f64>,
    /// The seed of the pistons and the photons
    #[arg(long, value_name = "N", default_value_t = 0, allow_hyphen_values = true)]
    seed: u64,
    #[command(flatten)]
    subject: Subject,
}

/// The flags of `check` are all taken, but those that only bear on a verdict are not offered.
fn hide_if_idle(flag: Arg) -> Arg {
    let is_idle = settings().any(|setting| {
        flag.get_id() == setting.name
            && setting.section != "pupils"
            && !["wavelength", "piston", "seed"].contains(&setting.name)
    });
    flag.hide(is_idle)
}

pub fn simulate(arguments: &Simulate) -> Result<()> {
    let Simulate { out, scene, nyquist, photons, seed, subject } = arguments;
    let file = ImageFile::new(out, [Some(&subject.layout), scene.as_deref()])?;
    let mut flags = subject.settings.layer()?;
    flags.add_layout_file(subject.layout.clone());
    let merged = merge(None, &flags, Purpose::Check)?;
    let scene = scene.as_deref().map_or_else(|| Ok(chart()), read_scene)?;
    let exposure = Exposure { nyquist: *nyquist, photons: *photons, seed: *seed };
    let simulation = Simulation::of(&merged.design, scene, exposure, &Silent)?;
    file.write(&simulation)?;
    merged.design.notes.iter().for_each(|note| warn(&format!("note: {note}")));
    merged
        .warnings
        .iter()
        .chain(&simulation.warnings)
        .for_each(|warning| warn(&format!("warning: {warning}")));
    warn(&format!("wrote {}", out.display()));
    print(&summary(&simulation))
}

fn summary(simulation: &Simulation) -> String {
    let [width, height] = simulation.scene.size();
    let rows = [
        ("scene", Some(format!("{width} × {height} pixels"))),
        ("Nyquist baseline", Some(format!("{} m", figure(simulation.seen.nyquist)))),
        (
            "pixel",
            simulation.pixel_angle().map(|angle| format!("{} mas", figure(3.6e6 * angle.to_degrees()))),
        ),
        ("reach", Some(format!("{} m", figure_at_most(simulation.reach)))),
        ("Strehl ratio", simulation.strehl.map(|ratio| format!("{} on average", figure(ratio)))),
    ];
    let rows: Vec<_> = rows.into_iter().filter_map(|(name, value)| Some([name.to_owned(), value?])).collect();
    columns(&rows, 2)
}
