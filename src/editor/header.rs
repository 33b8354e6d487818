//! The top bar: the preset's name, undo, the export, and the master level.

use egui::{Align, Align2, Button, FontId, Layout, Rect, Role, Ui, vec2};

use super::document::Document;
use super::export::Exporter;
use super::live::Live;
use super::presets::Browser;
use super::status::Status;
use super::theme;
use super::views::View;
use super::widgets::{area, cut_left, cut_right, fader, meter, name};
use crate::scene::Globals;

pub fn show(
    ui: &mut Ui,
    rect: Rect,
    document: &mut Document,
    (browser, exporter): (&mut Browser, &mut Exporter),
    live: &Live,
    status: &mut Status,
    view: &mut View,
) {
    ui.painter().rect_filled(rect, 0.0, theme::CARD);
    let mut rest = rect.shrink(theme::GAP);
    logo(ui, cut_left(&mut rest, if rect.width() < 1000.0 { 160.0 } else { 204.0 }));
    master(
        ui,
        cut_right(&mut rest, 170.0),
        &mut document.preset.scene.globals[Globals::INDEX.master_gain],
        live,
    );

    let ui = &mut area(ui, "header", rest, Layout::left_to_right(Align::Center));
    for (sign, title, step) in [("‹", "Previous preset", -1), ("›", "Next preset", 1)] {
        let arrow = ui.add(Button::new(egui::RichText::new(sign).size(16.0)));
        name(&arrow, Role::Button, title);
        if arrow.on_hover_text(title).clicked() {
            browser.step(step, document, status);
        }
    }
    let title =
        format!("{}{}", document.preset.title(), if document.is_modified() { " *" } else { "" });
    let size = vec2((ui.available_width() - 296.0).clamp(80.0, 320.0), theme::ROW_HEIGHT);
    let preset = ui.add_sized(size, Button::new(title).fill(theme::WELL).truncate());
    name(&preset, Role::Button, "Browse presets");
    if preset.on_hover_text("Browse presets").clicked() {
        *view = View::Presets;
    }
    if ui.button("Save").on_hover_text("Save among your presets").clicked() {
        browser.ask_to_save(&document.preset, None);
    }
    ui.add_space(theme::GAP);
    for (verb, step, act) in [
        ("Undo", document.history().next_undo(), Document::undo as fn(&mut Document)),
        ("Redo", document.history().next_redo(), Document::redo),
    ] {
        let button = ui.add_enabled(step.is_some(), Button::new(verb));
        if button.on_hover_text(format!("{verb} {}", step.unwrap_or_default())).clicked() {
            act(document);
        }
    }
    ui.add_space(theme::GAP);
    match &exporter.job {
        Some(job) => {
            let button = ui.button(format!("Stop at {:.0}%", 100.0 * job.progress()));
            name(&button, Role::Button, "Stop exporting");
            let done = button.rect.with_min_y(button.rect.bottom() - 3.0);
            ui.painter().rect_filled(
                done.with_max_x(done.left() + job.progress() * done.width()),
                1.0,
                theme::ACCENT,
            );
            if button.on_hover_text("The unfinished file is removed").clicked() {
                job.cancel();
                status.say("The export was stopped");
            }
        }
        None if ui.button("Export audio").clicked() => exporter.ask(&document.preset),
        None => {}
    }
}

/// Three streaks of driven rain, and the name.
fn logo(ui: &Ui, rect: Rect) {
    let start = rect.left_center() + vec2(14.0, 0.0);
    for (offset, half) in [(0.0, 5.0), (7.0, 10.0), (14.0, 7.0)] {
        let (middle, reach) = (start + vec2(offset, 0.0), vec2(0.45 * half, -half));
        ui.painter().line_segment([middle - reach, middle + reach], (2.5, theme::ACCENT));
    }
    let (place, font) = (start + vec2(28.0, 0.0), FontId::proportional(19.0));
    ui.painter().text(place, Align2::LEFT_CENTER, "S Q U A L L", font, theme::TEXT);
}

fn master(ui: &Ui, rect: Rect, gain: &mut f32, live: &Live) {
    let (control, painter) = (&Globals::LIST[Globals::INDEX.master_gain], ui.painter());
    let inner = rect.shrink2(vec2(5.0, 0.0)).translate(vec2(0.0, -3.0));
    painter.text(inner.left_top(), Align2::LEFT_TOP, "Master", theme::small(), theme::DIM);
    let value = control.format(*gain);
    painter.text(inner.right_top(), Align2::RIGHT_TOP, value, theme::small(), theme::TEXT);
    let track = rect.with_min_y(rect.top() + 11.0).with_max_y(rect.bottom() - 5.0);
    fader(ui, track, "Master level", control, theme::ACCENT, gain);
    // Left and right, or for any other layout its loudest channel in both.
    let loudest = live.peaks.into_iter().fold(f32::MIN, f32::max);
    let is_stereo = live.bus.is_some_and(|bus| bus.channels == 2);
    let peaks = if is_stereo { [live.peaks[0], live.peaks[1]] } else { [loudest; 2] };
    for (side, peak) in peaks.into_iter().enumerate() {
        let top = rect.bottom() - 3.0 + 3.0 * side as f32;
        meter(painter, inner.with_min_y(top).with_max_y(top + 2.0), peak, theme::DIM);
    }
}
