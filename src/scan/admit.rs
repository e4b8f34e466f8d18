//! Opens a directory, and decides whether it is read.

use std::{io, os::fd::AsFd};

use walkdir::cursor::Dir;

use super::{
    exclude::is_tagged_cache,
    handles::{Handle, Route},
    job::Arrival,
    shared::Scan,
};
use crate::{
    system::{Metadata, is_kernel_fs, is_mount_root},
    tree::{Head, Note},
};

/// Why a directory is not read now.
pub enum Refusal {
    Noted(Head, Note),
    /// A mount or symlink may lead to a directory that is also found elsewhere. Threads would race
    /// for it, so it waits its turn.
    PutOff {
        dev: u64,
    },
}

/// Whether a directory is neither excluded, nor a loop, nor a repeat. It must come from its
/// parent's listing and be no mount point, but it need not be open.
///
/// This also notes the visit. [`admit`] may still follow, since noting it twice does no harm.
pub fn is_plain(scan: &Scan, route: &Route, head: &Head) -> bool {
    !is_excluded(scan, route)
        && !is_loop(scan, route, head)
        && scan.with_visits(head, |visits| visits.descend(head)) != Some(false)
}

/// Opens the directory at the end of a route, unless it is left out or has to wait its turn.
pub fn admit(scan: &Scan, route: &Route, arrival: Arrival) -> Result<(Dir, Head), Refusal> {
    let options = &scan.options;
    if is_excluded(scan, route) {
        return Err(Refusal::Noted(Head::default(), Note::Excluded));
    }
    let failed = |error| Refusal::Noted(Head::default(), Note::of_listed(&error));
    let parent = scan.handles.parent_of(route).map_err(failed)?;
    let parent = parent.as_deref();
    // The device is checked before the directory is opened, which would trigger an automount.
    if options.one_file_system
        && let Some(head) = head_by_name(route, parent).filter(|head| route.crosses_to(head))
    {
        return Err(Refusal::Noted(head, Note::OtherFs));
    }
    let dir = match route.open(parent) {
        Ok(dir) => dir,
        Err(error) => {
            let head = head_by_name(route, parent);
            return Err(unopened(scan, route, arrival, head, &error));
        }
    };
    let head = Metadata::of(&dir).map_err(failed)?.as_head();
    if let Some(note) = reason_to_leave_out(scan, route, &dir, &head) {
        return Err(Refusal::Noted(head, note));
    }
    let is_entrance = |listed_ino: u64| {
        // A listing gives the inode that lies under a mount, so only a mismatch can be a mount.
        let may_be_mount = listed_ino != head.inode.ino;
        route.follow || route.crosses_to(&head) || (may_be_mount && is_mount_root(&dir))
    };
    claim(scan, &head, arrival, is_entrance)?;
    Ok((dir, head))
}

fn is_excluded(scan: &Scan, route: &Route) -> bool {
    let exclude = &scan.options.exclude;
    !exclude.is_empty() && exclude.matches(&route.path(), true)
}

fn is_loop(scan: &Scan, route: &Route, head: &Head) -> bool {
    scan.options.dereference && route.ancestors().any(|above| above.inode == head.inode)
}

fn reason_to_leave_out(scan: &Scan, route: &Route, dir: &Dir, head: &Head) -> Option<Note> {
    let options = &scan.options;
    if route.crosses_to(head) && options.one_file_system {
        Some(Note::OtherFs)
    } else if route.crosses_to(head) && !options.include_kernfs && is_kernel_fs(dir) {
        Some(Note::KernelFs)
    } else if is_loop(scan, route, head) {
        Some(Note::Loop)
    } else if options.exclude_caches && is_tagged_cache(dir) {
        Some(Note::Cache)
    } else {
        None
    }
}

/// Makes sure that a directory counts once. `is_entrance` gets the inode number from the parent's
/// listing, and tells whether a mount or a symlink led to the directory.
fn claim(
    scan: &Scan,
    head: &Head,
    arrival: Arrival,
    is_entrance: impl FnOnce(u64) -> bool,
) -> Result<(), Refusal> {
    // This is `None` if no record of visits is kept for the directory.
    let is_first = match arrival {
        Arrival::InTurn => scan.with_visits(head, |visits| visits.enter(head)),
        Arrival::Listed(ino) if is_entrance(ino) => {
            let was_visited = scan.with_visits(head, |visits| visits.has(head));
            match was_visited {
                Some(false) => {
                    return Err(Refusal::PutOff {
                        dev: head.inode.dev,
                    });
                }
                Some(true) => Some(false),
                None => None,
            }
        }
        Arrival::Listed(_) => scan.with_visits(head, |visits| visits.descend(head)),
    };
    match is_first {
        Some(false) => Err(Refusal::Noted(*head, Note::Repeated)),
        Some(true) | None => Ok(()),
    }
}

/// The refusal for a directory that cannot be opened. It still has blocks of its own, and two
/// symlinks may lead to it, so it is claimed like any other.
fn unopened(
    scan: &Scan,
    route: &Route,
    arrival: Arrival,
    head: Option<Head>,
    error: &io::Error,
) -> Refusal {
    let head = head.unwrap_or_default();
    match claim(scan, &head, arrival, |_| route.follow) {
        Ok(()) => Refusal::Noted(head, Note::of_listed(error)),
        Err(refusal) => refusal,
    }
}

fn head_by_name(route: &Route, parent: Option<&Handle>) -> Option<Head> {
    let dir = parent.map_or(rustix::fs::CWD, |parent| parent.dir().as_fd());
    let found = if route.follow {
        Metadata::quick_following(dir, &*route.name)
    } else {
        Metadata::quick(dir, &*route.name)
    };
    found.ok().map(|found| found.as_head())
}
