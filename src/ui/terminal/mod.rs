//! Takes the terminal over, and gives it back however the program ends.

mod abilities;
mod abort;
mod line;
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

use abilities::{Abilities, Window};
use crossterm::clipboard::CopyToClipboard;
use line::Line;
pub use questions::{Answer, questions};
use questions::{CELL_SIZE, LAST};
use ratatui::{
    buffer::Buffer,
    layout::{Rect, Size},
};
use rustix::process::{Signal, getpgrp, getsid, kill_current_process_group};
use signal_hook::{consts::SIGTSTP, low_level::emulate_default_handler};
use takeover::{CLEAR, DEVICES, Devices, TAKEOVER, leave};
pub use takeover::{is_in_foreground, is_ours};

use crate::{
    cli::{GraphicsChoice, LONGEST_SIDE},
    failure::NO_RESULT,
    graphics::{Graphics, Layer, Screen},
    threads::lock,
    widgets::ansi,
};

/// Around a frame, so that the terminal shows it at once.
const BEGIN_FRAME: &str = "\x1b[?2026h";
const END_FRAME: &str = "\x1b[?2026l";

pub struct Terminal {
    mouse: bool,
    choice: GraphicsChoice,
    window: Window,
    /// What the screen shows. Empty if that is unknown.
    shown: Buffer,
    /// `None` until a picture has been sent to that screen.
    pictures: Option<Screen>,
    /// They are asked when the terminal is first taken over.
    questions: String,
    abilities: Abilities,
    line: Line,
}

impl Terminal {
    /// Takes the terminal over, and sees to it that a panic or an abort gives it back.
    pub fn enter(mouse: bool, choice: GraphicsChoice, questions: String) -> io::Result<Terminal> {
        let devices = Devices {
            keyboard: open_device()?,
            screen: io::stdout().as_fd().try_clone_to_owned()?.into(),
        };
        _ = DEVICES.set(devices);
        abort::install_handler()?;
        let default_hook = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            leave();
            default_hook(info);
            process::exit(NO_RESULT.into());
        }));
        let mut terminal = Terminal {
            mouse,
            choice,
            window: Window::default(),
            shown: Buffer::default(),
            pictures: None,
            questions,
            abilities: Abilities::default(),
            line: Line::default(),
        };
        terminal.resume().map(|()| terminal)
    }

    /// Measures the screen for the next frame.
    pub fn measure(&mut self) -> io::Result<Size> {
        let size = rustix::termios::tcgetwinsize(io::stdout())?;
        // A serial line does not know its size.
        let side = |cells: u16, usual| {
            if cells == 0 {
                usual
            } else {
                cells.min(LONGEST_SIDE)
            }
        };
        let window = Window {
            cells: Size::new(side(size.ws_col, 80), side(size.ws_row, 24)),
            pixels: Size::new(size.ws_xpixel, size.ws_ypixel),
        };
        let old_window = mem::replace(&mut self.window, window);
        // The font may have changed with the window, so the size of a cell is asked again.
        if old_window != window && self.abilities.needs_asking(window) {
            self.line.note_question(0, Instant::now());
            lock(&TAKEOVER).send(&[CELL_SIZE, LAST].concat())?;
        }
        Ok(window.cells)
    }

    pub fn graphics(&self) -> Option<Graphics> {
        self.abilities.graphics(self.choice, self.window)
    }

    /// The size of a cell, if the mouse is reported in pixels.
    pub fn mouse_scale(&self) -> Option<Size> {
        let is_of_use =
            self.mouse && self.abilities.has_mouse_in_pixels && self.graphics().is_some();
        self.abilities.cell(self.window).filter(|_| is_of_use)
    }

    /// Writes what differs from the last frame, which may be nothing.
    pub fn draw(&mut self, draw: impl FnOnce(&mut Buffer), layer: Option<Layer>) -> io::Result<()> {
        if !is_ours() {
            return Ok(());
        }
        let mut frame = Buffer::empty(Rect::from(self.window.cells));
        draw(&mut frame);
        let mut changes = self.clear_if_unknown(frame.area);
        changes += &ansi::changes(&self.shown, &frame);
        changes += &self.update_pictures(&frame, layer.as_ref());
        self.shown = frame;

        let mut takeover = lock(&TAKEOVER);
        takeover.set_mouse_in_pixels(self.mouse_scale().is_some())?;
        if let Some(layer) = layer {
            takeover.pictures = Some(layer.picture.graphics.protocol);
        }
        drop(takeover);
        show_at_once(&changes)
    }

    /// Draws as [`Self::draw`] does, but leaves an area and its picture as they are.
    pub fn draw_around(&mut self, kept: Rect, draw: impl FnOnce(&mut Buffer)) -> io::Result<()> {
        let mut frame = Buffer::empty(Rect::from(self.window.cells));
        if !is_ours() || self.shown.area != frame.area {
            return Ok(());
        }
        draw(&mut frame);
        for at in kept.positions() {
            frame[at] = self.shown[at].clone();
        }
        let changes = ansi::changes(&self.shown, &frame);
        self.shown = frame;
        show_at_once(&changes)
    }

    /// The commands that clear the screen, if its content is unknown or its size or its graphics
    /// have changed. Otherwise the result is empty.
    fn clear_if_unknown(&mut self, area: Rect) -> String {
        let graphics = self.graphics();
        let has_new_graphics = self
            .pictures
            .as_ref()
            .is_some_and(|pictures| Some(pictures.graphics) != graphics);
        if self.shown.area == area && !has_new_graphics {
            return String::new();
        }
        self.shown = Buffer::empty(area);
        self.pictures
            .take()
            .map(Screen::delete_images)
            .unwrap_or_default()
            + CLEAR
    }

    /// The commands that bring the pictures up to date. They must follow the frame's text.
    fn update_pictures(&mut self, frame: &Buffer, layer: Option<&Layer>) -> String {
        if let Some(layer) = layer {
            let new = || Screen::new(layer.picture.graphics, frame.area);
            self.pictures.get_or_insert_with(new);
        }
        let Some(pictures) = &mut self.pictures else {
            return String::new();
        };
        let budget = self.line.budget(Instant::now());
        let update = pictures.update([&self.shown, frame], layer, budget);
        let mut commands = update.commands + &ansi::cells_at(frame, &update.covered);
        // The answer to a question after the images tells when the terminal has taken them in.
        if update.image_bytes > 0 && self.line.has_answered() {
            self.line.note_question(update.image_bytes, Instant::now());
            commands += LAST;
        }
        commands
    }

    pub fn forget_screen(&mut self) {
        self.shown = Buffer::default();
    }

    /// Does what Ctrl-Z does outside raw mode: signals the whole job, of which this may be one
    /// part. False if no shell could continue it.
    pub fn suspend_job(&mut self) -> io::Result<bool> {
        // A shell with job control would have given this job a process group of its own.
        let is_in_group_of_session_leader = getsid(None)? == getpgrp();
        if is_in_group_of_session_leader {
            return Ok(false);
        }
        // The shell takes over as soon as its own child stops, which may be before this process
        // does.
        leave();
        kill_current_process_group(Signal::TSTP)?;
        Ok(true)
    }

    /// Lends the terminal to a program until that ends. The inner error is that of starting the
    /// program, and the outer one that of taking the terminal back.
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
            self.line.note_question(0, Instant::now());
            // If the terminal shows any of this, the first frame clears it away.
            takeover.send(&mem::take(&mut self.questions))?;
        }
        Ok(())
    }

    pub fn note(&mut self, answer: Answer) {
        self.abilities.note(answer);
        match answer {
            Answer::Last { .. } => self.line.note_answer(Instant::now()),
            // What was drawn so far has run over its cells.
            Answer::AmbiguousIsWide => self.forget_screen(),
            _ => {}
        }
    }

    /// For how much longer answers are expected.
    pub fn time_for_answers(&self) -> Option<Duration> {
        self.line.time_for_answers(Instant::now())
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

fn show_at_once(changes: &str) -> io::Result<()> {
    if changes.is_empty() {
        return Ok(());
    }
    lock(&TAKEOVER).send(&[BEGIN_FRAME, changes, END_FRAME].concat())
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
            let _terminal = Terminal::enter(true, GraphicsChoice::Auto, String::new()).unwrap();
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
