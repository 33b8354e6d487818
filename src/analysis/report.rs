//! Says what analysis found.

use super::fine_spectrum::point_hz;
use super::fit::Draft;
use super::input::Excerpt;
use super::numbers::{deviation, figures, mean};
use super::statistics::{Measure, Statistics};
use crate::dsp::erb;
use crate::scene::Layer;
use crate::timbre::{Bed, Detail, Image, Knots, ToneFamily};

const LISTED_FAMILIES: usize = 4;

/// What was cut or filtered out before the analysis.
#[derive(Default)]
pub struct Removed {
    pub hum_hz: Option<f32>,
    pub notes: usize,
}

/// Topics and what there is to say of each.
#[derive(Default)]
pub struct Report(Vec<(String, String)>);

impl Report {
    pub fn add(&mut self, topic: &str, text: String) {
        self.0.push((topic.into(), text));
    }

    pub fn add_input(&mut self, excerpt: &Excerpt, removed: &Removed) {
        let ([channel, channels], end) = (excerpt.channel, excerpt.start + excerpt.seconds());
        let start = excerpt.start;
        self.add(
            "part",
            format!("{start:.1} to {end:.1} s, channel {} of {channels}", channel + 1),
        );
        if let Some(hz) = removed.hum_hz {
            self.add("removed", format!("mains hum at {hz} Hz"));
        }
        if removed.notes > 0 {
            self.add("removed", format!("held notes such as birdsong: {}", removed.notes));
        }
        if let Some(width) = excerpt.width.filter(|_| excerpt.partner.is_none()) {
            self.add("width", format!("{width}"));
        }
    }

    pub fn add_findings(&mut self, draft: &Draft, layer: &Layer) {
        if let Some(hz) = draft.highest_hz {
            self.add("cut-off", format!("nothing above {} Hz", figures(hz, 3)));
        }
        if let Some(bed) = &layer.timbre().bed {
            self.add("bed", describe_bed(bed));
        }
        if let Some(detail) = &layer.timbre().detail {
            self.add("detail", describe_detail(detail));
        }
        for family in layer.timbre().tones.iter().take(LISTED_FAMILIES) {
            self.add("tones", describe_family(family));
        }
        let unlisted =
            layer.timbre().tones.iter().skip(LISTED_FAMILIES).map(|it| it.partials.len());
        if let count @ 1.. = unlisted.sum::<usize>() {
            self.add("tones", format!("and {count} fainter"));
        }
        for cycle in &layer.timbre().cycles {
            let (hz, band) = (figures(cycle.hz, 3), highest(&cycle.share.to_bands().0));
            let (percent, near) =
                (100.0 * cycle.share.to_bands()[band], figures(erb::centre_hz(band), 2));
            self.add(
                "cycle",
                format!("{hz} a second, in {percent:.0}% of the power near {near} Hz"),
            );
        }
        if let Some(image) = &layer.timbre().image {
            self.add("image", describe_image(image));
        }
        if let Some(found) = &draft.swells {
            let (count, wait) = (found.swells.shapes.len(), 1.0 / found.rate);
            let claps = match found.swells.shapes.iter().filter(|it| !it.onset.is_zero()).count() {
                0 => String::new(),
                claps => format!(", {claps} starting at once"),
            };
            self.add("swells", format!("{count} found, one every {wait:.1} s{claps}"));
        }
        if let Some(found) = &draft.wind {
            let pitches = found.resonances.iter().map(|one| format!("{} Hz", one.hz.0[0]));
            let pitches = pitches.reduce(|list, next| format!("{list}, {next}"));
            self.add("gusts", format!("up to {} a second", found.gusts.hz));
            self.add("resonances", pitches.unwrap_or("none".into()));
        }
        for (name, pool) in layer.sound.populations.iter().zip(&draft.pools) {
            let Some(population) = layer.timbre().events.get(*name) else { continue };
            let loudness = &population.loudness;
            if pool.rate() == 0.0 {
                self.add(
                    name,
                    format!("{} kinds, which follow the swells", population.impacts.len()),
                );
                continue;
            }
            let text = format!(
                "{} found ({} a second), played at {} a second from {} impacts over {} dB, {:.0}% in runs",
                pool.found,
                figures(pool.found as f32 / draft.seconds, 2),
                figures(pool.rate(), 3),
                population.impacts.len(),
                loudness.step_db * loudness.shares.len() as f32,
                100.0 * population.cluster.chance,
            );
            self.add(name, text);
        }
    }

    /// `halves` is the distance between the recording's own halves.
    pub fn add_match(&mut self, recording: &Statistics, render: &Statistics, halves: f32) {
        let (spectrum, texture) = (recording.spectrum_error(render), recording.distance(render));
        self.add("spectrum", format!("within {spectrum:.1} dB"));
        self.add(
            "texture",
            format!("distance {texture:.2}; the recording's own halves are {halves:.2} apart"),
        );
        let differences = recording.differences(render);
        let named = Measure::DISTANCE_FAMILIES.iter().zip(differences);
        let parts: Vec<String> = named.map(|(name, error)| format!("{name} {error:.2}")).collect();
        self.add("", parts.join(", "));
    }

    pub fn into_text(self) -> String {
        self.0.iter().map(|(topic, text)| format!("{topic:<11}{text}\n")).collect()
    }
}

fn describe_bed(bed: &Bed) -> String {
    let levels = bed.levels.to_bands();
    let strongest = highest(&levels.0);
    let depths: Vec<f32> = bed.flutter.iter().map(|flutter| mean(&flutter.depth.0)).collect();
    let deepest = (0..depths.len()).max_by(|&a, &b| depths[a].total_cmp(&depths[b]));
    format!(
        "strongest near {} Hz, fluttering by {:.1} dB, most at {} Hz",
        figures(erb::centre_hz(strongest), 2),
        depths.iter().map(|depth| depth * depth).sum::<f32>().sqrt(),
        deepest.map_or(0.0, |index| bed.flutter[index].hz),
    )
}

fn describe_detail(Detail(gains): &Detail) -> String {
    /// The points from 100 Hz to 10 kHz.
    const MIDDLE: std::ops::Range<usize> = 83..868;
    let peak = MIDDLE.start + highest(&gains[MIDDLE]);
    let (ripple, hz) = (deviation(&gains[MIDDLE]), figures(point_hz(peak as f32), 3));
    format!("ripples of {ripple:.1} dB, the highest {:.1} dB at {hz} Hz", gains[peak])
}

fn describe_family(family: &ToneFamily) -> String {
    const LISTED: usize = 5;
    let pitches: Vec<String> =
        family.partials.iter().take(LISTED).map(|it| format!("{:.1}", it.hz)).collect();
    let more = match family.partials.len().saturating_sub(LISTED) {
        0 => String::new(),
        count => format!(" and {count} more"),
    };
    format!("{} Hz{more}, wandering by {:.1} cents", pitches.join(", "), family.wander)
}

fn describe_image(image: &Image) -> String {
    let [balance, coherence, motion, scatter] =
        [&image.balance, &image.coherence, &image.motion, &image.scatter].map(|Knots(it)| mean(it));
    let side = if balance < 0.0 { "right" } else { "left" };
    format!(
        "{:.1} dB to the {side}, coherence {coherence:.2}, moving by {motion:.1} dB, \
         events scattered by {scatter:.1} dB",
        balance.abs()
    )
}

/// The index of the highest value.
fn highest(values: &[f32]) -> usize {
    (0..values.len()).max_by(|&a, &b| values[a].total_cmp(&values[b])).unwrap_or(0)
}
