//! The input of a layout.

use std::cmp::Reverse;

use super::Error;

/// A weighted tree. Nodes are numbered in the order in which they are added, from the root's 0.
#[derive(Clone, Debug)]
pub struct Tree {
    parents: Vec<usize>,
    weights: Vec<u64>,
}

impl Default for Tree {
    fn default() -> Tree {
        Tree::new()
    }
}

impl Tree {
    /// The node that every tree starts with.
    pub const ROOT: usize = 0;

    /// A tree of the root alone.
    pub fn new() -> Tree {
        Tree {
            parents: vec![Tree::ROOT],
            weights: vec![0],
        }
    }

    /// Adds a child and returns its number. A node that gets children weighs their sum instead of
    /// its own `weight`.
    pub fn add(&mut self, parent: usize, weight: u64) -> usize {
        self.parents.push(parent);
        self.weights.push(weight);
        self.parents.len() - 1
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        match (1..self.parents.len()).find(|&node| self.parents[node] >= node) {
            Some(node) => Err(Error::UnknownParent(node)),
            None if self.parents.len() > 1 << 30 => Err(Error::TooManyNodes),
            None => Ok(()),
        }
    }

    /// Sums up the weights, and lists the children of all nodes in one array, by a counting sort.
    pub(super) fn index(&self) -> Indexed {
        let count = self.parents.len();
        let mut weights = vec![0; count];
        let mut is_parent = vec![false; count];
        // This first counts each node's children, and is then summed up to where their range ends.
        let mut ends = vec![0; count + 1];
        // Children come after their parents, so going backwards sums from the bottom up.
        for node in (1..count).rev() {
            let parent = self.parents[node];
            if !is_parent[node] {
                weights[node] = self.weights[node].into();
            }
            weights[parent] += weights[node];
            is_parent[parent] = true;
            ends[parent] += u32::from(weights[node] > 0);
        }
        for node in 0..count {
            ends[node + 1] += ends[node];
        }
        // Each node's range is filled backwards, which turns its end into its start.
        let mut children = vec![0; ends[count] as usize];
        let mut starts = ends;
        for node in (1..count).rev().filter(|&node| weights[node] > 0) {
            let start = &mut starts[self.parents[node]];
            *start -= 1;
            children[*start as usize] = node as u32;
        }
        Indexed {
            weights,
            starts,
            children,
        }
    }
}

/// A properly weighted tree: every node weighs the sum of its children, and none that weighs
/// nothing is a child.
pub(super) struct Indexed {
    /// Wide enough for any sum.
    weights: Vec<u128>,
    starts: Vec<u32>,
    children: Vec<u32>,
}

impl Indexed {
    pub fn len(&self) -> usize {
        self.weights.len()
    }

    /// Heaviest first. Equal ones keep their order.
    pub fn sort_children(&mut self) {
        let mut keys = Vec::new();
        for range in self
            .starts
            .windows(2)
            .filter(|range| range[1] - range[0] > 1)
        {
            // Weights are copied out, since looking one up for each comparison would miss the
            // cache. A key has the weight above the inverted number of the child, so that in
            // falling order equal weights have rising numbers.
            let children = &mut self.children[range[0] as usize..range[1] as usize];
            keys.extend(
                children
                    .iter()
                    .map(|&child| Reverse(self.weights[child as usize] << 32 | u128::from(!child))),
            );
            keys.sort_unstable();
            children
                .iter_mut()
                .zip(keys.drain(..))
                .for_each(|(child, Reverse(key))| *child = !(key as u32));
        }
    }

    pub fn weight(&self, node: u32) -> u128 {
        self.weights[node as usize]
    }

    pub fn children(&self, node: u32) -> &[u32] {
        &self.children[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }
}

pub(super) fn share(part: u128, whole: u128) -> f64 {
    // Converting 128 bits takes a library call, and is seldom needed.
    match u64::try_from(whole) {
        Ok(whole) => part as u64 as f64 / whole as f64,
        Err(_) => part as f64 / whole as f64,
    }
}
