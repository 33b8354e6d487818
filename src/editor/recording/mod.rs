//! From a recording to a layer: choose a region, analyze it, compare, keep.

mod comparison;
mod overview;

use egui::{Align, Button, ComboBox, Layout, ProgressBar, Rect, RichText, Role, ScrollArea, Ui};

use super::job::Job;
use super::live::Live;
use super::status::Status;
use super::widgets::{Axis, Files, PathInput, caption, card, columns, cut_right, cut_top, hint};
use super::widgets::{name, primary_button};
use super::{theme, words};
use crate::Preset;
use crate::analysis::{self, Options};
use crate::dsp::Bands;
use crate::scene::Layer;
use crate::session::Session;
use comparison::Comparison;
use overview::Overview;

const AUDIO: Files = Files {
    title: "Recording file",
    extensions: &["wav", "aif", "aiff", "aifc", "flac", "ogg", "mp3", "caf", "m4a"],
    is_new: false,
};
const TAKES: [&str; 2] = ["recording", "resynthesis"];

/// What the user wants done with an analysis.
pub enum Keep {
    Layers(Vec<Layer>),
    /// On the selected layer.
    Anchor(Box<Layer>),
    Preset(Preset),
}

#[derive(Default)]
pub struct Recorder {
    input: PathInput,
    reading: Option<Job<Overview>>,
    overview: Option<Overview>,
    /// Without one, the kind is recognized.
    kind: Option<&'static str>,
    /// For grains. Without one, the cut is chosen to suit the recording.
    cut: Option<&'static str>,
    /// Skips the removal of hum, birdsong and fades.
    as_is: bool,
    analyzing: Option<Job<Comparison>>,
    comparison: Option<Comparison>,
    /// Which of the [`TAKES`] is playing in place of the scene.
    playing: Option<usize>,
}

impl Recorder {
    pub fn poll(&mut self, status: &mut Status) {
        if let Some(overview) = Job::finish(&mut self.reading).and_then(|it| status.check(it)) {
            self.overview = Some(overview);
        }
        if let Some(result) = Job::finish(&mut self.analyzing).and_then(|it| status.check(it)) {
            status.say(format!("Analyzed “{}”", result.preset.name()));
            self.comparison = Some(result);
        }
    }

    pub fn is_busy(&self) -> bool {
        self.reading.is_some() || self.analyzing.is_some()
    }

    /// The spectrum of the last recording that was analyzed, at the level of its timbre.
    pub fn bands(&self) -> Option<Bands> {
        self.comparison.as_ref().map(|comparison| comparison.bands)
    }

    /// Ends any audition.
    pub fn stop(&mut self, session: &Session) {
        if self.playing.take().is_some() {
            session.audition(None);
        }
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &Session,
        live: &Live,
        status: &mut Status,
        takes_anchor: impl Fn(&Layer) -> bool,
    ) -> Option<Keep> {
        let mut rest = ui.max_rect();
        let height = (0.36 * rest.height()).max(170.0);
        let source = &mut card(ui, "", cut_top(&mut rest, height));
        let is_picked = source.add_enabled_ui(!self.is_busy(), |ui| self.input.show(ui, &AUDIO));
        if is_picked.inner && !self.is_busy() {
            let path = self.input.path();
            status.clear();
            self.reading = Some(Job::start(move |progress| Overview::read(&path, progress)));
        }
        source.horizontal(|ui| self.commands(ui, session, live, status));
        match &mut self.overview {
            Some(overview) => overview.show(source),
            None => hint(
                source,
                source.available_rect_before_wrap(),
                "Choose a WAV, AIFF, FLAC, Ogg, MP3, CAF or M4A file.",
            ),
        }
        if self.comparison.is_none() {
            let text =
                "After the analysis, the recording and its resynthesis appear here side by side.";
            hint(&mut card(ui, "Comparison", rest), rest, text);
            return None;
        }
        let height = 0.56 * rest.height();
        self.takes(ui, cut_top(&mut rest, height), session, live);
        self.outcome(ui, rest, takes_anchor)
    }

    fn commands(&mut self, ui: &mut Ui, session: &Session, live: &Live, status: &mut Status) {
        if let Some(job) = &self.reading {
            return progress(ui, "Reading", job);
        } else if let Some(job) = &self.analyzing {
            return progress(ui, "Analyzing", job);
        }
        let start = ui.add_enabled(self.overview.is_some(), primary_button("Analyze"));
        menu(ui, "Kind", "Recognize the kind", analysis::kinds(), &mut self.kind);
        let is_grains = self.kind == Some(analysis::GRAINS);
        if is_grains {
            menu(ui, "Cut", "Choose the cut", analysis::CUTS, &mut self.cut);
        } else {
            ui.checkbox(&mut self.as_is, "As is").on_hover_text("Keep any hum, birdsong and fades");
        }
        let Some(Overview { path, seconds, region, .. }) = &self.overview else { return };
        ui.add_space(theme::GAP);
        caption(
            ui,
            match region {
                Some([start, end]) => {
                    format!("{start:.2} s to {end:.2} s. Double-click to take it all.")
                }
                None => format!("{seconds:.1} s. Drag to choose a region."),
            },
        );
        if start.clicked() {
            let options = Options {
                kind: self.kind.map(str::to_owned),
                start: region.map_or(0.0, |[start, _]| start.into()),
                duration: region.map(|[start, end]| (end - start).into()),
                as_is: self.as_is,
                cut: self.cut.filter(|_| is_grains).map(str::to_owned),
            };
            let (path, rate) = (path.clone(), live.bus.map(|bus| bus.rate));
            let work = move |progress: analysis::Progress| {
                Comparison::make(&path, &options, rate, progress)
            };
            self.analyzing = Some(Job::start(work));
            self.stop(session);
            self.comparison = None;
            status.clear();
        }
    }

    fn takes(&mut self, ui: &mut Ui, rect: Rect, session: &Session, live: &Live) {
        let Some(Comparison { takes, seconds, .. }) = &self.comparison else { return };
        for (index, (take, rect)) in takes.iter().zip(columns::<2>(rect)).enumerate() {
            let is_playing = self.playing == Some(index);
            ui.push_id(index, |ui| {
                let ui = &mut card(ui, "", rect);
                let verb = if is_playing { "Stop" } else { "Play" };
                let button = Button::new(verb).selected(is_playing).min_size(egui::vec2(56.0, 0.0));
                let row = ui.horizontal(|ui| {
                    (
                        ui.add_enabled(live.bus.is_some(), button),
                        ui.label(words::title(TAKES[index])),
                    )
                });
                let (button, _) = row.inner;
                name(&button, Role::Button, &format!("{verb} {}", TAKES[index]));
                if button.on_hover_text("Plays in place of the scene").clicked() {
                    self.playing = (!is_playing).then_some(index);
                    session.audition(self.playing.map(|_| &take.sound));
                }
                let title = format!("Spectrogram of the {}", TAKES[index]);
                let plot = take.picture.show(ui, &title, Axis::seconds(*seconds));
                if is_playing && live.clip_seconds < *seconds {
                    let x = plot.place(live.clip_seconds, 0.0).x;
                    plot.painter.vline(x, plot.rect().y_range(), (1.5, theme::TEXT));
                }
            });
        }
    }

    fn outcome(
        &self,
        ui: &mut Ui,
        mut rest: Rect,
        takes_anchor: impl Fn(&Layer) -> bool,
    ) -> Option<Keep> {
        let Comparison { preset, text, .. } = self.comparison.as_ref()?;
        let side = &mut card(ui, "Keep it", cut_right(&mut rest, 150.0));
        ScrollArea::vertical().auto_shrink(false).show(&mut card(ui, "Report", rest), |ui| {
            ui.label(RichText::new(text).monospace().color(theme::DIM));
        });
        let layout = Layout::top_down_justified(Align::Center);
        let anchor = preset.scene.layers.iter().find(|layer| takes_anchor(layer));
        let [as_layer, as_anchor, as_preset] = side
            .with_layout(layout, |ui| {
                let add =
                    if preset.scene.layers.len() > 1 { "Add as layers" } else { "Add as a layer" };
                let as_layer = ui.add(primary_button(add));
                let as_anchor = (ui.add_enabled(anchor.is_some(), Button::new("Add as an anchor")))
                    .on_hover_text("The selected layer becomes this at its present intensity")
                    .on_disabled_hover_text("Select a layer of the same sound first");
                [as_layer, as_anchor, ui.button("Save as a preset…")]
            })
            .inner;
        if as_anchor.clicked() {
            return anchor.map(|layer| Keep::Anchor(Box::new(layer.clone())));
        } else if as_layer.clicked() {
            let layers = &preset.scene.layers;
            let named = |layer: &Layer| match layers.len() {
                1 => Layer { name: preset.name.clone(), ..layer.clone() },
                _ => {
                    Layer { name: format!("{} {}", preset.name, layer.sound.name), ..layer.clone() }
                }
            };
            return Some(Keep::Layers(layers.iter().map(named).collect()));
        }
        as_preset.clicked().then(|| Keep::Preset(preset.clone()))
    }
}

/// Picks one of `choices`, or leaves the choice `open`.
fn menu<'a>(
    ui: &mut Ui,
    label: &str,
    open: &str,
    choices: impl IntoIterator<Item = &'a str>,
    chosen: &mut Option<&'a str>,
) {
    let title = |choice: Option<&str>| choice.map_or(open.into(), words::title);
    let menu = ComboBox::from_id_salt(label).width(160.0).height(400.0);
    let menu = menu.selected_text(title(*chosen)).show_ui(ui, |ui| {
        // The kinds then fit in the smallest window without scrolling.
        ui.spacing_mut().item_spacing.y = 0.0;
        for choice in [None].into_iter().chain(choices.into_iter().map(Some)) {
            ui.selectable_value(chosen, choice, title(choice));
        }
    });
    name(&menu.response, Role::ComboBox, label);
}

fn progress<T>(ui: &mut Ui, verb: &str, job: &Job<T>) {
    if ui.add_enabled(!job.is_cancelled(), Button::new("Cancel")).clicked() {
        job.cancel();
    }
    let verb = if job.is_cancelled() { "Stopping" } else { verb };
    let text = format!("{verb}: {:.0}%", 100.0 * job.progress().min(1.0));
    let bar = ui.add(ProgressBar::new(job.progress()).text(text).corner_radius(4));
    name(&bar, Role::ProgressIndicator, verb);
}
