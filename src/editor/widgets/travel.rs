//! How the pointer, the wheel and the arrow keys move a control.

use egui::{EventFilter, Key, PointerButton, Response, Ui, Vec2};

use crate::control::{Control, Unit};
use crate::editor::words;

/// The share of the usual speed while Shift is held.
const FINE: f32 = 0.1;
const KEY_STEP: f32 = 0.01;
/// The wheel's scrolling, in points, that covers the whole travel.
const WHEEL_POINTS: f32 = 2000.0;

/// How far to the right a control's knob is turned. A bearing counts up to the left.
pub fn turn_of(control: &Control, value: f32) -> f32 {
    let travel = control.travel_of(value);
    if control.unit == Unit::Bearing { 1.0 - travel } else { travel }
}

fn value_at(control: &Control, turn: f32) -> f32 {
    control.value_at(if control.unit == Unit::Bearing { 1.0 - turn } else { turn })
}

/// Follows a drag, whose whole travel is `points` long, the wheel, the arrow keys, a double click
/// and the menu of a right click.
pub fn follow(ui: &Ui, response: &Response, control: &Control, value: &mut f32, points: f32) {
    let speed = if ui.input(|input| input.modifiers.shift) { FINE } else { 1.0 };
    // The turn is kept apart from the value, which may round to whole steps.
    let turn_by = |value: &mut f32, change: f32| {
        let kept = ui.data(|data| data.get_temp(response.id));
        let turn = kept
            .filter(|&turn| value_at(control, turn) == *value)
            .unwrap_or(turn_of(control, *value));
        let turn = (turn + speed * change).clamp(0.0, 1.0);
        ui.data_mut(|data| data.insert_temp(response.id, turn));
        *value = value_at(control, turn);
    };
    let drag = if response.dragged_by(PointerButton::Primary) {
        response.drag_delta()
    } else {
        Vec2::ZERO
    };
    if response.double_clicked() {
        *value = control.default;
    } else if drag.x != drag.y {
        turn_by(value, (drag.x - drag.y) / points);
    } else if let Some(scrolled) = take_wheel(ui, response) {
        turn_by(value, scrolled / WHEEL_POINTS);
    } else if response.has_focus() {
        let filter = EventFilter { vertical_arrows: true, ..EventFilter::default() };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
        let presses = |key| ui.input(|input| input.num_presses(key)) as f32;
        match presses(Key::ArrowUp) - presses(Key::ArrowDown) {
            0.0 => {}
            steps if control.is_stepped() => *value = control.clamp(*value + steps),
            steps => turn_by(value, steps * KEY_STEP),
        }
    }
    response.context_menu(|ui| {
        let ends = [0.0, 1.0].map(|turn| value_at(control, turn));
        for (title, place) in
            [("Reset", control.default), ("Fully left", ends[0]), ("Fully right", ends[1])]
        {
            if ui.button(format!("{title}: {}", words::value(control, place))).clicked() {
                *value = place;
            }
        }
    });
}

/// Keeps the scrolling over a control from the page beneath it. Shift makes it horizontal.
fn take_wheel(ui: &Ui, response: &Response) -> Option<f32> {
    let scrolled = response
        .hovered()
        .then(|| ui.input_mut(|it| std::mem::take(&mut it.smooth_scroll_delta)))?;
    Some(scrolled.x + scrolled.y).filter(|&points| points != 0.0)
}
