//! The threads that turn keys, signals and a hang-up into events.

use std::{
    io,
    sync::mpsc::{self, Sender},
    thread,
};

use rustix::{
    event::{PollFd, PollFlags, poll},
    io::Errno,
};
use signal_hook::{
    consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP},
    iterator::Signals,
};

use super::events::Event;

pub fn listen(events: &Sender<Event>) -> io::Result<()> {
    // crossterm starts to watch for resizing on first use, which must be before the first frame.
    crossterm::event::poll(std::time::Duration::ZERO)?;
    let mut signals = Signals::new([SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP])?;
    forward(events, move || match signals.forever().next() {
        Some(SIGTSTP) => Event::Stop,
        Some(SIGCONT) => Event::Continue,
        signal => Event::End(signal.unwrap_or(SIGTERM)),
    })?;
    let mut handled = mpsc::channel().1;
    forward(events, move || {
        _ = handled.recv();
        let turn;
        (turn, handled) = mpsc::channel();
        crossterm::event::read().map_or(Event::End(SIGHUP), |input| Event::Input(input, turn))
    })?;
    // SIGHUP reaches only the terminal's own session, and crossterm spins on a dead terminal instead of failing.
    forward(events, || {
        while poll(&mut [PollFd::new(&io::stdout(), PollFlags::HUP)], None) == Err(Errno::INTR) {}
        Event::End(SIGHUP)
    })
}

fn forward(
    events: &Sender<Event>,
    mut next: impl FnMut() -> Event + Send + 'static,
) -> io::Result<()> {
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
