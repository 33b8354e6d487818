//! Renders the open preset to audio files, on a worker and with the code of `squall render`.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use egui::{Align, ComboBox, DragValue, Grid, Id, Layout, Modal, Role, Ui};

use super::job::Job;
use super::presets::Folder;
use super::status::Status;
use super::theme;
use super::widgets::{Files, PathInput, caption, name, primary_button, text_input};
use crate::analysis::Progress;
use crate::io::{Delivery, Encoding, Inputs, Level, Score, load_hrtf};
use crate::propagation::Tracing;
use crate::scene::globals::LISTENER;
use crate::session::Session;
use crate::{Error, Output, Param, Preset};

const AUDIO: Files = Files { title: "Audio file", extensions: &["wav"], is_new: true };
const RATES: [u32; 4] = [44_100, 48_000, 96_000, 192_000];
const DEPTHS: [(Encoding, &str); 3] =
    [(Encoding::Int16, "16-bit"), (Encoding::Int24, "24-bit"), (Encoding::Float, "32-bit float")];
const MAX_SECONDS: f64 = 4.0 * 3600.0;

/// The form keeps its answers from one export to the next.
pub struct Exporter {
    is_open: bool,
    input: PathInput,
    /// The name of the preset that the path was suggested for.
    suggested_for: Option<String>,
    seconds: f64,
    loops: bool,
    layout: crate::Layout,
    rate: u32,
    lufs: f64,
    sets_loudness: bool,
    /// 1 is a single file.
    variations: u32,
    steps: u32,
    delivery: Delivery,
    problem: Option<Error>,
    /// The files that the user has been told would be replaced.
    warned_of: Vec<PathBuf>,
    /// It ends with a line on what was done.
    pub job: Option<Job<String>>,
}

impl Default for Exporter {
    fn default() -> Self {
        Self {
            is_open: false,
            input: PathInput::default(),
            suggested_for: None,
            seconds: 30.0,
            loops: false,
            layout: crate::Layout::Stereo,
            rate: 48_000,
            lufs: -23.0,
            sets_loudness: false,
            variations: 1,
            steps: 1,
            delivery: Delivery {
                path: PathBuf::new(),
                encoding: Encoding::Int24,
                level: Level::AsPlayed,
                variations: None,
                steps: None,
                stems: false,
                has_recipe: true,
                has_ucs_names: false,
                designer: String::new(),
            },
            problem: None,
            warned_of: Vec::new(),
            job: None,
        }
    }
}

impl Exporter {
    /// Opens the form. A new preset gets a new file name, in the last folder.
    pub fn ask(&mut self, preset: &Preset) {
        if self.suggested_for.replace(preset.name.clone()).as_ref() != Some(&preset.name) {
            let file = format!(
                "{}.wav",
                Folder::safe_name(&preset.title()).as_deref().unwrap_or("Squall")
            );
            let last = if self.input.text.is_empty() { "~/file".into() } else { self.input.path() };
            self.input.text = last.with_file_name(file).to_string_lossy().into();
        }
        (self.is_open, self.problem, self.warned_of) = (true, None, Vec::new());
    }

    pub fn show(&mut self, ui: &Ui, preset: &Preset, session: &Session, status: &mut Status) {
        if let Some(done) = Job::finish(&mut self.job).and_then(|it| status.check(it)) {
            status.say(done);
        }
        if !self.is_open {
            return;
        }
        let frame = egui::Frame::popup(ui.style()).inner_margin(18.0).corner_radius(theme::RADIUS);
        let shown =
            Modal::new(Id::unique("export")).frame(frame).show(ui.ctx(), |ui| self.form(ui));
        if shown.inner {
            self.problem = self.start(preset, session).err();
        }
        self.is_open = self.job.is_none() && !shown.should_close();
    }

    /// Returns whether the user has asked to start.
    fn form(&mut self, ui: &mut Ui) -> bool {
        ui.set_width(480.0);
        ui.heading("Export audio");
        ui.add_space(4.0);
        self.input.show(ui, &AUDIO);
        ui.add_space(4.0);
        Grid::new("export")
            .min_col_width(84.0)
            .spacing([theme::GAP, 6.0])
            .show(ui, |ui| self.rows(ui));
        if let Some(problem) = &self.problem {
            let ink = if self.warned_of.is_empty() { theme::ERROR } else { theme::WARNING };
            ui.colored_label(ink, problem.to_string());
        }
        ui.add_space(8.0);
        let size = egui::vec2(ui.available_width(), theme::ROW_HEIGHT);
        let buttons =
            ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
                let start = ui.add(primary_button(if self.warned_of.is_empty() {
                    "Render"
                } else {
                    "Replace"
                }));
                if ui.button("Cancel").clicked() {
                    ui.close();
                }
                start.clicked()
            });
        buttons.inner
    }

    fn rows(&mut self, ui: &mut Ui) {
        row(ui, "Length", |ui| {
            number(
                ui,
                "Seconds",
                DragValue::new(&mut self.seconds).range(0.1..=MAX_SECONDS).suffix(" s"),
            );
            ui.checkbox(&mut self.loops, "Seamless loop");
        });
        row(ui, "Format", |ui| {
            let mut layouts = crate::Layout::ALL.to_vec();
            layouts.sort_by_key(|layout| (layout.name().starts_with("ambi"), layout.channels()));
            menu(
                ui,
                "Channels",
                &mut self.layout,
                layouts.into_iter().map(|it| (it, super::words::title(it.name()))),
            );
            menu(
                ui,
                "Sample rate",
                &mut self.rate,
                RATES.map(|rate| (rate, format!("{} kHz", rate as f32 / 1000.0))),
            );
            menu(
                ui,
                "Bit depth",
                &mut self.delivery.encoding,
                DEPTHS.map(|(it, text)| (it, text.into())),
            );
        });
        row(ui, "Loudness", |ui| {
            ui.checkbox(&mut self.sets_loudness, "Bring it to");
            let [min, max] = Delivery::LUFS;
            let lufs = DragValue::new(&mut self.lufs).range(min..=max).speed(0.1).suffix(" LUFS");
            ui.add_enabled_ui(self.sets_loudness, |ui| number(ui, "LUFS", lufs));
        });
        row(ui, "Variations", |ui| {
            number(ui, "Variations", DragValue::new(&mut self.variations).range(1..=99).speed(0.1));
            caption(ui, "takes, each from the next seed");
        });
        row(ui, "Steps", |ui| {
            number(ui, "Steps", DragValue::new(&mut self.steps).range(1..=20).speed(0.1));
            caption(ui, "intensities up to 100%, for a game to blend");
        });
        row(ui, "Files", |ui| {
            ui.checkbox(&mut self.delivery.stems, "Stems")
                .on_hover_text("Also a file for each layer");
            ui.checkbox(&mut self.delivery.has_ucs_names, "UCS names")
                .on_hover_text("As in RAIN_Porch_Designer_Squall.wav");
            ui.checkbox(&mut self.delivery.has_recipe, "Include the preset")
                .on_hover_text("Importing the file then brings this sound back");
        });
        row(ui, "Designer", |ui| {
            let input =
                ui.add(text_input(&mut self.delivery.designer, "Your name, for the metadata"));
            name(&input, Role::TextInput, "Designer's name");
        });
    }

    fn start(&mut self, open: &Preset, session: &Session) -> Result<(), Error> {
        let warned_of = std::mem::take(&mut self.warned_of);
        let delivery = Delivery {
            path: self.input.new_path("wav")?,
            level: if self.sets_loudness { Level::Lufs(self.lufs) } else { Level::AsPlayed },
            variations: Some(self.variations).filter(|&count| count > 1),
            steps: Some(self.steps).filter(|&count| count > 1),
            ..self.delivery.clone()
        };
        let (preset, score, files) = self.score(open, session)?;
        let paths = delivery.paths(&preset, &score)?;
        let taken: Vec<_> = paths.iter().filter(|path| path.exists()).cloned().collect();
        if let Some(first) = taken.first().filter(|_| taken != warned_of) {
            let others = if taken.len() > 1 {
                format!(" and {} more exist", taken.len() - 1)
            } else {
                " exists".into()
            };
            let warning = Error::new(format!("{}{others} already", first.display()));
            self.warned_of = taken;
            return Err(warning);
        }
        self.job = Some(Job::start(move |progress: Progress| {
            let (progress, each) = (RefCell::new(progress), 1.0 / paths.len() as f64);
            let inputs = Inputs { preset: None, others: &files };
            let report = |_, share: f64, finished: f64| {
                progress.borrow_mut()((finished + share * each) as f32)
            };
            let silent = delivery.deliver(&preset, score, inputs, &report)?;
            let note = if silent.is_empty() { "" } else { ", but it is silent" };
            Ok(match &paths[..] {
                [only] => format!("Exported {}{note}", only.display()),
                _ => format!("Exported {} takes beside {}{note}", paths.len(), paths[0].display()),
            })
        }));
        Ok(())
    }

    /// The preset as a file would hold it, its score, and the other files that go into that.
    fn score(
        &self,
        open: &Preset,
        session: &Session,
    ) -> Result<(Preset, Score, Vec<PathBuf>), Error> {
        // Of what belongs to the instance, only the seed and the listener count. Notes do not.
        let mut preset = open.clone();
        Param::all()
            .filter(|it| !it.is_in_preset())
            .for_each(|it| preset.scene.set(it, it.default_value()));
        let own = Param::all().skip(LISTENER.start).take(LISTENER.len()).chain([Param::SEED]);
        let settings = own
            .map(|param| (param, open.value(param)))
            .filter(|(param, value)| *value != param.default_value());

        let (paths, mut scene, mut output) =
            (session.paths(), preset.scene(), Output::from(self.layout));
        let mut files = Vec::new();
        if let Some(field) = session.field() {
            scene = scene.with_field(field);
            files.push(paths.field.into());
        }
        if let Some(world) = session.world() {
            scene = scene.with_world(world, Tracing::Inline);
            files.push(paths.world.into());
        }
        if self.layout == crate::Layout::Binaural && !paths.hrtf.is_empty() {
            output = output.with_hrtf(load_hrtf(Path::new(&paths.hrtf))?);
            files.push(paths.hrtf.into());
        }
        let crossfade = self.loops.then(|| Score::usual_crossfade(self.seconds));
        let score = Score {
            scene,
            rate: self.rate,
            output,
            settings: settings.collect(),
            automation: Default::default(),
            notes: Default::default(),
            sample_frames: Score::sample_frames_in(self.seconds, self.rate),
            crossfade: crossfade.map(|seconds| Score::sample_frames_in(seconds, self.rate)),
            block: 512,
        };
        Ok((preset, score, files))
    }
}

fn row(ui: &mut Ui, title: &str, add: impl FnOnce(&mut Ui)) {
    caption(ui, title.to_uppercase());
    ui.horizontal(add);
    ui.end_row();
}

fn number(ui: &mut Ui, title: &str, input: DragValue) {
    name(&ui.add_sized([84.0, theme::ROW_HEIGHT], input), Role::SpinButton, title);
}

fn menu<T: PartialEq + Copy>(
    ui: &mut Ui,
    title: &str,
    chosen: &mut T,
    choices: impl IntoIterator<Item = (T, String)>,
) {
    let choices = Vec::from_iter(choices);
    let text = choices.iter().find(|(choice, _)| choice == chosen).map_or("", |(_, text)| text);
    let menu = ComboBox::from_id_salt(title)
        .width(112.0)
        .height(300.0)
        .selected_text(text)
        .show_ui(ui, |ui| {
            choices
                .iter()
                .for_each(|(choice, text)| _ = ui.selectable_value(chosen, *choice, text));
        });
    name(&menu.response, Role::ComboBox, title);
}
