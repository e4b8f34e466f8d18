//! The interface: key → action → state → frame.
//!
//! One thread owns the tree and all state. It sleeps on one channel of keys, signals and listings.

mod app;
mod browser;
mod comparing;
mod events;
#[cfg(test)]
mod journeys;
mod lists;
mod marks;
mod mouse;
mod outside;
mod panel;
mod removal;
mod scans;
mod terminal;
#[cfg(test)]
mod tests;
mod views;

use std::{
    io,
    process::ExitCode,
    sync::mpsc::{self, Receiver},
    time::{Duration, Instant},
};

use app::{App, Effect};
use events::Event;
use terminal::Terminal;

use crate::{
    cli::{Settings, keys},
    failure::Failure,
    load::load,
    screen::change,
    snapshot,
    text::cause,
    tree::Comparison,
};

/// How long the map stays as it is while the tree grows. The first layouts come sooner.
const LAYOUT_INTERVAL: Duration = Duration::from_millis(300);
const FIRST_LAYOUT: Duration = Duration::from_millis(25);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

pub fn run(settings: &Settings) -> Result<ExitCode, Failure> {
    let (sender, events) = mpsc::channel();
    let mut app = App::new(settings, sender.clone());
    if let Some(old) = &settings.compare {
        let (old, taken) = load(Some(old), settings)?;
        (app.comparison, app.since) = (Some(Comparison::new(old)), taken);
    }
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
    app.notice = app.comparison.as_ref().and_then(|comparison| change::other_root(&comparison.old, &app.tree));
    events::listen(&sender).map_err(Failure::Terminal)?;
    let mut terminal = Terminal::enter(settings.mouse).map_err(Failure::Terminal)?;
    let status = serve(&mut app, &mut terminal, &events);
    // The system frees the tree faster than dropping it would.
    std::mem::forget(app);
    status.map_err(Failure::Terminal)?.map(|()| ExitCode::SUCCESS).map_err(Failure::from)
}

fn serve(app: &mut App, terminal: &mut Terminal, events: &Receiver<Event>) -> io::Result<Result<(), snapshot::Error>> {
    let started = Instant::now();
    let mut next_layout = started + FIRST_LAYOUT;
    let mut needs_frame = true;
    loop {
        if app.behind && (app.tree.is_finished() || Instant::now() >= next_layout) {
            let before = Instant::now();
            app.catch_up();
            // A directory of a million entries takes long to rank, and keys must still get their turn.
            next_layout = Instant::now() + started.elapsed().min(LAYOUT_INTERVAL).max(5 * before.elapsed());
            needs_frame = true;
        }
        if std::mem::take(&mut needs_frame) {
            app.resize(terminal.size()?);
            terminal.draw(|buffer| views::draw(app, buffer))?;
        }
        let is_searching = app.panel.as_ref().is_some_and(|panel| panel.is_stale);
        let first = match () {
            // The typed letter is on the screen by now. The search waits for a pause.
            _ if is_searching => events.try_recv().ok(),
            _ if app.behind => events.recv_timeout(next_layout.saturating_duration_since(Instant::now())).ok(),
            _ if app.removal.is_some() => events.recv_timeout(PROGRESS_INTERVAL).ok(),
            _ => events.recv().ok(),
        };
        if is_searching && !matches!(first, Some(Event::Input(..))) {
            app.fill_list();
        }
        needs_frame = is_searching || first.is_none();
        // Only what has come so far, so that a flood of listings cannot put off the frame.
        for event in first.into_iter().chain(events.try_iter()).collect::<Vec<_>>() {
            needs_frame |= !matches!(event, Event::Scan(..));
            match event {
                Event::Scan(scan, progress) => app.take_in(scan, progress),
                Event::Removed(outcome) => app.finish_removal(outcome),
                Event::Notice(notice) => app.notify(notice),
                Event::Input(input, _turn) => match app.handle(&input) {
                    Some(Effect::Quit) => return Ok(Ok(())),
                    Some(Effect::Suspend) if !terminal.suspend_job()? => app.notify("There is no shell to return to"),
                    Some(Effect::Run(mut command)) => {
                        if let Err(error) = terminal.run(&mut command)? {
                            app.notify(format!("Cannot start the shell: {}", cause(&error)));
                        }
                    }
                    Some(Effect::Copy(path)) => terminal.copy(&path)?,
                    Some(Effect::Redraw) => terminal.forget_screen(),
                    _ => {}
                },
                Event::Failed(error) => return Ok(Err(error)),
                Event::Stop => terminal.stop()?,
                Event::Continue => terminal.resume()?,
                Event::End(signal) => terminal.die_of(signal),
            }
        }
    }
}
