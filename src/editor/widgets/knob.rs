//! The widget for any [`Control`]: a dial with its name and value, or a menu for a choice.

use std::f32::consts::PI;

use egui::{Align, Align2, Color32, ComboBox, CursorIcon, Id, Key, Layout, Painter, Pos2, Rect};
use egui::{RectAlign, Tooltip};
use egui::{Response, Role, Sense, Shape, Stroke, TextEdit, Ui, Vec2, WidgetInfo, pos2, vec2};

use super::{area, name, travel};
use crate::control::{Control, Unit};
use crate::editor::{theme, words};

/// The drag, in points, that covers a dial's whole range.
const DRAG_POINTS: f32 = 220.0;
/// The angle from the top to either end of a dial.
const HALF_SWEEP: f32 = 0.75 * PI;
const LINE_HEIGHT: f32 = 16.0;
const MENU_WIDTH: f32 = 96.0;
const RESTING_OPACITY: f32 = 0.35;

#[derive(Clone, Copy, PartialEq)]
pub enum Size {
    Small,
    Large,
    Hero,
}

impl Size {
    /// The room that a knob takes with its two lines of text.
    pub const fn cell(self) -> Vec2 {
        match self {
            Self::Small => vec2(68.0, 44.0 + 2.0 * LINE_HEIGHT),
            Self::Large => vec2(78.0, 56.0 + 2.0 * LINE_HEIGHT),
            Self::Hero => vec2(140.0, 124.0 + 2.0 * LINE_HEIGHT),
        }
    }

    /// A menu needs more room than a dial.
    pub fn width_of(self, control: &Control) -> f32 {
        if let Unit::Choice(_) = control.unit { MENU_WIDTH } else { self.cell().x }
    }
}

pub struct Knob<'a> {
    control: &'a Control,
    colour: Color32,
    size: Size,
    label: String,
    /// Where modulation has taken it.
    moved: Option<f32>,
    /// Why it has no effect for now.
    inactive: Option<&'a str>,
}

impl<'a> Knob<'a> {
    pub fn new(control: &'a Control, colour: Color32) -> Self {
        Self {
            control,
            colour,
            size: Size::Small,
            label: words::title(control.id),
            moved: None,
            inactive: None,
        }
    }

    pub fn size(self, size: Size) -> Self {
        Self { size, ..self }
    }

    /// A shorter label than the id, for where a card's title says the rest.
    pub fn label(self, id: &str) -> Self {
        Self { label: words::title(id), ..self }
    }

    pub fn moved_to(self, moved: Option<f32>) -> Self {
        Self { moved, ..self }
    }

    /// With a reason it is drawn faint, and gives that in place of its help. It can still be set.
    pub fn inactive(self, reason: Option<&'a str>) -> Self {
        Self { inactive: reason, ..self }
    }

    pub fn show(self, ui: &mut Ui, value: &mut f32) {
        let opacity = ui.opacity();
        ui.multiply_opacity(if self.inactive.is_some() { RESTING_OPACITY } else { 1.0 });
        self.show_cell(ui, value);
        ui.set_opacity(opacity);
    }

    fn show_cell(self, ui: &mut Ui, value: &mut f32) {
        let Self { control, colour, size, ref label, moved, inactive } = self;
        let help = inactive.unwrap_or(control.help);
        let (_, cell) = ui.allocate_space(vec2(size.width_of(control), size.cell().y));
        let (upper, line) = cell.split_top_bottom_at_y(cell.bottom() - LINE_HEIGHT);
        let (face, label_line) = upper.split_top_bottom_at_y(upper.bottom() - LINE_HEIGHT);
        let font = if size == Size::Hero { theme::body() } else { theme::small() };
        ui.painter().text(label_line.center(), Align2::CENTER_CENTER, label, font, theme::DIM);
        if let Unit::Choice(names) = control.unit {
            menu(ui, face, control, names, value).on_hover_text(help);
            return;
        }

        let id = ui.make_persistent_id(control.id);
        let response = ui.interact(upper, id, Sense::click_and_drag());
        travel::follow(ui, &response, control, value, DRAG_POINTS);
        let title = words::title(control.id);
        response.widget_info(|| WidgetInfo::slider(ui.is_enabled(), f64::from(*value), &title));
        let is_lit = response.hovered() || response.dragged() || response.has_focus();
        dial(ui.painter(), face, control, (*value, moved), colour, is_lit);
        let now =
            moved.map(|it| format!("\nNow at {}", words::value(control, it))).unwrap_or_default();
        // Above the knob, so that it does not hide the value.
        let mut tooltip = Tooltip::for_enabled(&response);
        tooltip.popup = tooltip.popup.align(RectAlign::TOP);
        tooltip.show(|ui| ui.label(help.to_owned() + &now));
        response.on_hover_cursor(CursorIcon::ResizeVertical);
        self.readout(ui, id, line, value);
    }

    /// Spreads knobs evenly across `ui`, and scrolls if they do not fit.
    pub fn row(ui: &mut Ui, knobs: Vec<(Self, &mut f32)>) {
        let used: f32 = knobs.iter().map(|(knob, _)| knob.size.width_of(knob.control)).sum();
        let gap = ((ui.available_width() - used) / knobs.len() as f32).max(0.0).floor();
        egui::ScrollArea::horizontal().show(ui, |ui| {
            ui.horizontal_top(|ui| {
                ui.spacing_mut().item_spacing.x = gap;
                ui.add_space(0.5 * gap);
                knobs.into_iter().for_each(|(knob, value)| knob.show(ui, value));
            });
        });
    }

    /// The value as text, which a click turns into an input.
    fn readout(&self, ui: &mut Ui, knob: Id, line: Rect, value: &mut f32) {
        let (control, id) = (self.control, knob.with("typed"));
        let title = words::title(control.id);
        let Some(mut text) = ui.data(|data| data.get_temp::<String>(id)) else {
            let font = if self.size == Size::Hero { theme::body() } else { theme::small() };
            let shown = words::value(control, *value);
            ui.painter().text(line.center(), Align2::CENTER_CENTER, &shown, font, theme::TEXT);
            let response = ui.interact(line, knob.with("value"), Sense::CLICK);
            name(&response, Role::Button, &format!("{title} value"));
            if response.on_hover_cursor(CursorIcon::Text).clicked() {
                start_typing(ui, id, shown);
            }
            return;
        };
        let is_valid = control.parse(&title, &text).is_ok();
        let input = TextEdit::singleline(&mut text)
            .id(id)
            .font(theme::small())
            .text_color(if is_valid { theme::TEXT } else { theme::ERROR })
            .align(Align2::CENTER_CENTER)
            .margin(vec2(2.0, 1.0));
        let response = ui.place(line, input);
        name(&response, Role::TextInput, &format!("{title} value"));
        let parsed = control.parse(&title, &text);
        if response.has_focus() {
            parsed
                .err()
                .into_iter()
                .for_each(|error| response.show_tooltip_text(error.to_string()));
            return ui.data_mut(|data| _ = data.insert_temp(id, text));
        }
        ui.data_mut(|data| data.remove::<String>(id));
        // Text that was left as it was must not round the value.
        if !ui.input(|input| input.key_pressed(Key::Escape))
            && text != words::value(control, *value)
        {
            *value = parsed.unwrap_or(*value);
        }
    }
}

/// Opens the input with its text selected, so that typing replaces it.
fn start_typing(ui: &Ui, id: Id, text: String) {
    use egui::text::{CCursor, CCursorRange};
    let mut state = egui::text_edit::TextEditState::default();
    let all = CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()));
    state.cursor.set_char_range(Some(all));
    state.store(ui.ctx(), id);
    ui.data_mut(|data| data.insert_temp(id, text));
    ui.memory_mut(|memory| memory.request_focus(id));
}

fn menu(ui: &mut Ui, face: Rect, control: &Control, names: &[&str], value: &mut f32) -> Response {
    let rect = Rect::from_center_size(face.center(), vec2(MENU_WIDTH - 4.0, theme::ROW_HEIGHT));
    let mut ui = area(ui, control.id, rect, Layout::left_to_right(Align::Center));
    ui.spacing_mut().button_padding.x = 6.0;
    let menu = ComboBox::from_id_salt(control.id).width(rect.width()).height(400.0).truncate();
    let shown = menu.selected_text(control.format(*value)).show_ui(&mut ui, |ui| {
        for (place, choice) in names.iter().enumerate() {
            ui.selectable_value(value, place as f32, *choice);
        }
    });
    name(&shown.response, Role::ComboBox, &words::title(control.id));
    shown.response
}

fn dial(
    painter: &Painter,
    face: Rect,
    control: &Control,
    (value, moved): (f32, Option<f32>),
    colour: Color32,
    lit: bool,
) {
    let width = (face.height() / 14.0).min(6.0);
    let (centre, radius) = (face.center() + vec2(0.0, 2.0), 0.5 * (face.height() - width));
    let point = |travel: f32, radius: f32| -> Pos2 {
        let (sine, cosine) = (HALF_SWEEP * (2.0 * travel - 1.0)).sin_cos();
        centre + radius * vec2(sine, -cosine)
    };
    let arc = |from: f32, to: f32, colour| {
        let points = (0..=40).map(|step| point(from + (to - from) * step as f32 / 40.0, radius));
        painter.add(Shape::line(points.collect(), Stroke::new(width, colour)));
        for end in [from, to] {
            painter.circle_filled(point(end, radius), 0.5 * width, colour);
        }
    };
    let travel = travel::turn_of(control, value);
    let rest = if control.min == -control.max || control.is_scale() { 0.5 } else { 0.0 };
    arc(0.0, 1.0, theme::WELL);
    arc(rest, travel, colour);
    if let Some(moved) = moved.map(|it| travel::turn_of(control, it)) {
        arc(travel, moved, colour.lerp_to_gamma(theme::WELL, 0.55));
        painter.circle(point(moved, radius), 0.8 * width, theme::TEXT, (1.0, theme::WELL));
    }
    let cap = radius - 1.6 * width;
    painter.circle_filled(centre + vec2(0.0, 1.5), cap + 0.5, Color32::from_black_alpha(90));
    let fill = if lit { theme::LINE } else { theme::RAISED };
    painter.circle(centre, cap, fill, Stroke::new(1.0, theme::LINE));
    let pointer = [point(travel, 0.4 * cap), point(travel, cap - 1.5)];
    painter.line_segment(pointer, Stroke::new(0.5 * width + 0.5, theme::TEXT));
}

/// A control as a thin horizontal bar, for where a knob has no room. Returns whether it is held.
pub fn fader(
    ui: &Ui,
    rect: Rect,
    title: &str,
    control: &Control,
    colour: Color32,
    value: &mut f32,
) -> bool {
    let response = ui.interact(rect, ui.make_persistent_id(control.id), Sense::click_and_drag());
    let track = Rect::from_center_size(rect.center(), vec2(rect.width() - 10.0, 4.0));
    travel::follow(ui, &response, control, value, track.width());
    response.widget_info(|| WidgetInfo::slider(ui.is_enabled(), f64::from(*value), title));
    let x = track.left() + track.width() * travel::turn_of(control, *value);
    ui.painter().rect_filled(track, 2.0, theme::WELL);
    ui.painter().rect_filled(track.with_max_x(x), 2.0, colour);
    let radius = if response.hovered() || response.dragged() { 6.0 } else { 5.0 };
    ui.painter().circle_filled(pos2(x, track.center().y), radius, theme::TEXT);
    response
        .on_hover_text(format!("{title}: {}", words::value(control, *value)))
        .is_pointer_button_down_on()
}
