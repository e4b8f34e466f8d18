//! The threads that turn keys, signals and a hang-up into events.

mod keyboard;
mod parser;

use std::{
    io,
    sync::mpsc::{self, Sender},
    thread,
    time::Duration,
};

use crossterm::event::Event as Input;
use rustix::termios::tcgetwinsize;
use signal_hook::{
    consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH},
    iterator::Signals,
};

use super::{events::Event, terminal::is_in_foreground};
use crate::system::wait_for_hang_up;
use keyboard::Keyboard;
use parser::Parsed;

/// How often a job in the background checks whether it has been given the terminal.
const FOREGROUND_INTERVAL: Duration = Duration::from_millis(50);
/// Stacks count against `ulimit -d`, and these threads need little.
const STACK_SIZE: usize = 256 * 1024;

pub fn listen(events: &Sender<Event>, expects_answers: bool) -> io::Result<()> {
    forward_signals(events)?;
    forward_continuation(events)?;
    forward_input(events, expects_answers)?;
    forward_hang_up(events)
}

fn forward_signals(events: &Sender<Event>) -> io::Result<()> {
    let mut signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH])?;
    forward(events, move || match signals.forever().next() {
        Some(SIGTSTP) => Event::Stop,
        Some(SIGWINCH) => resized(),
        signal => Event::End(signal.unwrap_or(SIGTERM)),
    })
}

fn resized() -> Event {
    let Ok(size) = tcgetwinsize(io::stdout()) else {
        return Event::End(SIGHUP);
    };
    // A resize is not read from the terminal, so nothing waits for its turn to end.
    let (turn, _) = mpsc::channel();
    Event::Input(Input::Resize(size.ws_col, size.ws_row), turn)
}

/// Tells when the job has the terminal again, after a stop or a start in the background.
fn forward_continuation(events: &Sender<Event>) -> io::Result<()> {
    let mut signals = Signals::new([SIGCONT])?;
    // A job that starts in the background waits for the terminal at once.
    let mut needs_signal = is_in_foreground();
    forward(events, move || {
        if needs_signal {
            signals.forever().next();
        }
        // Bash sends no signal when `fg` names a job that is already running.
        while !is_in_foreground() {
            thread::sleep(FOREGROUND_INTERVAL);
        }
        needs_signal = true;
        Event::Continue
    })
}

fn forward_input(events: &Sender<Event>, expects_answers: bool) -> io::Result<()> {
    let mut keyboard = Keyboard::open(expects_answers)?;
    let mut last_turn: Option<mpsc::Receiver<()>> = None;
    forward(events, move || {
        // Each event carries a sender, its turn, which is dropped once the event has been handled.
        // The next read waits for that.
        if let Some(turn) = last_turn.take() {
            _ = turn.recv();
        }
        let (turn, ended) = mpsc::channel();
        last_turn = Some(ended);
        match keyboard.read() {
            Ok(Parsed::Input(input)) => Event::Input(input, turn),
            Ok(Parsed::Answer(answer)) => Event::Answer(answer, turn),
            Err(_) => Event::End(SIGHUP),
        }
    })
}

/// SIGHUP reaches only the leader of the session, and input is not read at all times.
fn forward_hang_up(events: &Sender<Event>) -> io::Result<()> {
    forward(events, || {
        wait_for_hang_up();
        Event::End(SIGHUP)
    })
}

/// Starts a thread that sends each event that `next` gives, up to the first `Event::End`.
fn forward(
    events: &Sender<Event>,
    mut next: impl FnMut() -> Event + Send + 'static,
) -> io::Result<()> {
    let events = events.clone();
    let forward = move || {
        loop {
            let event = next();
            let is_last = matches!(event, Event::End(_));
            if events.send(event).is_err() || is_last {
                break;
            }
        }
    };
    let builder = thread::Builder::new().stack_size(STACK_SIZE);
    builder.spawn(forward).map(drop)
}
