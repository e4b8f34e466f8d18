//! Handing an entry to other programs. A path is always one argument, and absolute, so never taken
//! for an option.

use std::{
    env,
    io::{self, Write},
    os::unix::{ffi::OsStrExt, process::CommandExt},
    path::{self, Path, PathBuf},
    process::{Command, Stdio},
};

use crate::{
    cli::keys::Action,
    text::{as_path, cause},
    tree::{DirId, Facet, Node},
    ui::shared::{Context, Effect, Request, notify},
};

/// A directory with fewer items is scanned again after a shell. A long scan is not thrown away
/// unasked.
const QUICK_TO_SCAN: u64 = 50_000;

/// A snapshot's paths are as it recorded them.
fn absolute_path(cx: &Context, node: Node) -> Option<PathBuf> {
    let path = as_path(&cx.tree().path(node)).to_owned();
    if cx.is_snapshot() {
        return Some(path);
    }
    path::absolute(path).ok()
}

/// `None` for the directory of the PATHs, which has no path.
fn dir_path(cx: &Context, dir: DirId) -> Option<PathBuf> {
    if dir == DirId::TOP {
        return None;
    }
    absolute_path(cx, cx.tree().dir_entry(dir).node)
}

/// The path of the highlighted entry, or of a group's directory.
fn highlighted_path(cx: &Context) -> Option<PathBuf> {
    match cx.highlighted_entry() {
        Some(node) => absolute_path(cx, node),
        None => dir_path(cx, cx.highlighted_dir()),
    }
}

pub fn open(cx: &Context) -> Vec<Request> {
    let Some(path) = highlighted_path(cx) else {
        return Vec::new();
    };
    cx.jobs.notify_later(move || open_on_desktop(&path).err());
    notify("Opening it on the desktop")
}

/// Runs the first of the desktop's openers that is installed.
fn open_on_desktop(path: &Path) -> Result<(), String> {
    for mut command in open::commands(path) {
        command
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        // It must outlive a Ctrl-C in this terminal.
        let status = command.process_group(0).status();
        let program = command.get_program().display();
        match status {
            Ok(status) if status.success() => return Ok(()),
            Ok(_) => return Err(format!("{program} could not open it")),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            Err(error) => return Err(format!("Cannot run {program}: {}", cause(&error))),
        }
    }
    Err("Cannot run xdg-open: it is not installed".to_owned())
}

pub fn shell(cx: &Context) -> Vec<Request> {
    let shell = env::var_os("SHELL").filter(|shell| !shell.is_empty());
    let mut command = Command::new(shell.unwrap_or("/bin/sh".into()));
    let dir = cx.highlighted_dir();
    if let Some(path) = dir_path(cx, dir) {
        command.current_dir(path);
    }
    vec![Request::Effect(Effect::Shell(command.into(), dir))]
}

/// Scans the shell's directory again if that is quick, and otherwise tells the user how to.
pub fn return_from_shell(cx: &Context, dir: DirId, ran: io::Result<()>) -> Vec<Request> {
    let entry = cx.tree().dir_entry(dir);
    // Neither a tree of changes nor a filtered one tells how much the directory holds.
    let is_counted =
        cx.model.facet() == Facet::Current && cx.model.filter().is_none() && !entry.pending;
    let is_quick = is_counted && entry.items() < QUICK_TO_SCAN;
    if let Err(error) = ran {
        notify(format!("Cannot start the shell: {}", cause(&error)))
    } else if !cx.settings.allows.refreshing {
        notify("The sizes are still those from before the shell")
    } else if is_quick && cx.model.removal().is_none() {
        vec![Request::Refresh(dir)]
    } else {
        notify(format!(
            "{} scans this directory again",
            cx.key_of(Action::Refresh)
        ))
    }
}

/// Asks the terminal, by an escape sequence, to put the highlighted path on the clipboard.
pub fn copy_path(cx: &Context) -> Vec<Request> {
    let Some(path) = highlighted_path(cx) else {
        return Vec::new();
    };
    // By default tmux does not pass that sequence on, so tmux itself is asked to copy.
    if env::var_os("TMUX").is_some_and(|server| !server.is_empty()) {
        cx.jobs.notify_later(move || Some(copy_through_tmux(&path)));
        return Vec::new();
    }
    let term = env::var("TERM").unwrap_or_default();
    let mut requests = if term.starts_with("linux") {
        return notify("The console has no clipboard");
    } else if term.starts_with("tmux") || term.starts_with("screen") {
        notify("Sent the path, but tmux passes it on only with: set -g set-clipboard on")
    } else {
        notify("Sent the path to the terminal's clipboard")
    };
    requests.push(Request::Effect(Effect::Copy(path)));
    requests
}

/// Returns what to tell the user.
fn copy_through_tmux(path: &Path) -> String {
    let load = |flags: &[&str]| {
        let mut command = Command::new("tmux");
        command.arg("load-buffer").args(flags).arg("-");
        let mut tmux = command
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()?;
        if let Some(mut input) = tmux.stdin.take() {
            // A tmux that refuses the flags may have gone already, which its status tells.
            _ = input.write_all(path.as_os_str().as_bytes());
        }
        tmux.wait().map(|status| status.success())
    };
    // `-w` also sends the buffer to the clipboard. A tmux before 3.2 refuses that flag.
    match load(&["-w"]) {
        Ok(true) => "Copied the path to tmux's buffer, and sent it to the clipboard".to_owned(),
        Ok(false) if load(&[]).unwrap_or(false) => {
            "Copied the path to tmux's buffer; the clipboard needs tmux 3.2".to_owned()
        }
        Ok(false) => "Nothing was copied: tmux refused it".to_owned(),
        Err(error) => format!("Nothing was copied: cannot run tmux: {}", cause(&error)),
    }
}
