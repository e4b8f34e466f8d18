//! Tells whether something that was worked out from a tree still holds.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Revision {
    /// Goes up when entries go away or are hidden. Only then does a `Node` lose its meaning.
    generation: u64,
    /// Goes up when entries are added.
    growth: u64,
}

impl Revision {
    /// What stays the same while a tree only grows.
    pub fn generation(self) -> u64 {
        self.generation
    }

    pub(super) fn note_growth(&mut self) {
        self.growth += 1;
    }

    pub(super) fn note_replacement(&mut self) {
        self.generation += 1;
    }
}
