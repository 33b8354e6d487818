//! The pages for the continuous background and for the gusts that move it.

use egui::{Rect, Ui};

use super::{Look, stepper};
use crate::control::{Control, Unit};
use crate::editor::views::envelope::EnvelopeView;
use crate::editor::widgets::{Axis, Knob, Size, caption, card, cut_left, cut_top};
use crate::timbre::{Bed, Gusts, ranges};

const SIDE_WIDTH: f32 = 196.0;
const FLUTTER_HEIGHT: f32 = 150.0;

const FLUTTER_SPEED: Control =
    Control::new(Unit::Rate, ranges::FLUTTER_HZ, 1.0, "How fast the levels move")
        .named("speed")
        .with_middle(2.0);
const GUST_SPEED: Control =
    Control::new(Unit::Rate, ranges::GUST_HZ, 0.5, "The fastest motion of the gusts")
        .named("speed")
        .with_middle(1.0);

pub fn bed(
    ui: &mut Ui,
    mut rest: Rect,
    bed: &mut Bed,
    item: &mut usize,
    look: &Look,
    envelope: &mut EnvelopeView,
) {
    let height = rest.height() - if bed.flutter.is_empty() { 0.0 } else { FLUTTER_HEIGHT + 8.0 };
    let top = &mut card(ui, "", cut_top(&mut rest, height));
    top.horizontal(|ui| {
        caption(ui, "Drag to draw. Shift-drag moves all.");
        envelope.buttons(ui, &mut bed.levels);
    });
    envelope.plot(top, &mut bed.levels, look.colour, &look.live, look.recording.as_ref());
    if bed.flutter.is_empty() {
        return;
    }
    let side = &mut card(ui, "", cut_left(&mut rest, SIDE_WIDTH));
    stepper(side, "flutter", item, bed.flutter.len(), None);
    let flutter = &mut bed.flutter[*item];
    side.add_space(8.0);
    side.vertical_centered(|ui| Knob::new(&FLUTTER_SPEED, look.colour).show(ui, &mut flutter.hz));
    let depth = Axis::linear([0.0, 12.0], 4.0, |db| format!("{} dB", Axis::figures(db)));
    look.bands(&mut card(ui, "Flutter depth", rest), "Flutter depths", depth, &mut flutter.depth);
}

pub fn gusts(ui: &mut Ui, mut rest: Rect, gusts: &mut Gusts, look: &Look) {
    card(ui, "Gusts", cut_left(&mut rest, 150.0)).vertical_centered(|ui| {
        Knob::new(&GUST_SPEED, look.colour).size(Size::Large).show(ui, &mut gusts.hz);
        caption(ui, "Each band's level goes as the wind's speed to the power drawn here.");
    });
    let power = Axis::linear([0.0, 6.0], 1.0, |power| Axis::figures(power).to_string());
    look.bands(&mut card(ui, "Response", rest), "Gust response", power, &mut gusts.response);
}
