//! Sleeps until something happens, passes it on, and draws when that is due.

use std::{
    io,
    ops::ControlFlow,
    sync::mpsc::Receiver,
    time::{Duration, Instant},
};

use super::{actions::Effect, events::Event, state::App, terminal::Terminal, views};
use crate::failure::Failure;

/// How long the map stays as it is while the tree grows. The first layouts come sooner.
const LAYOUT_INTERVAL: Duration = Duration::from_millis(300);
const FIRST_LAYOUT: Duration = Duration::from_millis(25);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

pub fn run(
    app: &mut App,
    terminal: &mut Terminal,
    events: &Receiver<Event>,
) -> Result<(), Failure> {
    let started = Instant::now();
    let (mut next_layout, mut needs_frame) = (started + FIRST_LAYOUT, true);
    loop {
        if app.is_behind && (app.tree.is_finished() || Instant::now() >= next_layout) {
            let before = Instant::now();
            app.catch_up();
            // A directory of a million entries takes long to rank, and keys must still get their turn.
            next_layout = Instant::now()
                + started
                    .elapsed()
                    .min(LAYOUT_INTERVAL)
                    .max(5 * before.elapsed());
            needs_frame = true;
        }
        if needs_frame {
            app.resize(terminal.size().map_err(Failure::Terminal)?);
            terminal
                .draw(|buffer| views::draw(app, buffer))
                .map_err(Failure::Terminal)?;
        }
        let is_searching = app.panel.as_ref().is_some_and(|panel| panel.is_stale);
        let first = match () {
            // The typed letter is on the screen by now. The search waits for a pause.
            _ if is_searching => events.try_recv().ok(),
            _ if app.is_behind => events
                .recv_timeout(next_layout.saturating_duration_since(Instant::now()))
                .ok(),
            _ if app.removal.is_some() => events.recv_timeout(PROGRESS_INTERVAL).ok(),
            _ => events.recv().ok(),
        };
        if is_searching && !matches!(first, Some(Event::Input(..))) {
            app.fill_panel();
        }
        needs_frame = is_searching || first.is_none();
        // Only what has come so far, so that a flood of listings cannot put off the frame.
        for event in first
            .into_iter()
            .chain(events.try_iter())
            .collect::<Vec<_>>()
        {
            needs_frame |= !matches!(event, Event::Scan(..));
            if let ControlFlow::Break(end) =
                pass_on(event, app, terminal).map_err(Failure::Terminal)?
            {
                return end;
            }
        }
    }
}

fn pass_on(
    event: Event,
    app: &mut App,
    terminal: &mut Terminal,
) -> io::Result<ControlFlow<Result<(), Failure>>> {
    match event {
        Event::Scan(scan, progress) => app.take_in(scan, progress),
        Event::Removed(outcome) => app.finish_removal(outcome),
        Event::Notice(notice) => app.notify(notice),
        Event::Input(input, _turn) => match app.handle(&input) {
            Some(Effect::Quit) => return Ok(ControlFlow::Break(Ok(()))),
            Some(Effect::Suspend) if !terminal.suspend_job()? => {
                app.notify("There is no shell to return to")
            }
            Some(Effect::Run(mut command)) => app.return_from_shell(terminal.run(&mut command)?),
            Some(Effect::Copy(path)) => terminal.copy(&path)?,
            Some(Effect::Redraw) => terminal.forget_screen(),
            Some(Effect::Suspend) | None => {}
        },
        Event::Failed(error) => return Ok(ControlFlow::Break(Err(error.into()))),
        Event::Stop => terminal.stop()?,
        Event::Continue => terminal.resume()?,
        Event::End(signal) => terminal.die_of(signal),
    }
    Ok(ControlFlow::Continue(()))
}
