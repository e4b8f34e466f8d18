//! What all threads of a scan share.

use std::sync::Mutex;

use hashbrown::HashSet;

use super::{
    Options,
    handles::Handles,
    physical::{Blocks, Volumes},
    visits::Visits,
};
use crate::{
    system::{Metadata, descriptor_limit},
    threads::lock,
    tree::{Head, Inode, Leaf, Link, Packer},
};

/// No more directories than this are kept open for their subdirectories.
const MOST_HANDLES: usize = 1024;

pub struct Scan {
    pub options: Options,
    pub handles: Handles,
    pub volumes: Volumes,
    /// `None` if no directory can be met twice.
    visits: Option<Mutex<Visits>>,
    /// The files among several PATHs, which may also lie inside another.
    named_files: HashSet<Inode>,
}

impl Scan {
    pub fn new(options: &Options, may_repeat: bool, named_files: HashSet<Inode>) -> Scan {
        Scan {
            options: options.clone(),
            handles: Handles::new((descriptor_limit() / 4).clamp(1, MOST_HANDLES)),
            volumes: Volumes::default(),
            visits: may_repeat.then(Mutex::default),
            named_files,
        }
    }

    /// Asks the record of visits about a directory. `None` if there is no need to.
    pub fn with_visits<T>(&self, head: &Head, ask: impl FnOnce(&mut Visits) -> T) -> Option<T> {
        let visits = self
            .visits
            .as_ref()
            .filter(|_| self.counts_once(head.inode))?;
        Some(ask(&mut lock(visits)))
    }

    /// With `-l`, du counts in each PATH what it has counted in an earlier one.
    pub fn start_next_path(&self) {
        if let Some(visits) = self.visits.as_ref().filter(|_| self.options.count_links) {
            *lock(visits) = Visits::default();
        }
    }

    /// `blocks` take the place of the file's usual space on disk.
    #[inline]
    pub fn pack(&self, packer: &mut Packer, name: &[u8], file: &Metadata, blocks: Option<Blocks>) {
        let mut leaf = self.leaf(file);
        let Some(blocks) = blocks else {
            return packer.leaf(name, leaf);
        };
        leaf.stat.disk = blocks.own;
        packer.sharing_leaf(name, leaf, &blocks.sharing);
    }

    #[inline]
    pub fn leaf(&self, file: &Metadata) -> Leaf {
        let inode = file.inode;
        let may_repeat =
            file.links > 1 || self.options.dereference || self.named_files.contains(&inode);
        let link = Link {
            inode,
            count: file.links,
        };
        Leaf {
            link: (may_repeat && self.counts_once(inode)).then_some(link),
            ..file.as_leaf()
        }
    }

    /// Under both `-l` and `-L`, du counts everything as often as it is met. Some FUSE file systems
    /// give every entry inode 0.
    fn counts_once(&self, inode: Inode) -> bool {
        inode.ino != 0 && !(self.options.count_links && self.options.dereference)
    }
}
