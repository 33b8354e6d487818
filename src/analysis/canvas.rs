//! A picture to draw on, and its PNG file.

use std::convert::Infallible;

use embedded_graphics::mono_font::MonoTextStyle;
use embedded_graphics::mono_font::ascii::FONT_7X14;
use embedded_graphics::pixelcolor::Rgb888;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Line, PrimitiveStyle};
use embedded_graphics::text::{Alignment, Text};

use crate::Error;
use crate::dsp::math::interpolate;

const BACKGROUND: u8 = 20;
pub const INK: Rgb888 = Rgb888::new(200, 205, 215);
/// The red, green and blue of a scale from silence to the loudest.
const HEAT: [[f32; 5]; 3] = [
    [8.0, 70.0, 180.0, 245.0, 255.0],
    [8.0, 20.0, 55.0, 140.0, 250.0],
    [20.0, 120.0, 115.0, 70.0, 200.0],
];

/// The colour of a share of that scale.
pub fn heat(share: f32) -> Rgb888 {
    let [red, green, blue] = HEAT.map(|part| interpolate(&part, share) as u8);
    Rgb888::new(red, green, blue)
}

pub struct Canvas {
    size: Size,
    pixels: Vec<u8>,
}

impl Canvas {
    pub fn new(size: Size) -> Self {
        Self { size, pixels: vec![BACKGROUND; (3 * size.width * size.height) as usize] }
    }

    pub fn to_png(&self) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.size.width, self.size.height);
        encoder.set_color(png::ColorType::Rgb);
        let written =
            encoder.write_header().and_then(|mut file| file.write_image_data(&self.pixels));
        written.map_err(Error::new)?;
        Ok(bytes)
    }

    pub fn line(&mut self, from: (i32, i32), to: (i32, i32), colour: Rgb888) {
        let style = PrimitiveStyle::with_stroke(colour, 1);
        let Ok(()) = Line::new(from.into(), to.into()).into_styled(style).draw(self);
    }

    pub fn text(&mut self, text: &str, at: (i32, i32), alignment: Alignment, colour: Rgb888) {
        let style = MonoTextStyle::new(&FONT_7X14, colour);
        let Ok(_) = Text::with_alignment(text, at.into(), style, alignment).draw(self);
    }
}

impl OriginDimensions for Canvas {
    fn size(&self) -> Size {
        self.size
    }
}

impl DrawTarget for Canvas {
    type Color = Rgb888;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb888>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        let area = self.bounding_box();
        for Pixel(point, colour) in pixels.into_iter().filter(|pixel| area.contains(pixel.0)) {
            let at = 3 * (point.y as usize * self.size.width as usize + point.x as usize);
            self.pixels[at..at + 3].copy_from_slice(&[colour.r(), colour.g(), colour.b()]);
        }
        Ok(())
    }
}
