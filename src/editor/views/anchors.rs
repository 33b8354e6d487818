//! A layer's anchors along its intensity, with the means to add, move and remove one.

use egui::{Align, Align2, Button, CursorIcon, FontId, Layout, Rect, Role, Sense, Shape, Ui};
use egui::{PointerButton, pos2, vec2};

use crate::analysis::{Progress, leveling};
use crate::editor::job::Job;
use crate::editor::presets::Browser;
use crate::editor::status::Status;
use crate::editor::theme;
use crate::editor::widgets::{caption, card, cut_top, name};
use crate::scene::lane::Member;
use crate::scene::{Anchors, Layer};
use crate::sounds::INTENSITY;
use crate::{Error, Preset};

const HEIGHT: f32 = 78.0;
const HANDLE_RADIUS: f32 = 7.0;
/// A new anchor goes where the intensity is, unless another is this near.
const ROOM: f32 = 0.05;

#[derive(Default)]
pub struct AnchorStrip {
    /// The layer's index, its anchors when the work began, and what it is to become.
    joining: Option<Job<(usize, Anchors, Layer)>>,
    /// Those of the preset that is being added.
    credits: Vec<String>,
}

impl AnchorStrip {
    pub fn is_busy(&self) -> bool {
        self.joining.is_some()
    }

    /// Whether `layer` could take an anchor that is made from `source`.
    pub fn can_add(&self, layer: &Layer, source: &Layer) -> bool {
        let has_room = layer.anchors.len() < Anchors::MAX;
        layer.sound == source.sound
            && Anchors::check_sound(layer.sound).is_ok()
            && has_room
            && !self.is_busy()
    }

    /// Puts finished work into its layer.
    pub fn poll(&mut self, preset: &mut Preset, status: &mut Status) {
        let Some((index, before, joined)) =
            Job::finish(&mut self.joining).and_then(|it| status.check(it))
        else {
            return;
        };
        let mut owed = std::mem::take(&mut self.credits);
        owed.retain(|credit| !preset.credits.contains(credit));
        match preset.scene.layers.get_mut(index).filter(|layer| layer.anchors == before) {
            Some(layer) => {
                layer.take_lane(joined);
                preset.credits.extend(owed);
            }
            None => status.say("The layer changed in the meantime, so its anchors were left alone"),
        }
    }

    /// Starts to add `source` to the layer at `index`, and takes the intensity to the new anchor.
    pub fn add(&mut self, layer: &mut Layer, index: usize, source: &Layer) {
        let mut members = members(layer);
        let place = free_place(&members, layer.values[INTENSITY]);
        let mut source = source.as_nearest_anchor();
        source.set("gain", layer.common().gain);
        members.insert(
            members.partition_point(|it| it.intensity < place),
            Member::new(&source, place),
        );
        layer.values[INTENSITY] = place;
        self.join(layer, index, members);
    }

    /// Takes its place from the top of `rest`, unless the layer's sound can have no anchors.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        rest: &mut Rect,
        layer: &mut Layer,
        index: usize,
        browser: &Browser,
        status: &mut Status,
    ) {
        if Anchors::check_sound(layer.sound).is_err() {
            return;
        }
        let ui = &mut card(ui, "", cut_top(rest, HEIGHT));
        let mut chosen = None;
        ui.horizontal(|ui| {
            ui.label("Anchors");
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let can_remove = layer.anchors.len() > 1 && !self.is_busy();
                let remove = ui.add_enabled(can_remove, Button::new("Remove anchor"));
                if remove.on_hover_text("Removes the one that is lit").clicked() {
                    let mut members = members(layer);
                    members.remove(layer.nearest_anchor());
                    self.join(layer, index, members);
                }
                ui.add_enabled_ui(self.can_add(layer, layer), |ui| {
                    chosen = browser.menu(ui, "Add from a preset", layer.sound)
                });
                let advice = match layer.anchors.len() {
                    _ if self.is_busy() => "Setting the levels…",
                    1 => "Add a preset or a recording to morph to it.",
                    _ => "Drag one to move it. Click one to hear and edit it.",
                };
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
                    caption(ui, advice)
                });
            });
        });
        if let Some(Preset { scene, credits, .. }) = chosen.and_then(|preset| status.check(preset))
        {
            let source = scene.layers.iter().find(|source| source.sound == layer.sound);
            source.into_iter().for_each(|source| self.add(layer, index, source));
            self.credits = credits;
        }
        ui.add_enabled_ui(!self.is_busy(), |ui| track(ui, layer));
    }

    /// Joins `members` on a worker, at the loudness that `layer` has now all along its lane.
    fn join(&mut self, layer: &Layer, index: usize, members: Vec<Member>) {
        let old = layer.clone();
        self.credits.clear();
        self.joining = Some(Job::start(move |progress: Progress| -> Result<_, Error> {
            let mut joined = old.clone();
            joined.take_lane(Layer::join(&members));
            leveling::level(
                &mut joined,
                |intensity| leveling::loudness(&old, intensity),
                progress,
            )?;
            Ok((index, old.anchors, joined))
        }));
    }
}

/// A lone timbre describes the middle of its lane, wherever the intensity is now.
fn members(layer: &Layer) -> Vec<Member> {
    let mut layer = layer.clone();
    layer.values[INTENSITY] = layer.anchors[0].intensity;
    layer.members()
}

/// `wanted` if there is room, or else the place that is farthest from all `members`.
fn free_place(members: &[Member], wanted: f32) -> f32 {
    let room =
        |place: f32| members.iter().map(|it| (it.intensity - place).abs()).fold(1.0, f32::min);
    let places = (2..=18).map(|step| step as f32 / 20.0);
    let farthest = places.max_by(|a, b| (room(*a) + 1e-3 * a).total_cmp(&(room(*b) + 1e-3 * b)));
    farthest.filter(|_| room(wanted) < ROOM).unwrap_or(wanted)
}

/// The lane from 0 to 1. Dragging along it sets the intensity.
fn track(ui: &mut Ui, layer: &mut Layer) {
    let (whole, lane) = ui.allocate_exact_size(ui.available_size(), Sense::CLICK | Sense::DRAG);
    name(&lane, Role::Slider, "Intensity lane");
    let (span, y) =
        (whole.x_range().shrink(2.0 * HANDLE_RADIUS), whole.top() + HANDLE_RADIUS + 1.0);
    let place = |intensity: f32| pos2(span.min + intensity * span.span(), y);
    let intensity_at =
        |x: f32| (100.0 * (x - span.min) / span.span()).round().clamp(0.0, 100.0) / 100.0;
    if let Some(pointer) = lane.interact_pointer_pos() {
        layer.values[INTENSITY] = intensity_at(pointer.x);
    }
    let (painter, colour) = (ui.painter().clone(), theme::colour_of(layer.sound));
    painter.hline(span, y, (4.0, theme::WELL));
    painter.line_segment(
        [place(0.0), place(layer.values[INTENSITY])],
        (4.0, colour.gamma_multiply(0.6)),
    );
    let now = place(layer.values[INTENSITY]);
    painter.vline(now.x, y - HANDLE_RADIUS..=y + HANDLE_RADIUS, (2.0, theme::TEXT));

    for index in 0..layer.anchors.len() {
        let reach = Rect::from_center_size(place(layer.anchors[index].intensity), vec2(20.0, 22.0));
        let handle = ui.interact(reach, lane.id.with(index), Sense::CLICK | Sense::DRAG);
        name(&handle, Role::Button, &format!("Anchor {}", index + 1));
        let is_dragged = handle.dragged_by(PointerButton::Primary) && layer.anchors.len() > 1;
        if let Some(pointer) = handle.interact_pointer_pos().filter(|_| is_dragged) {
            layer.move_anchor(index, intensity_at(pointer.x));
        }
        let intensity = layer.anchors[index].intensity;
        if handle.clicked() {
            layer.values[INTENSITY] = intensity;
        }
        let (centre, is_lit) = (place(intensity), index == layer.nearest_anchor());
        let corners = [[0.0, -1.0], [1.0, 0.0], [0.0, 1.0], [-1.0, 0.0]];
        let corners = corners.map(|[x, y]| centre + vec2(x, y) * HANDLE_RADIUS).to_vec();
        painter.add(Shape::convex_polygon(
            corners,
            if is_lit { colour } else { theme::WELL },
            (1.5, colour),
        ));
        let (below, ink) = (
            centre + vec2(0.0, HANDLE_RADIUS + 2.0),
            if is_lit { theme::TEXT } else { theme::DIM },
        );
        painter.text(
            below,
            Align2::CENTER_TOP,
            format!("{intensity:.2}"),
            FontId::proportional(11.0),
            ink,
        );
        handle.on_hover_cursor(CursorIcon::Grab);
    }
}
