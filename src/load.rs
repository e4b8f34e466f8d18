//! Fills a tree from a scan or a snapshot. Reports wait for the whole of it, and the interface
//! takes it as it comes.

use std::{
    ffi::OsStr,
    os::unix::ffi::{OsStrExt, OsStringExt},
    path::Path,
    sync::{
        Arc,
        mpsc::{self, RecvTimeoutError},
    },
};

use crate::{
    cli::Settings,
    describe::facts,
    failure::{Failure, warn},
    progress::{INTERVAL, ProgressLine},
    query::as_filter,
    scan::{self, Origin},
    snapshot,
    text::{as_path, cut_end},
    threads::{Stop, StopOnDrop},
    tree::{Baseline, DirId, Filter, Intake, Progress, Tree},
};

pub enum Source<'a> {
    Snapshot(&'a Path),
    Scan(Origin),
}

impl<'a> Source<'a> {
    /// The snapshot or the PATHs of the command line.
    pub fn of(settings: &'a Settings) -> Source<'a> {
        match &settings.import {
            Some(file) => Source::Snapshot(file),
            None => Source::Scan(Origin::Paths(settings.paths.clone())),
        }
    }
}

/// A source that is being read in the background, until this is dropped.
pub struct Load {
    intake: Intake,
    /// When the tree was as the source says, if that is known.
    pub taken: Option<i64>,
    /// A directory that has not answered for a while.
    pub waiting_for: Option<DirId>,
    /// A line for the user on how the source is read.
    pub remark: Option<String>,
    _running: StopOnDrop,
}

impl Load {
    /// `send` is called on another thread, and returns false if nobody listens any more.
    pub fn start(
        source: Source,
        intake: Intake,
        options: &scan::Options,
        mut send: impl FnMut(Result<Progress, Failure>) -> bool + Send + 'static,
    ) -> Result<Load, Failure> {
        let (running, taken) = match source {
            Source::Snapshot(file) => {
                snapshot::start(file, move |progress| send(progress.map_err(Failure::from)))?
            }
            Source::Scan(origin) => {
                let running = scan::start(origin, options, move |progress| {
                    send(progress.map_err(Failure::from))
                })?;
                (running, Some(jiff::Timestamp::now().as_second()))
            }
        };
        Ok(Load {
            intake,
            taken,
            waiting_for: None,
            remark: None,
            _running: running,
        })
    }

    #[cfg(test)]
    pub fn without_source() -> Load {
        Load {
            intake: Intake::default(),
            taken: None,
            waiting_for: None,
            remark: None,
            _running: StopOnDrop::default(),
        }
    }

    pub fn take_in(&mut self, tree: &mut Tree, progress: &Progress) {
        self.intake.add(tree, &progress.batch);
        if progress.is_physical {
            tree.note_physical();
        }
        if progress.remark.is_some() {
            self.remark.clone_from(&progress.remark);
        }
        self.waiting_for = progress.waiting_for.map(|ticket| self.intake.dir(ticket));
    }
}

/// A tree, and when it was as it is, if that is known.
pub type Dated = (Tree, Option<i64>);

/// Waits for the tree of the command line, and shows progress meanwhile.
pub fn current_tree(settings: &Settings) -> Result<Dated, Failure> {
    load_with_progress(
        Source::of(settings),
        settings,
        as_filter(settings.filter.as_ref()),
    )
}

/// Waits for the tree of the older snapshot, if there is a comparison.
pub fn old_tree(settings: &Settings) -> Result<Option<Dated>, Failure> {
    let load = |file| load_with_progress(Source::Snapshot(file), settings, None);
    let old = settings.compare.as_deref().map(load).transpose()?;
    let will_scan = settings.import.is_none();
    if will_scan && let Some((tree, _)) = &old {
        // If only the snapshot has `--physical`, the comparison is refused before the scan starts.
        let is_new_physical = false;
        refuse_unlike(tree.recorded().is_physical, is_new_physical, &settings.scan)?;
    }
    Ok(old)
}

/// Refuses to compare a tree that has the sizes of `--physical` with one that has not.
pub fn refuse_unlike(
    is_old_physical: bool,
    is_new_physical: bool,
    options: &scan::Options,
) -> Result<(), Failure> {
    if is_old_physical == is_new_physical {
        return Ok(());
    }
    // A scan with `--physical` is not marked as physical where the flag changes no size.
    if is_old_physical && options.physical {
        return Ok(());
    }
    let (with, without) = if is_old_physical {
        ("older", "newer")
    } else {
        ("newer", "older")
    };
    Err(Failure::Usage(format!(
        "cannot compare: the {with} side is counted with --physical, and the {without} one without"
    )))
}

fn load_with_progress(
    source: Source,
    settings: &Settings,
    filter: Option<Arc<dyn Filter>>,
) -> Result<Dated, Failure> {
    let verb = match source {
        Source::Snapshot(_) => "reading",
        Source::Scan(_) => "scanning",
    };
    let look = &settings.look;
    let mut line = ProgressLine::new(settings);
    let show = |tree: &Tree, load: &mut Load| {
        if let Some(remark) = load.remark.take() {
            line.wipe();
            warn(remark);
        }
        line.update(|columns| {
            let total = facts::total(look, &tree.dir_entry(DirId::TOP), settings.measure);
            let mut text = format!("{verb}: {total}");
            if let Some(dir) = load.waiting_for {
                text += &format!(", waiting for {}", facts::title(tree, look, dir));
            }
            cut_end(&text, columns, look.charset)
        });
    };
    whole_tree(source, &settings.scan, filter, &Stop::default(), show)
}

/// Waits until the tree is finished, or until a stop. `watch` is called as it grows.
pub fn whole_tree(
    source: Source,
    options: &scan::Options,
    filter: Option<Arc<dyn Filter>>,
    stop: &Stop,
    mut watch: impl FnMut(&Tree, &mut Load),
) -> Result<Dated, Failure> {
    // Bounded, since a snapshot can be read faster than it is taken in.
    let (sender, receiver) = mpsc::sync_channel(8);
    let send = move |progress| sender.send(progress).is_ok();
    let mut load = Load::start(source, Intake::default(), options, send)?;
    let mut tree = Tree::new(options.count_links, filter);
    let mut is_done = false;
    while !is_done && !stop.is_requested() {
        match receiver.recv_timeout(INTERVAL) {
            Ok(progress) => {
                let progress = progress?;
                load.take_in(&mut tree, &progress);
                is_done = progress.done;
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        watch(&tree, &mut load);
    }
    tree.apportion(stop);
    Ok((tree, load.taken))
}

/// Prepares a snapshot for comparison with a tree whose root has the absolute path `new_root`. If
/// the snapshot is of a directory above `new_root`, only the part at `new_root` is kept.
pub fn baseline((old, since): Dated, new_root: &Path) -> Baseline {
    let old_root = as_path(old.dir_entry(old.root()).name).to_owned();
    let (tree, other_root) = match new_root.strip_prefix(&old_root) {
        Ok(below) => (part_of(old, below, new_root.as_os_str().as_bytes()), None),
        Err(_) => (old, Some(old_root.into_os_string().into_vec())),
    };
    Baseline {
        tree: tree.into(),
        since,
        watched: None,
        other_root,
    }
}

/// The directory at a path below a tree's root, as a tree of its own whose root has this name.
fn part_of(mut tree: Tree, below: &Path, name: &[u8]) -> Tree {
    let root = tree.dir_entry(tree.root());
    let (last, is_found) = tree.descend(root, below.iter().map(OsStr::as_bytes));
    let Some(part) = last.dir.filter(|_| is_found) else {
        // The snapshot lacks the directory, so all its entries count as new. A note on the last
        // entry found prevents that, since the snapshot could not see any further.
        return Tree::of_empty_dir(name, last.note);
    };
    if part != tree.root() {
        tree.narrow(part, name);
    }
    tree
}
