//! Lemma 1 of the paper: dividing siblings into two sets of nearly equal weight.

use super::tree::Indexed;

/// A node and its weight, side by side so that going over a list stays in the cache.
#[derive(Clone, Copy)]
#[repr(Rust, packed(4))]
pub struct Weighted {
    pub weight: u128,
    pub node: u32,
}

/// A stretch of a list of items, heaviest first.
#[derive(Clone, Copy)]
pub struct Subset {
    pub start: usize,
    pub end: usize,
    pub weight: u128,
}

#[derive(Default)]
pub struct Sets {
    items: Vec<Weighted>,
    spare: Vec<Weighted>,
}

impl Subset {
    pub fn len(&self) -> usize {
        self.end - self.start
    }

    /// The items before the index `middle`, which have this weight, and the other items.
    fn split(self, middle: usize, weight: u128) -> [Subset; 2] {
        [
            Subset {
                end: middle,
                weight,
                ..self
            },
            Subset {
                start: middle,
                weight: self.weight - weight,
                ..self
            },
        ]
    }
}

impl Sets {
    /// Adds a node's children as a new set. The tree must have sorted them, heaviest first.
    pub fn children(&mut self, tree: &Indexed, node: u32) -> Subset {
        let start = self.items.len();
        self.items
            .extend(tree.children(node).iter().map(|&node| Weighted {
                weight: tree.weight(node),
                node,
            }));
        Subset {
            start,
            end: self.items.len(),
            weight: tree.weight(node),
        }
    }

    pub fn heaviest(&self, set: Subset) -> Weighted {
        self.items[set.start]
    }

    pub fn lightest(&self, set: Subset) -> Weighted {
        self.items[set.end - 1]
    }

    /// The heaviest item, and the others.
    pub fn split_first(&self, set: Subset) -> [Subset; 2] {
        set.split(set.start + 1, self.heaviest(set).weight)
    }

    /// Puts each item, heaviest first, into the set that is lighter so far. The first set holds the
    /// heaviest item.
    pub fn balance(&mut self, set: Subset) -> [Subset; 2] {
        let mut weights = [0, 0];
        // The first set grows in place, up to `middle`. The second set waits in `spare`.
        let mut middle = set.start;
        for index in set.start..set.end {
            let item = self.items[index];
            if weights[0] <= weights[1] {
                (self.items[middle], middle) = (item, middle + 1);
                weights[0] += item.weight;
            } else {
                self.spare.push(item);
                weights[1] += item.weight;
            }
        }
        self.items[middle..set.end].copy_from_slice(&self.spare);
        self.spare.clear();
        set.split(middle, weights[0])
    }
}
