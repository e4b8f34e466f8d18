//! The packed form of a directory: a head, then one record for each entry.
//!
//! ```text
//! head    tag extras dev ino figures birth [unlisted-items]
//! record  tag name-length name  (directory) id
//!                               (other)     [extras] figures [dev ino links] [note] [sharing]
//! figures length [disk] [mtime] [owner]
//! sharing length extents carried
//! ```
//!
//! Numbers are of variable length. A record has no `disk` if its length tells that, and no `mtime`
//! or `owner` if the head's is the same, so a file costs about five bytes besides its name. Records
//! never move within their block, so an offset identifies an entry for good.

use super::{DirId, Head, Inode, Kind, Leaf, Link, Note, Sharing, Stat, varint};

// The bits of a tag.
const KIND: u8 = 0b11;
const EXECUTABLE: u8 = 1 << 2;
/// A byte of extras follows the name.
const HAS_EXTRAS: u8 = 1 << 3;
/// Two bits that tell how the disk usage is stored.
const DISK: u8 = 0b11 << 4;
const DISK_IS_WHOLE_PAGES: u8 = 0;
const DISK_IS_ZERO: u8 = 1 << 4;
const DISK_IN_SECTORS: u8 = 2 << 4;
const DISK_IN_BYTES: u8 = 3 << 4;
/// Two bits that tell how an entry counts. Unlike the rest of the tag, they change later.
const STATE: u8 = 0b11 << 6;
const COUNTED: u8 = 0;
const SPARE_LINK: u8 = 1 << 6;
const HIDDEN: u8 = 2 << 6;
const GONE: u8 = 3 << 6;

/// The lowest bit of the name's length says that the time is that of the head.
const SAME_TIME: u64 = 1;

// The bits of the extras, which few entries need.
const LINKED: u8 = 1 << 0;
const NOTED: u8 = 1 << 1;
const NO_TIME: u8 = 1 << 2;
const OTHER_OWNER: u8 = 1 << 3;
const UNLISTED: u8 = 1 << 4;
const SHARES: u8 = 1 << 5;

const SECTOR: u64 = 512;
const PAGE: u64 = 4096;
const ID_BYTES: usize = size_of::<u32>();
const CARRIED_BYTES: usize = size_of::<u64>();

/// All that says which figures an entry has.
#[derive(Clone, Copy)]
struct Encoding {
    tag: u8,
    extras: u8,
    has_same_time: bool,
}

impl Encoding {
    /// The shortest encoding of these figures in a directory with this head.
    fn of(stat: &Stat, head: &Head) -> Encoding {
        let tag = if Some(stat.disk) == stat.length.checked_next_multiple_of(PAGE) {
            DISK_IS_WHOLE_PAGES
        } else if stat.disk == 0 {
            DISK_IS_ZERO
        } else if stat.disk.is_multiple_of(SECTOR) {
            DISK_IN_SECTORS
        } else {
            DISK_IN_BYTES
        };
        let has_same_time = stat.mtime == head.stat.mtime;
        let lacks_time = stat.mtime.is_none() && !has_same_time;
        let extras = bit(NO_TIME, lacks_time) | bit(OTHER_OWNER, stat.owner != head.stat.owner);
        Encoding {
            tag,
            extras,
            has_same_time,
        }
    }
}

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
        self.bytes.push(Kind::Dir as u8);
        let has_same_time = false;
        self.name(name, has_same_time);
        // The id is filled in when the tree takes the listing in.
        self.bytes.extend([0; ID_BYTES]);
    }

    pub fn leaf(&mut self, name: &[u8], leaf: Leaf) {
        self.leaf_with(name, leaf, 0);
    }

    /// The file's space on disk must be without the blocks that it shares.
    pub fn sharing_leaf(&mut self, name: &[u8], leaf: Leaf, sharing: &Sharing) {
        if sharing.extents.is_empty() {
            return self.leaf(name, leaf);
        }
        self.leaf_with(name, leaf, SHARES);
        let packed = sharing.pack();
        self.number(packed.len() as u64);
        self.bytes.extend(packed);
        // The carried bytes are filled in when the tree takes the listing in.
        self.bytes.extend([0; CARRIED_BYTES]);
    }

    /// Writes a file's record up to its sharing. `extras` are set besides those that `leaf` needs.
    fn leaf_with(&mut self, name: &[u8], leaf: Leaf, extras: u8) {
        let mut encoding = Encoding::of(&leaf.stat, &self.head);
        encoding.extras |=
            extras | bit(LINKED, leaf.link.is_some()) | bit(NOTED, leaf.note.is_some());
        encoding.tag |= leaf.kind as u8
            | bit(EXECUTABLE, leaf.is_executable)
            | bit(HAS_EXTRAS, encoding.extras != 0);
        self.bytes.push(encoding.tag);
        self.name(name, encoding.has_same_time);
        if encoding.extras != 0 {
            self.bytes.push(encoding.extras);
        }
        self.stat(&leaf.stat, encoding);
        if let Some(link) = leaf.link {
            // The device is usually that of the head, so this gives 0, which takes one byte.
            self.number(link.inode.dev ^ self.head.inode.dev);
            self.number(link.inode.ino);
            self.number(link.count);
        }
        if let Some(note) = leaf.note {
            self.number(note.code());
        }
    }

    /// Packs nothing but a head, as if it were an entry of a directory of which nothing is known.
    pub(super) fn only_head(&mut self, head: &Head) {
        self.start(Head::default());
        let mut encoding = Encoding::of(&head.stat, &self.head);
        encoding.extras |=
            bit(NO_TIME, head.stat.mtime.is_none()) | bit(UNLISTED, head.unlisted_items > 0);
        self.bytes.extend([encoding.tag, encoding.extras]);
        self.number(head.inode.dev);
        self.number(head.inode.ino);
        self.stat(&head.stat, encoding);
        self.number(head.birth.into());
        if head.unlisted_items > 0 {
            self.number(head.unlisted_items.into());
        }
    }

    /// Writes those figures that neither the encoding nor the head tells.
    fn stat(&mut self, stat: &Stat, encoding: Encoding) {
        self.number(stat.length);
        match encoding.tag & DISK {
            DISK_IN_SECTORS => self.number(stat.disk / SECTOR),
            DISK_IN_BYTES => self.number(stat.disk),
            _ => {}
        }
        if let Some(mtime) = stat.mtime.filter(|_| !encoding.has_same_time) {
            let after_head = mtime.wrapping_sub(self.head.stat.mtime.unwrap_or(0));
            self.number(varint::from_signed(after_head));
        }
        if encoding.extras & OTHER_OWNER != 0 {
            // 0 stands for no owner, so each id is stored as one more.
            self.number(stat.owner.map_or(0, |owner| u64::from(owner) + 1));
        }
    }

    fn name(&mut self, name: &[u8], has_same_time: bool) {
        self.number((name.len() as u64) << 1 | u64::from(has_same_time));
        self.bytes.extend_from_slice(name);
    }

    fn number(&mut self, number: u64) {
        varint::push(&mut self.bytes, number);
    }
}

fn bit(bit: u8, is_set: bool) -> u8 {
    if is_set { bit } else { 0 }
}

/// It is empty until its directory has been listed.
#[derive(Clone, Copy)]
pub struct Block<'a>(pub &'a [u8]);

pub struct BlockMut<'a>(pub &'a mut [u8]);

pub(super) struct Record<'a> {
    pub at: u32,
    pub name: &'a [u8],
    pub body: Body,
    pub is_gone: bool,
    /// A packed [`Sharing`], or nothing.
    pub sharing: &'a [u8],
    /// How many of the shared bytes count towards this file's space on disk.
    pub carried: u64,
    /// Where the next record starts.
    pub end: u32,
}

pub(super) enum Body {
    Dir(DirId),
    Leaf(Leaf, FileState),
}

/// How a file takes part in the totals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FileState {
    Counted,
    /// Another link to the same file carries the size.
    SpareLink,
    /// It does not match the tree's filter.
    Hidden,
}

impl<'a> Block<'a> {
    pub(super) fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn end(self) -> u32 {
        self.0.len() as u32
    }

    /// The head, and where the first record starts.
    pub(super) fn head(self) -> (Head, u32) {
        if self.is_empty() {
            return (Head::default(), 0);
        }
        let mut reader = self.reader_at(0);
        let encoding = Encoding {
            tag: reader.byte(),
            extras: reader.byte(),
            has_same_time: false,
        };
        let inode = Inode {
            dev: reader.number(),
            ino: reader.number(),
        };
        let mut head = Head {
            inode,
            stat: reader.stat(encoding, &Head::default()),
            birth: reader.number() as u32,
            unlisted_items: 0,
        };
        if encoding.extras & UNLISTED != 0 {
            head.unlisted_items = reader.number() as u32;
        }
        (head, reader.at as u32)
    }

    #[inline]
    pub(super) fn name(self, at: u32) -> &'a [u8] {
        let after_tag = at + 1;
        self.reader_at(after_tag).name().0
    }

    /// Decodes the record that starts at `at`.
    #[inline]
    pub(super) fn record(self, head: &Head, at: u32) -> Record<'a> {
        let mut reader = self.reader_at(at);
        let tag = reader.byte();
        let (name, has_same_time) = reader.name();
        let state = match tag & STATE {
            SPARE_LINK => FileState::SpareLink,
            HIDDEN => FileState::Hidden,
            _ => FileState::Counted,
        };
        let (mut sharing, mut carried) = (&[][..], 0);
        let body = match Kind::ALL[usize::from(tag & KIND)] {
            Kind::Dir => Body::Dir(reader.id()),
            kind => {
                let extras = if tag & HAS_EXTRAS == 0 {
                    0
                } else {
                    reader.byte()
                };
                let encoding = Encoding {
                    tag,
                    extras,
                    has_same_time,
                };
                let mut leaf = reader.leaf(kind, encoding, head);
                if extras & SHARES != 0 {
                    (sharing, carried) = reader.sharing();
                    // The packed space on disk is without the shared blocks.
                    leaf.stat.disk = leaf.stat.disk.saturating_add(carried);
                }
                Body::Leaf(leaf, state)
            }
        };
        Record {
            at,
            name,
            body,
            is_gone: tag & STATE == GONE,
            sharing,
            carried,
            end: reader.at as u32,
        }
    }

    pub(super) fn records(self) -> impl Iterator<Item = Record<'a>> {
        let (head, at) = self.head();
        self.records_from(head, at)
    }

    /// The records from `at` on that are not gone. They must have been packed for this head.
    pub(super) fn records_from(self, head: Head, mut at: u32) -> impl Iterator<Item = Record<'a>> {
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

    fn reader_at(self, at: u32) -> Decoder<'a> {
        Decoder {
            bytes: self.0,
            at: at as usize,
        }
    }
}

impl BlockMut<'_> {
    /// Sets the id in the directory record that ends at `end`.
    pub(super) fn set_id(&mut self, end: u32, id: DirId) {
        let end = end as usize;
        self.0[end - ID_BYTES..end].copy_from_slice(&id.0.to_le_bytes());
    }

    /// For the record of a file that shares blocks, which ends at `end`.
    pub(super) fn set_carried(&mut self, end: u32, bytes: u64) {
        let end = end as usize;
        self.0[end - CARRIED_BYTES..end].copy_from_slice(&bytes.to_le_bytes());
    }

    pub(super) fn set_state(&mut self, at: u32, state: FileState) {
        let bits = match state {
            FileState::Counted => COUNTED,
            FileState::SpareLink => SPARE_LINK,
            FileState::Hidden => HIDDEN,
        };
        self.0[at as usize] = self.0[at as usize] & !STATE | bits;
    }

    pub(super) fn set_gone(&mut self, at: u32) {
        self.0[at as usize] |= GONE;
    }
}

struct Decoder<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Decoder<'a> {
    #[inline]
    fn leaf(&mut self, kind: Kind, encoding: Encoding, head: &Head) -> Leaf {
        Leaf {
            kind,
            is_executable: encoding.tag & EXECUTABLE != 0,
            stat: self.stat(encoding, head),
            link: (encoding.extras & LINKED != 0).then(|| self.link(head)),
            note: (encoding.extras & NOTED != 0).then(|| Note::from_code(self.number())),
        }
    }

    #[inline]
    fn stat(&mut self, encoding: Encoding, head: &Head) -> Stat {
        let length = self.number();
        let disk = match encoding.tag & DISK {
            DISK_IS_WHOLE_PAGES => length.next_multiple_of(PAGE),
            DISK_IS_ZERO => 0,
            DISK_IN_SECTORS => self.number() * SECTOR,
            _ => self.number(),
        };
        let mut stat = Stat {
            disk,
            length,
            ..head.stat
        };
        if encoding.extras & NO_TIME != 0 {
            stat.mtime = None;
        } else if !encoding.has_same_time {
            let after_head = varint::to_signed(self.number());
            stat.mtime = Some(after_head.wrapping_add(head.stat.mtime.unwrap_or(0)));
        }
        if encoding.extras & OTHER_OWNER != 0 {
            // 0 stands for no owner, so each id is stored as one more.
            stat.owner = self.number().checked_sub(1).map(|owner| owner as u32);
        }
        stat
    }

    /// The device is stored as its XOR with the head's device.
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

    /// The packed [`Sharing`], and how many of its bytes the file carries.
    fn sharing(&mut self) -> (&'a [u8], u64) {
        let length = self.number();
        let packed = self.take(length as usize);
        let mut carried = [0; CARRIED_BYTES];
        carried.copy_from_slice(self.take(CARRIED_BYTES));
        (packed, u64::from_le_bytes(carried))
    }

    /// Also tells whether the entry has the time of the head.
    #[inline]
    fn name(&mut self) -> (&'a [u8], bool) {
        let number = self.number();
        (self.take((number >> 1) as usize), number & SAME_TIME != 0)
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
