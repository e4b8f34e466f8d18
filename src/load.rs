//! Waits for a whole tree, and shows on stderr how far it is if that takes a while.

use std::{
    ffi::OsStr,
    io::{self, IsTerminal, Write},
    os::unix::ffi::{OsStrExt, OsStringExt},
    path::Path,
    sync::mpsc::{self, RecvTimeoutError},
    time::{Duration, Instant},
};

use crate::{
    cli::Settings,
    failure::Failure,
    scan,
    screen::facts,
    snapshot,
    text::{as_path, cut_end},
    tree::{Comparison, DirId, Entry, Intake, Tree},
};

const QUIET: Duration = Duration::from_millis(500);
const INTERVAL: Duration = Duration::from_millis(100);

/// Imports the snapshot, or else scans the PATHs. Also returns when the tree was as it is, if that is known.
pub fn load(snapshot: Option<&Path>, settings: &Settings) -> Result<(Tree, Option<i64>), Failure> {
    // Bounded, since a snapshot can be read faster than it is taken in.
    let (sender, receiver) = mpsc::sync_channel(8);
    let (verb, taken) = match snapshot {
        Some(file) => (
            "reading",
            snapshot::start(file, move |progress| sender.send(progress).is_ok())?,
        ),
        None => {
            scan::start(&settings.paths, &settings.scan, &[], move |progress| {
                sender.send(Ok(progress)).is_ok()
            })?;
            ("scanning", Some(jiff::Timestamp::now().as_second()))
        }
    };
    let (mut tree, mut intake, mut waiting_for) = (
        Tree::new(settings.scan.count_links),
        Intake::default(),
        None,
    );
    let (mut line, look) = (Line::new(), &settings.look);
    while !tree.is_finished() {
        match receiver.recv_timeout(INTERVAL) {
            Ok(progress) => {
                let progress = progress?;
                intake.add(&mut tree, &progress.batch);
                waiting_for = progress.waiting_for.map(|ticket| intake.dir(ticket));
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        line.update(|columns| {
            let total = facts::total(look, &tree.dir_entry(DirId::TOP), settings.measure);
            let waiting =
                waiting_for.map(|dir| format!(", waiting for {}", facts::title(&tree, look, dir)));
            cut_end(
                &format!("{verb}: {total}{}", waiting.unwrap_or_default()),
                columns,
                look.charset,
            )
        });
    }
    Ok((tree, taken))
}

/// Sets a loaded snapshot against a tree, whose root must be known. If the snapshot is of a directory above that root,
/// only its part there is kept.
pub fn comparison(
    (mut old, since): (Tree, Option<i64>),
    new: &Tree,
    settings: &Settings,
) -> Comparison {
    let [old_root, typed] =
        [&old, new].map(|tree| as_path(tree.dir_entry(tree.root()).name).to_owned());
    let new_root = if settings.import.is_some() {
        typed
    } else {
        typed.canonicalize().unwrap_or(typed)
    };
    let Ok(below) = new_root.strip_prefix(&old_root) else {
        return Comparison::new(old, since, Some(old_root.into_os_string().into_vec()));
    };
    let name = new_root.as_os_str().as_bytes();
    match old.descend(old.dir_entry(old.root()), below.iter().map(OsStr::as_bytes)) {
        (
            Entry {
                dir: Some(part), ..
            },
            true,
        ) if part == old.root() => {}
        (
            Entry {
                dir: Some(part), ..
            },
            true,
        ) => old.narrow(part, name),
        // It is new, unless the snapshot could not see that far.
        (Entry { note, .. }, _) => old = Tree::of_empty_dir(name, note),
    }
    Comparison::new(old, since, None)
}

/// A line on stderr that is rewritten, and wiped when dropped.
struct Line {
    /// `None` if stderr is no terminal.
    due: Option<Instant>,
    shown: String,
}

impl Line {
    fn new() -> Line {
        Line {
            due: io::stderr().is_terminal().then(|| Instant::now() + QUIET),
            shown: String::new(),
        }
    }

    fn update(&mut self, text: impl FnOnce(usize) -> String) {
        if self.due.is_some_and(|due| due <= Instant::now()) {
            let columns = rustix::termios::tcgetwinsize(io::stderr()).map_or(0, |size| size.ws_col);
            self.show(text(if columns == 0 {
                79
            } else {
                usize::from(columns) - 1
            }));
            self.due = Some(Instant::now() + INTERVAL);
        }
    }

    fn show(&mut self, text: String) {
        if text != self.shown {
            _ = io::stderr().write_all(format!("\r\x1b[K{text}").as_bytes());
            self.shown = text;
        }
    }
}

impl Drop for Line {
    fn drop(&mut self) {
        self.show(String::new());
    }
}
