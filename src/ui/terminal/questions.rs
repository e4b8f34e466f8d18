//! What the terminal is asked, and what its answers mean.
//!
//! Variables are often wrong or missing: ssh and sudo drop COLORTERM. Nothing waits for an answer,
//! so the first frame goes by the variables.

use crate::{
    style::{Colors, Look},
    text::Charset,
};

/// Sets a colour that no palette has, and asks which one is set (DECRQSS).
const TRUE_COLOR: &str = "\x1b[48;2;1;2;3m\x1bP$qm\x1b\\\x1b[0m";
const LAST_OF_256: &str = "\x1b]4;255;?\x1b\\";
const BACKGROUND: &str = "\x1b]11;?\x1b\\";
/// Writes an ellipsis into the first cell, concealed, and asks where the cursor is.
const AMBIGUOUS_WIDTH: &str = "\x1b[H\x1b[8m…\x1b[0m\x1b[6n";
/// Every terminal tells its device attributes, and answers come in order. So this is asked last.
const LAST: &str = "\x1b[c";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Colors(Colors),
    LightBackground,
    AmbiguousIsWide,
    /// No other will follow.
    Last,
}

/// Only what could change the look is asked.
pub fn questions(look: &Look, is_theme_chosen: bool) -> String {
    let has_colors = look.colors != Colors::None;
    let all = [
        (TRUE_COLOR, has_colors && look.colors != Colors::True),
        (LAST_OF_256, look.colors == Colors::Ansi16),
        (BACKGROUND, has_colors && !is_theme_chosen),
        (AMBIGUOUS_WIDTH, look.charset == Charset::Unicode),
    ];
    let open = all.into_iter().filter(|&(_, is_open)| is_open);
    let text: String = open.map(|(question, _)| question).collect();
    if text.is_empty() { text } else { text + LAST }
}

impl Answer {
    /// Of a whole sequence. `None` if it tells nothing new.
    pub fn parse(sequence: &[u8]) -> Option<Answer> {
        let text = str::from_utf8(sequence).ok()?.strip_prefix('\x1b')?;
        let text = text.trim_end_matches(['\x1b', '\\', '\x07']);
        if let Some((_, style)) = text.strip_prefix('P').and_then(|it| it.split_once("$r")) {
            let is_kept = style.replace(':', ";").contains(";1;2;3");
            is_kept.then_some(Answer::Colors(Colors::True))
        } else if text.starts_with("]4;255;rgb") {
            Some(Answer::Colors(Colors::Ansi256))
        } else if let Some(color) = text.strip_prefix("]11;") {
            (lightness(color)? > 0.5).then_some(Answer::LightBackground)
        } else if text == "[1;3R" {
            Some(Answer::AmbiguousIsWide)
        } else {
            (text.starts_with("[?") && text.ends_with('c')).then_some(Answer::Last)
        }
    }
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
            ("\x1b[?62;4;22c", Some(Answer::Last)),
        ] {
            assert_eq!(Answer::parse(sequence.as_bytes()), answer, "{sequence:?}");
        }
    }
}
