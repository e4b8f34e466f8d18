//! What the terminal is asked, and what its answers mean.
//!
//! Variables are often wrong or missing: ssh and sudo drop COLORTERM. Nothing waits for an answer,
//! so the first frame goes by the variables.

use ratatui::layout::Size;

use crate::{
    cli::{GraphicsChoice, Settings},
    style::Colors,
    text::Charset,
};

/// Sets a colour that no palette has, and asks which one is set (DECRQSS).
const TRUE_COLOR: &str = "\x1b[48;2;1;2;3m\x1bP$qm\x1b\\\x1b[0m";
const LAST_OF_256: &str = "\x1b]4;255;?\x1b\\";
const BACKGROUND: &str = "\x1b]11;?\x1b\\";
/// Writes an ellipsis into the first cell, concealed, and asks where the cursor is.
const AMBIGUOUS_WIDTH: &str = "\x1b[H\x1b[8m…\x1b[0m\x1b[6n";
/// The terminal's name (XTVERSION), and its model, by which older Konsoles are known.
const NAME: &str = "\x1b[>q\x1b[>c";
/// How many colours and pixels a sixel image may have (XTSMGRAPHICS).
const LIMITS_OF_SIXEL: &str = "\x1b[?1;1;0S\x1b[?2;1;0S";
pub const CELL_SIZE: &str = "\x1b[16t";
/// Whether the mode is known in which the mouse is reported in pixels (DECRQM).
const MOUSE_IN_PIXELS: &str = "\x1b[?1016$p";
/// Every terminal tells its device attributes, and answers come in order. So this is asked last.
pub const LAST: &str = "\x1b[c";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Colors(Colors),
    LightBackground,
    AmbiguousIsWide,
    Program(Program),
    Registers(u16),
    LargestSixel(Size),
    Cell(Size),
    MouseInPixels,
    /// No other will follow, until the terminal is asked again.
    Last {
        has_sixel: bool,
    },
}

/// The terminals whose pictures cannot be told from their attributes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Program {
    Kitty,
    Ghostty,
    Konsole,
    /// It drops a whole image when text is written on a part of it.
    Multiplexer,
}

/// Only what could change the look is asked.
pub fn questions(settings: &Settings) -> String {
    let look = settings.look;
    let has_colors = look.colors != Colors::None;
    let may_draw = has_colors && settings.graphics != GraphicsChoice::Off;
    let all = [
        (TRUE_COLOR, has_colors && look.colors != Colors::True),
        (LAST_OF_256, look.colors == Colors::Ansi16),
        (BACKGROUND, has_colors && !settings.is_theme_chosen),
        (AMBIGUOUS_WIDTH, look.charset == Charset::Unicode),
        (NAME, may_draw),
        (LIMITS_OF_SIXEL, may_draw),
        (CELL_SIZE, may_draw),
        (MOUSE_IN_PIXELS, may_draw && settings.mouse),
    ];
    let needed = all.into_iter().filter(|&(_, is_needed)| is_needed);
    let text: String = needed.map(|(question, _)| question).collect();
    if text.is_empty() { text } else { text + LAST }
}

impl Answer {
    /// The answer in a whole sequence. `None` if it tells nothing new.
    pub fn parse(sequence: &[u8]) -> Option<Answer> {
        let text = str::from_utf8(sequence).ok()?.strip_prefix('\x1b')?;
        let text = text.trim_end_matches(['\x1b', '\\', '\x07']);
        if let Some((_, style)) = text.strip_prefix('P').and_then(|it| it.split_once("$r")) {
            // `TRUE_COLOR` has set the colour 1, 2, 3, which only true colour can keep.
            let is_kept = style.replace(':', ";").contains(";1;2;3");
            is_kept.then_some(Answer::Colors(Colors::True))
        } else if text.starts_with("]4;255;rgb") {
            Some(Answer::Colors(Colors::Ansi256))
        } else if let Some(color) = text.strip_prefix("]11;") {
            (lightness(color)? > 0.5).then_some(Answer::LightBackground)
        } else if text == "[1;3R" {
            // The cursor is in the third column, so the ellipsis took two cells.
            Some(Answer::AmbiguousIsWide)
        } else if let Some(name) = text.strip_prefix("P>|") {
            program_named(&name.to_ascii_lowercase()).map(Answer::Program)
        } else {
            Answer::of_numbers(text.strip_prefix('[')?)
        }
    }

    /// For a sequence such as `?62;4c`.
    fn of_numbers(text: &str) -> Option<Answer> {
        const SIXEL: u16 = 4;
        let (prefix, rest) = text.split_at(text.find(|it: char| it.is_ascii_digit())?);
        let (numbers, suffix) =
            rest.split_at(rest.find(|it: char| it != ';' && !it.is_ascii_digit())?);
        let number = |digits: &str| {
            digits
                .parse::<u32>()
                .map(|number| number.min(u16::MAX.into()) as u16)
        };
        let numbers = Vec::from_iter(numbers.split(';').flat_map(number));
        Some(match (prefix, &numbers[..], suffix) {
            ("?", [_model, features @ ..], "c") => Answer::Last {
                has_sixel: features.contains(&SIXEL),
            },
            // Konsole gives 115 as its version when it is asked for its model.
            (">", [0 | 1, 115, 0], "c") => Answer::Program(Program::Konsole),
            // The first number repeats which limit was asked for, and 0 means success.
            ("?", &[1, 0, registers], "S") => Answer::Registers(registers),
            ("?", &[2, 0, width, height], "S") => Answer::LargestSixel(Size::new(width, height)),
            ("", &[6, height, width], "t") => Answer::Cell(Size::new(width, height)),
            // The mode is known if it is reported as set (1) or as reset (2).
            ("?", [1016, 1 | 2], "$y") => Answer::MouseInPixels,
            _ => return None,
        })
    }
}

fn program_named(name: &str) -> Option<Program> {
    let all = [
        ("kitty", Program::Kitty),
        ("ghostty", Program::Ghostty),
        ("konsole", Program::Konsole),
        ("tmux", Program::Multiplexer),
        ("zellij", Program::Multiplexer),
    ];
    let found = all.into_iter().find(|(start, _)| name.starts_with(start));
    found.map(|(_, program)| program)
}

/// From 0 to 1, of a colour such as `rgb:ffff/ffff/dddd`. Each part has one to four digits.
fn lightness(color: &str) -> Option<f64> {
    const WEIGHTS: [f64; 3] = [0.3, 0.59, 0.11];
    let parts = color.split_once(':')?.1.split('/');
    let weigh = |(digits, weight): (&str, f64)| {
        let value = u16::from_str_radix(digits, 16).ok()?;
        let most = 16_f64.powi(digits.len() as i32) - 1.0;
        Some(weight * f64::from(value) / most)
    };
    parts.zip(WEIGHTS).map(weigh).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn answers_are_understood_in_the_forms_that_terminals_give() {
        let true_color = Some(Answer::Colors(Colors::True));
        for (sequence, answer) in [
            ("\x1bP1$r0;48:2::1:2:3m\x1b\\", true_color),
            ("\x1bP1$r48;2;1;2;3m\x1b\\", true_color),
            ("\x1bP1$r0;48;5;16m\x1b\\", None),
            ("\x1bP0$r\x1b\\", None),
            (
                "\x1b]11;rgb:ffff/ffff/dddd\x07",
                Some(Answer::LightBackground),
            ),
            (
                "\x1b]11;rgba:fd/f6/e3/ff\x1b\\",
                Some(Answer::LightBackground),
            ),
            ("\x1b]11;rgb:0000/2b2b/3636\x1b\\", None),
            ("\x1b]11;rgb:\x07", None),
            ("\x1b[1;3R", Some(Answer::AmbiguousIsWide)),
            ("\x1b[1;2R", None),
            ("\x1b[?62;4;22c", Some(Answer::Last { has_sixel: true })),
            ("\x1b[?4;6c", Some(Answer::Last { has_sixel: false })),
            ("\x1b[?62;c", Some(Answer::Last { has_sixel: false })),
            (
                "\x1bP>|kitty(0.26.5)\x1b\\",
                Some(Answer::Program(Program::Kitty)),
            ),
            ("\x1bP>|WezTerm 20240203\x1b\\", None),
            ("\x1b[>1;115;0c", Some(Answer::Program(Program::Konsole))),
            ("\x1b[?1;0;1024S", Some(Answer::Registers(1024))),
            ("\x1b[?1;3;0S", None),
            (
                "\x1b[?2;0;1000;924S",
                Some(Answer::LargestSixel(Size::new(1000, 924))),
            ),
            ("\x1b[6;19;10t", Some(Answer::Cell(Size::new(10, 19)))),
            ("\x1b[?1016;2$y", Some(Answer::MouseInPixels)),
            ("\x1b[?1016;0$y", None),
        ] {
            assert_eq!(Answer::parse(sequence.as_bytes()), answer, "{sequence:?}");
        }
    }
}
