//! A level as a bar.

use egui::{Color32, Painter, Rect};

use crate::editor::theme;

const FLOOR_DB: f32 = -72.0;
/// The limiter holds the output at -1 dBFS, so above this it is at work.
const HOT_DB: f32 = -1.5;

pub fn meter(painter: &Painter, rect: Rect, db: f32, colour: Color32) {
    let share = (1.0 - db / FLOOR_DB).clamp(0.0, 1.0);
    painter.rect_filled(rect, 1.5, theme::WELL);
    if share > 0.0 {
        painter.rect_filled(rect.with_max_x(rect.left() + share * rect.width()), 1.5, colour);
    }
    if db > HOT_DB {
        painter.rect_filled(rect.with_min_x(rect.right() - 10.0), 1.5, theme::ERROR);
    }
}
