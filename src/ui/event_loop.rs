//! Sleeps until something happens, passes it on, and draws when that is due.

use std::{
    io,
    sync::mpsc::{Receiver, Sender},
    time::Duration,
};

use signal_hook::consts::SIGHUP;

use super::{
    app::{self, App},
    events::Event,
    shared::Effect,
    terminal::{Answer, Terminal},
};
use crate::failure::Failure;

/// How often a frame is drawn while work shows its progress.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

pub fn run(
    app: &mut App,
    terminal: &mut Terminal,
    events: &Receiver<Event>,
) -> Result<(), Failure> {
    let result = take_turns(app, terminal, events);
    wait_for_answers(app, terminal, events);
    result
}

/// Follows the model, draws, and handles the next events, until the user quits.
fn take_turns(
    app: &mut App,
    terminal: &mut Terminal,
    events: &Receiver<Event>,
) -> Result<(), Failure> {
    let mut needs_frame = true;
    let mut follows_input = false;
    loop {
        needs_frame |= app::follow_model(app);
        if app.has_quit() {
            return Ok(());
        }
        if needs_frame {
            draw_frame(app, terminal, follows_input).map_err(Failure::Terminal)?;
        }

        let shows_progress = app.needs_frames();
        let until_progress = if shows_progress {
            PROGRESS_INTERVAL
        } else {
            Duration::MAX
        };
        let first = events
            .recv_timeout(app::time_until_due(app).min(until_progress))
            .ok();
        let has_timed_out = first.is_none();
        needs_frame = has_timed_out && shows_progress;
        follows_input = false;
        for event in first.into_iter().chain(events.try_iter()) {
            // `follow_model` decides when the model's news is worth a frame.
            needs_frame |= !matches!(event, Event::Model(_));
            follows_input = matches!(event, Event::Input(..));
            pass_on(event, app, terminal, events)?;
            // The next key must act on what this one has put on the screen.
            if follows_input {
                break;
            }
        }
    }
}

fn draw_frame(app: &mut App, terminal: &mut Terminal, follows_input: bool) -> io::Result<()> {
    app.screen = terminal.measure()?;
    app.cx.graphics = terminal.graphics();
    app.mouse_scale = terminal.mouse_scale();
    app::update(app);
    let draw = |buffer: &mut _| app::draw(app, buffer);
    // A map that changes by itself would flicker if it were shown before its picture.
    match app.map.area_awaiting_picture().filter(|_| !follows_input) {
        Some(area) => terminal.draw_around(area, draw),
        None => terminal.draw(draw, app.map.layer(&app.cx)),
    }
}

fn pass_on(
    event: Event,
    app: &mut App,
    terminal: &mut Terminal,
    events: &Receiver<Event>,
) -> Result<(), Failure> {
    match event {
        Event::Model(message) => app.cx.model.receive(message)?,
        Event::Job => {}
        Event::Notice(notice) => app.notify(notice),
        Event::Answer(answer, _turn) => take_answer(answer, app, terminal),
        Event::Input(input, turn) => {
            let Some(effect) = app::handle(app, &input) else {
                return Ok(());
            };
            // The input thread reads nothing until `turn` is dropped, so a shell gets all the keys.
            let mut turn = Some(turn);
            let lends_terminal = matches!(effect, Effect::Suspend | Effect::Shell(..));
            if lends_terminal && terminal.time_for_answers().is_some() {
                // The terminal's answers must be read first. Then the last answer's turn is held.
                drop(turn);
                turn = wait_for_answers(app, terminal, events);
            }
            carry_out(effect, app, terminal).map_err(Failure::Terminal)?;
            drop(turn);
        }
        Event::Stop => {
            let _turn = wait_for_answers(app, terminal, events);
            terminal.stop().map_err(Failure::Terminal)?;
        }
        Event::Continue => terminal.resume().map_err(Failure::Terminal)?,
        Event::End(signal) => {
            // After a hang-up there is no terminal left to answer.
            if signal != SIGHUP {
                wait_for_answers(app, terminal, events);
            }
            terminal.die_of(signal)
        }
    }
    Ok(())
}

fn take_answer(answer: Answer, app: &mut App, terminal: &mut Terminal) {
    terminal.note(answer);
    app::learn(app, answer);
}

/// Waits for the answers that the terminal still owes, which would else be typed into the shell.
/// Keys are dropped meanwhile, and other events are put off.
///
/// Gives the turn of the last answer. No input is read until that is dropped.
fn wait_for_answers(
    app: &mut App,
    terminal: &mut Terminal,
    events: &Receiver<Event>,
) -> Option<Sender<()>> {
    let mut put_off = Vec::new();
    let mut last_turn = None;
    while let Some(time) = terminal.time_for_answers() {
        // Dropping the turn lets the input thread read the next answer.
        last_turn = None;
        match events.recv_timeout(time) {
            Ok(Event::Answer(answer, turn)) => {
                take_answer(answer, app, terminal);
                last_turn = Some(turn);
            }
            Ok(Event::Input(..)) => {}
            Ok(Event::End(SIGHUP)) => terminal.die_of(SIGHUP),
            Ok(event) => put_off.push(event),
            Err(_) => break,
        }
    }
    // The events that were put off go back into the channel, ahead of any that came later.
    put_off.extend(events.try_iter());
    for event in put_off {
        _ = app.cx.jobs.events().send(event);
    }
    last_turn
}

fn carry_out(effect: Effect, app: &mut App, terminal: &mut Terminal) -> io::Result<()> {
    match effect {
        Effect::Redraw => terminal.forget_screen(),
        Effect::Suspend => {
            if !terminal.suspend_job()? {
                app.notify("There is no shell to return to");
            }
        }
        Effect::Shell(mut command, dir) => {
            app::return_from_shell(app, dir, terminal.run(&mut command)?)
        }
        Effect::Copy(path) => terminal.copy(&path)?,
    }
    Ok(())
}
