//! The pages that edit the scene, and the tabs that choose between all pages.

mod anchors;
mod chooser;
mod curve;
mod envelope;
mod field;
mod mappings;
mod osc;
mod output;
mod overhead;
mod panorama;
mod placer;
mod scene;
mod sound;
mod space;
mod timbre;
mod trajectory;
mod world;

use egui::{Align, Button, Layout, Rect, RichText, Role, Ui};

pub use anchors::AnchorStrip;
pub use field::FieldView;
pub use mappings::Mappings;
pub use output::Output;
pub use panorama::Panorama;
pub use scene::SceneView;
pub use sound::SoundView;
pub use space::space;
pub use timbre::TimbreView;
pub use world::WorldView;

use super::theme;
use super::widgets::{area, name};

#[derive(Clone, Copy, PartialEq)]
pub enum View {
    Sound,
    Timbre,
    Mappings,
    Space,
    World,
    Scene,
    Field,
    Recording,
    Presets,
    Output,
}

impl View {
    pub const ALL: [Self; 10] = [
        Self::Sound,
        Self::Timbre,
        Self::Mappings,
        Self::Space,
        Self::World,
        Self::Scene,
        Self::Field,
        Self::Recording,
        Self::Presets,
        Self::Output,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Sound => "Sound",
            Self::Timbre => "Timbre",
            Self::Mappings => "Mappings",
            Self::Space => "Space",
            Self::World => "World",
            Self::Scene => "Scene",
            Self::Field => "Field",
            Self::Recording => "Recording",
            Self::Presets => "Presets",
            Self::Output => "Output",
        }
    }
}

pub fn tabs(ui: &mut Ui, rect: Rect, chosen: &mut View) {
    ui.painter().hline(rect.x_range(), rect.bottom(), (1.0, theme::RAISED));
    let ui = &mut area(ui, "tabs", rect, Layout::left_to_right(Align::Center));
    // Close enough for all of them to fit the smallest window.
    (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (0.0, 8.0);
    for view in View::ALL {
        let colour = if view == *chosen { theme::TEXT } else { theme::DIM };
        let text = RichText::new(view.name()).size(14.5).color(colour);
        let tab = ui.add(Button::new(text).frame_when_inactive(false));
        name(&tab, Role::Tab, view.name());
        if tab.clicked() {
            *chosen = view;
        }
        if view == *chosen {
            ui.painter().hline(tab.rect.x_range().shrink(6.0), rect.bottom(), (2.0, theme::ACCENT));
        }
    }
}
