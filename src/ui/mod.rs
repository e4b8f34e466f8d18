//! The interface. One thread sleeps on one channel of events, and each turn of it goes the same
//! way:
//!
//! 1. The core, [`app`], hands a key to one of the [`features`], and carries out what that asks for.
//! 2. The [`model`] changes its tree, and each feature brings itself up to date. What takes long is
//!    a [`job`].
//! 3. Each feature draws its part of the frame, and changes nothing.

mod app;
mod event_loop;
mod events;
mod features;
mod job;
mod listen;
mod model;
mod panel;
mod shared;
mod terminal;
#[cfg(test)]
mod tests;

use std::{
    process::ExitCode,
    sync::mpsc::{self, Receiver},
    time::Duration,
};

use app::App;
use events::Event;
use terminal::Terminal;

use crate::{
    cli::Settings,
    failure::{Failure, warn},
    load::{self, Source},
};

/// A PATH that takes longer to open may lie on a mount that hangs, and the interface starts without
/// it.
const ROOT_TIMEOUT: Duration = Duration::from_millis(500);

/// Starts the load, takes the terminal over, and runs the interface until the user quits.
pub fn run(mut settings: Settings) -> Result<ExitCode, Failure> {
    settings.hold_paths();
    let settings = &settings;
    let (sender, events) = mpsc::channel();
    let old = load::old_tree(settings)?;
    let mut app = App::new(settings, old, sender.clone());
    app.cx.model.load(Source::of(settings))?;
    wait_for_root(&mut app, &events)?;

    let mut questions = String::new();
    if settings.can_ask {
        questions = terminal::questions(settings);
    }
    listen::listen(&sender, !questions.is_empty()).map_err(Failure::Terminal)?;
    let mut terminal =
        Terminal::enter(settings.mouse, settings.graphics, questions).map_err(Failure::Terminal)?;
    let status = event_loop::run(&mut app, &mut terminal, &events);
    drop(terminal);
    app.last_words.iter().for_each(warn);
    // The system frees the tree faster than dropping it would.
    std::mem::forget(app);
    status.map(|()| ExitCode::SUCCESS)
}

/// Leaves the terminal alone until the root's name has come: the PATH may be wrong, or ssh may be
/// asking for a password.
fn wait_for_root(app: &mut App, events: &Receiver<Event>) -> Result<(), Failure> {
    let timeout = if app.cx.settings.import.is_some() {
        Duration::MAX
    } else {
        ROOT_TIMEOUT
    };
    while let Ok(Event::Model(message)) = events.recv_timeout(timeout) {
        app.cx.model.receive(message)?;
        if app.cx.model.has_listings() {
            break;
        }
    }
    Ok(())
}
