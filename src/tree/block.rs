//! The packed form of a directory: a head, then one record for each entry.
//!
//! ```text
//! head    extras dev ino disk length [mtime] [owner] birth [unlisted-items]
//! record  tag name-length name  (directory) id
//!                               (other)     [extras] disk length [mtime] [owner] [dev ino links] [note]
//! ```
//!
//! Numbers are of variable length. A record's `mtime` and `dev` are relative to the head's, and it has an `owner` only
//! if that differs from the head's, so a file costs about six bytes besides its name. Records never move, so an offset
//! identifies an entry for good.

use super::{DirId, Head, Inode, Kind, Leaf, Link, Note, Stat, varint};

// The bits of a record's tag.
const KIND: u8 = 0b11;
const EXECUTABLE: u8 = 1 << 2;
const LINKED: u8 = 1 << 3;
/// A byte of extras follows the name.
const HAS_EXTRAS: u8 = 1 << 4;
/// Another link to the same file carries the size.
const UNCOUNTED: u8 = 1 << 5;
/// It does not match the tree's filter.
const HIDDEN: u8 = 1 << 6;
const GONE: u8 = 1 << 7;

// The bits of the extras, which few entries need.
const NOTED: u8 = 1 << 0;
/// The disk usage is no multiple of `SECTOR`, and is stored in bytes.
const IN_BYTES: u8 = 1 << 1;
const NO_TIME: u8 = 1 << 2;
const OTHER_OWNER: u8 = 1 << 3;
const UNLISTED: u8 = 1 << 4;

const KINDS: [Kind; 4] = [Kind::File, Kind::Dir, Kind::Symlink, Kind::Special];
const SECTOR: u64 = 512;
const ID_BYTES: usize = size_of::<u32>();

/// Writes a directory's records, reusing one buffer.
#[derive(Default)]
pub struct Packer {
    pub(super) head: Head,
    pub(super) bytes: Vec<u8>,
}

impl Packer {
    pub fn start(&mut self, head: Head) {
        self.head = head;
        self.bytes.clear();
    }

    /// The bytes of the records so far.
    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    /// Adds a subdirectory. All else about it comes with its own listing.
    pub fn dir(&mut self, name: &[u8]) {
        self.name(Kind::Dir as u8, name);
        self.bytes.extend([0; ID_BYTES]);
    }

    pub fn leaf(&mut self, name: &[u8], leaf: Leaf) {
        let extras = self.extras_of(&leaf.stat) | bit(NOTED, leaf.note.is_some());
        let tag = leaf.kind as u8
            | bit(EXECUTABLE, leaf.is_executable)
            | bit(LINKED, leaf.link.is_some())
            | bit(HAS_EXTRAS, extras != 0);
        self.name(tag, name);
        if extras != 0 {
            self.bytes.push(extras);
        }
        self.stat(&leaf.stat, extras);
        if let Some(link) = leaf.link {
            self.number(link.inode.dev ^ self.head.inode.dev);
            self.number(link.inode.ino);
            self.number(link.count);
        }
        if let Some(note) = leaf.note {
            self.number(note.code());
        }
    }

    /// A head is packed as if it were an entry of a directory of which nothing is known.
    fn pack_head(head: &Head) -> Vec<u8> {
        let mut packer = Packer {
            head: Head::default(),
            bytes: Vec::with_capacity(64),
        };
        let extras = packer.extras_of(&head.stat) | bit(UNLISTED, head.unlisted_items > 0);
        packer.bytes.push(extras);
        packer.number(head.inode.dev);
        packer.number(head.inode.ino);
        packer.stat(&head.stat, extras);
        packer.number(head.birth.into());
        if head.unlisted_items > 0 {
            packer.number(head.unlisted_items.into());
        }
        packer.bytes
    }

    fn extras_of(&self, stat: &Stat) -> u8 {
        bit(IN_BYTES, !stat.disk.is_multiple_of(SECTOR))
            | bit(NO_TIME, stat.mtime.is_none())
            | bit(OTHER_OWNER, stat.owner != self.head.stat.owner)
    }

    fn stat(&mut self, stat: &Stat, extras: u8) {
        self.number(stat.disk / disk_unit(extras));
        self.number(stat.length);
        if let Some(mtime) = stat.mtime {
            let later = mtime.wrapping_sub(self.head.stat.mtime.unwrap_or(0));
            self.number(varint::from_signed(later));
        }
        if extras & OTHER_OWNER != 0 {
            self.number(stat.owner.map_or(0, |owner| u64::from(owner) + 1));
        }
    }

    fn name(&mut self, tag: u8, name: &[u8]) {
        self.bytes.push(tag);
        self.number(name.len() as u64);
        self.bytes.extend_from_slice(name);
    }

    fn number(&mut self, number: u64) {
        varint::push(&mut self.bytes, number);
    }
}

fn bit(bit: u8, is_set: bool) -> u8 {
    if is_set { bit } else { 0 }
}

fn disk_unit(extras: u8) -> u64 {
    if extras & IN_BYTES == 0 { SECTOR } else { 1 }
}

/// It is empty until its directory has been listed.
#[derive(Clone, Debug, Default)]
pub struct Block(Box<[u8]>);

pub(super) struct Record<'a> {
    pub at: u32,
    pub name: &'a [u8],
    pub body: Body,
    pub is_gone: bool,
    /// Where the next record starts.
    pub end: u32,
}

pub(super) enum Body {
    Dir(DirId),
    Leaf(Leaf, Share),
}

/// How a file takes part in the totals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Share {
    Counted,
    /// Another link to the same file carries the size.
    SpareLink,
    /// It does not match the tree's filter.
    Hidden,
}

impl Block {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn end(&self) -> u32 {
        self.0.len() as u32
    }

    /// The head, and where the first record starts.
    pub(super) fn head(&self) -> (Head, u32) {
        if self.is_empty() {
            return (Head::default(), 0);
        }
        let mut reader = self.reader_at(0);
        let extras = reader.byte();
        let inode = Inode {
            dev: reader.number(),
            ino: reader.number(),
        };
        let head = Head {
            inode,
            stat: reader.stat(extras, &Head::default()),
            birth: reader.number() as u32,
            unlisted_items: if extras & UNLISTED == 0 {
                0
            } else {
                reader.number() as u32
            },
        };
        (head, reader.at as u32)
    }

    pub(super) fn name(&self, at: u32) -> &[u8] {
        self.reader_at(at + 1).name()
    }

    #[inline]
    pub(super) fn record(&self, head: &Head, at: u32) -> Record<'_> {
        let mut reader = self.reader_at(at);
        let tag = reader.byte();
        let name = reader.name();
        let body = match KINDS[usize::from(tag & KIND)] {
            Kind::Dir => Body::Dir(reader.id()),
            kind => Body::Leaf(reader.leaf(kind, tag, head), share_of(tag)),
        };
        Record {
            at,
            name,
            body,
            is_gone: tag & GONE != 0,
            end: reader.at as u32,
        }
    }

    pub(super) fn records(&self) -> impl Iterator<Item = Record<'_>> {
        let (head, mut at) = self.head();
        let next = move || {
            if at >= self.end() {
                return None;
            }
            let record = self.record(&head, at);
            at = record.end;
            Some(record)
        };
        std::iter::from_fn(next).filter(|record| !record.is_gone)
    }

    /// Adds records that were packed for this head, and tells where they start. `None` if offsets would overflow.
    pub(super) fn append(&mut self, head: &Head, records: &[u8]) -> Option<u32> {
        let packed_head = if self.is_empty() {
            Packer::pack_head(head)
        } else {
            Vec::new()
        };
        let start = self.0.len() + packed_head.len();
        u32::try_from(start + records.len()).ok()?;
        let mut bytes = std::mem::take(&mut self.0).into_vec();
        bytes.reserve_exact(packed_head.len() + records.len());
        bytes.extend_from_slice(&packed_head);
        bytes.extend_from_slice(records);
        self.0 = bytes.into();
        Some(start as u32)
    }

    /// Sets the id in the directory record that ends at `end`.
    pub(super) fn set_id(&mut self, end: u32, id: DirId) {
        let end = end as usize;
        self.0[end - ID_BYTES..end].copy_from_slice(&id.0.to_le_bytes());
    }

    pub(super) fn set_share(&mut self, at: u32, share: Share) {
        let tag = &mut self.0[at as usize];
        *tag &= !(UNCOUNTED | HIDDEN);
        *tag |= match share {
            Share::Counted => 0,
            Share::SpareLink => UNCOUNTED,
            Share::Hidden => HIDDEN,
        };
    }

    pub(super) fn set_gone(&mut self, at: u32) {
        self.0[at as usize] |= GONE;
    }

    fn reader_at(&self, at: u32) -> Reader<'_> {
        Reader {
            bytes: &self.0,
            at: at as usize,
        }
    }
}

fn share_of(tag: u8) -> Share {
    if tag & HIDDEN != 0 {
        Share::Hidden
    } else if tag & UNCOUNTED != 0 {
        Share::SpareLink
    } else {
        Share::Counted
    }
}

struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Reader<'a> {
    #[inline]
    fn leaf(&mut self, kind: Kind, tag: u8, head: &Head) -> Leaf {
        let extras = if tag & HAS_EXTRAS == 0 {
            0
        } else {
            self.byte()
        };
        Leaf {
            kind,
            is_executable: tag & EXECUTABLE != 0,
            stat: self.stat(extras, head),
            link: (tag & LINKED != 0).then(|| self.link(head)),
            note: (extras & NOTED != 0).then(|| Note::from_code(self.number())),
        }
    }

    #[inline]
    fn stat(&mut self, extras: u8, head: &Head) -> Stat {
        let mut stat = Stat {
            disk: self.number() * disk_unit(extras),
            length: self.number(),
            mtime: None,
            owner: head.stat.owner,
        };
        if extras & NO_TIME == 0 {
            let later = varint::to_signed(self.number());
            stat.mtime = Some(later.wrapping_add(head.stat.mtime.unwrap_or(0)));
        }
        if extras & OTHER_OWNER != 0 {
            stat.owner = self.number().checked_sub(1).map(|owner| owner as u32);
        }
        stat
    }

    fn link(&mut self, head: &Head) -> Link {
        let inode = Inode {
            dev: self.number() ^ head.inode.dev,
            ino: self.number(),
        };
        Link {
            inode,
            count: self.number(),
        }
    }

    fn name(&mut self) -> &'a [u8] {
        let length = self.number() as usize;
        self.take(length)
    }

    fn id(&mut self) -> DirId {
        let mut id = [0; ID_BYTES];
        id.copy_from_slice(self.take(ID_BYTES));
        DirId(u32::from_le_bytes(id))
    }

    fn byte(&mut self) -> u8 {
        self.take(1)[0]
    }

    fn take(&mut self, length: usize) -> &'a [u8] {
        self.at += length;
        &self.bytes[self.at - length..self.at]
    }

    #[inline]
    fn number(&mut self) -> u64 {
        varint::read(self.bytes, &mut self.at)
    }
}
