//! The binary tree that the orthoconvex algorithm takes apart.
//!
//! Removing a subtree and contracting its sibling happen in place, so the trees of all steps share
//! one arena.

use super::tree::Indexed;

pub type Id = u32;
const NONE: u32 = u32::MAX;
const INPUT_ROOT: u32 = 0;
// The indexes into a node's children.
const LEFT: usize = 0;
const RIGHT: usize = 1;

struct BinaryNode {
    weight: u128,
    parent: Id,
    /// `NONE` for a leaf.
    children: [Id; 2],
    /// The node of the input that this one is, as long as nothing has been taken from it.
    input_node: u32,
}

pub struct Forest {
    nodes: Vec<BinaryNode>,
}

impl Forest {
    /// Makes the tree binary, by halving each list of children by weight again and again. The root
    /// is 0, and ids are in preorder.
    pub fn new(tree: &Indexed) -> Forest {
        let mut nodes: Vec<BinaryNode> = Vec::with_capacity(2 * tree.len());
        // Each is a node to make: the siblings of the input that it holds, their weight, its
        // parent, and its side there. The root's side is not used.
        let mut stack = vec![(&[INPUT_ROOT][..], tree.weight(INPUT_ROOT), NONE, LEFT)];
        while let Some((mut list, weight, parent, side)) = stack.pop() {
            let id = nodes.len() as Id;
            // A list of one input node cannot be halved, so the new node stands for that input
            // node, whose children are halved instead. A chain of only children is followed to its
            // end.
            let mut input_node = NONE;
            while let &[only] = list {
                input_node = only;
                list = tree.children(only);
            }
            nodes.push(BinaryNode {
                weight,
                parent,
                children: [NONE; 2],
                input_node,
            });
            if parent != NONE {
                nodes[parent as usize].children[side] = id;
            }
            if !list.is_empty() {
                let (left_count, left_weight) = nearest_half(tree, list, weight);
                stack.push((&list[left_count..], weight - left_weight, id, RIGHT));
                stack.push((&list[..left_count], left_weight, id, LEFT));
            }
        }
        Forest { nodes }
    }

    pub fn weight(&self, id: Id) -> u128 {
        self.nodes[id as usize].weight
    }

    pub fn parent(&self, id: Id) -> Option<Id> {
        Some(self.nodes[id as usize].parent).filter(|&parent| parent != NONE)
    }

    pub fn children(&self, id: Id) -> Option<[Id; 2]> {
        Some(self.nodes[id as usize].children).filter(|children| children[0] != NONE)
    }

    /// The node of the input that this one is, if that is still whole. A leaf always is.
    pub fn whole(&self, id: Id) -> Option<u32> {
        Some(self.nodes[id as usize].input_node).filter(|&node| node != NONE)
    }

    /// `id` and the nodes above it.
    pub fn ancestors(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(Some(id), |&id| self.parent(id))
    }

    /// `id`, its heavier child, and so on down to a leaf.
    pub fn heavy_path(&self, id: Id) -> impl Iterator<Item = Id> {
        let heavier = |[a, b]: [Id; 2]| {
            if self.weight(a) >= self.weight(b) {
                a
            } else {
                b
            }
        };
        std::iter::successors(Some(id), move |&id| self.children(id).map(heavier))
    }

    /// Makes `id`, which is no root, a tree of its own, and puts its sibling in the place of their
    /// parent. Returns the root of what is left, and that sibling.
    pub fn remove(&mut self, id: Id) -> (Id, Id) {
        let BinaryNode { weight, parent, .. } = self.nodes[id as usize];
        let BinaryNode {
            parent: above,
            children,
            ..
        } = self.nodes[parent as usize];
        let sibling = children[if children[LEFT] == id { RIGHT } else { LEFT }];
        self.nodes[id as usize].parent = NONE;
        self.nodes[sibling as usize].parent = above;
        if above != NONE {
            let slots = &mut self.nodes[above as usize].children;
            let side = if slots[RIGHT] == parent { RIGHT } else { LEFT };
            slots[side] = sibling;
        }
        // Each ancestor loses the weight, and is no longer a whole node of the input.
        let mut root = sibling;
        while let Some(above) = self.parent(root) {
            let node = &mut self.nodes[above as usize];
            node.weight -= weight;
            node.input_node = NONE;
            root = above;
        }
        (root, sibling)
    }

    /// Joins two trees under a new root.
    pub fn join(&mut self, children: [Id; 2]) -> Id {
        let id = self.nodes.len() as Id;
        let weight = self.weight(children[0]) + self.weight(children[1]);
        self.nodes.push(BinaryNode {
            weight,
            parent: NONE,
            children,
            input_node: NONE,
        });
        children
            .iter()
            .for_each(|&child| self.nodes[child as usize].parent = id);
        id
    }
}

/// The length and weight of the proper prefix that is nearest to half the weight.
fn nearest_half(tree: &Indexed, list: &[u32], weight: u128) -> (usize, u128) {
    let mut count = 1;
    let mut sum = tree.weight(list[0]);
    // The next node brings the sum nearer to half if its own middle lies before the half.
    while count + 1 < list.len() && 2 * sum + tree.weight(list[count]) < weight {
        sum += tree.weight(list[count]);
        count += 1;
    }
    (count, sum)
}
