//! A framed area with two labelled axes, and lines on it.

use egui::{Align2, Color32, Mesh, Painter, Pos2, Rect, Response, Role, Sense, Shape, Stroke};
use egui::{Ui, pos2, vec2};

use super::{Axis, name};
use crate::editor::theme;

const LEFT_MARGIN: f32 = 46.0;
const BOTTOM_MARGIN: f32 = 16.0;
/// What the labels take of a plot's room.
pub(super) const MARGINS: egui::Vec2 = vec2(LEFT_MARGIN, BOTTOM_MARGIN);

pub struct Plot {
    pub response: Response,
    pub painter: Painter,
    pub x: Axis,
    pub y: Axis,
}

impl Plot {
    /// Fills what is left of `ui`.
    pub fn new(ui: &mut Ui, title: &str, x: Axis, y: Axis) -> Self {
        let whole = ui.available_rect_before_wrap();
        let min = whole.min + vec2(if y.ticks.is_empty() { 0.0 } else { LEFT_MARGIN }, 0.0);
        let max = (whole.max - vec2(0.0, BOTTOM_MARGIN)).max(min + vec2(1.0, 1.0));
        let rect = Rect::from_min_max(min, max);
        let response = ui.interact(rect, ui.make_persistent_id(title), Sense::CLICK | Sense::DRAG);
        name(&response, Role::Canvas, title);
        let plot = Self { response, painter: ui.painter().clone(), x, y };
        plot.painter.rect_filled(rect, 3.0, theme::WELL);
        plot.grid();
        plot
    }

    pub fn rect(&self) -> Rect {
        self.response.rect
    }

    pub fn place(&self, x: f32, y: f32) -> Pos2 {
        self.rect().lerp_inside(vec2(self.x.share(x), 1.0 - self.y.share(y)))
    }

    /// How far across and up `position` is. Outside the plot these pass 0 and 1.
    pub fn shares_at(&self, position: Pos2) -> [f32; 2] {
        let shares = (position - self.rect().min) / self.rect().size();
        [shares.x, 1.0 - shares.y]
    }

    /// `values` spread evenly from the left edge to the right.
    pub fn spread(&self, values: &[f32]) -> Vec<Pos2> {
        let step = 1.0 / (values.len().max(2) - 1) as f32;
        let point = |(at, &y): (usize, &f32)| self.place(self.x.value(at as f32 * step), y);
        values.iter().enumerate().map(point).collect()
    }

    pub fn line(&self, points: Vec<Pos2>, width: f32, colour: Color32) {
        self.painter.add(Shape::line(points, Stroke::new(width, colour)));
    }

    /// Shades the area under `points`, fading towards the foot.
    pub fn shade(&self, points: &[Pos2], colour: Color32) {
        let (rect, mut mesh) = (self.rect(), Mesh::default());
        for (index, point) in (0..).zip(points) {
            let height = (rect.bottom() - point.y) / rect.height();
            mesh.colored_vertex(*point, colour.gamma_multiply(0.25 + 0.75 * height));
            mesh.colored_vertex(pos2(point.x, rect.bottom()), colour.gamma_multiply(0.25));
            if index > 0 {
                mesh.add_triangle(2 * index - 2, 2 * index - 1, 2 * index);
                mesh.add_triangle(2 * index - 1, 2 * index, 2 * index + 1);
            }
        }
        self.painter.add(mesh);
    }

    /// Names the lines, each in its colour, along the top.
    pub fn legend(&self, entries: &[(&str, Color32)]) {
        let mut corner = self.rect().right_top() + vec2(-8.0, 6.0);
        for (text, colour) in entries.iter().rev() {
            let used = self.painter.text(corner, Align2::RIGHT_TOP, text, theme::small(), *colour);
            corner.x = used.left() - 14.0;
        }
    }

    /// Marks a point and spells out its values.
    pub fn read_out(&self, x: f32, y: f32) {
        self.painter.circle_filled(self.place(x, y), 4.0, theme::TEXT);
        let text = format!("{}   {}", (self.x.describe)(x), (self.y.describe)(y));
        let corner = self.rect().min + vec2(8.0, 6.0);
        self.painter.text(corner, Align2::LEFT_TOP, text, theme::small(), theme::TEXT);
    }

    fn grid(&self) {
        let (rect, stroke) = (self.rect(), Stroke::new(1.0, theme::GRID));
        let left = rect.left() - if self.y.ticks.is_empty() { 0.0 } else { LEFT_MARGIN + 4.0 };
        let mut last = Rect::NOTHING;
        let mut label = |anchor: Pos2, align: Align2, text: &str| {
            let galley = self.painter.layout_no_wrap(text.into(), theme::small(), theme::DIM);
            let place = align.anchor_size(anchor, galley.size());
            let overhang = vec2(
                (place.right() - rect.right()).max(0.0) + (place.left() - left).min(0.0),
                (place.top() - rect.top()).min(0.0),
            );
            let place = place.translate(-overhang);
            if !last.expand2(vec2(6.0, 1.0)).intersects(place) {
                self.painter.galley(place.min, galley, theme::DIM);
                last = place;
            }
        };
        for (value, text) in &self.x.ticks {
            let x = rect.left() + rect.width() * self.x.share(*value);
            self.painter.vline(x, rect.y_range(), stroke);
            label(pos2(x, rect.bottom() + 3.0), Align2::CENTER_TOP, text);
        }
        for (value, text) in &self.y.ticks {
            let y = rect.bottom() - rect.height() * self.y.share(*value);
            self.painter.hline(rect.x_range(), y, stroke);
            label(pos2(rect.left() - 5.0, y.min(rect.bottom() - 5.0)), Align2::RIGHT_CENTER, text);
        }
    }
}
