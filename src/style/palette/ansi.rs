//! The terminal's own 16 colours, for a map in lines.
//!
//! They have no shades, so leaves keep the terminal's background unless their hue stands for a
//! class. Only the first eight serve as backgrounds, since the Linux console has no others.

use ratatui::style::Color;

use super::{Role, STEPS, Swatch, Theme, Tint};

const BLACK: u8 = 0;
const GREY: u8 = 7;
const WHITE: u8 = 15;
/// Added to a colour, it gives the bright form.
const BRIGHT: u8 = 8;

/// A colour, and the ink that is legible on it in the usual palettes.
pub struct AnsiHue(u8, u8);

const RED: AnsiHue = AnsiHue(1, WHITE);
const GREEN: AnsiHue = AnsiHue(2, BLACK);
const YELLOW: AnsiHue = AnsiHue(3, BLACK);
const BLUE: AnsiHue = AnsiHue(4, WHITE);
const MAGENTA: AnsiHue = AnsiHue(5, WHITE);
const CYAN: AnsiHue = AnsiHue(6, BLACK);

const RAMP: [Option<&AnsiHue>; STEPS] =
    [None, Some(&BLUE), Some(&MAGENTA), Some(&RED), Some(&YELLOW)];

pub fn hues(theme: Theme) -> &'static [AnsiHue] {
    match theme {
        Theme::Colorblind => &[BLUE, YELLOW, CYAN, MAGENTA],
        Theme::Dark | Theme::Light => &[BLUE, GREEN, YELLOW, MAGENTA, CYAN, RED],
    }
}

pub fn swatch(theme: Theme, tint: Tint, role: Role) -> Swatch {
    let hues = hues(theme);
    let hue = match tint {
        Tint::Hue(hue, _) => Some(&hues[hue % hues.len()]),
        Tint::Step(step) => RAMP[step],
        Tint::Marked => Some(&RED),
        Tint::Grey => None,
    };
    let &AnsiHue(color, ink) = hue.unwrap_or(&AnsiHue(GREY, BLACK));
    let line = match hue {
        None => Color::Reset,
        Some(_) if theme == Theme::Light => Color::Indexed(color),
        Some(_) => Color::Indexed(color + BRIGHT),
    };
    let plain = Swatch {
        fill: Color::Reset,
        ink: Color::Reset,
        faint: Color::Reset,
        line,
    };
    let ink = Color::Indexed(ink);
    let filled = Swatch {
        fill: Color::Indexed(color),
        ink,
        faint: ink,
        line,
    };
    match role {
        // A heading without a hue is not filled, since it would look like the white selection.
        Role::Bar(0) if hue.is_some() => filled,
        Role::Class(_) if hue.is_some() && tint != Tint::Marked => Swatch {
            line: Color::Indexed(BLACK),
            ..filled
        },
        Role::Bar(_) => Swatch {
            ink: line,
            faint: line,
            ..plain
        },
        Role::Solid(_) => Swatch { ink: line, ..plain },
        Role::Fill(_) | Role::Class(_) | Role::Group => plain,
        Role::Selected => Swatch {
            line: Color::Reset,
            ..plain
        },
    }
}
