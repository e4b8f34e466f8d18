//! The map's colours, at each level that a terminal may have.

mod ansi;
mod cube;
mod fade;
mod mixed;

pub use fade::fade;
use ratatui::style::Color;

use crate::tree::Facet;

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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tint {
    Grey,
    /// One of the palette's hues, and one of its [`VARIANTS`], which lie a little to either side.
    Hue(usize, usize),
    /// One of the [`STEPS`] of a ramp, on which the last stands out most.
    Step(usize),
    Marked,
}

impl Tint {
    pub fn of(hue: usize) -> Tint {
        Tint::Hue(hue, 0)
    }

    pub fn hue(self) -> Option<usize> {
        match self {
            Tint::Hue(hue, _) => Some(hue),
            _ => None,
        }
    }

    pub fn variant(self) -> usize {
        match self {
            Tint::Hue(_, variant) => variant,
            _ => 0,
        }
    }
}

pub const STEPS: usize = 5;
pub const VARIANTS: usize = 3;
pub const SHADES: usize = 3;

/// What a colour is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// The heading and outline of a frame, with this many frames of its hue around it.
    Bar(usize),
    /// A leaf that has the hue of its frame, in one of the [`SHADES`].
    Fill(usize),
    /// A leaf with no coloured frame around it, in one of the [`SHADES`].
    Solid(usize),
    /// A leaf whose hue stands for a class of files. Its shades differ only slightly.
    Class(usize),
    Group,
    Selected,
}

impl Role {
    /// The role of a frame inside a frame with this one.
    pub fn nested(self) -> Role {
        match self {
            Role::Bar(rank) => Role::Bar(rank + 1),
            _ => Role::Bar(0),
        }
    }
}

/// A background, and what is drawn on it.
#[derive(Clone, Copy, Debug)]
pub struct Swatch {
    pub fill: Color,
    pub ink: Color,
    /// For sizes and other second lines.
    pub faint: Color,
    /// A frame's outline, or the edge between two leaves.
    pub line: Color,
}

impl Colors {
    /// How many hues can be told apart.
    pub fn hues(self, theme: Theme) -> usize {
        match self {
            Colors::Ansi16 => ansi::hues(theme).len(),
            Colors::Ansi256 => cube::ramps(theme).len(),
            Colors::None | Colors::True => mixed::hues(theme).len(),
        }
    }

    /// The hues that stand for folders. What grew has warm ones, and what shrank cool ones.
    pub fn folder_hues(self, theme: Theme, facet: Facet) -> Vec<usize> {
        let all = 0..self.hues(theme);
        match (facet, theme) {
            (Facet::Current, _) => all.collect(),
            // In each colour-blind palette, cool and warm hues take turns.
            (Facet::Grew, Theme::Colorblind) => all.skip(1).step_by(2).collect(),
            (Facet::Shrank, Theme::Colorblind) => all.step_by(2).collect(),
            // The other palettes start with blue, green, orange or yellow, purple, teal and red.
            (Facet::Grew, _) => vec![2, 5, 3],
            (Facet::Shrank, _) => vec![4, 0, 1],
        }
    }

    pub fn swatch(self, theme: Theme, tint: Tint, role: Role) -> Swatch {
        match self {
            Colors::None => Swatch {
                fill: Color::Reset,
                ink: Color::Reset,
                faint: Color::Reset,
                line: Color::Reset,
            },
            Colors::Ansi16 => ansi::swatch(theme, tint, role),
            Colors::Ansi256 => cube::swatch(theme, tint, role),
            Colors::True => mixed::swatch(theme, tint, role),
        }
    }
}

/// Red, green and blue of a true colour, or of xterm's colours 16 to 255. Any other counts as black.
pub fn rgb(color: Color) -> [u8; 3] {
    // Colours 16 to 231 are a cube with six steps of red, green and blue, and the rest are greys.
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    match color {
        Color::Rgb(red, green, blue) => [red, green, blue],
        Color::Indexed(grey @ 232..) => [8 + 10 * (grey - 232); 3],
        Color::Indexed(index @ 16..) => [36, 6, 1].map(|place| level((index - 16) / place % 6)),
        _ => [0; 3],
    }
}

#[cfg(test)]
mod tests {
    use clap::ValueEnum;

    use super::*;

    /// As WCAG defines it.
    fn luminance(color: Color) -> f64 {
        let is_fixed = matches!(color, Color::Rgb(..) | Color::Indexed(16..));
        assert!(is_fixed, "{color} depends on the terminal");
        let channels = rgb(color);
        let linear = |value: f64| {
            if value <= 0.04045 {
                value / 12.92
            } else {
                ((value + 0.055) / 1.055).powf(2.4)
            }
        };
        let weighted = channels.into_iter().zip([0.2126, 0.7152, 0.0722]);
        weighted
            .map(|(value, weight)| weight * linear(f64::from(value) / 255.0))
            .sum()
    }

    fn roles() -> impl Iterator<Item = Role> {
        let others = [Role::Group, Role::Selected];
        (0..SHADES)
            .flat_map(|shade| [Role::Fill(shade), Role::Solid(shade), Role::Class(shade)])
            .chain((0..4).map(Role::Bar))
            .chain(others)
    }

    fn tints(colors: Colors, theme: Theme) -> impl Iterator<Item = Tint> {
        let variants = |hue| (0..VARIANTS).map(move |variant| Tint::Hue(hue, variant));
        let hues = (0..colors.hues(theme)).flat_map(variants);
        hues.chain([Tint::Grey, Tint::Marked])
    }

    fn palettes() -> impl Iterator<Item = (Colors, Theme)> {
        Theme::value_variants()
            .iter()
            .flat_map(|&theme| [(Colors::True, theme), (Colors::Ansi256, theme)])
    }

    #[test]
    fn every_label_is_legible() {
        for (colors, theme) in palettes() {
            for (tint, role) in tints(colors, theme)
                .chain((0..STEPS).map(Tint::Step))
                .flat_map(|tint| roles().map(move |role| (tint, role)))
            {
                let swatch = colors.swatch(theme, tint, role);
                for ink in [swatch.ink, swatch.faint] {
                    let ratio = (luminance(ink) + 0.05) / (luminance(swatch.fill) + 0.05);
                    assert!(
                        ratio.max(ratio.recip()) >= 4.5,
                        "{theme:?} {tint:?} {role:?} {swatch:?}: {ratio}"
                    );
                }
            }
        }
    }

    #[test]
    fn within_a_hue_headings_shades_and_groups_all_differ() {
        let roles = [
            Role::Bar(0),
            Role::Bar(1),
            Role::Fill(0),
            Role::Fill(1),
            Role::Group,
            Role::Selected,
        ];
        for (colors, theme) in palettes() {
            for tint in tints(colors, theme) {
                let fills = roles.map(|role| colors.swatch(theme, tint, role).fill);
                let distinct: std::collections::HashSet<_> = fills.iter().collect();
                assert_eq!(distinct.len(), roles.len(), "{theme:?} {tint:?}: {fills:?}");
            }
        }
    }
}
