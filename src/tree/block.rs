//! The packed form of a directory: a head, then one record for each entry.
//!
//! ```text
//! head    dev ino disk length mtime birth
//! record  tag name-length name  (directory) id
//!                               (other)     disk length mtime [dev ino links] [note]
//! ```
//!
//! Numbers are variable-length, and a record's `mtime` and `dev` are relative to the head's, so a file costs about six
//! bytes besides its name. Records never move, so an offset identifies an entry for good.

use super::{DirId, Inode, Kind, Link, Note, Stat};

const KIND: u8 = 0b11;
const LINKED: u8 = 1 << 2;
const NOTED: u8 = 1 << 3;
/// The disk usage is no multiple of `SECTOR`, and is stored in bytes.
const ODD: u8 = 1 << 4;
/// Another link to the same file carries the size.
const UNCOUNTED: u8 = 1 << 5;
const GONE: u8 = 1 << 6;

const SECTOR: u64 = 512;
const ID_BYTES: usize = size_of::<u32>();

/// What is known of a directory itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Head {
    pub inode: Inode,
    pub stat: Stat,
    /// Tells it from a later directory with the same inode. 0 if unknown.
    pub birth: u32,
}

impl Head {
    /// Inode numbers are reused at once, so the time of birth must agree too.
    pub fn is_still(&self, now: &Head) -> bool {
        self.inode == now.inode && (self.birth == 0 || self.birth == now.birth)
    }
}

/// An entry other than a directory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Leaf {
    pub kind: Kind,
    pub stat: Stat,
    pub link: Option<Link>,
    pub note: Option<Note>,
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

    /// Adds a subdirectory. All else about it comes with its own listing.
    pub fn dir(&mut self, name: &[u8]) {
        self.name(Kind::Dir as u8, name);
        self.bytes.extend([0; ID_BYTES]);
    }

    pub fn leaf(
        &mut self,
        name: &[u8],
        Leaf {
            kind,
            stat,
            link,
            note,
        }: Leaf,
    ) {
        let odd = stat.disk % SECTOR != 0;
        let flag = |set, flag| if set { flag } else { 0 };
        self.name(
            kind as u8
                | flag(link.is_some(), LINKED)
                | flag(note.is_some(), NOTED)
                | flag(odd, ODD),
            name,
        );
        self.number(if odd { stat.disk } else { stat.disk / SECTOR });
        self.number(stat.length);
        self.number(zigzag(stat.mtime.wrapping_sub(self.head.stat.mtime)));
        if let Some(Link { inode, count }) = link {
            self.number(inode.dev ^ self.head.inode.dev);
            self.number(inode.ino);
            self.number(count);
        }
        if let Some(note) = note {
            self.number(note.code());
        }
    }

    fn name(&mut self, tag: u8, name: &[u8]) {
        self.bytes.push(tag);
        self.number(name.len() as u64);
        self.bytes.extend_from_slice(name);
    }

    fn number(&mut self, number: u64) {
        push_number(&mut self.bytes, number);
    }
}

fn push_number(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

/// Empty until its directory has been listed.
#[derive(Debug, Default)]
pub struct Block(Box<[u8]>);

pub(super) struct Record<'a> {
    pub at: u32,
    pub name: &'a [u8],
    pub body: Body,
    pub gone: bool,
    /// Where the next record starts.
    pub end: u32,
}

pub(super) enum Body {
    Dir(DirId),
    Leaf { leaf: Leaf, counted: bool },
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
        let mut reader = Reader {
            bytes: &self.0,
            at: 0,
        };
        let inode = Inode {
            dev: reader.number(),
            ino: reader.number(),
        };
        let stat = Stat {
            disk: reader.number(),
            length: reader.number(),
            mtime: unzigzag(reader.number()),
        };
        (
            Head {
                inode,
                stat,
                birth: reader.number() as u32,
            },
            reader.at as u32,
        )
    }

    pub(super) fn name(&self, at: u32) -> &[u8] {
        Reader {
            bytes: &self.0,
            at: at as usize + 1,
        }
        .name()
    }

    #[inline]
    pub(super) fn record(&self, head: &Head, at: u32) -> Record<'_> {
        let tag = self.0[at as usize];
        let mut reader = Reader {
            bytes: &self.0,
            at: at as usize + 1,
        };
        let name = reader.name();
        let body =
            match [Kind::File, Kind::Dir, Kind::Symlink, Kind::Special][usize::from(tag & KIND)] {
                Kind::Dir => Body::Dir(reader.id()),
                kind => Body::Leaf {
                    leaf: reader.leaf(kind, tag, head),
                    counted: tag & UNCOUNTED == 0,
                },
            };
        Record {
            at,
            name,
            body,
            gone: tag & GONE != 0,
            end: reader.at as u32,
        }
    }

    pub(super) fn records(&self) -> impl Iterator<Item = Record<'_>> {
        let (head, mut at) = self.head();
        let next = move || {
            (at < self.end())
                .then(|| self.record(&head, at))
                .inspect(|record| at = record.end)
        };
        std::iter::from_fn(next).filter(|record| !record.gone)
    }

    /// Adds records that were packed for this head, and tells where they start. `None` if offsets would overflow.
    pub(super) fn append(&mut self, head: &Head, records: &[u8]) -> Option<u32> {
        let mut bytes = std::mem::take(&mut self.0).into_vec();
        if bytes.is_empty() {
            let Head { inode, stat, birth } = *head;
            let numbers = [
                inode.dev,
                inode.ino,
                stat.disk,
                stat.length,
                zigzag(stat.mtime),
                birth.into(),
            ];
            let length = |number: &u64| (number | 1).ilog2() as usize / 7 + 1;
            bytes.reserve_exact(numbers.iter().map(length).sum::<usize>() + records.len());
            numbers
                .into_iter()
                .for_each(|number| push_number(&mut bytes, number));
        }
        let (start, fits) = (
            bytes.len() as u32,
            u32::try_from(bytes.len() + records.len()).is_ok(),
        );
        if fits {
            bytes.reserve_exact(records.len());
            bytes.extend_from_slice(records);
        }
        self.0 = bytes.into();
        fits.then_some(start)
    }

    /// Sets the id in the directory record that ends at `end`.
    pub(super) fn set_id(&mut self, end: u32, id: DirId) {
        self.0[end as usize - ID_BYTES..end as usize].copy_from_slice(&id.0.to_le_bytes());
    }

    pub(super) fn set_counted(&mut self, at: u32, counted: bool) {
        self.0[at as usize] =
            self.0[at as usize] & !UNCOUNTED | if counted { 0 } else { UNCOUNTED };
    }

    pub(super) fn set_gone(&mut self, at: u32) {
        self.0[at as usize] |= GONE;
    }
}

struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Reader<'a> {
    #[inline]
    fn leaf(&mut self, kind: Kind, tag: u8, head: &Head) -> Leaf {
        let disk = self.number() * if tag & ODD == 0 { SECTOR } else { 1 };
        let stat = Stat {
            disk,
            length: self.number(),
            mtime: unzigzag(self.number()).wrapping_add(head.stat.mtime),
        };
        let link = (tag & LINKED != 0).then(|| Link {
            inode: Inode {
                dev: self.number() ^ head.inode.dev,
                ino: self.number(),
            },
            count: self.number(),
        });
        Leaf {
            kind,
            stat,
            link,
            note: (tag & NOTED != 0).then(|| Note::from_code(self.number())),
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

    fn take(&mut self, length: usize) -> &'a [u8] {
        self.at += length;
        &self.bytes[self.at - length..self.at]
    }

    #[inline]
    fn number(&mut self) -> u64 {
        let (mut number, mut shift) = (0, 0);
        loop {
            let byte = self.bytes[self.at];
            self.at += 1;
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return number;
            }
            shift += 7;
        }
    }
}

/// Keeps small negative numbers small.
fn zigzag(number: i64) -> u64 {
    ((number << 1) ^ (number >> 63)) as u64
}

fn unzigzag(number: u64) -> i64 {
    (number >> 1) as i64 ^ -((number & 1) as i64)
}
