//! Finds where each key or escape sequence ends, so that no part of a sequence is taken for a key.
//!
//! terminput says what a whole sequence means. Like crossterm, it cannot find the end of one that
//! it does not know, or that comes in pieces.
//!
//! An ESC that nothing follows at once acts as the Esc key. It still stays pending, because a slow
//! link may yet bring the rest of a sequence.

use std::{collections::VecDeque, mem, time::Duration};

use crossterm::event::{Event as Input, KeyCode, KeyModifiers};

use crate::ui::terminal::Answer;

const CTRL_C: u8 = 0x03;
const BEL: u8 = 0x07;
const ESC: u8 = 0x1b;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";
/// A terminal without SGR reports tells of the mouse with this and three bytes of any value.
const OLD_MOUSE_START: &[u8] = b"\x1b[M";
const OLD_MOUSE_LENGTH: usize = 6;

/// Bytes that are closer together than this were not typed one by one.
const SHORT_PAUSE: Duration = Duration::from_millis(5);
/// While answers are expected, an ESC waits this much longer before it acts as a key.
const ANSWER_PAUSE: Duration = Duration::from_millis(150);
/// A slow link may hold back the next byte of a sequence for this long.
const LONG_PAUSE: Duration = Duration::from_millis(400);
/// A string that has lost its end must not swallow keys for ever.
const STRING_PAUSE: Duration = Duration::from_secs(1);
/// Nor must a paste. It gets longer, since what comes after the pause acts as keys.
const PASTE_PAUSE: Duration = Duration::from_secs(3);
/// No answer is longer.
const LONGEST_STRING: usize = 256;

pub enum Parsed {
    Input(Input),
    Answer(Answer),
}

/// What has become of the ESC that the pending bytes start with.
#[derive(Clone, Copy, Default, PartialEq)]
enum Escape {
    #[default]
    Unused,
    /// It has acted as the Esc key, so what follows may be typed.
    Acted,
    /// It acted a long pause ago, so no key is held back for its sake.
    Old,
}

#[derive(Default)]
pub struct Parser {
    pending: Vec<u8>,
    escape: Escape,
    /// Another ESC came just before the pending one, which is how some terminals send Alt.
    has_alt_prefix: bool,
    /// A short pause has passed since the last byte.
    has_paused: bool,
    expects_answers: bool,
    /// The ESC counts as having acted, but its key is held back in case it starts an answer.
    owes_escape: bool,
    parsed: VecDeque<Parsed>,
}

impl Parser {
    pub fn new(expects_answers: bool) -> Parser {
        Parser {
            expects_answers,
            ..Parser::default()
        }
    }

    pub fn pop(&mut self) -> Option<Parsed> {
        self.parsed.pop_front()
    }

    pub fn push(&mut self, byte: u8) {
        // A terminal sends a sequence in one go, so a byte after a pause may be a key of its own.
        let may_be_typed = mem::take(&mut self.has_paused) || self.escape == Escape::Old;
        match self.pending[..] {
            // A typed Ctrl-C is the way out of a paste that has lost its end.
            _ if byte == CTRL_C && may_be_typed && self.is_in_paste() => self.restart_with(byte),
            [] if byte == ESC => self.pending.push(byte),
            [ESC] => self.push_after_escape(byte),
            [ESC, introducer] if is_introducer(introducer) => {
                if may_be_typed && !usually_follows(introducer, byte) {
                    self.restart_with(byte);
                } else {
                    self.push_in_sequence(byte);
                }
            }
            [ESC, introducer, ..] if is_introducer(introducer) => self.push_in_sequence(byte),
            _ => self.push_in_character(byte),
        }
    }

    /// How long to wait for the next byte before calling [`Parser::time_out`].
    pub fn timeout(&self) -> Option<Duration> {
        if self.pending == [ESC] {
            match self.escape {
                Escape::Unused => Some(SHORT_PAUSE),
                Escape::Acted if self.owes_escape => Some(ANSWER_PAUSE),
                Escape::Acted => Some(LONG_PAUSE),
                Escape::Old => None,
            }
        } else if self.is_only_introduced() {
            match self.escape {
                Escape::Old => Some(Duration::ZERO),
                _ if !self.has_paused => Some(SHORT_PAUSE),
                Escape::Acted => Some(LONG_PAUSE),
                Escape::Unused => None,
            }
        } else if self.is_in_string() {
            Some(STRING_PAUSE)
        } else if self.is_in_paste() {
            Some(if self.has_paused {
                PASTE_PAUSE
            } else {
                SHORT_PAUSE
            })
        } else {
            None
        }
    }

    /// Notes that no byte came in time. Unfinished input is abandoned, but a paste, and what may be
    /// the start of a sequence, outlast their first pause.
    pub fn time_out(&mut self) {
        if self.pending == [ESC] {
            return self.age_lone_escape();
        }
        let may_start_sequence = self.is_only_introduced() && self.escape != Escape::Old;
        if !self.has_paused && (self.is_in_paste() || may_start_sequence) {
            self.has_paused = true;
        } else {
            self.abandon();
        }
    }

    /// An ESC that nothing follows first acts as a key, and then grows old.
    fn age_lone_escape(&mut self) {
        if self.escape == Escape::Unused {
            self.release_alt_prefix();
            self.escape = Escape::Acted;
            self.owes_escape = true;
            if !self.expects_answers {
                self.release_escape();
            }
        } else if self.owes_escape {
            self.release_escape();
        } else {
            self.escape = Escape::Old;
        }
    }

    fn push_after_escape(&mut self, byte: u8) {
        if is_introducer(byte) {
            self.pending.push(byte);
        } else if self.escape != Escape::Unused {
            // The ESC was a key of its own, so it does not add Alt to this byte.
            self.restart_with(byte);
        } else if byte == ESC {
            self.release_alt_prefix();
            // The pending ESC becomes the prefix, and from now on stands for the new one.
            self.has_alt_prefix = true;
        } else {
            self.release_alt_prefix();
            self.push_in_character(byte);
        }
    }

    /// Adds a byte to a UTF-8 character, which may have an ESC before it for Alt.
    fn push_in_character(&mut self, byte: u8) {
        let is_begun = self.pending.last().is_some_and(|last| !last.is_ascii());
        let is_continuation = matches!(byte, 0x80..=0xbf);
        if is_begun && !is_continuation {
            return self.restart_with(byte);
        }
        self.pending.push(byte);
        let is_partial =
            str::from_utf8(&self.pending).is_err_and(|error| error.error_len().is_none());
        if !is_partial {
            self.finish();
        }
    }

    fn push_in_sequence(&mut self, byte: u8) {
        if self.is_in_string() {
            return self.push_in_string(byte);
        }
        let is_printable = matches!(byte, b' '..=b'~');
        let is_last = match &self.pending[1..] {
            // These two are `OLD_MOUSE_START` and `PASTE_START`.
            [b'[', b'M', ..] => self.pending.len() + 1 == OLD_MOUSE_LENGTH,
            [b'[', b'2', b'0', b'0', b'~', ..] => return self.push_in_paste(byte),
            // The Linux console sends F1 to F5 as `ESC [ [ A` to `ESC [ [ E`.
            [b'['] if byte == b'[' => false,
            [b'[', b'['] if !matches!(byte, b'A'..=b'E') => return self.restart_with(byte),
            // This `M` ends nothing: it starts an old mouse report.
            [b'['] if byte == b'M' => false,
            // rxvt ends a shifted key with `$`, which elsewhere comes before the last byte.
            [b'[', number @ ..] if byte == b'$' => number.iter().all(u8::is_ascii_digit),
            _ => {
                if !is_printable {
                    return self.restart_with(byte);
                }
                // Parameters lie below `@`, and any byte from there on ends the sequence.
                byte >= b'@'
            }
        };
        self.pending.push(byte);
        // The start of a paste looks like a whole sequence, but the pasted text is still to come.
        if is_last && self.pending != PASTE_START {
            self.finish();
        }
    }

    fn push_in_paste(&mut self, byte: u8) {
        self.pending.push(byte);
        if self.pending.ends_with(PASTE_END) {
            self.finish();
        }
    }

    /// A string is a reply of the terminal. It never acts as a key.
    fn push_in_string(&mut self, byte: u8) {
        match (&self.pending[1..], byte) {
            ([.., ESC], b'\\') | ([b']', ..], BEL) => {
                self.note_answer();
                self.reset();
            }
            ([.., ESC], _) => {
                // The ESC did not end the string, so it starts what comes next.
                self.restart_with(ESC);
                self.push(byte);
            }
            (_, CTRL_C) => self.restart_with(byte),
            _ => {
                self.pending.truncate(LONGEST_STRING);
                self.pending.push(byte);
            }
        }
    }

    /// Whether all that follows the ESC could as well be keys that were typed.
    fn is_only_introduced(&self) -> bool {
        match self.pending[..] {
            [ESC, introducer] => is_introducer(introducer),
            [ESC, b'[', b'['] => true,
            _ => false,
        }
    }

    fn is_in_paste(&self) -> bool {
        self.pending.starts_with(PASTE_START)
    }

    fn is_in_string(&self) -> bool {
        matches!(self.pending[..], [ESC, introducer, ..] if starts_string(introducer))
    }

    /// Takes the ESC before the pending one for a key of its own.
    fn release_alt_prefix(&mut self) {
        if mem::take(&mut self.has_alt_prefix) {
            self.release(Input::Key(KeyCode::Esc.into()));
        }
    }

    fn release_escape(&mut self) {
        if mem::take(&mut self.owes_escape) {
            self.release(Input::Key(KeyCode::Esc.into()));
        }
    }

    fn release(&mut self, input: Input) {
        self.parsed.push_back(Parsed::Input(input));
    }

    /// Queues the pending bytes as an answer of the terminal, if they are one.
    fn note_answer(&mut self) {
        // Once no answers are expected, what looks like the cursor's position is Alt-F3.
        let is_meant = |answer: &Answer| self.expects_answers || *answer != Answer::AmbiguousIsWide;
        let answer = Answer::parse(&self.pending).filter(is_meant);
        self.expects_answers &= !matches!(answer, Some(Answer::Last { .. }));
        if let Some(answer) = answer {
            self.release_alt_prefix();
            self.parsed.push_back(Parsed::Answer(answer));
        }
    }

    /// Queues what the pending bytes mean, now that they are a whole sequence or character.
    fn finish(&mut self) {
        self.note_answer();
        if let Some(mut input) = decode(&self.pending) {
            match &mut input {
                Input::Key(key) if self.has_alt_prefix => key.modifiers |= KeyModifiers::ALT,
                _ => self.release_alt_prefix(),
            }
            self.release(input);
        }
        self.reset();
    }

    /// Drops an unfinished sequence, or lets through the typed keys that looked like its start.
    fn abandon(&mut self) {
        self.release_escape();
        if self.escape != Escape::Unused && self.is_only_introduced() {
            let keys = self.pending[1..].chunks(1).filter_map(decode);
            self.parsed.extend(keys.map(Parsed::Input));
        }
        self.reset();
    }

    fn restart_with(&mut self, byte: u8) {
        self.abandon();
        self.push(byte);
    }

    fn reset(&mut self) {
        self.pending.clear();
        self.escape = Escape::Unused;
        self.has_alt_prefix = false;
        self.has_paused = false;
        self.owes_escape = false;
    }
}

/// Whether an ESC and this byte start a sequence.
fn is_introducer(byte: u8) -> bool {
    matches!(byte, b'[' | b'O') || starts_string(byte)
}

/// Whether the byte after Esc starts a control string: OSC, DCS, APC, PM or SOS.
fn starts_string(byte: u8) -> bool {
    matches!(byte, b']' | b'P' | b'_' | b'^' | b'X')
}

/// Whether terminals are known to send this byte after this introducer.
fn usually_follows(introducer: u8, byte: u8) -> bool {
    match introducer {
        b'[' => matches!(byte, b'0'..=b'?' | b'A'..=b'I' | b'M'..=b'S' | b'Z' | b'[' | b'a'..=b'e'),
        b'O' => matches!(byte, b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'y'),
        b']' => byte.is_ascii_digit(),
        b'P' => matches!(byte, b'0'..=b'9' | b'!' | b'$' | b'+' | b'=' | b'>'),
        b'_' => byte == b'G',
        _ => false,
    }
}

fn decode(bytes: &[u8]) -> Option<Input> {
    match bytes {
        // terminput would take a report of the cursor's position for F3. An old mouse report is let
        // through, since its last byte is the row, which may happen to be `R`.
        [ESC, b'[', _, .., b'R'] if !bytes.starts_with(OLD_MOUSE_START) => return None,
        // terminput subtracts one from the column and the row without a check.
        [ESC, b'[', fields @ .., b'M' | b'm'] if has_zero_coordinate(fields) => return None,
        _ => {}
    }
    let event = terminput::Event::parse_from(bytes).ok()??;
    terminput_crossterm::to_crossterm(event).ok()
}

fn has_zero_coordinate(fields: &[u8]) -> bool {
    let fields = String::from_utf8_lossy(fields);
    let mut coordinates = fields.split(';').skip(1);
    coordinates.any(|coordinate| coordinate.parse() == Ok(0_u16))
}

#[cfg(test)]
mod tests {
    use proptest::{collection::vec, prelude::*, sample::select};

    use super::*;
    use crate::{cli::keys::Key, seeded::seeded};

    /// Names the inputs, for pieces that come so many milliseconds apart.
    fn parse(pieces: &[&[u8]], gap: u64) -> String {
        parse_with(Parser::default(), pieces, gap)
    }

    fn parse_with(mut parser: Parser, pieces: &[&[u8]], gap: u64) -> String {
        for piece in pieces {
            wait(&mut parser, Duration::from_millis(gap));
            piece.iter().for_each(|&byte| parser.push(byte));
        }
        wait(&mut parser, Duration::MAX);
        let name = |parsed: &Parsed| match parsed {
            Parsed::Input(Input::Key(key)) => {
                Key::of(key).map_or("Alt".into(), |key| key.to_string())
            }
            Parsed::Input(Input::Paste(text)) => format!("paste:{text}"),
            Parsed::Input(Input::Mouse(_)) => "mouse".into(),
            Parsed::Input(_) => "other".into(),
            Parsed::Answer(Answer::Last { .. }) => "Last".into(),
            Parsed::Answer(answer) => format!("{answer:?}"),
        };
        let names: Vec<_> = parser.parsed.iter().map(name).collect();
        names.join(" ")
    }

    fn wait(parser: &mut Parser, mut time: Duration) {
        while let Some(timeout) = parser.timeout().filter(|&timeout| timeout < time) {
            time -= timeout;
            parser.time_out();
        }
    }

    const SEQUENCES: &[(&str, &str)] = &[
        ("\x1b[A", "Up"),
        ("\x1bOA", "Up"),
        ("\x1b[Z", "Shift-Tab"),
        ("\x1b[3~", "Delete"),
        ("\x1b[[A", "F1"),
        ("\x1b[1;3A", "Alt"),
        ("\x1b[<0;4;6M", "mouse"),
        ("\x1b[M AR", "mouse"),
        ("\x1b[200~d\x1b[Ay\x1b[201~", "paste:d\x1b[Ay"),
        ("\x1b[201~", ""),
        ("\x1b[<0;0;0M", ""),
        ("\x1b[3$", ""),
        ("\x1b[d", ""),
        ("\x1bO2A", ""),
        ("\x1b[12;5R", ""),
        ("\x1b[?2026;2$y", ""),
        ("\x1b[>41;390;0c", ""),
        ("\x1b]11;rgb:dddd/1111/0000\x07", ""),
        ("\x1b]52;c;QUFB\x1b\\", ""),
        ("\x1bP>|XTerm(390)\x1b\\", ""),
        ("\x1b_Gi=1;OK\x1b\\", ""),
    ];

    #[test]
    fn a_paste_that_never_ends_times_out_and_a_typed_ctrl_c_ends_it() {
        let start = b"\x1b[200~dy";
        assert_eq!(parse(&[start, b"q"], 4000), "q");
        assert_eq!(parse(&[start, b"q", b"\x03"], 200), "Ctrl-C");
        assert_eq!(parse(&[start, b"a\x03\x1b[201~"], 2000), "paste:dya\x03");
    }

    #[test]
    fn a_sequence_means_the_same_however_it_is_split() {
        for (sequence, meaning) in SEQUENCES {
            let bytes = format!("{sequence}q").into_bytes();
            let on_time = format!("{meaning} q").trim_start().to_owned();
            let late = format!("Esc {on_time}");
            let single_bytes: Vec<_> = bytes.chunks(1).collect();
            assert_eq!(parse(&single_bytes, 5), on_time, "{sequence:?}");
            assert_eq!(parse(&single_bytes, 200), late, "{sequence:?}");
            assert_eq!(parse(&[&bytes[..1], &bytes[1..]], 5000), late);
            for cut in 2..bytes.len() {
                let pieces = [&bytes[..cut], &bytes[cut..]];
                assert_eq!(parse(&pieces, 900), on_time, "{sequence:?} at {cut}");
            }
        }
    }

    #[test]
    fn an_answer_in_pieces_is_no_key_and_loses_none() {
        let bytes = b"j\x1b]11;rgb:ff/ff/ff\x1b\\k\x1b[1;3R\x1b[?62c\x1b[1;3Rq";
        for gap in [0, 5] {
            let pieces: Vec<_> = bytes.chunks(1).collect();
            let parsed = parse_with(Parser::new(true), &pieces, gap);
            assert_eq!(parsed, "j LightBackground k AmbiguousIsWide Last q");
        }
        assert_eq!(parse(&[b"\x1b\x1b[?62;4c"], 0), "Esc Last");
        let expecting = |pieces: &[&[u8]]| parse_with(Parser::new(true), pieces, 100);
        assert_eq!(expecting(&[b"\x1b", b"[", b"?62c"]), "Last");
        assert_eq!(expecting(&[b"\x1b", b"j", b"\x1b"]), "Esc j Esc");
        assert_eq!(expecting(&[b"\x1b", b"[", b"j"]), "Esc [ j");
    }

    #[test]
    fn an_escape_just_before_a_key_is_alt() {
        assert_eq!(parse(&[b"\x1b\x1b[A\x1bd\x1b\xc3\xa9"], 0), "Alt Alt Alt");
        assert_eq!(parse(&[b"\x1b[", b"q", b"\x1b]", b"q"], 100), "q q");
    }

    #[test]
    fn keys_that_are_typed_after_esc_all_act() {
        for gap in [20, 200, 1000] {
            for keys in ["A", "[", "[ [", "[ [ [", "[ ]", "] q", "[ j", "O", "P"] {
                let mut pieces = vec![&[ESC][..]];
                pieces.extend(keys.split(' ').map(str::as_bytes));
                assert_eq!(parse(&pieces, gap), format!("Esc {keys}"));
            }
        }
        for gap in [0, 5, 20, 1000] {
            assert_eq!(parse(&[&[ESC][..]; 3], gap), "Esc Esc Esc");
        }
    }

    #[test]
    fn a_broken_sequence_or_character_does_not_hold_up_the_next_key() {
        assert_eq!(parse(&[b"\x1b[1;\x1b[A\xe2\x82q\xff\xc3\xa9"], 0), "Up q é");
        assert_eq!(parse(&[b"\x1b]11;rgb", b"q"], 2000), "q");
        assert_eq!(parse(&[b"\x1b]11;rgb\x03"], 0), "Ctrl-C");
    }

    const AWKWARD_BYTES: &[u8] = b"\x1b\x1b\x1b[[[]OP<;;+$0012~MmuA\\\xc3\xa9";

    proptest! {
        #![proptest_config(seeded(256))]


        #[test]
        fn no_bytes_cause_a_panic(
            pieces in vec(vec(select(AWKWARD_BYTES), 0..12), 0..12),
            gap in select(&[0, 50, 2000][..]),
        ) {
            let pieces: Vec<_> = pieces.iter().map(Vec::as_slice).collect();
            parse(&pieces, gap);
        }
    }
}
