//! A program in a pseudo-terminal.

use std::{
    collections::VecDeque,
    io::{Read, Write},
    path::Path,
    process::{Child, ExitStatus},
    time::{Duration, Instant},
};

use memchr::memmem;
use pty_process::{
    Size,
    blocking::{Command, Pts, Pty},
};
use rustix::{
    event::{PollFd, PollFlags, Timespec, poll},
    process::{Pid, Signal, kill_process},
    termios::{LocalModes, tcgetattr},
};

use super::images::Images;

/// Only a test that fails waits this long.
pub const DEADLINE: Duration = Duration::from_secs(30);
const FRAME_START: &[u8] = b"\x1b[?2026h";
const FRAME_END: &[u8] = b"\x1b[?2026l";
const LAST_QUESTION: &[u8] = b"\x1b[c";
pub const ATTRIBUTES: &str = "\x1b[?62c";

pub struct Session {
    /// `None` after a hang-up.
    terminal: Option<(Pty, Pts)>,
    pub child: Child,
    parser: vt100::Parser,
    /// All that the program has written, and how much of it the screen shows.
    pub raw: Vec<u8>,
    parsed: usize,
    /// What the terminal says when it is asked for its attributes, which is the last question.
    pub answers: &'static str,
    /// With these, the terminal shows pictures.
    pub images: Option<Images>,
    /// In bytes a second. What the line has not carried yet waits, as it would in ssh.
    pub speed: Option<f64>,
    waiting: VecDeque<u8>,
    last_read: Instant,
}

impl Session {
    pub fn start(
        words: &[&str],
        dir: &Path,
        environment: &[(&str, String)],
        [columns, rows]: [u16; 2],
    ) -> Session {
        let (pty, pts) = pty_process::blocking::open().unwrap();
        pty.resize(Size::new(rows, columns)).unwrap();
        let mut command = Command::new(words[0])
            .args(&words[1..])
            .current_dir(dir)
            .env_clear()
            .envs(environment.to_vec());
        let child = command.spawn_borrowed(&pts).unwrap();
        Session {
            terminal: Some((pty, pts)),
            child,
            parser: vt100::Parser::new(rows.try_into().unwrap(), columns.try_into().unwrap(), 0),
            raw: Vec::new(),
            parsed: 0,
            answers: ATTRIBUTES,
            images: None,
            speed: None,
            waiting: VecDeque::new(),
            last_read: Instant::now(),
        }
    }

    fn pty(&self) -> &Pty {
        &self.terminal.as_ref().unwrap().0
    }

    pub fn send(&mut self, bytes: &str) -> &mut Session {
        self.pty().write_all(bytes.as_bytes()).unwrap();
        self
    }

    /// Sends each piece once the program has read the one before.
    pub fn send_apart<'a>(&mut self, pieces: impl IntoIterator<Item = &'a str>) -> &mut Session {
        let has_read_all = |session: &mut Session| {
            let (_, pts) = session.terminal.as_ref().unwrap();
            poll(
                &mut [PollFd::new(pts, PollFlags::IN)],
                Some(&Timespec::default()),
            ) == Ok(0)
        };
        for piece in pieces {
            self.wait_until("the input to be read", has_read_all)
                .send(piece);
        }
        self
    }

    /// Answers the remove dialog, once it offers that. After a warning it takes a moment to.
    #[track_caller]
    pub fn answer(&mut self, key: &str) -> &mut Session {
        self.wait_for_line(-1, "delete for good").send(key)
    }

    /// A button of the mouse, in a cell counted from 0.
    pub fn click(&mut self, button: u8, column: u16, row: u16) -> &mut Session {
        self.send(&format!("\x1b[<{button};{};{}M", column + 1, row + 1))
    }

    pub fn resize(&mut self, columns: u16, rows: u16) -> &mut Session {
        self.parser
            .screen_mut()
            .set_size(rows.try_into().unwrap(), columns.try_into().unwrap());
        self.pty().resize(Size::new(rows, columns)).unwrap();
        self
    }

    pub fn signal(&mut self, signal: Signal) -> &mut Session {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
        self
    }

    pub fn hang_up(&mut self) -> &mut Session {
        self.terminal = None;
        self
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    /// Row by row. Where there is no picture it has the backgrounds of the cells.
    pub fn pixels(&self) -> Vec<Vec<[u8; 3]>> {
        self.images.as_ref().unwrap().pixels(self.screen())
    }

    pub fn text(&self) -> String {
        self.screen().contents()
    }

    /// Counted from the top, or from the bottom if negative.
    pub fn line(&self, row: i16) -> String {
        let (rows, columns) = self.screen().size();
        self.screen()
            .rows(0, columns.get())
            .nth(row.rem_euclid(rows.get() as i16) as usize)
            .unwrap()
    }

    /// Whether the terminal is as a shell expects it.
    pub fn is_restored(&self) -> bool {
        let modes = tcgetattr(self.pty()).unwrap().local_modes;
        let screen = self.screen();
        let is_plain =
            !screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste();
        is_plain
            && screen.mouse_protocol_mode() == Default::default()
            && modes.contains(LocalModes::ECHO | LocalModes::ICANON)
    }

    /// Reads what comes within 20 ms, without updating the screen. Tells whether anything came.
    pub fn read(&mut self) -> bool {
        let is_idle = self.waiting.is_empty();
        if self.is_readable_within(if is_idle { 20 } else { 1 }) {
            let mut buffer = [0; 1 << 14];
            let length = self.pty().read(&mut buffer).unwrap();
            self.waiting.extend(&buffer[..length]);
        }
        let elapsed = std::mem::replace(&mut self.last_read, Instant::now()).elapsed();
        let carried = match self.speed {
            Some(_) if is_idle => 0,
            Some(speed) => (speed * elapsed.as_secs_f64()) as usize,
            None => usize::MAX,
        };
        let has_come = !self.waiting.is_empty();
        let start = self.raw.len().saturating_sub(LAST_QUESTION.len() - 1);
        let carried = carried.min(self.waiting.len());
        self.raw.extend(self.waiting.drain(..carried));
        for _ in 0..memmem::find_iter(&self.raw[start..], LAST_QUESTION).count() {
            self.send(self.answers);
        }
        has_come
    }

    fn is_readable_within(&self, milliseconds: i64) -> bool {
        let terminal = self.terminal.iter();
        let mut fds = Vec::from_iter(terminal.map(|(pty, _)| PollFd::new(pty, PollFlags::IN)));
        let timeout = Timespec {
            tv_sec: 0,
            tv_nsec: milliseconds * 1_000_000,
        };
        poll(&mut fds, Some(&timeout)).is_ok_and(|ready| ready > 0)
    }

    /// Brings the screen up to date, unless that would show half a frame.
    pub fn parse(&mut self) {
        let fresh = &self.raw[self.parsed..];
        let last = |marker: &[u8]| memmem::rfind(fresh, marker);
        if last(FRAME_START) <= last(FRAME_END) {
            match &mut self.images {
                Some(images) => images.process(&mut self.parser, fresh),
                None => self.parser.process(fresh),
            }
            self.parsed = self.raw.len();
        }
    }

    #[track_caller]
    pub fn wait_until(
        &mut self,
        what: &str,
        mut condition: impl FnMut(&mut Session) -> bool,
    ) -> &mut Session {
        let start = Instant::now();
        while !condition(self) {
            assert!(
                start.elapsed() < DEADLINE,
                "waited in vain for {what}:\n{}",
                self.text()
            );
            self.read();
            self.parse();
        }
        self
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> &mut Session {
        self.wait_until(text, |session| session.text().contains(text))
    }

    #[track_caller]
    pub fn wait_for_line(&mut self, row: i16, text: &str) -> &mut Session {
        self.wait_until(text, |session| session.line(row).contains(text))
    }

    #[track_caller]
    pub fn wait_for_scan(&mut self) -> &mut Session {
        self.wait_until("the scan", |session| {
            [" on disk", " apparent", " item", " inode", " net ", " of "]
                .iter()
                .any(|total| session.line(0).contains(total))
                && !["scanning", "reading"]
                    .iter()
                    .any(|verb| session.line(0).contains(verb))
        })
    }

    /// Waits for the end of the next frame, and tells when it came.
    pub fn wait_for_frame(&mut self) -> Instant {
        let start = Instant::now();
        while !self.raw[self.parsed..].ends_with(FRAME_END) {
            assert!(
                start.elapsed() < DEADLINE,
                "waited in vain for a frame:\n{}",
                self.text()
            );
            self.read();
        }
        let end = Instant::now();
        self.parse();
        end
    }

    #[track_caller]
    pub fn wait_for_exit(&mut self) -> ExitStatus {
        self.wait_until("the end", |session| {
            session.child.try_wait().unwrap().is_some()
        });
        while self.read() {}
        self.parse();
        self.child.wait().unwrap()
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
