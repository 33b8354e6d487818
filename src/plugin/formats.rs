//! The plugin's identity in each format. Saved projects find it by these ids: never change them.

use nice_plug::prelude::*;

use super::Squall;

impl ClapPlugin for Squall {
    const CLAP_ID: &'static str = "squall.squall";
    const CLAP_DESCRIPTION: Option<&'static str> = Some("Weather sound synthesizer");
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] = &[
        ClapFeature::Instrument,
        ClapFeature::Synthesizer,
        ClapFeature::Stereo,
        ClapFeature::Mono,
    ];
}

impl Vst3Plugin for Squall {
    const VST3_CLASS_ID: [u8; 16] = *b"SquallWeatherSyn";
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] =
        &[Vst3SubCategory::Instrument, Vst3SubCategory::Synth];
}

nice_export_clap!(Squall);
nice_export_vst3!(Squall);
