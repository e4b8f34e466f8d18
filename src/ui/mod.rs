//! The interface: key → action → state → frame.
//!
//! One thread owns the tree and all state. It sleeps on one channel of keys, signals and listings.

mod actions;
mod event_loop;
mod events;
#[cfg(test)]
mod journeys;
mod listen;
#[cfg(test)]
mod screens;
mod state;
mod terminal;
#[cfg(test)]
mod tests;
mod views;

use std::{process::ExitCode, sync::mpsc};

use events::Event;
use state::App;
use terminal::Terminal;

use crate::{
    cli::Settings,
    failure::Failure,
    load::{self, load},
    screen::change,
};

pub fn run(settings: &Settings) -> Result<ExitCode, Failure> {
    let (sender, events) = mpsc::channel();
    let mut app = App::new(settings, sender.clone());
    let old = settings
        .compare
        .as_deref()
        .map(|old| load(Some(old), settings))
        .transpose()?;
    // Until the root's name has come, the terminal may be in use by ssh, asking for a password.
    match &settings.import {
        Some(file) => app.import(file)?,
        None => app.scan_all()?,
    }
    match events.recv() {
        Ok(Event::Scan(scan, roots)) => app.take_in(scan, roots),
        Ok(Event::Failed(error)) => return Err(error.into()),
        _ => {}
    }
    app.comparison = old.map(|old| load::comparison(old, &app.tree, settings));
    app.notice = app.comparison.as_ref().and_then(change::other_root);
    listen::listen(&sender).map_err(Failure::Terminal)?;
    let mut terminal = Terminal::enter(settings.mouse).map_err(Failure::Terminal)?;
    let status = event_loop::run(&mut app, &mut terminal, &events);
    // The system frees the tree faster than dropping it would.
    std::mem::forget(app);
    status.map(|()| ExitCode::SUCCESS)
}
