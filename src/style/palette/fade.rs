//! Colours for what lies behind a dialog.

use ratatui::style::Color;

use super::{Theme, rgb};

/// The share of a colour that is left, in hundredths.
const STRENGTH: u32 = 35;
const FIRST_OF_CUBE: u8 = 16;
const FIRST_GREY: u8 = 232;

/// The colour moved most of the way to the theme's background. The terminal's own 16 colours cannot
/// be mixed, and give way to its default.
pub fn fade(color: Color, theme: Theme) -> Color {
    let background_level: u32 = if theme == Theme::Light { 255 } else { 16 };
    let mix = |level: u8| {
        ((u32::from(level) * STRENGTH + background_level * (100 - STRENGTH)) / 100) as u8
    };
    // The 24 greys have the levels 8, 18, 28 and so on.
    let grey = |level: u8| Color::Indexed(FIRST_GREY + (mix(level).saturating_sub(8) / 10).min(23));
    match color {
        Color::Rgb(red, green, blue) => Color::Rgb(mix(red), mix(green), mix(blue)),
        // The 256 colours have few dull ones, so each fades to a grey.
        Color::Indexed(FIRST_OF_CUBE..) => {
            let sum: u32 = rgb(color).map(u32::from).iter().sum();
            grey((sum / 3) as u8)
        }
        _ => Color::Reset,
    }
}
