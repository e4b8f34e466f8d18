//! Opens a directory, and decides whether it is read.

use walkdir::cursor::Dir;

use super::{
    Scan,
    exclude::is_tagged_cache,
    handles::Route,
    metadata::{Metadata, note},
    platform,
};
use crate::{
    system::is_mount_root,
    tree::{Head, Note},
};

#[derive(Clone, Copy)]
pub enum Arrival {
    /// From the parent's listing, which gave this inode number.
    Listed(u64),
    /// A PATH, or a directory whose turn has come after it was put off.
    InTurn,
}

/// Why a directory is not read now.
pub enum Stop {
    Noted(Head, Note),
    /// A mount or symlink may lead to a directory that is also found elsewhere. Threads would race for it, so it waits
    /// its turn.
    PutOff {
        dev: u64,
    },
}

pub(super) fn admit(scan: &Scan, route: &Route, arrival: Arrival) -> Result<(Dir, Head), Stop> {
    let options = &scan.options;
    if !options.exclude.is_empty() && options.exclude.matches(&route.path()) {
        return Err(Stop::Noted(Head::default(), Note::Excluded));
    }
    let failed = |error| Stop::Noted(Head::default(), note(&error));
    let parent = scan.handles.parent_of(route).map_err(failed)?;
    let parent_dev = route.parent.as_ref().map(|parent| parent.inode.dev);
    let crosses = |head: &Head| parent_dev.is_some_and(|dev| dev != head.inode.dev);
    let head_by_name = || {
        Metadata::at(parent.as_ref()?.dir(), &*route.name, route.follow)
            .ok()
            .map(Metadata::head)
    };
    // Opening would trigger an automount.
    if options.one_file_system
        && let Some(head) = head_by_name().filter(crosses)
    {
        return Err(Stop::Noted(head, Note::OtherFs));
    }
    let opened = route.open(parent.as_deref());
    let dir = opened.map_err(|error| {
        let head = head_by_name().unwrap_or_default();
        // Two symlinks may lead to one directory that cannot be opened.
        match arrival {
            Arrival::Listed(_) if route.follow && head != Head::default() => Stop::PutOff {
                dev: head.inode.dev,
            },
            _ => Stop::Noted(
                head,
                if scan.first_visit(head.inode) {
                    note(&error)
                } else {
                    Note::Repeated
                },
            ),
        }
    })?;
    let head = Metadata::head_of(&dir).map_err(failed)?;

    // A listing gives the inode that lies under a mount, so only a mismatch is worth another call.
    let may_repeat =
        |ino| route.follow || crosses(&head) || ino != head.inode.ino && is_mount_root(&dir);
    let note = match arrival {
        _ if crosses(&head) && options.one_file_system => Note::OtherFs,
        _ if crosses(&head) && !options.include_kernfs && platform::is_kernel_fs(&dir) => {
            Note::KernelFs
        }
        _ if options.dereference && route.ancestors().any(|above| above.inode == head.inode) => {
            Note::Loop
        }
        _ if options.exclude_caches && is_tagged_cache(&dir) => Note::Cache,
        Arrival::Listed(ino) if may_repeat(ino) && scan.is_unvisited(head.inode) => {
            return Err(Stop::PutOff {
                dev: head.inode.dev,
            });
        }
        _ if scan.first_visit(head.inode) => return Ok((dir, head)),
        _ => Note::Repeated,
    };
    Err(Stop::Noted(head, note))
}
