//! What can be open in front of the map, and how lists scroll.

use super::keys::Action;
use crate::{
    query::Finding,
    remove::Plan,
    tree::{Measure, Node},
};

/// A box of text, in front of everything else.
pub enum Page {
    Help,
    Details,
    Remove(Plan),
    Failures(Vec<(Vec<u8>, String)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Find,
    Largest,
    Rebuildable,
    Errors,
}

/// A list of entries from anywhere in the tree, in the place of the directory's own.
pub struct Panel {
    pub topic: Topic,
    pub nodes: Vec<Node>,
    /// For each rebuildable directory.
    pub evidence: Vec<String>,
    pub cursor: Cursor,
    /// Until then the cursor stays on the first row, whatever the scan puts there.
    pub has_moved: bool,
    pub query: String,
    pub finding: Option<Finding>,
    /// Keys go to the query.
    pub is_typing: bool,
    /// The query has changed since the search.
    pub is_stale: bool,
}

impl Panel {
    /// What the list is measured in. Every file is one item, so the largest files go by space on disk instead.
    pub fn measure(&self, chosen: Measure) -> Measure {
        if self.topic == Topic::Largest && chosen == Measure::Items { Measure::Disk } else { chosen }
    }

    pub fn new(topic: Topic) -> Panel {
        let (nodes, evidence, cursor, query) = Default::default();
        Panel {
            topic,
            nodes,
            evidence,
            cursor,
            has_moved: false,
            query,
            finding: None,
            is_typing: topic == Topic::Find,
            is_stale: false,
        }
    }
}

/// A row of a list, and the part of the list that is in view.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cursor {
    pub row: usize,
    pub first_shown: usize,
    /// The wheel has moved the view, which then need not hold the row.
    scrolled: bool,
}

impl Cursor {
    pub fn at(row: usize) -> Cursor {
        Cursor { row, ..Cursor::default() }
    }

    pub fn place(&mut self, row: usize, rows: usize) {
        let row = row.min(rows.saturating_sub(1));
        self.scrolled &= row == self.row;
        self.row = row;
    }

    /// Where an action moves to, if it is one that moves in a list. Tab wraps around; the others stop.
    pub fn target(&self, action: Action, rows: usize, page: usize) -> Option<usize> {
        let last = rows.saturating_sub(1);
        Some(match action {
            Action::Next if self.row == last => 0,
            Action::Previous if self.row == 0 => last,
            Action::Next | Action::Down => self.row + 1,
            Action::Previous | Action::Up => self.row.saturating_sub(1),
            Action::PageDown => self.row + page,
            Action::PageUp => self.row.saturating_sub(page),
            Action::First => 0,
            Action::Last => last,
            _ => return None,
        })
    }

    pub fn scroll(&mut self, by: isize) {
        (self.first_shown, self.scrolled) = (self.first_shown.saturating_add_signed(by), true);
    }

    /// The rows to show in this height.
    pub fn window(&mut self, rows: usize, height: usize) -> std::ops::Range<usize> {
        if !self.scrolled {
            self.first_shown = self.first_shown.max((self.row + 1).saturating_sub(height)).min(self.row);
        }
        self.first_shown = self.first_shown.min(rows.saturating_sub(height));
        self.first_shown..rows.min(self.first_shown + height)
    }
}
