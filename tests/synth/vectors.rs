//! Every set of vector instructions plays the same sound.

use squall::probe::Instructions;
use squall::{Layout, Preset, Synth};

fn play(name: &str, layout: Layout, instructions: Instructions) -> Vec<f32> {
    let scene = Preset::factory(name).unwrap().scene();
    let mut synth = instructions.build(|| Synth::new(&scene, 48_000, layout)).unwrap();
    let mut samples = vec![0.0; 12_000 * layout.channels()];
    synth.process(&mut samples.chunks_exact_mut(12_000).collect::<Vec<_>>());
    samples
}

#[test]
fn the_vector_paths_agree_with_the_baseline() {
    let presets = ["rain-fire-wind", "stream", "waves", "impact", "rolling", "drop"];
    let layouts = [Layout::Stereo, Layout::Binaural, Layout::Surround51, Layout::Ambi3];
    for (name, layout) in presets.into_iter().flat_map(|name| layouts.map(|it| (name, it))) {
        let baseline = play(name, layout, Instructions::baseline());
        for wider in Instructions::avx2().into_iter().chain([Instructions::widest()]) {
            let pairs = baseline.iter().zip(play(name, layout, wider));
            let (power, error) = pairs.fold((0.0, 0.0), |(power, error), (a, b)| {
                (power + f64::from(a * a), error + f64::from((a - b) * (a - b)))
            });
            // Only fused multiply-adds differ. A Cholesky pivot at its threshold of 1e-5 may then
            // be kept or dropped, which bounds the error at that share of the power.
            let decibels = 10.0 * (error / power).log10();
            assert!(power > 0.0 && decibels < -50.0, "{name} {layout} {wider:?}: {decibels} dB");
        }
    }
}
