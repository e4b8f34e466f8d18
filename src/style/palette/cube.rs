//! The 256 colours. Few of them are dark and muted, so those nearest to a mixed colour would not
//! match each other.

use ratatui::style::Color;

use super::{Role, STEPS, Swatch, Theme, Tint};

/// The colours of one hue.
pub struct Ramp {
    /// Two shades that take white text.
    dark: [u8; 2],
    /// Two headings that take black text.
    bright: [u8; 2],
    /// Two shades that take black text.
    pale: [u8; 2],
}

const BLUE: Ramp = Ramp {
    dark: [24, 25],
    bright: [75, 68],
    pale: [153, 117],
};
const GREEN: Ramp = Ramp {
    dark: [22, 28],
    bright: [114, 71],
    pale: [194, 157],
};
const ORANGE: Ramp = Ramp {
    dark: [94, 130],
    bright: [215, 173],
    pale: [223, 222],
};
const PURPLE: Ramp = Ramp {
    dark: [53, 90],
    bright: [176, 133],
    pale: [225, 219],
};
const TEAL: Ramp = Ramp {
    dark: [23, 29],
    bright: [80, 37],
    pale: [195, 159],
};
const RED: Ramp = Ramp {
    dark: [52, 88],
    bright: [210, 167],
    pale: [224, 217],
};
const VIOLET: Ramp = Ramp {
    dark: [60, 61],
    bright: [147, 104],
    pale: [189, 183],
};
const NAVY: Ramp = Ramp {
    dark: [17, 18],
    bright: [111, 69],
    pale: [189, 147],
};
const YELLOW: Ramp = Ramp {
    dark: [58, 94],
    bright: [221, 142],
    pale: [230, 229],
};
const SAND: Ramp = Ramp {
    dark: [95, 96],
    bright: [181, 138],
    pale: [224, 187],
};
const GREY: Ramp = Ramp {
    dark: [238, 240],
    bright: [249, 245],
    pale: [253, 251],
};

const BLACK: u8 = 16;
const WHITE: u8 = 231;

/// The fill, the ink and the faint ink of each step of the ramp.
const STEPS_ON_DARK: [[u8; 3]; STEPS] = [
    [236, WHITE, 250],
    [60, WHITE, 255],
    [96, WHITE, WHITE],
    [173, BLACK, BLACK],
    [221, BLACK, 236],
];
const STEPS_ON_LIGHT: [[u8; 3]; STEPS] = [
    [255, BLACK, 240],
    [189, BLACK, 238],
    [182, BLACK, 236],
    [173, BLACK, BLACK],
    [88, WHITE, 255],
];

pub fn ramps(theme: Theme) -> &'static [Ramp] {
    match theme {
        Theme::Colorblind => &[BLUE, YELLOW, NAVY, ORANGE, VIOLET, SAND],
        Theme::Dark | Theme::Light => &[BLUE, GREEN, ORANGE, PURPLE, TEAL, RED, VIOLET],
    }
}

pub fn swatch(theme: Theme, tint: Tint, role: Role) -> Swatch {
    let ramp = match tint {
        Tint::Hue(hue, _) => &ramps(theme)[hue % ramps(theme).len()],
        Tint::Marked => &RED,
        Tint::Grey | Tint::Step(_) => &GREY,
    };
    let white_on = |fill| [fill, WHITE, WHITE];
    let black_on = |fill| [fill, BLACK, BLACK];
    // The arms go: the selection, the steps of the ramp, the light theme, the dark themes.
    // Nested headings take two colours in turn.
    let [fill, ink, faint] = match (role, theme) {
        (Role::Selected, Theme::Light) => [234, WHITE, 252],
        (Role::Selected, _) => [WHITE, BLACK, 239],
        (_, Theme::Light) if let Tint::Step(step) = tint => STEPS_ON_LIGHT[step],
        _ if let Tint::Step(step) = tint => STEPS_ON_DARK[step],
        (Role::Bar(rank), Theme::Light) if rank % 2 == 0 => white_on(ramp.dark[1]),
        (Role::Bar(_), Theme::Light) => black_on(ramp.bright[0]),
        (Role::Fill(shade) | Role::Solid(shade), Theme::Light) => {
            [ramp.pale[shade % 2], BLACK, 238]
        }
        (Role::Class(_), Theme::Light) => [ramp.pale[1], BLACK, 238],
        (Role::Group, Theme::Light) => [255, BLACK, 240],
        (Role::Bar(rank), _) => black_on(ramp.bright[rank % 2]),
        (Role::Fill(1) | Role::Solid(1), _) => white_on(ramp.dark[1]),
        (Role::Fill(_) | Role::Solid(_) | Role::Class(_), _) => [ramp.dark[0], WHITE, 255],
        (Role::Group, _) => [235, 254, 248],
    };
    let line = match (role, theme) {
        (Role::Bar(_) | Role::Selected, _) => fill,
        _ if tint == Tint::Marked => RED.bright[1],
        (_, Theme::Light) => WHITE,
        _ => 233,
    };
    let [fill, ink, faint, line] = [fill, ink, faint, line].map(Color::Indexed);
    Swatch {
        fill,
        ink,
        faint,
        line,
    }
}
