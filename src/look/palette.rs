//! The map's colours, at each level that a terminal may have.

use oklab::{Oklab, Rgb, oklab_to_srgb};
use ratatui::style::Color;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colors {
    None,
    Ansi16,
    Ansi256,
    True,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Theme {
    #[default]
    Dark,
    Light,
    Colorblind,
}

/// The colour of a tile of the first level, as one of its entries has it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tint {
    /// `None` is grey.
    pub hue: Option<usize>,
    /// One of the [`VARIANTS`] of the hue. Each entry of the second level has one, with all that is in it.
    pub variant: usize,
}

pub const VARIANTS: usize = TURNS.len();
pub const SHADES: usize = LIGHTNESS.len();

/// What a colour is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// The heading of a tile of the first level.
    #[default]
    Title,
    /// The heading of a directory further in, with this many headings above it.
    Band(usize),
    /// A leaf, in one of the [`SHADES`].
    Fill(usize),
    /// A group further in.
    Rest,
}

/// A background, and what is drawn on it.
#[derive(Clone, Copy, Debug)]
pub struct Swatch {
    pub fill: Color,
    pub ink: Color,
    /// For sizes and other second lines.
    pub faint: Color,
    pub edge: Color,
    pub strong_edge: Color,
}

/// Angles in Oklab, ordered so that consecutive ones differ clearly.
const ANGLES: [f32; 8] = [252.0, 150.0, 55.0, 318.0, 198.0, 18.0, 100.0, 285.0];
/// Blue and yellow are told apart in the common kinds of colour blindness. Each angle comes with how much darker it is.
const SAFE_ANGLES: [(f32, f32); 8] = [
    (255.0, 0.0),
    (90.0, 0.0),
    (268.0, 0.11),
    (65.0, 0.11),
    (230.0, 0.055),
    (102.0, 0.055),
    (285.0, 0.03),
    (72.0, 0.03),
];
/// The same among the 16 colours and the 256, by their places in the tables below.
const SAFE_ANSI: [usize; 4] = [0, 2, 4, 3];
const SAFE_RAMPS: [usize; 4] = [0, 2, 7, 6];
const TURNS: [f32; 4] = [0.0, -15.0, 15.0, -28.0];
const LIGHTNESS: [f32; 4] = [0.395, 0.44, 0.35, 0.42];
/// Each of the terminal's six hues, its bright form, and the ink that is legible on it in the usual palettes.
const ANSI: [(u8, u8, u8); 6] = [
    (4, 12, 15),
    (2, 10, 0),
    (3, 11, 0),
    (5, 13, 15),
    (6, 14, 0),
    (1, 9, 15),
];

/// A hue among the 256 colours. Few of those are dark and muted, so the nearest ones to a mixed colour do not match.
#[derive(Clone, Copy)]
struct Ramp {
    title: u8,
    pale: u8,
    fills: [u8; 2],
}

const RAMPS: [Ramp; 8] = [
    Ramp {
        title: 26,
        pale: 153,
        fills: [24, 25],
    },
    Ramp {
        title: 28,
        pale: 157,
        fills: [22, 22],
    },
    Ramp {
        title: 130,
        pale: 223,
        fills: [94, 94],
    },
    Ramp {
        title: 97,
        pale: 219,
        fills: [53, 53],
    },
    Ramp {
        title: 29,
        pale: 159,
        fills: [23, 23],
    },
    Ramp {
        title: 124,
        pale: 217,
        fills: [52, 88],
    },
    Ramp {
        title: 94,
        pale: 229,
        fills: [58, 58],
    },
    Ramp {
        title: 62,
        pale: 189,
        fills: [60, 61],
    },
];
const GREY_RAMP: Ramp = Ramp {
    title: 242,
    pale: 253,
    fills: [238, 239],
};

impl Colors {
    pub fn hues(self) -> usize {
        if self == Colors::Ansi16 {
            ANSI.len()
        } else {
            ANGLES.len()
        }
    }

    pub fn swatch(self, theme: Theme, tint: Tint, role: Role, selected: bool) -> Swatch {
        let hue = |safe: [usize; 4]| {
            tint.hue.map(|hue| {
                if theme == Theme::Colorblind {
                    safe[hue % safe.len()]
                } else {
                    hue
                }
            })
        };
        match self {
            Colors::None => Swatch::plain(Color::Reset, Color::Reset, Color::Reset),
            Colors::Ansi16 => ansi_swatch(hue(SAFE_ANSI), role, selected),
            Colors::Ansi256 => cube_swatch(theme, hue(SAFE_RAMPS), role, selected),
            Colors::True => mixed_swatch(theme, tint, role, selected),
        }
    }
}

fn mixed_swatch(theme: Theme, Tint { hue, variant }: Tint, role: Role, selected: bool) -> Swatch {
    let (lightness, chroma) = match role {
        Role::Title if selected => (if theme == Theme::Light { 0.3 } else { 0.86 }, 0.09),
        Role::Title => (0.505, 0.105),
        Role::Band(above) => (if above % 2 == 1 { 0.26 } else { 0.305 }, 0.05),
        Role::Fill(shade) => (LIGHTNESS[shade], 0.07),
        Role::Rest => (0.365, 0.04),
    };
    let (angle, darker) = match (theme, hue) {
        (Theme::Colorblind, Some(hue)) => (
            SAFE_ANGLES[hue].0 + TURNS[variant] / 3.0,
            SAFE_ANGLES[hue].1,
        ),
        _ => (hue.map_or(260.0, |hue| ANGLES[hue]) + TURNS[variant], 0.0),
    };
    let (lightness, chroma) = match (role, theme) {
        (Role::Title, _) => (lightness - if selected { 0.0 } else { darker }, chroma),
        (_, Theme::Light) => (
            lightness + 0.5 - if selected { 0.03 } else { 0.0 },
            chroma * if selected { 1.0 } else { 0.6 },
        ),
        _ if selected => (lightness - darker + 0.06, chroma * 1.4),
        _ => (lightness - darker, chroma),
    };
    let mix = |lightness: f32, chroma: f32| {
        let (sin, cos) = angle.to_radians().sin_cos();
        let chroma = if hue.is_some() { chroma } else { chroma / 10.0 };
        let Rgb { r, g, b } = oklab_to_srgb(Oklab {
            l: lightness,
            a: chroma * cos,
            b: chroma * sin,
        });
        Color::Rgb(r, g, b)
    };
    let (ink, faint) = match lightness {
        0.7.. => (mix(0.18, 0.02), mix(0.32, 0.05)),
        0.47.. => (mix(1.0, 0.0), mix(0.96, 0.02)),
        _ => (
            mix(0.95, 0.015),
            mix(if lightness > 0.4 { 0.9 } else { 0.84 }, 0.04),
        ),
    };
    let (edge, strong_edge) = (
        mix(lightness - 0.13, chroma * 0.6),
        mix(if lightness > 0.7 { 0.45 } else { 0.17 }, 0.02),
    );
    Swatch {
        fill: mix(lightness, chroma),
        ink,
        faint,
        edge,
        strong_edge,
    }
}

impl Swatch {
    fn plain(fill: Color, ink: Color, edge: Color) -> Swatch {
        Swatch {
            fill,
            ink,
            faint: ink,
            edge,
            strong_edge: edge,
        }
    }
}

fn ansi_swatch(hue: Option<usize>, role: Role, selected: bool) -> Swatch {
    let (normal, bright, ink) = hue.map_or((8, 7, 15), |hue| ANSI[hue]);
    let (fill, ink) = match role {
        Role::Title if selected => (15, 0),
        Role::Title => (bright, 0),
        Role::Band(_) => (8, 15),
        Role::Fill(_) | Role::Rest => (normal, ink),
    };
    Swatch::plain(Color::Indexed(fill), Color::Indexed(ink), Color::Indexed(0))
}

fn cube_swatch(theme: Theme, hue: Option<usize>, role: Role, selected: bool) -> Swatch {
    let Ramp { title, pale, fills } = hue.map_or(GREY_RAMP, |hue| RAMPS[hue]);
    let (fill, ink, faint) = match role {
        Role::Title if selected && theme == Theme::Light => (235, 231, 255),
        Role::Band(above) if theme == Theme::Light => {
            (if above % 2 == 1 { 250 } else { 252 }, 16, 236)
        }
        Role::Fill(_) | Role::Rest if theme == Theme::Light => (pale, 16, 236),
        Role::Title if selected => (pale, 16, 235),
        Role::Title => (title, 231, 231),
        Role::Band(above) => (if above % 2 == 1 { 235 } else { 237 }, pale, 250),
        Role::Fill(shade) => (fills[shade % 2], 231, 255),
        Role::Rest => (fills[0], 255, 255),
    };
    Swatch {
        faint: Color::Indexed(faint),
        ..Swatch::plain(
            Color::Indexed(fill),
            Color::Indexed(ink),
            Color::Indexed(233),
        )
    }
}

#[cfg(test)]
mod tests {
    use clap::ValueEnum;

    use super::*;

    /// As WCAG defines it.
    fn luminance(color: Color) -> f64 {
        let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
        let channels = match color {
            Color::Rgb(red, green, blue) => [red, green, blue],
            Color::Indexed(grey @ 232..) => [8 + 10 * (grey - 232); 3],
            Color::Indexed(index @ 16..) => [36, 6, 1].map(|place| level((index - 16) / place % 6)),
            _ => panic!("{color} depends on the terminal"),
        };
        let linear = |value: f64| {
            if value <= 0.04045 {
                value / 12.92
            } else {
                ((value + 0.055) / 1.055).powf(2.4)
            }
        };
        channels
            .into_iter()
            .zip([0.2126, 0.7152, 0.0722])
            .map(|(value, weight)| weight * linear(f64::from(value) / 255.0))
            .sum()
    }

    #[test]
    fn every_label_is_legible() {
        let roles = (0..SHADES).map(Role::Fill).chain([
            Role::Title,
            Role::Band(1),
            Role::Band(2),
            Role::Rest,
        ]);
        let hues = (0..ANGLES.len()).map(Some).chain([None]);
        let tints = hues.flat_map(|hue| (0..VARIANTS).map(move |variant| Tint { hue, variant }));
        for (tint, role) in tints.flat_map(|tint| roles.clone().map(move |role| (tint, role))) {
            for (&theme, colors) in Theme::value_variants()
                .iter()
                .flat_map(|theme| [(theme, Colors::True), (theme, Colors::Ansi256)])
            {
                for swatch in
                    [false, true].map(|selected| colors.swatch(theme, tint, role, selected))
                {
                    let contrasts = [swatch.ink, swatch.faint]
                        .map(|ink| (luminance(ink) + 0.05) / (luminance(swatch.fill) + 0.05));
                    assert!(
                        contrasts
                            .iter()
                            .all(|ratio| ratio.max(ratio.recip()) >= 4.5),
                        "{theme:?} {role:?} {swatch:?}: {contrasts:?}"
                    );
                }
            }
        }
    }
}
