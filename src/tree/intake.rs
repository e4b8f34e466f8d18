//! How listings enter the tree.

use std::ops::Range;

use super::{
    Block, Body, Dir, DirId, FileState, Head, Link, Node, Note, Packer, Sharing, Totals, Tree,
    filter::state_under,
};

/// How a source names a directory: 0 is where it starts, and subdirectories are numbered on in the
/// order in which its listings hold them.
pub type Ticket = u32;

/// A directory's entries, or some of them. It must come after the listing that holds that
/// directory.
#[derive(Clone)]
pub struct Listing {
    ticket: Ticket,
    head: Head,
    records: Range<usize>,
    pub note: Option<Note>,
    /// How many further listings of the same directory this one announces.
    pub parts_to_come: u8,
}

/// Listings that share one buffer. With one each, two threads would wait for each other in the
/// allocator.
#[derive(Clone, Default)]
pub struct Batch {
    pub listings: Vec<Listing>,
    bytes: Vec<u8>,
}

impl Batch {
    /// Takes the listings out, and leaves room for as many again. Threads that add listings then
    /// allocate nothing that would stay with them.
    pub fn take(&mut self) -> Batch {
        let room = Batch {
            listings: Vec::with_capacity(2 * self.listings.len()),
            bytes: Vec::with_capacity(2 * self.bytes.len()),
        };
        std::mem::replace(self, room)
    }

    /// Adds a listing of what has been packed. The packer goes on empty, with the same head.
    pub fn push(
        &mut self,
        ticket: Ticket,
        packer: &mut Packer,
        note: Option<Note>,
        parts_to_come: u8,
    ) {
        let records = self.bytes.len()..self.bytes.len() + packer.bytes.len();
        self.bytes.append(&mut packer.bytes);
        self.listings.push(Listing {
            ticket,
            head: packer.head,
            records,
            note,
            parts_to_come,
        });
    }
}

/// What a source has found since its last message.
#[derive(Clone, Default)]
pub struct Progress {
    pub batch: Batch,
    /// A directory that has not answered for a while.
    pub waiting_for: Option<Ticket>,
    /// A line for the user on how it is read.
    pub remark: Option<String>,
    /// The sizes are those of `--physical`.
    pub is_physical: bool,
    /// Nothing follows.
    pub done: bool,
}

/// Puts the listings of one source into a tree.
pub struct Intake {
    by_ticket: Vec<DirId>,
    /// A buffer in which `append` packs a head. It is kept only to reuse its memory.
    packed_head: Packer,
}

impl Default for Intake {
    fn default() -> Intake {
        Intake {
            by_ticket: vec![DirId::TOP],
            packed_head: Packer::default(),
        }
    }
}

impl Intake {
    /// For a scan of a directory that has been renewed, which lists no PATHs.
    pub fn of_renewed(dir: DirId) -> Intake {
        Intake {
            by_ticket: vec![DirId::TOP, dir],
            packed_head: Packer::default(),
        }
    }

    pub fn dir(&self, ticket: Ticket) -> DirId {
        self.by_ticket[ticket as usize]
    }

    pub fn add(&mut self, tree: &mut Tree, batch: &Batch) {
        for listing in &batch.listings {
            self.add_listing(tree, listing, &batch.bytes[listing.records.clone()]);
        }
    }

    /// Stores one listing, and adds what it holds to its directory and those above.
    fn add_listing(&mut self, tree: &mut Tree, listing: &Listing, records: &[u8]) {
        let id = self.dir(listing.ticket);
        if tree.dir(id).is_dead {
            return self.skip_listing(id, listing, records);
        }
        let is_first_part = tree.block(id).is_empty();
        let start = self.append(tree, id, listing, records);
        let is_too_large = start.is_none();
        let dir = tree.dir_mut(id);
        let note = match listing.note {
            // A PATH that has vanished stays in the tree, as an error.
            Some(Note::Vanished) if dir.node.parent == DirId::TOP => Some(Note::NOT_FOUND),
            None if is_too_large => Some(Note::TOO_LARGE),
            note => note,
        };
        dir.note = dir.note.or(note);
        dir.pending += u32::from(listing.parts_to_come);

        let mut added = Added::default();
        if is_first_part {
            added.totals = tree.bare_totals(id);
        }
        added.has_errors = note.is_some_and(Note::is_error);
        match start {
            Some(start) => self.add_records(tree, id, start, &mut added),
            None => {
                let nowhere = tree.new_dead_dir();
                self.skip_listing(nowhere, listing, records);
            }
        }
        tree.update_upwards(id, |tree, id| {
            let dir = tree.dir_mut(id);
            dir.totals.add(&added.totals);
            dir.incomplete |= added.has_errors;
        });
        for (node, link) in added.links {
            tree.count_once(node, link);
        }
        if note == Some(Note::Vanished) {
            let node = tree.dir(id).node;
            tree.block_mut(node.parent).set_gone(node.at);
        }
        tree.finish_listing(id);
    }

    /// Adds the records to the directory's block, after the head if the block is new. Tells where
    /// the records start. `None` if they would make the block too long, and are dropped.
    fn append(
        &mut self,
        tree: &mut Tree,
        id: DirId,
        listing: &Listing,
        records: &[u8],
    ) -> Option<u32> {
        self.packed_head.start(Head::default());
        if tree.block(id).is_empty() {
            self.packed_head.only_head(&listing.head);
        }
        let start = tree.block(id).end() + self.packed_head.len() as u32;
        let fits = start as usize + records.len() < u32::MAX as usize;
        let pieces = [
            &self.packed_head.bytes[..],
            if fits { records } else { &[] },
        ];
        let span = tree
            .store
            .append(tree.dir(id).block, &pieces, listing.parts_to_come.into());
        tree.dir_mut(id).block = span;
        fits.then_some(start)
    }

    /// Takes in the records from `at` to the end of a directory's block.
    fn add_records(&mut self, tree: &mut Tree, id: DirId, mut at: u32, added: &mut Added) {
        let head = tree.head(id);
        let filter = tree.filter_in(id);
        tree.recorded.times |= head.stat.mtime.is_some();
        tree.recorded.owners |= head.stat.owner.is_some();
        while at < tree.block(id).end() {
            tree.recorded.entries += 1;
            let node = Node { parent: id, at };
            let record = tree.block(id).record(&head, at);
            let end = record.end;
            at = end;
            let Body::Leaf(mut leaf, _) = record.body else {
                self.by_ticket.push(tree.new_dir(node, end));
                continue;
            };
            let state = state_under(filter.as_ref(), record.name, &leaf);
            if let Some(sharing) = Sharing::unpack(record.sharing) {
                // Until `Tree::apportion`, the first file to arrive carries a shared block.
                let carried = tree.provisional.get_or_insert_default().claim(&sharing);
                tree.block_mut(id).set_carried(end, carried);
                tree.recorded.sharing = true;
                leaf.stat.disk = leaf.stat.disk.saturating_add(carried);
            }
            if state == FileState::Hidden {
                tree.block_mut(id).set_state(node.at, state);
            } else if let Some(link) = leaf.link {
                added.links.push((node, link));
            }
            added.totals.add(&Totals::of_leaf(&leaf, state));
            added.has_errors |= leaf.note.is_some_and(Note::is_error);
            tree.recorded.times |= leaf.stat.mtime.is_some();
            tree.recorded.owners |= leaf.stat.owner.is_some();
        }
    }

    /// The subdirectories in a listing that is dropped still use up tickets. They all lead to this
    /// dead directory.
    fn skip_listing(&mut self, dead: DirId, listing: &Listing, records: &[u8]) {
        for record in Block(records).records_from(listing.head, 0) {
            if matches!(record.body, Body::Dir(_)) {
                self.by_ticket.push(dead);
            }
        }
    }
}

/// What one listing adds to its directory.
#[derive(Default)]
struct Added {
    totals: Totals,
    has_errors: bool,
    links: Vec<(Node, Link)>,
}

impl Tree {
    /// A finished tree whose only PATH is a directory without entries.
    pub fn of_empty_dir(name: &[u8], note: Option<Note>) -> Tree {
        let mut tree = Tree::default().with_only_unlisted(name);
        let mut batch = Batch::default();
        let (ticket_of_path, parts_to_come) = (1, 0);
        batch.push(ticket_of_path, &mut Packer::default(), note, parts_to_come);
        Intake::of_renewed(tree.root()).add(&mut tree, &batch);
        tree
    }

    /// Makes the directory for the record at `node`, which ends at the offset `end`. The parent
    /// then waits for the new directory.
    pub(super) fn new_dir(&mut self, node: Node, end: u32) -> DirId {
        let id = self.free.pop().unwrap_or(DirId(self.dirs.len() as u32));
        match self.dirs.get_mut(id.0 as usize) {
            Some(slot) => *slot = Dir::unlisted(node),
            None => self.dirs.push(Dir::unlisted(node)),
        }
        self.block_mut(node.parent).set_id(end, id);
        self.dir_mut(node.parent).pending += 1;
        id
    }

    fn new_dead_dir(&mut self) -> DirId {
        let mut dir = Dir::unlisted(self.dir(DirId::TOP).node);
        dir.is_dead = true;
        self.dirs.push(dir);
        DirId(self.dirs.len() as u32 - 1)
    }

    /// `dir` waits for one thing less. If that finishes it, so does its parent, and so on upwards.
    pub(super) fn finish_listing(&mut self, dir: DirId) {
        let mut next = Some(dir);
        while let Some(dir) = next {
            self.dir_mut(dir).pending -= 1;
            next = self.parent(dir).filter(|_| self.dir(dir).pending == 0);
        }
    }
}
