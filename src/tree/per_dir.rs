//! A value for each directory of a tree.

use std::ops::{Index, IndexMut};

use super::{DirId, Tree};

pub struct PerDir<T>(Vec<T>);

impl<T: Clone> PerDir<T> {
    pub fn new(tree: &Tree, value: T) -> PerDir<T> {
        PerDir(vec![value; tree.dirs.len()])
    }

    /// `None` for a directory that was added to the tree later.
    pub fn get(&self, dir: DirId) -> Option<&T> {
        self.0.get(dir.0 as usize)
    }
}

impl<T> Index<DirId> for PerDir<T> {
    type Output = T;

    fn index(&self, dir: DirId) -> &T {
        &self.0[dir.0 as usize]
    }
}

impl<T> IndexMut<DirId> for PerDir<T> {
    fn index_mut(&mut self, dir: DirId) -> &mut T {
        &mut self.0[dir.0 as usize]
    }
}
