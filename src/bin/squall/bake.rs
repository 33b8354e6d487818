//! `squall bake`: a world in, a field out.

use std::path::PathBuf;

use squall::io::load_world;
use squall::{Error, analysis, bake};

use crate::field::{EAR_HEIGHT, number};
use crate::progress::Progress;
use crate::results::Results;
use crate::{console, memory};

const BYTES_PER_MEGABYTE: u64 = 1_000_000;

#[derive(clap::Args)]
pub struct Options {
    /// A world file with at least one source
    world: PathBuf,
    /// The field to write
    #[arg(short, long, value_name = "OUT.field")]
    output: PathBuf,
    /// The side of a voxel, in place of the world's. Twice the size bakes 8 to 16 times faster
    #[arg(long, value_name = "METRES", value_parser = number, allow_negative_numbers = true)]
    cell: Option<f32>,
    /// For how long each source emits pulses, in place of the world's. Longer is smoother
    #[arg(long, value_name = "S", value_parser = number, allow_negative_numbers = true)]
    seconds: Option<f32>,
    /// How many threads to use, by default one for each core. It does not change the result
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    threads: Option<u16>,
    /// Refuse a world that would need more. By default, what the machine has available
    #[arg(long, value_name = "MB")]
    memory: Option<u32>,
    /// Also draw maps of the field, at the height at which the listener's path starts
    #[arg(long, value_name = "PICTURE.png")]
    plot: Option<PathBuf>,
}

pub fn run(options: &Options) -> Result<(), Error> {
    let Options { world: path, output, plot, .. } = options;
    let world = load_world(path)?;
    let allowed = options.memory.map(|megabytes| u64::from(megabytes) * BYTES_PER_MEGABYTE);
    let choices = bake::Options {
        cell: options.cell,
        seconds: options.seconds,
        threads: options.threads.map(usize::from),
        memory_bytes: allowed.or_else(memory::available_bytes),
    };
    let progress = Progress::start("Baking");
    let results = Results::create(std::slice::from_ref(path), output, plot.as_deref())?;

    let field = bake::bake(&world, &choices, &mut |share| progress.report(share));
    // An interruption is no fault of the world, so it is not put under its name.
    progress.report(1.0)?;
    let field = field.map_err(|error| error.at(path.display()))?;
    drop(progress);
    let height = world.listener_at(0.0).map_or(EAR_HEIGHT, |pose| pose[2]);
    results.commit(&field.to_bytes(), || analysis::plot_field(&field, height))?;

    let Some([x, y, z, ..]) = world.listener_at(0.0) else { return Ok(()) };
    for (index, source) in field.sources().iter().enumerate() {
        if field.arrivals(index, [x, y, z]).is_silent() {
            console::warn(format_args!(
                "no sound from `{}` reaches the start of the listener's path: in a bake, it passes \
                 openings and never walls",
                source.name()
            ));
        }
    }
    Ok(())
}
