//! An editor, its plugin and a host. Every live block is checked for use of the heap.

use std::cell::RefCell;
use std::path::PathBuf;
use std::sync::Arc;

use assert_no_alloc::{AllocDisabler, assert_no_alloc, violation_count};
use egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect, Role, Vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use nice_plug::params::Params;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::dsp::measure::{db, energy};
use crate::editor::app::App;
use crate::editor::document::Host;
use crate::editor::presets::Folder;
use crate::editor::theme;
use crate::plugin::{Playhead, Processor};
use crate::propagation::Tracing;
use crate::session::{Session, WindowGeometry};
use crate::{Layout, Param, Preset};

#[global_allocator]
static ALLOCATOR: AllocDisabler = AllocDisabler;

pub const RATE: u32 = 48_000;
const BLOCK: usize = 480;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gesture {
    Begin(Param),
    Set(Param, f32),
    End(Param),
}

impl Host for RefCell<Vec<Gesture>> {
    fn begin(&self, param: Param) {
        self.borrow_mut().push(Gesture::Begin(param));
    }

    fn set(&self, param: Param, value: f32) {
        self.borrow_mut().push(Gesture::Set(param, value));
    }

    fn end(&self, param: Param) {
        self.borrow_mut().push(Gesture::End(param));
    }
}

pub struct Rig {
    pub harness: Harness<'static, (App, RefCell<Vec<Gesture>>)>,
    pub session: Arc<Session>,
    pub home: TempDir,
    pub processor: Processor,
    /// How many gestures the host has passed back to the lanes.
    answered: usize,
    tracing: Tracing,
}

/// A layer of steady noise, with no curves.
pub fn bed(sound: &str, db: f32) -> Value {
    json!({"sound": sound, "curves": {}, "timbre": {"bed": {"levels": [db]}}})
}

/// A layer of clicks.
pub fn drops() -> Value {
    let impacts = [-10, -30].map(|db| json!({"crack": {"levels": [db, -20], "decay_ms": [2]}}));
    let loudness = json!({"from_db": -60, "step_db": 3, "shares": [8, 4, 2, 1]});
    let events = json!({"leaves": {"loudness": loudness, "impacts": impacts}});
    json!({"sound": "rain", "curves": {}, "timbre": {"events": events}})
}

pub fn preset(layers: &[Value]) -> Preset {
    Preset::from_json(&json!({"version": 1, "name": "Test", "layers": layers}).to_string()).unwrap()
}

pub fn param(id: &str) -> Param {
    Param::find(id).unwrap()
}

/// Loads `preset` as a host loads a project.
pub fn restore(session: &Session, preset: &Preset) {
    let entries = [("version", "1".into()), ("preset", preset.to_json()), ("seed", "7".into())];
    session
        .deserialize_fields(&entries.into_iter().map(|(key, text)| (key.into(), text)).collect());
}

impl Rig {
    pub fn new(layers: &[Value]) -> Self {
        Self::with_tracing(layers, Tracing::Background)
    }

    /// With `Tracing::Inline`, as in an offline render, a world's sound depends on no other thread.
    /// Tracing then allocates within a block, so the heap is not checked.
    pub fn with_tracing(layers: &[Value], tracing: Tracing) -> Self {
        let (session, home) = (Arc::<Session>::default(), TempDir::new().unwrap());
        session.set_tracing(tracing);
        restore(&session, &preset(layers));
        let processor = Processor::new(&session, RATE.into(), Layout::Stereo, BLOCK as u32);
        session.set_editor_open(true);
        let app = App::new(session.clone(), Folder::at(home.path().join("presets")));
        let harness = Harness::builder()
            .with_size(Vec2::from(WindowGeometry::MIN_SIZE))
            .with_step_dt(0.03)
            .with_context_setup(theme::install)
            .build_ui_state(
                |ui, (app, host): &mut (App, RefCell<_>)| app.show(ui, host),
                (app, RefCell::default()),
            );
        let mut rig = Self { harness, session, home, processor, answered: 0, tracing };
        rig.listen(0.4);
        rig
    }

    pub fn app(&self) -> &App {
        &self.harness.state().0
    }

    pub fn edited(&self) -> &Preset {
        &self.app().document.preset
    }

    pub fn gestures(&self) -> Vec<Gesture> {
        self.harness.state().1.borrow().clone()
    }

    pub fn user_file(&self, name: &str) -> PathBuf {
        self.home.path().join("presets").join(format!("{name}.json"))
    }

    /// Plays on without repainting the editor, and returns both channels.
    pub fn play(&mut self, seconds: f32) -> [Vec<f32>; 2] {
        let gestures = self.gestures();
        for gesture in &gestures[std::mem::replace(&mut self.answered, gestures.len())..] {
            if let Gesture::Set(param, value) = gesture {
                self.session.lanes()[param.index()].restore(*value);
            }
        }
        let mut output = [(); 2].map(|()| vec![0.0; (seconds * RATE as f32) as usize]);
        let [left, right] = &mut output;
        let before = violation_count();
        for (left, right) in left.chunks_mut(BLOCK).zip(right.chunks_mut(BLOCK)) {
            let notes = std::iter::empty();
            assert_no_alloc(|| {
                self.processor.process(&mut [left, right], Playhead::default(), notes)
            });
        }
        if self.tracing == Tracing::Background {
            assert_eq!(violation_count(), before, "the audio thread used the heap");
        }
        output
    }

    /// The power of both channels together in dBFS, once fades have ended.
    pub fn listen(&mut self, seconds: f32) -> f32 {
        self.play(0.5);
        self.repaint(1);
        let [left, right] = self.play(seconds);
        self.repaint(1);
        db((energy(&left) + energy(&right)) / left.len() as f64) as f32
    }

    pub fn repaint(&mut self, count: usize) {
        for _ in 0..count {
            self.harness.step();
            self.play(0.01);
        }
    }

    /// Runs until the workers have ended.
    pub fn settle(&mut self) {
        self.repaint(1);
        let is_busy = |app: &App| {
            app.recorder.is_busy() || app.anchors.is_busy() || app.exporter.job.is_some()
        };
        while is_busy(self.app()) || self.app().browser.is_scanning() {
            std::thread::sleep(std::time::Duration::from_millis(30));
            self.repaint(1);
        }
        self.repaint(2);
    }

    pub fn shows(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }

    /// The topmost widget of this name that is not plain text.
    pub fn rect(&self, label: &str) -> Rect {
        use egui_kittest::kittest::NodeT;
        let found = self.harness.query_all_by_label(label);
        let mut widgets = found.filter(|node| node.accesskit_node().role() != Role::Label);
        widgets.next_back().unwrap_or_else(|| panic!("no widget is called {label}")).rect()
    }

    pub fn click(&mut self, label: &str) {
        self.click_at(self.rect(label).center(), PointerButton::Primary, 1);
    }

    pub fn click_at(&mut self, pos: Pos2, button: PointerButton, clicks: usize) {
        // A pause keeps this from counting as one with the click before.
        self.harness.input_mut().time = Some(self.harness.ctx.time() + 1.0);
        self.harness.hover_at(pos);
        self.repaint(1);
        self.harness.input_mut().time = None;
        for pressed in [true, false].repeat(clicks) {
            self.harness.event(Event::PointerButton {
                pos,
                button,
                pressed,
                modifiers: Modifiers::NONE,
            });
        }
        self.repaint(3);
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        self.harness.hover_at(from);
        self.harness.drag_at(from);
        for step in 1..=4 {
            self.harness.hover_at(from.lerp(to, step as f32 / 4.0));
            self.repaint(1);
        }
        self.harness.drop_at(to);
        self.repaint(2);
    }

    /// Drags between two places in a widget, each as shares across and down.
    pub fn drag_in(&mut self, label: &str, from: [f32; 2], to: [f32; 2]) {
        let rect = self.rect(label);
        self.drag(rect.lerp_inside(Vec2::from(from)), rect.lerp_inside(Vec2::from(to)));
    }

    /// Replaces an input's text and presses Return.
    pub fn enter(&mut self, label: &str, text: &str) {
        self.click(label);
        self.harness.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.harness.event(Event::Text(text.into()));
        self.harness.key_press(Key::Enter);
        self.repaint(3);
    }
}
