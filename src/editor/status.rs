//! The line at the foot of the window.

use egui::{Color32, Label, RichText, Sense, Ui};

use super::theme;
use crate::Error;

const NEWS_SECONDS: f32 = 6.0;

#[derive(Default)]
pub struct Status(Option<Message>);

struct Message {
    text: String,
    colour: Color32,
    seconds_left: f32,
}

impl Status {
    pub fn say(&mut self, text: impl Into<String>) {
        self.0 =
            Some(Message { text: text.into(), colour: theme::DIM, seconds_left: NEWS_SECONDS });
    }

    pub fn clear(&mut self) {
        self.0 = None;
    }

    /// Shows the error, if it is one, until it is clicked away or replaced.
    pub fn check<T>(&mut self, result: Result<T, Error>) -> Option<T> {
        let message = |text| Message { text, colour: theme::ERROR, seconds_left: f32::INFINITY };
        result.inspect_err(|error| self.0 = Some(message(error.to_string()))).ok()
    }

    /// The last message, or else the output's first notice.
    pub fn show(&mut self, ui: &mut Ui, notices: &[String]) {
        self.0.iter_mut().for_each(|it| it.seconds_left -= ui.input(|input| input.unstable_dt));
        self.0.take_if(|message| message.seconds_left < 0.0);
        let message = self.0.as_ref().map(|message| (&message.text, message.colour));
        let notice = notices.first().map(|notice| (notice, theme::WARNING));
        let Some((text, colour)) = message.or(notice) else { return };
        let label = Label::new(RichText::new(text).color(colour)).truncate().sense(Sense::click());
        if ui.add(label).clicked() {
            self.clear();
        }
    }
}
