//! Carries out a removal, one target after the other.

use std::{collections::HashMap, io, os::unix::ffi::OsStrExt, sync::Arc};

use walkdir::cursor::Dir;

use super::{
    EntryResult, Error, Outcome, Tally, Target, delete::Deleter, meter::Meter, scanned_path::Opener,
};
use crate::{
    system::OpenFiles,
    trash::{Item, Trasher, Trashes},
};

/// Deletes the targets for good, and measures on each file system how much space comes back.
pub fn delete(targets: &[Target], trashes: &Trashes, tally: &Tally) -> Outcome {
    let open_files = OpenFiles::read(&tally.stop);
    let deleter = Deleter::new(tally, &open_files);
    let mut meters = HashMap::new();
    let mut outcome = for_each(targets, tally, |target, parent, outcome| {
        let path = target.real_path();
        let mount = trashes.mounts().holding(&path);
        let meter = meters
            .entry(mount.map(|mount| &mount.device))
            .or_insert_with(|| Meter::start(parent.clone()));
        let deleted = deleter.delete(parent, target);
        meter.released.add(deleted.released);
        let trash = trashes.holding(&path);
        // An item from the list of a trash is no entry of the tree, though the tree may hold it. So
        // the trash is reported as changed.
        outcome
            .changed_dirs
            .extend(trash.iter().map(|trash| trash.dir.clone()));
        if deleted.is_cut_short || !deleted.errors.is_empty() {
            let with_whole_path = |error: Error| Error {
                path: target.path_to(&error.path),
                ..error
            };
            outcome
                .errors
                .extend(deleted.errors.into_iter().map(with_whole_path));
            return Ok(EntryResult::Partly);
        }
        if let Some(trash) = trash {
            trash.forget(&path);
        }
        Ok(EntryResult::Done)
    });
    for meter in meters.values() {
        let freed = meter.freed(!open_files.is_partial);
        outcome.freed += freed;
        outcome.used_by_others += meter.used_by_others(freed);
        outcome.still_open += meter.released.still_open;
    }
    outcome
}

pub fn trash(targets: &[Target], trashes: &Trashes, tally: &Tally) -> Outcome {
    let mut trasher = Trasher::new(trashes);
    let mut outcome = for_each(targets, tally, |target, parent, outcome| {
        let item = trasher.put(&parent, &target.real_path())?;
        tally.count_item();
        outcome.trashed.push(item);
        Ok(EntryResult::Done)
    });
    outcome
        .changed_dirs
        .extend(trasher.trashes().map(|trash| trash.dir.clone()));
    outcome
}

/// Takes items out of the trash again.
pub fn put_back(items: &[Item], tally: &Tally) -> Outcome {
    let mut outcome = Outcome::default();
    for item in items {
        let result = if tally.is_stopped() {
            Ok(EntryResult::Untouched)
        } else {
            item.put_back().map(|parent| {
                tally.count_item();
                outcome
                    .changed_dirs
                    .extend([parent, item.trash.dir.clone()]);
                EntryResult::Done
            })
        };
        outcome.add(item.path().as_os_str().as_bytes(), result);
    }
    outcome
}

/// Acts on each target that is still what it was, until a stop. The action gets the directory that
/// holds it.
fn for_each(
    targets: &[Target],
    tally: &Tally,
    mut action: impl FnMut(&Target, Arc<Dir>, &mut Outcome) -> io::Result<EntryResult>,
) -> Outcome {
    let mut outcome = Outcome::default();
    let mut opener = Opener::default();
    for target in targets {
        if tally.is_stopped() {
            outcome.add(&target.path, Ok(EntryResult::Untouched));
            continue;
        }
        match target.find(&mut opener) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                outcome.add_missing(&target.path, error)
            }
            parent => {
                let result = parent.and_then(|parent| {
                    if let Some(compared) = &target.compared {
                        compared.prove(&parent, target.name())?;
                    }
                    action(target, parent, &mut outcome)
                });
                outcome.add(&target.path, result);
            }
        }
    }
    outcome
}
