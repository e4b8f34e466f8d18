//! True colour, mixed in Oklab so that every hue is as light as the others.

use oklab::{Oklab, Rgb, oklab_to_srgb};
use ratatui::style::Color;

use super::{Role, STEPS, Swatch, Theme, Tint, VARIANTS};

/// An angle in Oklab, and how much darker than usual the hue is.
#[derive(Clone, Copy)]
pub struct Hue(f32, f32);

#[derive(Clone, Copy)]
struct Tone {
    lightness: f32,
    chroma: f32,
    angle: f32,
}

const fn tone_of(lightness: f32, chroma: f32, angle: f32) -> Tone {
    Tone {
        lightness,
        chroma,
        angle,
    }
}

/// Lightness alone tells the steps apart, so they suit any kind of colour vision.
const RAMP_ON_DARK: [Tone; STEPS] = [
    tone_of(0.3, 0.035, 260.0),
    tone_of(0.36, 0.06, 285.0),
    tone_of(0.425, 0.08, 330.0),
    tone_of(0.51, 0.09, 35.0),
    tone_of(0.74, 0.09, 80.0),
];
const RAMP_ON_LIGHT: [Tone; STEPS] = [
    tone_of(0.95, 0.02, 250.0),
    tone_of(0.88, 0.05, 285.0),
    tone_of(0.79, 0.08, 335.0),
    tone_of(0.68, 0.12, 35.0),
    tone_of(0.45, 0.13, 30.0),
];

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
const MARKED: Hue = Hue(22.0, 0.0);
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
    let tone = tone(theme, tint, role);
    let (sin, cos) = tone.angle.to_radians().sin_cos();
    let mix = |lightness: f32, chroma: f32| {
        let chroma = if tint == Tint::Grey {
            chroma / 7.0
        } else {
            chroma
        };
        let Rgb { r, g, b } = oklab_to_srgb(Oklab {
            l: lightness,
            a: chroma * cos,
            b: chroma * sin,
        });
        Color::Rgb(r, g, b)
    };
    let fill = mix(tone.lightness, tone.chroma);
    // Text is dark on the two lighter ranges of fill, and light on the two darker ones.
    let (ink, faint) = match tone.lightness {
        0.8.. => (mix(0.2, 0.02), mix(0.42, 0.04)),
        0.6.. => (mix(0.16, 0.02), mix(0.24, 0.04)),
        0.46.. => (mix(1.0, 0.0), mix(0.96, 0.02)),
        dark => (mix(0.96, 0.012), mix(0.8 * dark + 0.515, 0.04)),
    };
    let line = match (role, theme) {
        (Role::Bar(_) | Role::Selected, _) => fill,
        (_, Theme::Light) if tint == Tint::Marked => mix(0.6, 0.17),
        _ if tint == Tint::Marked => mix(0.68, 0.17),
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

/// The tone of a fill. The role gives its lightness and chroma, and the tint its angle. A step of
/// the ramp has a whole tone of its own.
fn tone(theme: Theme, tint: Tint, role: Role) -> Tone {
    let is_light = theme == Theme::Light;
    let (lightness, chroma) = if is_light {
        on_light(role)
    } else {
        on_dark(role)
    };
    let Hue(angle, darker) = match tint {
        Tint::Step(step) if role != Role::Selected => {
            let tone = if is_light {
                RAMP_ON_LIGHT[step]
            } else {
                RAMP_ON_DARK[step]
            };
            let darker = if role == Role::Class(1) { 0.03 } else { 0.0 };
            return Tone {
                lightness: tone.lightness - darker,
                ..tone
            };
        }
        Tint::Hue(hue, variant) => {
            let Hue(angle, darker) = hues(theme)[hue % hues(theme).len()];
            let turn = if theme == Theme::Colorblind { 0.5 } else { 1.0 };
            Hue(angle + turn * TURNS[variant], darker)
        }
        Tint::Marked => MARKED,
        Tint::Grey | Tint::Step(_) => GREY,
    };
    let lightness = match role {
        // A grey leaf is darker, so that it is not taken for one of the grey headings around it.
        Role::Class(_) if tint == Tint::Grey && !is_light => lightness - 0.12,
        Role::Solid(_) | Role::Class(_) if tint == Tint::Marked && !is_light => lightness - 0.09,
        Role::Bar(0) | Role::Solid(_) | Role::Class(_) => lightness - darker,
        Role::Fill(_) => lightness - darker / 2.0,
        _ => lightness,
    };
    let is_marked_leaf = tint == Tint::Marked && !matches!(role, Role::Bar(_) | Role::Selected);
    Tone {
        lightness,
        chroma: if is_marked_leaf {
            chroma.max(0.06) + 0.03
        } else {
            chroma
        },
        angle,
    }
}

/// Lightness and chroma.
fn on_dark(role: Role) -> (f32, f32) {
    match role {
        Role::Bar(0) => (0.72, 0.11),
        Role::Bar(rank) if rank % 2 == 1 => (0.52, 0.09),
        Role::Bar(_) => (0.64, 0.075),
        Role::Fill(shade) => ([0.35, 0.4, 0.305][shade], 0.054),
        Role::Solid(shade) => ([0.42, 0.365, 0.455][shade], 0.075),
        Role::Class(shade) => ([0.45, 0.415, 0.45][shade], 0.09),
        Role::Group => (0.265, 0.03),
        Role::Selected => (0.97, 0.008),
    }
}

fn on_light(role: Role) -> (f32, f32) {
    match role {
        Role::Bar(0) => (0.5, 0.12),
        Role::Bar(rank) if rank % 2 == 1 => (0.74, 0.1),
        Role::Bar(_) => (0.65, 0.09),
        Role::Fill(shade) => ([0.89, 0.845, 0.925][shade], 0.042),
        Role::Solid(shade) => ([0.85, 0.895, 0.81][shade], 0.068),
        Role::Class(shade) => ([0.85, 0.815, 0.85][shade], 0.08),
        Role::Group => (0.955, 0.018),
        Role::Selected => (0.24, 0.02),
    }
}
