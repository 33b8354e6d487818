//! Draws a recording beside its resynthesis, as a PNG file.

use embedded_graphics::pixelcolor::Rgb888;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Polyline, PrimitiveStyle};
use embedded_graphics::text::Alignment;

use super::canvas::{Canvas, INK, heat};
use super::fine_spectrum::{FineSpectrum, Frames, point_hz};
use super::numbers::{largest, quantile};
use super::picture::Picture;
use super::statistics::{Measure, Statistics};
use super::{Analysis, Clip};
use crate::dsp::math::peak;
use crate::dsp::{BANDS, Bands, erb};
use crate::timbre::Image;
use crate::{Error, Preset};

const SIZE: Size = Size::new(1400, 990);
const MARGIN: i32 = 60;
const PANEL_WIDTH: i32 = 620;
const SMALL_WIDTH: i32 = (PANEL_WIDTH - MARGIN) / 2;
/// The top and the height of each row of panels.
const WAVEFORM: [i32; 2] = [30, 110];
const SPECTROGRAM: [i32; 2] = [150, 340];
const CURVES: [i32; 2] = [555, 170];
const FINE_SPECTRUM: [i32; 2] = [785, 170];
const LONGEST_SECONDS: f32 = 10.0;
const RANGE_DB: f32 = 55.0;
const PITCH_LABELS: [(f32, &str); 5] =
    [(100.0, "100"), (400.0, "400"), (1000.0, "1k"), (4000.0, "4k"), (12_000.0, "12k")];

const GRID: Rgb888 = Rgb888::new(55, 58, 66);
/// For the recording and the resynthesis.
const COLOURS: [Rgb888; 2] = [Rgb888::new(110, 180, 255), Rgb888::new(255, 170, 80)];
type Curve = fn(&Statistics) -> Bands;

impl Analysis {
    /// The waveform, spectrogram, band statistics and fine spectrum of both sounds, as the bytes of a PNG file.
    pub fn plot(&self) -> Result<Vec<u8>, Error> {
        let mut canvas = Canvas::new(SIZE);
        canvas.sounds([&self.recording, &self.resynthesis]);
        let panels: [(&str, Curve); 4] = [
            ("Level, dB", |of| of.levels),
            ("Slow motion (0.25-1 Hz), dB", |of| of.by_band(Measure::Modulation(0))),
            ("Fast motion (16-32 Hz), dB", |of| of.by_band(Measure::Modulation(5))),
            ("Log kurtosis", |of| of.by_band(Measure::Kurtosis)),
        ];
        for (index, (title, curve)) in (0..).zip(panels) {
            canvas.curves(
                small_left(index),
                title,
                self.statistics.each_ref().map(curve),
                self.statistics[0].audible(),
            );
        }
        canvas.fine_spectra([&self.recording, &self.resynthesis], &self.preset);
        self.preset
            .scene
            .layers
            .first()
            .and_then(|it| it.timbre().image.as_ref())
            .inspect(|it| canvas.image(it));
        canvas.to_png()
    }
}

impl Canvas {
    fn sounds(&mut self, clips: [&Clip; 2]) {
        let seconds = (clips[0].samples.len() as f32 / clips[0].rate as f32).min(LONGEST_SECONDS);
        let shown = clips.map(|clip| &clip.samples[..(seconds * clip.rate as f32) as usize - 1]);
        let peak = peak(shown[0]).max(peak(shown[1])).max(1e-9);
        let [top, height] = SPECTROGRAM;
        let pictures =
            clips.map(|clip| Picture::new(clip, seconds, PANEL_WIDTH as usize, height as usize));
        let loudest_db = quantile(&pictures[0].columns.concat(), 0.998);

        for (side, title) in ["Recording", "Resynthesis"].into_iter().enumerate() {
            let left = MARGIN + side as i32 * (PANEL_WIDTH + MARGIN);
            self.text(title, (left, WAVEFORM[0] - 10), Alignment::Left, COLOURS[side]);
            let y = |sample: f32| {
                WAVEFORM[0] + (0.5 * (1.0 - sample / peak) * WAVEFORM[1] as f32) as i32
            };
            for (x, chunk) in
                (left..).zip(shown[side].chunks(shown[side].len() / PANEL_WIDTH as usize + 1))
            {
                let lowest = chunk.iter().copied().fold(f32::MAX, f32::min);
                self.line((x, y(largest(chunk))), (x, y(lowest)), COLOURS[side]);
            }
            for (x, column) in (left..).zip(&pictures[side].columns) {
                let Ok(()) = self.draw_iter((1..).zip(column).map(|(row, db)| {
                    let colour = heat(1.0 + (db - loudest_db) / RANGE_DB);
                    Pixel(Point::new(x, top + height - row), colour)
                }));
            }
            for (hz, label) in PITCH_LABELS {
                let y = top + ((1.0 - Picture::height_of(hz)) * height as f32) as i32;
                self.text(label, (left - 6, y + 4), Alignment::Right, INK);
            }
            for second in 0..=seconds as i32 {
                let x = left + (second as f32 / seconds * PANEL_WIDTH as f32) as i32;
                self.text(&format!("{second} s"), (x, top + height + 16), Alignment::Center, INK);
            }
        }
    }

    /// Two curves across the bands, scaled to the audible ones.
    fn curves(&mut self, left: i32, title: &str, curves: [Bands; 2], audible: [bool; BANDS]) {
        let bands = || (0..BANDS).filter(|&band| audible[band]);
        let lines =
            curves.map(|curve| bands().map(|band| (erb::centre_hz(band), curve[band])).collect());
        self.graph([left, SMALL_WIDTH], CURVES, title, &lines, COLOURS);
    }

    /// Both long-term spectra at a resolution of 6 Hz, with a tick over each of the preset's tones.
    fn fine_spectra(&mut self, clips: [&Clip; 2], preset: &Preset) {
        const RANGE_DB: f32 = 70.0;
        let spectra =
            clips.map(|clip| FineSpectrum::of(&clip.samples, clip.rate).mean_db(Frames::All));
        let lowest = largest(&spectra[0]) - RANGE_DB;
        let line = |spectrum: Vec<f32>| {
            let points =
                (0..).zip(spectrum).map(|(at, db): (u16, _)| (point_hz(at.into()), db.max(lowest)));
            points.filter(|(hz, _)| *hz >= erb::centre_hz(0)).collect()
        };
        let title = "Fine spectrum, dB per hertz, with the tones ticked";
        self.graph([MARGIN, PANEL_WIDTH], FINE_SPECTRUM, title, &spectra.map(line), COLOURS);
        for partial in preset.scene.layers.iter().flat_map(|layer| layer.timbre().partials()) {
            let x = MARGIN + (Picture::height_of(partial.hz) * PANEL_WIDTH as f32) as i32;
            self.line((x, FINE_SPECTRUM[0]), (x, FINE_SPECTRUM[0] + 8), INK);
        }
    }

    fn image(&mut self, image: &Image) {
        let panels = [
            ("Image: left over right, dB", &image.balance),
            ("Image: coherence", &image.coherence),
        ];
        for (index, (title, knots)) in (2..).zip(panels) {
            let line = (0..BANDS).map(erb::centre_hz).zip(knots.to_bands().0).collect();
            self.graph(
                [small_left(index), SMALL_WIDTH],
                FINE_SPECTRUM,
                title,
                &[line],
                [COLOURS[1]],
            );
        }
    }

    /// Lines of values by frequency, in the panel that has this left and width, and top and height.
    fn graph<const LINES: usize>(
        &mut self,
        [left, width]: [i32; 2],
        [top, height]: [i32; 2],
        title: &str,
        lines: &[Vec<(f32, f32)>; LINES],
        colours: [Rgb888; LINES],
    ) {
        let values: Vec<f32> = lines.iter().flatten().map(|point| point.1).collect();
        let (low, high) = (quantile(&values, 0.0).floor(), largest(&values).floor() + 1.0);
        let x = |hz: f32| left + (Picture::height_of(hz) * width as f32) as i32;
        let y = |value: f32| top + ((high - value) / (high - low) * height as f32) as i32;

        self.text(title, (left, top - 12), Alignment::Left, INK);
        for (hz, label) in PITCH_LABELS {
            self.line((x(hz), top), (x(hz), top + height), GRID);
            self.text(label, (x(hz), top + height + 16), Alignment::Center, INK);
        }
        for value in [low, 0.5 * (low + high), high] {
            self.line((left, y(value)), (left + width, y(value)), GRID);
            self.text(&format!("{}", value + 0.0), (left - 6, y(value) + 4), Alignment::Right, INK);
        }
        for (line, colour) in lines.iter().zip(colours) {
            let points: Vec<Point> =
                line.iter().map(|&(hz, value)| Point::new(x(hz), y(value))).collect();
            let style = PrimitiveStyle::with_stroke(colour, if line.len() > BANDS { 1 } else { 2 });
            let Ok(()) = Polyline::new(&points).into_styled(style).draw(self);
        }
    }
}

/// The left edge of one of the four small panels in a row.
fn small_left(index: i32) -> i32 {
    MARGIN + index * (SMALL_WIDTH + MARGIN)
}
