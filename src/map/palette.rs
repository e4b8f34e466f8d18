//! The map's colours, at each level that a terminal may have.

use std::sync::LazyLock;

use oklab::{Oklab, Rgb, oklab_to_srgb, srgb_to_oklab};
use ratatui::style::Color;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colors {
    None,
    Ansi16,
    Ansi256,
    True,
}

/// `None` is grey.
pub type Hue = Option<usize>;

pub const SHADES: usize = 4;

/// What a colour is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The heading of a tile of the first level.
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
/// Each of the terminal's six hues, its bright form, and the ink that is legible on it in the usual palettes.
const ANSI: [(u8, u8, u8); 6] = [(4, 12, 15), (2, 10, 0), (5, 13, 15), (6, 14, 0), (1, 9, 15), (3, 11, 0)];

impl Colors {
    pub fn hues(self) -> usize {
        if self == Colors::Ansi16 { ANSI.len() } else { ANGLES.len() }
    }

    pub fn swatch(self, hue: Hue, role: Role, selected: bool) -> Swatch {
        match self {
            Colors::None => Swatch::plain(Color::Reset, Color::Reset, Color::Reset),
            Colors::Ansi16 => ansi_swatch(hue, role, selected),
            Colors::Ansi256 | Colors::True => self.mixed_swatch(hue, role, selected),
        }
    }

    fn mixed_swatch(self, hue: Hue, role: Role, selected: bool) -> Swatch {
        let (lightness, chroma, turn) = match role {
            Role::Title if selected => (0.88, 0.075, 0.0),
            Role::Title => (0.52, 0.105, 0.0),
            Role::Band(above) => (if above % 2 == 1 { 0.265 } else { 0.30 }, 0.05, 0.0),
            Role::Fill(shade) => {
                [(0.385, 0.07, 0.0), (0.44, 0.078, -9.0), (0.335, 0.062, 9.0), (0.41, 0.06, 16.0)][shade]
            }
            Role::Rest => (0.36, 0.028, 0.0),
        };
        let lit = selected && role != Role::Title;
        let (lightness, chroma) = if lit { (lightness + 0.085, chroma * 1.55) } else { (lightness, chroma) };
        let mix = |lightness: f32, chroma: f32| {
            let (sin, cos) = (hue.map_or(260.0, |hue| ANGLES[hue]) + turn).to_radians().sin_cos();
            let chroma = if hue.is_some() { chroma } else { chroma / 10.0 };
            self.nearest(Oklab { l: lightness, a: chroma * cos, b: chroma * sin })
        };
        let (ink, faint) = match lightness {
            0.7.. => (mix(0.18, 0.02), mix(0.32, 0.05)),
            0.47.. => (mix(1.0, 0.0), mix(0.95, 0.02)),
            _ => (mix(0.95, 0.015), mix(0.84, 0.04)),
        };
        let (edge, strong_edge) = (mix(lightness - 0.13, chroma * 0.6), mix(0.17, 0.02));
        Swatch { fill: mix(lightness, chroma), ink, faint, edge, strong_edge }
    }

    fn nearest(self, wanted: Oklab) -> Color {
        if self == Colors::True {
            let Rgb { r, g, b } = oklab_to_srgb(wanted);
            return Color::Rgb(r, g, b);
        }
        // Few of the 256 are dark and muted, so keeping the hue matters more than keeping the chroma.
        let chroma = wanted.a.hypot(wanted.b);
        let distance = |other: &Oklab| {
            let along = (other.a * wanted.a + other.b * wanted.b) / chroma.max(1e-6);
            let across = (other.a.hypot(other.b).powi(2) - along * along).max(0.0);
            let grey = if chroma > 0.045 && along < 0.02 { 1.0 } else { 0.0 };
            (other.l - wanted.l).powi(2) + 0.4 * (along - chroma).powi(2) + 3.0 * across + grey
        };
        let nearest = XTERM.iter().map(distance).zip(16..=255).min_by(|a, b| a.0.total_cmp(&b.0));
        Color::Indexed(nearest.map_or(16, |(_, index)| index))
    }
}

impl Swatch {
    fn plain(fill: Color, ink: Color, edge: Color) -> Swatch {
        Swatch { fill, ink, faint: ink, edge, strong_edge: edge }
    }
}

fn ansi_swatch(hue: Hue, role: Role, selected: bool) -> Swatch {
    let (normal, bright, ink) = hue.map_or((8, 7, 15), |hue| ANSI[hue]);
    let (fill, ink) = match role {
        Role::Title if selected => (15, 0),
        Role::Title => (bright, 0),
        Role::Band(_) => (0, bright),
        Role::Fill(_) | Role::Rest if selected => (bright, 0),
        Role::Fill(_) | Role::Rest => (normal, ink),
    };
    Swatch::plain(Color::Indexed(fill), Color::Indexed(ink), Color::Indexed(0))
}

/// The colours from 16 up, which are the same in every terminal: a cube of six levels, then greys.
static XTERM: LazyLock<Vec<Oklab>> = LazyLock::new(|| {
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    let cube = (0..216).map(|index| [index / 36, index / 6 % 6, index % 6].map(level));
    cube.chain((0..24).map(|step| [8 + 10 * step; 3])).map(|[r, g, b]| srgb_to_oklab(Rgb { r, g, b })).collect()
});
