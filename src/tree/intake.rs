//! How listings enter the tree.

use std::ops::Range;

use super::{Block, Body, Dir, DirId, Head, Node, Note, Packer, Totals, Tree};

/// How a source names a directory: 0 is where it starts, and subdirectories are numbered on in the order in which
/// its listings hold them.
pub type Ticket = u32;

/// A directory's entries, or some of them. It must come after the listing that holds that directory.
#[derive(Clone)]
pub struct Listing {
    ticket: Ticket,
    head: Head,
    records: Range<usize>,
    pub note: Option<Note>,
    /// How many further listings of the same directory this one announces.
    pub sequels: u8,
}

/// Listings that share one buffer. With one each, two threads would wait for each other in the allocator.
#[derive(Clone, Default)]
pub struct Batch {
    pub listings: Vec<Listing>,
    bytes: Vec<u8>,
}

impl Batch {
    /// Adds a listing of what has been packed. The packer goes on empty, with the same head.
    pub fn push(&mut self, ticket: Ticket, packer: &mut Packer, note: Option<Note>, sequels: u8) {
        let records = self.bytes.len()..self.bytes.len() + packer.bytes.len();
        self.bytes.append(&mut packer.bytes);
        self.listings.push(Listing {
            ticket,
            head: packer.head,
            records,
            note,
            sequels,
        });
    }
}

/// What a source has found since it last reported.
pub struct Progress {
    pub batch: Batch,
    /// A directory that has not answered for a while.
    pub waiting_for: Option<Ticket>,
    /// Nothing follows.
    pub done: bool,
}

/// Puts the listings of one source into a tree.
pub struct Intake {
    by_ticket: Vec<DirId>,
}

impl Default for Intake {
    fn default() -> Intake {
        Intake {
            by_ticket: vec![DirId::TOP],
        }
    }
}

impl Intake {
    /// For a scan of a directory that has been renewed, which lists no PATHs.
    pub fn of_renewed(dir: DirId) -> Intake {
        Intake {
            by_ticket: vec![DirId::TOP, dir],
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

    fn add_listing(
        &mut self,
        tree: &mut Tree,
        &Listing {
            ticket,
            head,
            note,
            sequels,
            ..
        }: &Listing,
        records: &[u8],
    ) {
        let id = self.dir(ticket);
        let dir = tree.dir_mut(id);
        // A PATH stays in the tree, and says what became of it.
        let is_path = dir.node.parent == DirId::TOP;
        let note = note.map(|note| {
            if note == Note::Vanished && is_path {
                Note::NOT_FOUND
            } else {
                note
            }
        });
        if dir.dead {
            // Its subdirectories still use up tickets.
            let mut block = Block::default();
            block.append(&head, records);
            let subdirs = block
                .records()
                .filter(|record| matches!(record.body, Body::Dir(_)));
            return self.by_ticket.extend(subdirs.map(|_| id));
        }
        let first = dir.block.is_empty();
        let start = dir.block.append(&head, records);
        let note = note.or(start.is_none().then_some(Note::Unreadable(0)));
        dir.note = dir.note.or(note);
        dir.pending += u32::from(sequels);

        let mut added = if first {
            tree.bare_totals(id)
        } else {
            Totals::default()
        };
        let mut failed = note.is_some_and(Note::is_error);
        let mut linked = Vec::new();
        let end = tree.dir(id).block.end();
        let mut at = start.unwrap_or(end);
        while at < end {
            let node = Node { parent: id, at };
            let record = tree.dir(id).block.record(&head, at);
            at = record.end;
            match record.body {
                Body::Dir(_) => self.by_ticket.push(tree.new_dir(node, at)),
                Body::Leaf { leaf, counted } => {
                    added.add(&Totals::of_leaf(leaf.stat, leaf.note, counted));
                    failed |= leaf.note.is_some_and(Note::is_error);
                    linked.extend(leaf.link.map(|link| (node, link)));
                }
            }
        }
        tree.update_upwards(id, |tree, id| {
            let dir = tree.dir_mut(id);
            dir.totals.add(&added);
            dir.incomplete |= failed;
        });
        for (node, link) in linked {
            tree.count_once(node, link);
        }
        if note == Some(Note::Vanished) {
            let node = tree.dir(id).node;
            tree.dir_mut(node.parent).block.set_gone(node.at);
        }
        tree.finish_listing(id);
    }
}

impl Tree {
    pub fn of_empty_dir(name: &[u8], note: Option<Note>) -> Tree {
        let (mut tree, mut batch, mut packer) =
            (Tree::new(false), Batch::default(), Packer::default());
        packer.dir(name);
        batch.push(0, &mut packer, None, 0);
        batch.push(1, &mut packer, note, 0);
        Intake::default().add(&mut tree, &batch);
        tree
    }

    /// Makes the directory for the record from `node` to `end`.
    pub(super) fn new_dir(&mut self, node: Node, end: u32) -> DirId {
        let id = self.free.pop().unwrap_or(DirId(self.dirs.len() as u32));
        match self.dirs.get_mut(id.0 as usize) {
            Some(slot) => *slot = Dir::unlisted(node),
            None => self.dirs.push(Dir::unlisted(node)),
        }
        let parent = self.dir_mut(node.parent);
        parent.block.set_id(end, id);
        parent.pending += 1;
        id
    }

    pub(super) fn finish_listing(&mut self, dir: DirId) {
        let mut next = Some(dir);
        while let Some(dir) = next {
            self.dir_mut(dir).pending -= 1;
            next = self.parent(dir).filter(|_| self.dir(dir).pending == 0);
        }
    }
}
