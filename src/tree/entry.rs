//! What the tree knows about one entry.

use std::{fmt, io, time::Duration};

use super::{DirId, Measure, Node, Totals};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    File,
    Dir,
    Symlink,
    /// A pipe, socket or device.
    Special,
}

impl Kind {
    /// Each is at the index that it is cast to, so that it can be kept in two bits.
    pub const ALL: [Kind; 4] = [Kind::File, Kind::Dir, Kind::Symlink, Kind::Special];

    /// From the `st_mode` of an entry, which ext4 stores in the same form.
    #[inline]
    pub fn of_mode(mode: u32) -> Kind {
        match mode & 0o170_000 {
            0o100_000 => Kind::File,
            0o040_000 => Kind::Dir,
            0o120_000 => Kind::Symlink,
            _ => Kind::Special,
        }
    }

    /// Whether an entry of this kind with these permission bits is a file that someone may run.
    pub fn is_executable_with(self, mode: u32) -> bool {
        self == Kind::File && mode & 0o111 != 0
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Inode {
    pub dev: u64,
    pub ino: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stat {
    pub disk: u64,
    pub length: u64,
    /// In seconds since 1970. A snapshot may lack it, and the owner too.
    pub mtime: Option<i64>,
    pub owner: Option<u32>,
}

impl Stat {
    /// What one entry with these figures adds to a total.
    pub fn size(&self, measure: Measure) -> u64 {
        match measure {
            Measure::Disk => self.disk,
            Measure::Apparent => self.length,
            Measure::Items => 1,
        }
    }
}

/// What is known of a directory itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Head {
    pub inode: Inode,
    pub stat: Stat,
    /// Tells it from a later directory with the same inode. 0 if unknown.
    pub birth: u32,
    /// If a snapshot has only its totals, how many items those stand for. Its sizes are then those
    /// totals. Else 0.
    pub unlisted_items: u32,
}

impl Head {
    /// From the time since 1970. It is cut to 28 bits, which pack into four bytes.
    pub fn birth_from(born: Duration) -> u32 {
        born.as_micros() as u32 & 0x0fff_ffff
    }

    /// Inode numbers are reused at once, so the time of birth must agree too.
    pub fn is_still(&self, now: &Head) -> bool {
        self.inode == now.inode && (self.birth == 0 || self.birth == now.birth)
    }
}

/// An entry other than a directory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Leaf {
    pub kind: Kind,
    /// It is a regular file that someone may run.
    pub is_executable: bool,
    pub stat: Stat,
    pub link: Option<Link>,
    pub note: Option<Note>,
}

/// The identity of a file that may be met more than once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    pub inode: Inode,
    /// How many hard links the file has, seen or not.
    pub count: u64,
}

/// Why an entry was not counted in full.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Note {
    /// Reading failed with this `errno`, which is 0 if the cause is unknown.
    Unreadable(u8),
    Excluded,
    Cache,
    /// A symlink to a directory above it.
    Loop,
    OtherFs,
    KernelFs,
    /// A directory that is counted under another path.
    Repeated,
    /// It was gone by the time the scan reached it.
    Vanished,
    /// A snapshot has the totals of this directory, and not its entries.
    Unlisted,
}

impl Note {
    /// The code of each of these is its index. The codes of `Unreadable` follow, by `errno`.
    const PLAIN: [Note; 8] = [
        Note::Excluded,
        Note::Cache,
        Note::Loop,
        Note::OtherFs,
        Note::KernelFs,
        Note::Repeated,
        Note::Vanished,
        Note::Unlisted,
    ];

    pub(super) const NOT_FOUND: Note =
        Note::Unreadable(rustix::io::Errno::NOENT.raw_os_error() as u8);

    /// The directory's names do not fit into one block of 4 GiB.
    pub const TOO_LARGE: Note = Note::Unreadable(rustix::io::Errno::FBIG.raw_os_error() as u8);

    pub fn from_error(error: &io::Error) -> Note {
        Note::Unreadable(
            error
                .raw_os_error()
                .and_then(|errno| errno.try_into().ok())
                .unwrap_or(0),
        )
    }

    /// For an entry that its directory has listed, and that may have gone since.
    pub fn of_listed(error: &io::Error) -> Note {
        match error.kind() {
            // `NotADirectory` means that a directory has been replaced by something else.
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Note::Vanished,
            _ => Note::from_error(error),
        }
    }

    /// A failure, where the other notes are choices.
    pub fn is_error(self) -> bool {
        matches!(self, Note::Unreadable(_) | Note::Loop)
    }

    /// Whether the entry adds nothing at all, not even itself.
    pub fn leaves_out(self) -> bool {
        !matches!(self, Note::Unreadable(_) | Note::Unlisted)
    }

    pub(super) fn code(self) -> u64 {
        match self {
            Note::Unreadable(errno) => Self::PLAIN.len() as u64 + u64::from(errno),
            plain => Self::PLAIN
                .iter()
                .take_while(|&&note| note != plain)
                .count() as u64,
        }
    }

    pub(super) fn from_code(code: u64) -> Note {
        let plain = Self::PLAIN.get(code as usize).copied();
        plain.unwrap_or_else(|| Note::Unreadable((code - Self::PLAIN.len() as u64) as u8))
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match *self {
            Note::Unreadable(0) => "unreadable",
            Note::Unreadable(errno) => {
                return f.write_str(&crate::text::cause(&io::Error::from_raw_os_error(
                    errno.into(),
                )));
            }
            Note::Excluded => "excluded",
            Note::Cache => "excluded cache",
            Note::Loop => "symlink loop",
            Note::OtherFs => "other file system",
            Note::KernelFs => "kernel file system",
            Note::Repeated => "counted elsewhere",
            Note::Vanished => "vanished",
            Note::Unlisted => "only its totals are in the snapshot",
        })
    }
}

/// An entry, decoded.
#[derive(Clone, Copy, Debug)]
pub struct Entry<'a> {
    pub node: Node,
    pub name: &'a [u8],
    pub kind: Kind,
    /// Where its own entries are, if it is a directory.
    pub dir: Option<DirId>,
    /// What it adds to its directory, with all that is below it. Outside the tree, all figures come
    /// through the methods.
    pub(super) totals: Totals,
    /// The own figures of a file, whether or not they count. Those of a directory take
    /// [`super::Tree::stat`].
    pub(super) stat: Option<Stat>,
    pub(super) is_executable: bool,
    pub link: Option<Link>,
    pub note: Option<Note>,
    /// The tree's filter matches neither it nor anything in it.
    pub is_hidden: bool,
    /// It is a directory that is one of its own items. Under a filter only files count.
    pub(super) counts_itself: bool,
    /// The scan has not finished below it.
    pub pending: bool,
    /// It, or something below it, could not be read.
    pub incomplete: bool,
}

impl Entry<'_> {
    pub fn size(&self, measure: Measure) -> u64 {
        self.totals.get(measure)
    }

    pub fn items(&self) -> u64 {
        self.size(Measure::Items)
    }

    /// The items that a directory holds, without itself.
    pub fn items_inside(&self) -> u64 {
        self.items().saturating_sub(self.counts_itself.into())
    }

    /// Whether it is a directory that is not empty.
    pub fn has_entries(&self) -> bool {
        self.dir.is_some() && self.items_inside() > 0
    }

    /// The latest modification of a file in it.
    pub fn newest(&self) -> Option<i64> {
        self.totals.newest()
    }

    /// `None` for a directory.
    pub fn as_leaf(&self) -> Option<Leaf> {
        Some(Leaf {
            kind: self.kind,
            is_executable: self.is_executable,
            stat: self.stat?,
            link: self.link,
            note: self.note,
        })
    }

    pub fn is_hard_link(&self) -> bool {
        self.link.is_some_and(|link| link.count != 1)
    }

    /// Whether it is a link whose size another link carries.
    pub fn is_spare_link(&self) -> bool {
        self.link.is_some() && self.items() == 0 && !self.is_hidden
    }
}
