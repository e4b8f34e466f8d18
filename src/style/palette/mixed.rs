//! True colour, mixed in Oklab so that every hue is as light as the others.

use oklab::{Oklab, Rgb, oklab_to_srgb};
use ratatui::style::Color;

use super::{Role, Swatch, Theme, Tint, VARIANTS};

/// An angle in Oklab, and how much darker than usual the hue is.
pub struct Hue(f32, f32);

/// Consecutive ones differ clearly.
const HUES: [Hue; 8] = [
    Hue(252.0, 0.0),
    Hue(150.0, 0.0),
    Hue(58.0, 0.0),
    Hue(322.0, 0.0),
    Hue(198.0, 0.0),
    Hue(15.0, 0.0),
    Hue(104.0, 0.0),
    Hue(288.0, 0.0),
];
/// Blue and yellow are told apart in the common kinds of colour blindness, and so is lightness.
const SAFE_HUES: [Hue; 6] = [
    Hue(250.0, -0.04),
    Hue(95.0, -0.04),
    Hue(275.0, 0.08),
    Hue(60.0, 0.08),
    Hue(215.0, 0.02),
    Hue(80.0, 0.02),
];
const GREY: Hue = Hue(260.0, 0.0);
/// How far each variant turns from its hue.
const TURNS: [f32; VARIANTS] = [0.0, -17.0, 17.0];

pub fn hues(theme: Theme) -> &'static [Hue] {
    if theme == Theme::Colorblind {
        &SAFE_HUES
    } else {
        &HUES
    }
}

pub fn swatch(theme: Theme, tint: Tint, role: Role) -> Swatch {
    let hues = hues(theme);
    let Hue(angle, darker) = tint.hue.map_or(&GREY, |hue| &hues[hue % hues.len()]);
    let turn = if theme == Theme::Colorblind {
        TURNS[tint.variant] / 2.0
    } else {
        TURNS[tint.variant]
    };
    let (sin, cos) = (angle + turn).to_radians().sin_cos();
    let mix = |lightness: f32, chroma: f32| {
        let chroma = if tint.hue.is_some() {
            chroma
        } else {
            chroma / 7.0
        };
        let Rgb { r, g, b } = oklab_to_srgb(Oklab {
            l: lightness,
            a: chroma * cos,
            b: chroma * sin,
        });
        Color::Rgb(r, g, b)
    };

    let (lightness, chroma) = if theme == Theme::Light {
        on_light(role)
    } else {
        on_dark(role)
    };
    let lightness = match role {
        // It must not be taken for one of the grey headings around it.
        Role::Class if tint.hue.is_none() && theme != Theme::Light => 0.33,
        Role::Bar(0) | Role::Solid | Role::Class => lightness - darker,
        Role::Fill(_) => lightness - darker / 2.0,
        _ => lightness,
    };
    let fill = mix(lightness, chroma);
    let (ink, faint) = match lightness {
        0.8.. => (mix(0.2, 0.02), mix(0.42, 0.04)),
        0.6.. => (mix(0.16, 0.02), mix(0.25, 0.04)),
        0.46.. => (mix(1.0, 0.0), mix(0.96, 0.02)),
        _ => (mix(0.96, 0.012), mix(0.7 * lightness + 0.535, 0.04)),
    };
    let line = match (role, theme) {
        (Role::Bar(_) | Role::Selected, _) => fill,
        (_, Theme::Light) => mix(1.0, 0.0),
        _ => mix(0.19, 0.01),
    };
    Swatch {
        fill,
        ink,
        faint,
        line,
    }
}

/// Lightness and chroma.
fn on_dark(role: Role) -> (f32, f32) {
    match role {
        Role::Bar(0) => (0.75, 0.115),
        Role::Bar(rank) if rank % 2 == 1 => (0.525, 0.1),
        Role::Bar(_) => (0.67, 0.075),
        Role::Fill(shade) => ([0.355, 0.41, 0.305][shade], 0.058),
        Role::Solid | Role::Class => (0.44, 0.088),
        Role::Group => (0.275, 0.016),
        Role::Selected => (0.97, 0.008),
    }
}

fn on_light(role: Role) -> (f32, f32) {
    match role {
        Role::Bar(0) => (0.5, 0.12),
        Role::Bar(rank) if rank % 2 == 1 => (0.74, 0.1),
        Role::Bar(_) => (0.65, 0.09),
        Role::Fill(shade) => ([0.905, 0.86, 0.94][shade], 0.04),
        Role::Solid | Role::Class => (0.84, 0.08),
        Role::Group => (0.955, 0.008),
        Role::Selected => (0.24, 0.02),
    }
}
