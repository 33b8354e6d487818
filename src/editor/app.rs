//! The whole editor: its state, and where each part goes.

use std::sync::Arc;

use egui::{Align, Layout, Rect, Ui, vec2};

use super::document::{Document, Host};
use super::export::Exporter;
use super::live::Live;
use super::presets::{Browser, Folder};
use super::recording::{Keep, Recorder};
use super::status::Status;
use super::views::{
    self, AnchorStrip, FieldView, Mappings, Output, Panorama, SceneView, SoundView, TimbreView,
    View, WorldView,
};
use super::widgets::{area, cut_left, cut_top, hint};
use super::{header, keys, layers, theme};
use crate::scene::Layer;
use crate::session::{Session, WindowGeometry};

const REPAINT_SECONDS: f32 = 1.0 / 30.0;
const HEADER_HEIGHT: f32 = 46.0;
const TABS_HEIGHT: f32 = 30.0;
const STATUS_HEIGHT: f32 = 24.0;
const LAYERS_WIDTH: f32 = 204.0;

pub struct App {
    session: Arc<Session>,
    pub document: Document,
    pub live: Live,
    pub browser: Browser,
    pub recorder: Recorder,
    pub exporter: Exporter,
    status: Status,
    view: View,
    /// The index of the layer that the views show.
    selected: usize,
    pub anchors: AnchorStrip,
    sound: SoundView,
    timbre: TimbreView,
    mappings: Mappings,
    scene: SceneView,
    field: FieldView,
    output: Output,
    world: WorldView,
    panorama: Panorama,
}

impl App {
    pub fn new(session: Arc<Session>, folder: Folder) -> Self {
        Self {
            document: Document::new(session.clone()),
            session,
            live: Live::default(),
            browser: Browser::new(folder),
            recorder: Recorder::default(),
            exporter: Exporter::default(),
            status: Status::default(),
            view: View::Sound,
            selected: 0,
            anchors: AnchorStrip::default(),
            sound: SoundView::default(),
            timbre: TimbreView::default(),
            mappings: Mappings::default(),
            scene: SceneView::default(),
            field: FieldView::default(),
            output: Output::default(),
            world: WorldView::default(),
            panorama: Panorama::default(),
        }
    }

    /// Runs one repaint.
    pub fn show(&mut self, ui: &mut Ui, host: &dyn Host) {
        self.document.pull(host);
        if ui.input(|input| input.pointer.any_pressed()) {
            // A press ends any typing, so that a click on Undo finds that step complete.
            self.document.release(host);
        }
        self.live.update(&self.session, ui.input(|input| input.unstable_dt));
        self.browser.poll(&mut self.status);
        self.recorder.poll(&mut self.status);
        self.anchors.poll(&mut self.document.preset, &mut self.status);
        keys::follow(ui, &mut self.document);

        // A host may ignore the smallest size. It then crops the layout, and does not crush it.
        let size = ui.max_rect().size().max(WindowGeometry::MIN_SIZE.into());
        let mut rest = Rect::from_min_size(ui.max_rect().min, size);
        ui.painter().rect_filled(rest, 0.0, theme::BACKGROUND);
        let top = cut_top(&mut rest, HEADER_HEIGHT);
        let (rest, foot) = rest.split_top_bottom_at_y(rest.bottom() - STATUS_HEIGHT);
        let mut rest = rest.shrink2(vec2(theme::GAP, 0.0));
        let Self { document, browser, exporter, live, status, view, selected, .. } = self;
        header::show(ui, top, document, (browser, exporter), live, status, view);
        layers::show(ui, cut_left(&mut rest, LAYERS_WIDTH), &mut document.preset, selected, live);
        views::tabs(ui, cut_top(&mut rest, TABS_HEIGHT), view);
        self.show_view(ui, rest);
        self.browser.show_dialog(ui, &mut self.document, &mut self.status);
        self.exporter.show(ui, &self.document.preset, &self.session, &mut self.status);
        if self.view != View::Recording {
            self.recorder.stop(&self.session);
        }

        let is_editing = ui.input(|it| it.pointer.any_down()) || ui.ctx().text_edit_focused();
        let pushed = self.document.push(host, is_editing, ui.input(|input| input.time));
        self.status.check(pushed);
        let foot = foot.shrink2(vec2(2.0 * theme::GAP, 0.0));
        let mut foot = area(ui, "status", foot, Layout::left_to_right(Align::Center));
        self.status.show(&mut foot, &self.session.notices());
        ui.ctx().request_repaint_after_secs(REPAINT_SECONDS);
    }

    /// Call this once the window has closed.
    pub fn close(&mut self) {
        self.recorder.stop(&self.session);
        self.live = Live::default();
    }

    fn show_view(&mut self, ui: &mut Ui, mut rect: Rect) {
        let Self { session, document, live, status, selected, .. } = self;
        let scene = &mut document.preset.scene;
        *selected = (*selected).min(scene.layers.len().saturating_sub(1));
        let has_strip = matches!(self.view, View::Timbre | View::Mappings);
        if let Some(layer) = scene.layers.get_mut(*selected).filter(|_| has_strip) {
            let ui = &mut area(ui, "anchors", rect, Layout::top_down(Align::Min));
            self.anchors.show(ui, &mut rect, layer, *selected, &self.browser, status);
        }
        let ui = &mut area(ui, self.view.name(), rect, Layout::top_down(Align::Min));
        let takes_anchor = |source: &Layer| {
            scene.layers.get(*selected).is_some_and(|layer| self.anchors.can_add(layer, source))
        };
        match self.view {
            View::Presets => self.browser.show(ui, document, status),
            View::Output => self.output.show(ui, scene, session, status),
            View::Recording => match self.recorder.show(ui, session, live, status, takes_anchor) {
                Some(Keep::Layers(layers)) => {
                    *selected = scene.layers.len();
                    scene.layers.extend(layers);
                    self.view = View::Sound;
                }
                Some(Keep::Anchor(source)) => {
                    self.anchors.add(&mut scene.layers[*selected], *selected, &source);
                    self.view = View::Timbre;
                }
                Some(Keep::Preset(preset)) => {
                    self.browser.ask_to_save(&document.preset, Some(preset))
                }
                None => {}
            },
            _ if scene.layers.is_empty() => {
                hint(ui, rect, "Add a layer, load a preset, or start from a recording.");
            }
            View::Sound => self.sound.show(ui, scene, *selected, live, session, &mut self.panorama),
            View::Timbre => self.timbre.show(ui, scene, *selected, live, self.recorder.bands()),
            View::Mappings => self.mappings.show(ui, &mut scene.layers[*selected]),
            View::Scene => self.scene.show(ui, scene, live),
            View::World => self.world.show(ui, scene, *selected, session, status),
            View::Space => views::space(ui, scene, selected, live, session, &mut self.panorama),
            View::Field => self.field.show(ui, scene, *selected, session, status),
        }
    }
}
