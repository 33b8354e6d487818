//! Prints the CPU seconds that analysis takes for each second of a 20 s recording.

use std::error::Error;

use cpu_time::ThreadTime;
use squall::io::WavWriter;
use squall::{Layout, Preset, Synth, analysis};

const RATE: u32 = 48_000;
const SECONDS: u32 = 20;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("recording.wav");
    for kind in analysis::kinds() {
        let mut samples = vec![0.0; (SECONDS * RATE) as usize];
        Synth::new(&Preset::factory(kind)?.scene(), RATE, Layout::Mono)?
            .process(&mut [&mut samples]);
        let mut file = WavWriter::create(&path, RATE, &Layout::Mono.into(), samples.len() as u64)?;
        file.write(&[samples])?;
        file.finish()?;

        let options = analysis::Options { kind: Some(kind.into()), ..Default::default() };
        let start = ThreadTime::now();
        analysis::analyze(&path, &options, &mut |_| Ok(()))?;
        println!("{kind:<12}{:.2}", start.elapsed().as_secs_f64() / f64::from(SECONDS));
    }
    Ok(())
}
