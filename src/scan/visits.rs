//! Remembers the directories that a scan has listed, so that none counts twice.
//!
//! Only a PATH, a mount or a symlink can lead to a directory a second time. Such a place is an
//! *entrance*. A directory that its parent merely lists is a repeat only if it was an entrance
//! before, since else the parent would have been a repeat already. That matters on an overlay of
//! btrfs, where two directories can have the same inode number.

use hashbrown::{HashMap, HashSet};

use crate::tree::Head;

#[derive(Default)]
pub struct Visits {
    /// By device.
    listed: HashMap<u64, HashSet<Identity>>,
    entrances: HashSet<(u64, Identity)>,
}

/// Twelve bytes instead of sixteen.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(Rust, packed(4))]
struct Identity {
    ino: u64,
    birth: u32,
}

impl Identity {
    fn of(head: &Head) -> Identity {
        Identity {
            ino: head.inode.ino,
            birth: head.birth,
        }
    }
}

impl Visits {
    pub fn has(&self, head: &Head) -> bool {
        let on_device = self.listed.get(&head.inode.dev);
        on_device.is_some_and(|listed| listed.contains(&Identity::of(head)))
    }

    /// Notes an entrance. False if the directory has been listed before.
    pub fn enter(&mut self, head: &Head) -> bool {
        self.entrances.insert((head.inode.dev, Identity::of(head)));
        self.listed
            .entry(head.inode.dev)
            .or_default()
            .insert(Identity::of(head))
    }

    /// Notes a directory that its parent lists. False if it has been an entrance before.
    pub fn descend(&mut self, head: &Head) -> bool {
        self.listed
            .entry(head.inode.dev)
            .or_default()
            .insert(Identity::of(head));
        !self
            .entrances
            .contains(&(head.inode.dev, Identity::of(head)))
    }
}
