//! Takes the terminal over, and gives it back however the program ends.

mod abort;
mod questions;
mod takeover;

use std::{
    fs::File,
    io::{self, IsTerminal},
    mem,
    os::{fd::AsFd, unix::ffi::OsStrExt},
    panic,
    path::Path,
    process::{self, Command},
    time::{Duration, Instant},
};

use crossterm::clipboard::CopyToClipboard;
pub use questions::{Answer, questions};
use ratatui::{
    buffer::Buffer,
    layout::{Rect, Size},
};
use rustix::process::{Signal, getpgrp, getsid, kill_current_process_group};
use signal_hook::{consts::SIGTSTP, low_level::emulate_default_handler};
use takeover::{DEVICES, Devices, TAKEOVER, leave};
pub use takeover::{is_in_foreground, is_ours};

use crate::{cli::LONGEST_SIDE, failure::NO_RESULT, lock::lock, widgets::ansi};

const CLEAR: &str = "\x1b[2J";
/// Around a frame, so that the terminal shows it at once.
const SYNCHRONIZED: [&str; 2] = ["\x1b[?2026h", "\x1b[?2026l"];

/// A terminal that has not answered by then is taken to answer nothing.
const LONGEST_ANSWER: Duration = Duration::from_millis(1500);

pub struct Terminal {
    mouse: bool,
    size: Size,
    /// What the screen shows. Empty if that is unknown.
    shown: Buffer,
    /// They are asked when the terminal is first taken over.
    questions: String,
    /// `None` once the last answer has come.
    asked: Option<Instant>,
}

impl Terminal {
    pub fn enter(mouse: bool, questions: String) -> io::Result<Terminal> {
        let devices = Devices {
            keyboard: open_device()?,
            screen: io::stdout().as_fd().try_clone_to_owned()?.into(),
        };
        _ = DEVICES.set(devices);
        abort::install_handler()?;
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            leave();
            report(info);
            process::exit(NO_RESULT.into());
        }));
        let mut terminal = Terminal {
            mouse,
            size: Size::ZERO,
            shown: Buffer::default(),
            questions,
            asked: None,
        };
        terminal.resume().map(|()| terminal)
    }

    /// Measures the screen for the next frame.
    pub fn size(&mut self) -> io::Result<Size> {
        let size = rustix::termios::tcgetwinsize(io::stdout())?;
        // A serial line does not know its size.
        let side = |cells: u16, usual| {
            if cells == 0 {
                usual
            } else {
                cells.min(LONGEST_SIDE)
            }
        };
        self.size = Size::new(side(size.ws_col, 80), side(size.ws_row, 24));
        Ok(self.size)
    }

    /// Writes what differs from the last frame, which may be nothing.
    pub fn draw(&mut self, draw: impl FnOnce(&mut Buffer)) -> io::Result<()> {
        if !is_ours() {
            return Ok(());
        }
        let mut frame = Buffer::empty(Rect::from(self.size));
        draw(&mut frame);
        let changes = if self.shown.area == frame.area {
            ansi::changes(&self.shown, &frame)
        } else {
            CLEAR.to_owned() + &ansi::changes(&Buffer::empty(frame.area), &frame)
        };
        self.shown = frame;
        if changes.is_empty() {
            Ok(())
        } else {
            let text = [SYNCHRONIZED[0], &changes, SYNCHRONIZED[1]].concat();
            lock(&TAKEOVER).send(&text)
        }
    }

    pub fn forget_screen(&mut self) {
        self.shown = Buffer::default();
    }

    /// Does what Ctrl-Z does outside raw mode: signals the whole job, of which this may be one
    /// part. False if no shell could continue it.
    pub fn suspend_job(&mut self) -> io::Result<bool> {
        if getsid(None)? == getpgrp() {
            return Ok(false);
        }
        // The shell takes over as soon as its own child stops, which may be before this process
        // does.
        leave();
        kill_current_process_group(Signal::TSTP)?;
        Ok(true)
    }

    /// Lends the terminal to a program until that ends.
    pub fn run(&mut self, command: &mut Command) -> io::Result<io::Result<()>> {
        leave();
        let ran = command.status().map(drop);
        // A shell that was killed leaves this job in the background. Taking the terminal then stops
        // the job, so that the outer shell comes back.
        self.take_over().map(|()| ran)
    }

    pub fn copy(&mut self, path: &Path) -> io::Result<()> {
        crossterm::execute!(
            io::stdout(),
            CopyToClipboard::to_clipboard_from(path.as_os_str().as_bytes())
        )
    }

    /// Stops this process until it is continued.
    pub fn stop(&mut self) -> io::Result<()> {
        leave();
        emulate_default_handler(SIGTSTP)?;
        self.resume()
    }

    /// Takes the terminal over again, unless the job is in the background, where it runs unseen.
    pub fn resume(&mut self) -> io::Result<()> {
        if is_in_foreground() {
            self.take_over()
        } else {
            Ok(())
        }
    }

    fn take_over(&mut self) -> io::Result<()> {
        self.forget_screen();
        let mut takeover = lock(&TAKEOVER);
        takeover.enter(self.mouse)?;
        if !self.questions.is_empty() {
            self.asked = Some(Instant::now());
            // If the terminal shows any of this, the first frame clears it away.
            takeover.send(&mem::take(&mut self.questions))?;
        }
        Ok(())
    }

    pub fn note(&mut self, answer: Answer) {
        match answer {
            Answer::Last => self.asked = None,
            // What was drawn so far has run over its cells.
            Answer::AmbiguousIsWide => self.forget_screen(),
            Answer::Colors(_) | Answer::LightBackground => {}
        }
    }

    /// For how much longer answers are expected.
    pub fn time_for_answers(&self) -> Option<Duration> {
        LONGEST_ANSWER.checked_sub(self.asked?.elapsed())
    }

    /// Ends the process so that its parent sees which signal it was.
    pub fn die_of(&mut self, signal: i32) -> ! {
        leave();
        _ = emulate_default_handler(signal);
        process::exit(128 + signal)
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        leave();
    }
}

/// Opens the terminal that keys come from, also when stdin is a snapshot.
pub fn open_device() -> io::Result<File> {
    let stdin = io::stdin();
    if stdin.is_terminal() {
        stdin.as_fd().try_clone_to_owned().map(File::from)
    } else {
        File::open("/dev/tty")
    }
}

#[cfg(test)]
mod tests {
    use std::{env, io::Read, thread};

    use pty_process::blocking::{Command, open};

    use super::*;

    /// The test runs itself again in a pseudo-terminal, since nothing makes the real program panic.
    #[test]
    fn a_panic_in_any_thread_gives_the_terminal_back() {
        if env::var_os("ORTHODU_TEST_PANIC").is_some() {
            let _terminal = Terminal::enter(true, String::new()).unwrap();
            _ = thread::spawn(|| panic!("on purpose")).join();
        }
        let (mut pty, pts) = open().unwrap();
        let command = Command::new(env::current_exe().unwrap())
            .args(["--nocapture", "a_panic_in_any_thread"]);
        let mut child = command.env("ORTHODU_TEST_PANIC", "1").spawn(pts).unwrap();
        let mut output = String::new();
        _ = pty.read_to_string(&mut output);
        assert_eq!(child.wait().unwrap().code(), Some(NO_RESULT.into()));
        // A line that ends in CR LF was written outside raw mode.
        assert!(
            output
                .split_once(takeover::LEAVE)
                .is_some_and(|(_, after)| after.contains("on purpose\r\n")),
            "{output:?}"
        );
    }
}
