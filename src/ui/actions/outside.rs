//! Handing an entry to other programs. A path is always one argument, and absolute, so never taken for an option.

use std::{
    env, io,
    os::unix::process::CommandExt,
    path::{self, PathBuf},
    process::{Command, Stdio},
    thread,
};

use super::Effect;
use crate::{
    cli::keys::Action,
    text::{as_path, cause},
    tree::{DirId, Node},
    ui::{events::Event, state::App},
};

const OPENER: &str = if cfg!(target_os = "macos") {
    "open"
} else {
    "xdg-open"
};
/// With fewer items a directory is scanned again after a shell. A long scan is not thrown away unasked.
const QUICK_TO_SCAN: u64 = 50_000;

impl App {
    fn real_path(&self, node: Node) -> Option<PathBuf> {
        path::absolute(as_path(&self.tree.path(node))).ok()
    }

    /// The path of the one chosen entry, or else of the current directory.
    fn chosen_path(&self) -> Option<PathBuf> {
        self.real_path(match self.chosen()[..] {
            [node] => node,
            _ if self.browser.scope.dir == DirId::TOP => return None,
            _ => self.tree.dir_entry(self.browser.scope.dir).node,
        })
    }

    pub(super) fn open_outside(&mut self) {
        let Some(path) = self.chosen_path() else {
            return;
        };
        let (mut command, events) = (Command::new(OPENER), self.events.clone());
        command
            .arg(path)
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .process_group(0);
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
        self.notify(
            thread::Builder::new()
                .spawn(wait)
                .map_or_else(|error| cause(&error), |_| format!("Opening with {OPENER}")),
        );
    }

    pub(super) fn shell(&self) -> Option<Effect> {
        let (dir, shell) = (
            self.browser.scope.dir,
            env::var_os("SHELL").filter(|shell| !shell.is_empty()),
        );
        let mut command = Command::new(shell.unwrap_or("/bin/sh".into()));
        if dir != DirId::TOP {
            command.current_dir(self.real_path(self.tree.dir_entry(dir).node)?);
        }
        Some(Effect::Run(command.into()))
    }

    pub fn return_from_shell(&mut self, ran: io::Result<()>) {
        let dir = self.tree.dir_entry(self.browser.scope.dir);
        match ran {
            Err(error) => self.notify(format!("Cannot start the shell: {}", cause(&error))),
            Ok(())
                if dir.totals.items < QUICK_TO_SCAN && !dir.pending && self.removal.is_none() =>
            {
                self.rescan(self.browser.scope.dir)
            }
            Ok(()) => self.notify(format!(
                "{} scans this directory again",
                self.key_of(&[Action::Refresh])
            )),
        }
    }

    pub(super) fn copy_path(&mut self) -> Option<Effect> {
        let path = self.chosen_path()?;
        self.notify("Sent the path to the terminal's clipboard");
        Some(Effect::Copy(path))
    }
}
