//! What a WAV file says of itself to a sound library: `bext` (EBU Tech 3285, version 2) and iXML.
//!
//! Neither holds a date, so that the same render always gives the same bytes.

use super::Score;
use super::category::Category;
use crate::io::Encoding;
use crate::space::Mode;
use crate::{Layout, Preset};

const PRODUCT: &str = "Squall";
/// In `bext`, a loudness figure that was not measured.
const UNMEASURED: i16 = 0x7FFF;
/// A preset's texts are cut to this many characters, since a reader may hold the chunk in memory.
const MAX_TEXT: usize = 4000;

pub struct Metadata<'a> {
    pub preset: &'a Preset,
    pub score: &'a Score,
    pub category: Category,
    /// The name of the effect.
    pub title: String,
    /// It may be empty.
    pub designer: &'a str,
    pub encoding: Encoding,
    pub lufs: Option<f64>,
}

impl Metadata<'_> {
    /// The id and the body of each chunk.
    pub fn chunks(&self) -> Vec<([u8; 4], Vec<u8>)> {
        vec![(*b"bext", self.broadcast_extension()), (*b"iXML", self.ixml().into_bytes())]
    }

    /// `CatID_FXName_CreatorID_SourceID`, with no underscore inside a field.
    pub fn file_stem(category: Category, name: &str, designer: &str) -> String {
        let field = |text: &str| {
            let is_unsafe = |letter: char| letter.is_control() || r#"_/\:*?"<>|"#.contains(letter);
            Some(text.replace(is_unsafe, " ").trim().to_owned())
                .filter(|it| !it.is_empty())
                .unwrap_or("NONE".into())
        };
        format!("{}_{}_{}_{PRODUCT}", category.id, field(name), field(designer))
    }

    fn description(&self) -> &str {
        if self.preset.description.is_empty() { &self.title } else { &self.preset.description }
    }

    fn broadcast_extension(&self) -> Vec<u8> {
        let ascii = |text: &str, length: usize| {
            let byte =
                |letter: char| if (' '..='~').contains(&letter) { letter as u8 } else { b'?' };
            text.chars().map(byte).chain(std::iter::repeat(0)).take(length).collect::<Vec<u8>>()
        };
        let loudness = self.lufs.map_or(UNMEASURED, |lufs| (100.0 * lufs).round() as i16);
        let mode = match self.score.output.channels() {
            1 => "mono",
            2 => "stereo",
            _ => "multitrack",
        };
        let (rate, bits) = (self.score.rate, 8 * self.encoding.bytes());
        let history = format!("A=PCM,F={rate},W={bits},M={mode},T={PRODUCT}\r\n");
        let mut body = [
            ascii(self.description(), 256),
            ascii(PRODUCT, 32),
            // The originator's reference, the date, the time and the time reference.
            vec![0; 32 + 10 + 8 + 8],
            2_u16.to_le_bytes().into(),
            // The unique material identifier.
            vec![0; 64],
            [loudness, UNMEASURED, UNMEASURED, UNMEASURED, UNMEASURED]
                .map(i16::to_le_bytes)
                .concat(),
            vec![0; 180],
            history.into_bytes(),
        ]
        .concat();
        body.resize(body.len().next_multiple_of(2), 0);
        body
    }

    fn ixml(&self) -> String {
        let Self { preset, score, title, designer, .. } = self;
        let Category { id, category, subcategory } = self.category;
        let credits = preset.credits.join("; ");
        let user = elements(&[
            ("CATID", id),
            ("CATEGORY", category),
            ("SUBCATEGORY", subcategory),
            ("CATEGORYFULL", &format!("{category}-{subcategory}")),
            ("FXNAME", title),
            ("DESCRIPTION", self.description()),
            ("KEYWORDS", &preset.tags.join(", ")),
            ("LIBRARY", PRODUCT),
            ("DESIGNER", designer),
            ("NOTES", &credits),
        ]);
        let layout = match score.output.mode(0.0) {
            Mode::Standard(layout) => Some(layout),
            Mode::Custom => None,
        };
        let if_ambisonic = |text| if layout.is_some_and(is_ambisonic) { text } else { "" };
        let game = elements(&[
            ("catId", id),
            ("category", category),
            ("subCategory", subcategory),
            ("fxName", title),
            ("creatorId", designer),
            ("sourceId", PRODUCT),
            ("library", PRODUCT),
            ("isGenerated", "true"),
            ("isLoop", if score.crossfade.is_some() { "true" } else { "false" }),
            ("loudness", &self.lufs.map(|lufs| format!("{lufs:.1}")).unwrap_or_default()),
            ("channelConfig", layout.map_or("", Layout::name)),
            ("ambisonicChnOrder", if_ambisonic("acn")),
            ("ambisonicNorm", if_ambisonic("sn3d")),
        ]);
        let channels = score.output.channels();
        let track = |channel: usize| {
            let (number, name) = ((channel + 1).to_string(), channel_name(layout, channel));
            let fields =
                [("CHANNEL_INDEX", &*number), ("INTERLEAVE_INDEX", &number), ("NAME", &name)];
            format!("<TRACK>{}</TRACK>", elements(&fields))
        };
        let tracks: String = (0..channels).map(track).collect();
        let text = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<BWFXML>{}\
             <TRACK_LIST><TRACK_COUNT>{channels}</TRACK_COUNT>{tracks}</TRACK_LIST>\
             <USER>{user}</USER><ASWG>{game}</ASWG></BWFXML>\n",
            elements(&[("IXML_VERSION", "2.10"), ("NOTE", &credits)]),
        );
        even(text)
    }
}

/// Some readers do not skip the byte that pads a chunk of odd length.
pub fn even(mut text: String) -> String {
    text.extend((text.len() % 2 == 1).then_some(' '));
    text
}

/// Those that are not empty.
fn elements(fields: &[(&str, &str)]) -> String {
    let escaped = |letter: char| match letter {
        '&' => "&amp;".into(),
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        // XML cannot hold these at all.
        '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => " ".into(),
        _ => String::from(letter),
    };
    let element = |(name, text): &(&str, &str)| {
        format!("<{name}>{}</{name}>", text.chars().take(MAX_TEXT).map(escaped).collect::<String>())
    };
    fields.iter().filter(|(_, text)| !text.is_empty()).map(element).collect()
}

fn is_ambisonic(layout: Layout) -> bool {
    layout.name().starts_with("ambi")
}

fn channel_name(layout: Option<Layout>, channel: usize) -> String {
    match layout {
        Some(layout) if is_ambisonic(layout) => format!("ACN {channel}"),
        Some(Layout::Mono) => "Mono".into(),
        Some(Layout::Binaural) => ["Left ear", "Right ear"][channel].into(),
        Some(layout) => format!("{:?}", layout.speakers()[channel]),
        None => format!("Speaker {}", channel + 1),
    }
}
