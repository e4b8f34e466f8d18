//! A line on stderr that is rewritten while long work goes on, and wiped afterwards.

use std::{
    io::{self, Write},
    time::{Duration, Instant},
};

use crate::cli::Settings;

/// Work that is done sooner shows no progress.
const QUIET: Duration = Duration::from_millis(500);
/// How often work should offer its progress.
pub const INTERVAL: Duration = Duration::from_millis(100);
const USUAL_COLUMNS: u16 = 80;

pub struct ProgressLine {
    /// `None` if no progress is shown.
    due: Option<Instant>,
    interval: Duration,
    shown: String,
}

impl ProgressLine {
    pub fn new(settings: &Settings) -> ProgressLine {
        ProgressLine {
            due: settings.shows_progress.then(|| Instant::now() + QUIET),
            interval: settings.slow_updates.unwrap_or(INTERVAL),
            shown: String::new(),
        }
    }

    /// `text` is called only if an update is due, with the columns that it may take.
    pub fn update(&mut self, text: impl FnOnce(usize) -> String) {
        if self.due.is_none_or(|due| Instant::now() < due) {
            return;
        }
        let columns = match rustix::termios::tcgetwinsize(io::stderr()) {
            Ok(size) if size.ws_col > 0 => size.ws_col,
            _ => USUAL_COLUMNS,
        };
        // Writing the last column makes some terminals go on to the next line.
        self.show(text(usize::from(columns) - 1));
        self.due = Some(Instant::now() + self.interval);
    }

    pub fn wipe(&mut self) {
        self.show(String::new());
    }

    fn show(&mut self, text: String) {
        if text != self.shown {
            _ = io::stderr().write_all(format!("\r\x1b[K{text}").as_bytes());
            self.shown = text;
        }
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.wipe();
    }
}
