//! Entries that come depth first become listings.
//!
//! A directory's listing is cut wherever a subdirectory starts, so nothing is held back.

use std::mem;

use super::{
    item::Fields,
    limits::{DEEPEST, LONGEST_NAME, too_deep, too_long},
};
use crate::{
    text::escape,
    tree::{Batch, Head, Note, Packer, Progress, Ticket},
};

/// Entries in one message.
const BATCH: usize = 4096;
/// The tree finds an entry by an offset of 32 bits in its directory. This leaves room for the head.
const LARGEST_DIR: usize = u32::MAX as usize - 1024;

// How many more parts of a directory's listing a part announces.
const ONE_MORE_PART: u8 = 1;
const NO_MORE_PARTS: u8 = 0;

pub struct Assembler<'a> {
    send: &'a mut dyn FnMut(Progress) -> bool,
    has_receiver: bool,
    packer: Packer,
    batch: Batch,
    unsent: usize,
    /// The directory that is being filled, and those above it. The outermost is the top, which
    /// holds the root.
    current: CurrentDir,
    above: Vec<CurrentDir>,
    last_ticket: Ticket,
    pub(super) largest_dir: usize,
    pub is_physical: bool,
}

#[derive(Default)]
struct CurrentDir {
    ticket: Ticket,
    head: Head,
    note: Option<Note>,
    /// The length of the parts of its listing so far.
    bytes: usize,
}

/// An error says why the snapshot is refused.
impl<'a> Assembler<'a> {
    pub fn new(send: &'a mut dyn FnMut(Progress) -> bool) -> Assembler<'a> {
        Assembler {
            send,
            has_receiver: true,
            packer: Packer::default(),
            batch: Batch::default(),
            // The root's name goes out at once.
            unsent: BATCH,
            current: CurrentDir::default(),
            above: Vec::new(),
            last_ticket: 0,
            largest_dir: LARGEST_DIR,
            is_physical: false,
        }
    }

    /// Whether the root has been entered and not left, and anyone still listens.
    pub fn wants_more(&self) -> bool {
        self.has_receiver && !self.above.is_empty()
    }

    pub fn has_receiver(&self) -> bool {
        self.has_receiver
    }

    /// Adds a subdirectory to the current directory, and makes it the current one.
    pub fn enter(&mut self, name: &[u8], item: &Fields) -> Result<(), String> {
        if self.above.len() >= DEEPEST {
            return Err(too_deep());
        }
        self.check_name(name)?;
        self.packer.dir(name);
        self.end_part(ONE_MORE_PART)?;
        self.last_ticket += 1;
        let entered = CurrentDir {
            ticket: self.last_ticket,
            head: item.as_head(&self.current.head),
            note: item.note,
            bytes: 0,
        };
        self.packer.start(entered.head);
        self.above.push(mem::replace(&mut self.current, entered));
        self.count_entry()
    }

    #[inline]
    pub fn add_file(&mut self, name: &[u8], item: &Fields) -> Result<(), String> {
        self.check_name(name)?;
        self.packer.leaf(name, item.as_leaf(&self.current.head));
        self.count_entry()
    }

    pub fn leave(&mut self) -> Result<(), String> {
        self.end_part(NO_MORE_PARTS)?;
        self.current = self.above.pop().unwrap_or_default();
        self.packer.start(self.current.head);
        Ok(())
    }

    /// Only this finishes the tree, so that a file that is cut short never passes for whole.
    pub fn finish(mut self) {
        self.batch
            .push(self.current.ticket, &mut self.packer, None, NO_MORE_PARTS);
        self.flush(true);
    }

    /// A name must not lead elsewhere, since reports print paths and a script may act on them.
    #[inline]
    fn check_name(&self, name: &[u8]) -> Result<(), String> {
        // The root is named by a whole path.
        let is_root = self.above.is_empty();
        let leads_elsewhere = name.contains(&b'/') || name == b"." || name == b"..";
        if name.len() > LONGEST_NAME {
            Err(too_long())
        } else if name.is_empty() || (leads_elsewhere && !is_root) {
            Err(format!("\"{}\" is no valid name", escape(name)))
        } else {
            Ok(())
        }
    }

    #[inline]
    fn count_entry(&mut self) -> Result<(), String> {
        self.unsent += 1;
        if self.unsent >= BATCH {
            self.end_part(ONE_MORE_PART)?;
            self.flush(false);
        }
        Ok(())
    }

    /// Moves the entries packed so far into the batch, as one part of the current listing.
    fn end_part(&mut self, parts_to_come: u8) -> Result<(), String> {
        let dir = &mut self.current;
        dir.bytes += self.packer.len();
        if dir.bytes > self.largest_dir {
            return Err(
                "the entries of one directory take more than the limit of 4 GiB".to_owned(),
            );
        }
        self.batch
            .push(dir.ticket, &mut self.packer, dir.note, parts_to_come);
        Ok(())
    }

    fn flush(&mut self, done: bool) {
        let batch = mem::take(&mut self.batch);
        self.has_receiver = (self.send)(Progress {
            batch,
            done,
            is_physical: self.is_physical,
            ..Progress::default()
        });
        self.unsent = 0;
    }
}
