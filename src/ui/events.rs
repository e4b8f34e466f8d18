//! The threads that turn keys, signals and a hang-up into events.

use std::{io, sync::mpsc::Sender, thread};

use rustix::{
    event::{PollFd, PollFlags, poll},
    io::Errno,
};
use signal_hook::{
    consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP},
    iterator::Signals,
};

use crate::scan::Progress;

pub enum Event {
    Input(crossterm::event::Event),
    Scan(Progress),
    Stop,
    Continue,
    /// A signal that ends the process.
    End(i32),
}

pub fn listen(events: &Sender<Event>) -> io::Result<()> {
    let mut signals = Signals::new([SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP])?;
    forward(events, move || match signals.forever().next() {
        Some(SIGTSTP) => Event::Stop,
        Some(SIGCONT) => Event::Continue,
        signal => Event::End(signal.unwrap_or(SIGTERM)),
    })?;
    forward(events, || crossterm::event::read().map_or(Event::End(SIGHUP), Event::Input))?;
    // SIGHUP reaches only the terminal's own session, and crossterm spins on a dead terminal instead of failing.
    forward(events, || {
        while poll(&mut [PollFd::new(&io::stdout(), PollFlags::HUP)], None) == Err(Errno::INTR) {}
        Event::End(SIGHUP)
    })
}

fn forward(events: &Sender<Event>, mut next: impl FnMut() -> Event + Send + 'static) -> io::Result<()> {
    let events = events.clone();
    let forward = move || {
        loop {
            let event = next();
            if matches!(event, Event::End(_)) | events.send(event).is_err() {
                break;
            }
        }
    };
    thread::Builder::new().spawn(forward).map(drop)
}
