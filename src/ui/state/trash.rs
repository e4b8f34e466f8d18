//! The list of what is in the trash. Its items need not be in the tree, so it has marks of its own.

use std::{
    collections::{BTreeSet, HashMap},
    path::PathBuf,
    sync::Arc,
};

use super::Cursor;
use crate::trash::Item;

#[derive(Default)]
pub struct TrashList {
    /// `None` while they are being read. The latest is first.
    items: Option<Arc<Vec<Item>>>,
    /// The space on disk of each item that has been measured, by its place in the trash.
    pub sizes: HashMap<PathBuf, u64>,
    /// Their sum, once all are known.
    pub total: Option<u64>,
    /// Directories on each file system of the scan that may have a trash.
    pub searched: Vec<PathBuf>,
    pub cursor: Cursor,
    marked: BTreeSet<usize>,
}

impl TrashList {
    pub fn items(&self) -> &[Item] {
        self.items.as_deref().map_or(&[], Vec::as_slice)
    }

    pub fn shared_items(&self) -> Option<Arc<Vec<Item>>> {
        self.items.clone()
    }

    pub fn is_waiting(&self) -> bool {
        self.items.is_none()
    }

    pub fn current(&self) -> Option<&Item> {
        self.items().get(self.cursor.row)
    }

    pub fn size(&self, item: &Item) -> Option<u64> {
        self.sizes.get(&item.place()).copied()
    }

    pub fn move_to(&mut self, row: usize) {
        self.cursor.place(row, self.items().len());
    }

    pub fn is_marked(&self, row: usize) -> bool {
        self.marked.contains(&row)
    }

    pub fn marks(&self) -> usize {
        self.marked.len()
    }

    pub fn toggle_mark(&mut self) {
        if self.current().is_some() && !self.marked.remove(&self.cursor.row) {
            self.marked.insert(self.cursor.row);
        }
    }

    pub fn toggle_all_marks(&mut self) {
        if self.marks() == self.items().len() {
            self.marked.clear();
        } else {
            self.marked.extend(0..self.items().len());
        }
    }

    /// What is marked, or else what is highlighted.
    pub fn chosen(&self) -> Vec<Item> {
        if self.marked.is_empty() {
            return Vec::from_iter(self.current().cloned());
        }
        self.marked
            .iter()
            .map(|&row| self.items()[row].clone())
            .collect()
    }

    /// The cursor and the marks stay on their items. Where the cursor's has gone, it stays on its
    /// row.
    pub fn set_items(&mut self, items: Vec<Item>) {
        if self.items.as_deref() == Some(&items) {
            return;
        }
        let rows: HashMap<&Item, usize> = items.iter().zip(0..).collect();
        let new_row = |row: usize| rows.get(self.items().get(row)?).copied();
        let marked = self.marked.iter().copied().filter_map(new_row).collect();
        let row = new_row(self.cursor.row).unwrap_or(self.cursor.row);
        self.marked = marked;
        self.items = Some(items.into());
        self.total = None;
        self.move_to(row);
    }

    /// For a trash that has changed, so that no key acts on what has gone.
    pub fn forget_items(&mut self) {
        self.items = None;
        self.total = None;
        self.marked.clear();
    }
}
