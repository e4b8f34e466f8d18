//! Handing an entry to other programs. A path is always one argument, and absolute, so never taken for an option.

use std::{
    env, io,
    os::unix::process::CommandExt,
    path::{self, PathBuf},
    process::{Command, Stdio},
    thread,
};

use super::{Effect, commands::highlighted_dir};
use crate::{
    cli::keys::Action,
    text::{as_path, cause},
    tree::{DirId, Facet, Node},
    ui::{events::Event, state::App},
};

const OPENER: &str = if cfg!(target_os = "macos") {
    "open"
} else {
    "xdg-open"
};
/// With fewer items a directory is scanned again after a shell. A long scan is not thrown away unasked.
const QUICK_TO_SCAN: u64 = 50_000;

fn absolute_path(app: &App, node: Node) -> Option<PathBuf> {
    path::absolute(as_path(&app.tree().path(node))).ok()
}

/// `None` for the directory of the PATHs, which has no path.
fn dir_path(app: &App, dir: DirId) -> Option<PathBuf> {
    if dir == DirId::TOP {
        None
    } else {
        absolute_path(app, app.tree().dir_entry(dir).node)
    }
}

/// The path of the highlighted entry, or of a group's directory.
fn highlighted_path(app: &App) -> Option<PathBuf> {
    match app.highlighted_entry() {
        Some(node) => absolute_path(app, node),
        None => dir_path(app, highlighted_dir(app)),
    }
}

pub fn open(app: &mut App) {
    let Some(path) = highlighted_path(app) else {
        return;
    };
    let mut command = Command::new(OPENER);
    command
        .arg(path)
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .process_group(0);
    let events = app.events.clone();
    let wait = move || match command.status() {
        Ok(status) if status.success() => {}
        Ok(_) => _ = events.send(Event::Notice(format!("{OPENER} could not open it"))),
        Err(error) => {
            _ = events.send(Event::Notice(format!(
                "Cannot run {OPENER}: {}",
                cause(&error)
            )))
        }
    };
    match thread::Builder::new().spawn(wait) {
        Ok(_) => app.notify(format!("Opening with {OPENER}")),
        Err(error) => app.notify(cause(&error)),
    }
}

pub fn shell(app: &App) -> Option<Effect> {
    let shell = env::var_os("SHELL").filter(|shell| !shell.is_empty());
    let mut command = Command::new(shell.unwrap_or("/bin/sh".into()));
    let dir = highlighted_dir(app);
    if let Some(path) = dir_path(app, dir) {
        command.current_dir(path);
    }
    Some(Effect::Shell(command.into(), dir))
}

pub fn return_from_shell(app: &mut App, dir: DirId, ran: io::Result<()>) {
    app.duplicates.last = None;
    let entry = app.tree().dir_entry(dir);
    // A tree of changes does not tell how much the directory holds.
    let is_quick =
        entry.items() < QUICK_TO_SCAN && !entry.pending && app.model.facet() == Facet::Current;
    match ran {
        Err(error) => app.notify(format!("Cannot start the shell: {}", cause(&error))),
        Ok(()) if is_quick && app.model.removal().is_none() => app.model.refresh(dir),
        Ok(()) => app.notify(format!(
            "{} scans this directory again",
            app.key_of(&[Action::Refresh])
        )),
    }
}

pub fn copy_path(app: &mut App) -> Option<Effect> {
    let path = highlighted_path(app)?;
    app.notify("Sent the path to the terminal's clipboard");
    Some(Effect::Copy(path))
}
