//! One entry, as both formats describe it.

use crate::tree::{Head, Inode, Kind, Leaf, Link, Note, Stat};

const FILE_TYPE: u64 = 0o170_000;
pub const REGULAR_FILE: u64 = 0o100_000;
pub const SYMLINK: u64 = 0o120_000;

#[derive(Default)]
pub struct Fields {
    pub stat: Stat,
    /// `None` if it is that of the directory above.
    pub dev: Option<u64>,
    pub ino: u64,
    /// 0 if it is unknown.
    pub links: u64,
    pub is_linked: bool,
    pub mode: u64,
    /// It is neither a regular file nor a directory.
    pub is_special: bool,
    pub note: Option<Note>,
    /// See [`Head::unlisted_items`].
    pub unlisted_items: u32,
}

impl Fields {
    pub fn as_head(&self, parent: &Head) -> Head {
        Head {
            inode: self.inode(parent),
            stat: self.stat(parent),
            birth: 0,
            unlisted_items: self.unlisted_items,
        }
    }

    #[inline]
    pub fn as_leaf(&self, parent: &Head) -> Leaf {
        let kind = if self.mode & FILE_TYPE == SYMLINK {
            Kind::Symlink
        } else if self.is_special {
            Kind::Special
        } else {
            Kind::File
        };
        let has_other_names = self.is_linked || self.links > 1;
        let is_inode_known = self.ino != 0;
        let link = Link {
            inode: self.inode(parent),
            count: self.links,
        };
        Leaf {
            kind,
            is_executable: kind.is_executable_with(self.mode as u32),
            stat: self.stat(parent),
            link: (has_other_names && is_inode_known).then_some(link),
            note: self.note,
        }
    }

    fn inode(&self, parent: &Head) -> Inode {
        Inode {
            dev: self.dev.unwrap_or(parent.inode.dev),
            ino: self.ino,
        }
    }

    fn stat(&self, parent: &Head) -> Stat {
        Stat {
            owner: self.stat.owner.or(parent.stat.owner),
            ..self.stat
        }
    }
}
