//! A list of entries from anywhere in the tree.

use std::sync::Arc;

use super::{Cursor, QueryLine, SetRow, SetRows};
use crate::{
    query::Finding,
    suggest::{Doubt, Rebuildable, Verdict},
    tree::{Anchor, DirId, Measure, Node, Tree},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Find,
    Largest,
    Rebuildable,
    Duplicates,
    Marks,
    Errors,
}

impl Topic {
    /// The others are about the whole tree.
    pub fn is_below_current_dir(self) -> bool {
        matches!(
            self,
            Topic::Largest | Topic::Rebuildable | Topic::Duplicates
        )
    }

    /// The others are about what is on the disk now, and mean nothing in a tree of changes.
    pub fn works_on_changes(self) -> bool {
        matches!(self, Topic::Find | Topic::Largest)
    }

    /// What the list is measured in. Every file is one item, so lists of files go by space on disk
    /// instead.
    pub fn measure(self, chosen: Measure) -> Measure {
        if matches!(self, Topic::Largest | Topic::Duplicates) {
            chosen.in_bytes()
        } else {
            chosen
        }
    }
}

#[derive(Default)]
pub struct Answer {
    pub nodes: Vec<Node>,
    /// Their size together.
    pub total: u64,
    /// The size of each, if it is not the one that the tree shows.
    pub sizes: Vec<u64>,
    pub rebuildable: Vec<Rebuildable>,
    pub duplicates: SetRows,
    pub finding: Option<Arc<Finding>>,
    /// Why the query has no answer.
    pub problem: Option<String>,
}

impl Answer {
    /// The small sets of duplicates have a last row, with no entry.
    pub fn rows(&self) -> usize {
        self.nodes.len() + usize::from(self.duplicates.folded_sets > 0)
    }

    /// `None` in a list that suggests nothing.
    pub fn verdict(&self, row: usize) -> Option<&Verdict> {
        let of_copy = || Some(&self.duplicates.rows.get(row)?.verdict);
        self.rebuildable
            .get(row)
            .map(|row| &row.verdict)
            .or_else(of_copy)
    }

    /// How many rows call for a look first. The best copy of a set is not meant to go at all.
    pub fn doubtful_rows(&self) -> usize {
        let doubts = (0..self.nodes.len()).filter_map(|row| self.verdict(row)?.doubt());
        doubts.filter(|&doubt| *doubt != Doubt::Stays).count()
    }
}

pub struct List {
    pub topic: Topic,
    pub query: QueryLine,
    pub answer: Answer,
    /// The answer is to an earlier query, or there is none yet.
    pub is_waiting: bool,
    /// Enter was pressed while it was waiting.
    pub opens_first: bool,
    /// The small sets of duplicates have rows of their own.
    pub is_unfolded: bool,
    pub cursor: Cursor,
    /// The cursor's entry. Until the user moves there is none, and the cursor stays on the first
    /// row.
    anchor: Option<Anchor>,
}

impl List {
    pub fn new(topic: Topic) -> List {
        List {
            topic,
            query: QueryLine::default(),
            answer: Answer::default(),
            is_waiting: true,
            opens_first: false,
            is_unfolded: false,
            cursor: Cursor::default(),
            anchor: None,
        }
    }

    pub fn current(&self) -> Option<Node> {
        self.answer.nodes.get(self.cursor.row).copied()
    }

    pub fn current_rebuildable(&self) -> Option<&Rebuildable> {
        self.answer.rebuildable.get(self.cursor.row)
    }

    pub fn current_doubt(&self) -> Option<&Doubt> {
        self.answer.verdict(self.cursor.row)?.doubt()
    }

    pub fn is_on_folded_row(&self) -> bool {
        (self.answer.nodes.len()..self.answer.rows()).contains(&self.cursor.row)
    }

    pub fn current_set_row(&self) -> Option<&SetRow> {
        self.answer.duplicates.rows.get(self.cursor.row)
    }

    pub fn move_to(&mut self, row: usize) {
        self.cursor.place(row, self.answer.rows());
        self.anchor = self.current().map(Anchor::At);
    }

    pub fn edit_query(&mut self, edit: impl FnOnce(&mut QueryLine)) {
        let before = self.query.text().to_owned();
        edit(&mut self.query);
        if self.query.text() != before {
            // The last answer stays on the screen meanwhile, so that the list does not flicker.
            *self = List {
                query: std::mem::take(&mut self.query),
                answer: std::mem::take(&mut self.answer),
                ..List::new(self.topic)
            };
        }
    }

    /// The cursor stays on its entry, or else on its row.
    pub fn set_answer(&mut self, tree: &Tree, answer: Answer) {
        self.answer = answer;
        self.is_waiting = false;
        if let Some(anchor) = &mut self.anchor {
            anchor.attach(tree);
        }
        let kept = self.anchor.as_ref().and_then(Anchor::node);
        let row = kept.and_then(|kept| self.answer.nodes.iter().position(|&node| node == kept));
        self.cursor
            .place(row.unwrap_or(self.cursor.row), self.answer.rows());
    }

    /// To be called before the entries below a directory go away.
    pub fn release(&mut self, tree: &Tree, dir: DirId) {
        if let Some(anchor) = &mut self.anchor {
            anchor.release(tree, dir);
        }
        self.forget_answer(tree);
    }

    /// For a tree that has lost entries, which the answer may refer to.
    pub fn forget_answer(&mut self, tree: &Tree) {
        self.anchor
            .take_if(|anchor| anchor.node().is_some_and(|node| !tree.exists(node)));
        self.answer = Answer::default();
        self.is_waiting = true;
    }
}
