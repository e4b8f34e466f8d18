//! Colours for what lies behind a dialog.

use ratatui::style::Color;

use super::Theme;

/// The share of a colour that is left, in hundredths.
const STRENGTH: u32 = 35;
const FIRST_OF_CUBE: u8 = 16;
const FIRST_GREY: u8 = 232;

/// The colour moved most of the way to the theme's background. The terminal's own 16 colours cannot
/// be mixed, and give way to its default.
pub fn fade(color: Color, theme: Theme) -> Color {
    let ground: u32 = if theme == Theme::Light { 255 } else { 16 };
    let mix = |level: u8| ((u32::from(level) * STRENGTH + ground * (100 - STRENGTH)) / 100) as u8;
    // The 24 greys have the levels 8, 18, 28 and so on.
    let grey = |level: u8| Color::Indexed(FIRST_GREY + (mix(level).saturating_sub(8) / 10).min(23));
    match color {
        Color::Rgb(red, green, blue) => Color::Rgb(mix(red), mix(green), mix(blue)),
        Color::Indexed(index @ FIRST_GREY..) => grey(8 + 10 * (index - FIRST_GREY)),
        Color::Indexed(index @ FIRST_OF_CUBE..) => {
            // Red, green and blue have a step from 0 to 5 each, so 17 times their sum is a level up
            // to 255.
            let steps = [36, 6, 1].map(|place| (index - FIRST_OF_CUBE) / place % 6);
            grey(steps.iter().sum::<u8>() * 17)
        }
        _ => Color::Reset,
    }
}
