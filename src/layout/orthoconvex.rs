//! Orthoconvex treemaps: section 4 of the paper.
//!
//! Each step has a rectangle with a marked corner and a tree with a marked node μ, and keeps the
//! promise that μ and its ancestors become staircases anchored in that corner. That is what joins
//! the pieces of a subtree that is split between rectangles into one orthoconvex region.
//!
//! A node's share of the tree in hand makes it *tiny* (below 1/8), *small* (below 1/4), *large* (up
//! to 7/8) or *huge*. The pictures are in the paper's orientation, with `*` for the marked corner
//! of each part.
//!
//! A node is *whole* if it stands for a node of the input from which nothing has been removed.

use super::{
    Crowded, Space, Treemap,
    binary::{Forest, Id},
    frame::Frame,
    tree::{Indexed, share},
    treemap::Draft,
};

/// How much worse than a rectangle of the same aspect ratio an L-shape is taken to be.
const L_SHAPE_PENALTY: f64 = 1.45;
/// In the plane, how much a move is made worse by each whole node of the input that it would split
/// between its parts.
const SPLIT_PENALTY: f64 = 1.6;
/// On the grid, a tile in a notch looks like a child of the one around it. So a node is split only
/// where every move would split it, which is when it is huge.
const SPLIT_PENALTY_ON_GRID: f64 = 50.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Case {
    CutA,
    LShapeA,
    CutB,
    /// Case (c), when nothing is left besides λ and the tree around the mark.
    AloneC,
    TinyRestC,
    StripC,
    ThreeStripsD,
}

/// A tree to draw, and where.
#[derive(Clone, Copy)]
struct Piece {
    root: Id,
    mark: Id,
    frame: Frame,
}

/// A step of case (a) or (b), which the proof leaves a choice of.
#[derive(Clone, Copy)]
enum Move {
    Cut {
        node: Id,
        mark: Id,
        near: Frame,
        far: Frame,
    },
    LShape {
        leaf: Id,
        corner: [f64; 2],
    },
}

struct Drawing {
    space: Space,
    forest: Forest,
    pieces: Vec<Piece>,
    draft: Draft,
    /// Room for the search of a move: nodes, each with the number of whole nodes above it.
    search: Vec<(Id, i32)>,
}

/// Divides piece after piece until only leaves are left. `observe` is told the case of each step.
pub(super) fn lay_out(
    tree: &Indexed,
    canvas: Frame,
    space: Space,
    mut observe: impl FnMut(Case),
) -> Result<Treemap, Crowded> {
    let forest = Forest::new(tree);
    let draft = Draft::new(tree, canvas);
    let mut drawing = Drawing {
        space,
        forest,
        draft,
        pieces: Vec::new(),
        search: Vec::new(),
    };
    let root = 0;
    drawing.push(root, root, canvas);
    while let Some(piece) = drawing.pieces.pop() {
        // On a grid a step can fail, and the error names a light leaf. That leaf is found first,
        // because a step that fails has already taken the tree apart.
        let blamed = (space != Space::Plane).then(|| drawing.lightest_leaf(piece.root));
        let crowded = Crowded(blamed.flatten().unwrap_or(0) as usize);
        observe(drawing.step(piece).ok_or(crowded)?);
    }
    let mut treemap = drawing.draft.finish();
    treemap.unite(tree);
    Ok(treemap)
}

impl Drawing {
    /// Gives the frame to the input's node if the tree is a whole one, and queues the tree unless
    /// it is a leaf.
    fn push(&mut self, root: Id, mark: Id, frame: Frame) {
        if let Some(node) = self.forest.whole(root) {
            self.draft.set(node, frame.corners());
        }
        if self.forest.children(root).is_some() {
            self.pieces.push(Piece { root, mark, frame });
        }
    }

    /// Divides a piece once, and queues its parts. `None` if the grid has too few cells.
    fn step(&mut self, piece: Piece) -> Option<Case> {
        if !self.space.can_divide(&piece.frame) {
            return None;
        }
        match self.best_move(piece) {
            Some(Move::Cut {
                node,
                mark,
                near,
                far,
            }) => Some(self.cut(node, mark, near, far)),
            Some(Move::LShape { leaf, corner }) => self.l_shape(piece.frame, leaf, corner),
            None => self.around_tiny_mark(piece),
        }
    }

    /// The cheapest of the moves that keep the bounds on the aspect ratio. There are two kinds:
    ///
    /// - A cut at a small or large node: the mark, one of its ancestors or one of its descendants.
    /// - An L-shape for a huge leaf at or below the mark. In the plane, half the weight is enough.
    ///
    /// The first move in preorder wins a tie, which puts the heaviest node in the marked corner.
    fn best_move(&mut self, Piece { root, mark, frame }: Piece) -> Option<Move> {
        let Drawing {
            space,
            forest,
            search,
            ..
        } = self;
        let total = forest.weight(root);
        let axis = space.long_axis(&frame);
        let is_tiny = |node| is_tiny_share(forest.weight(node), total);
        let is_huge = |node| 8 * forest.weight(node) > 7 * total;
        let split_cost = match space {
            Space::Plane => SPLIT_PENALTY.ln(),
            Space::Grid(_) => SPLIT_PENALTY_ON_GRID.ln(),
        };
        let mut best: Option<(f64, Move)> = None;
        // `splits` counts the whole nodes above the moved node, each of which the move would split.
        let mut offer = |cost: f64, splits: i32, candidate| {
            // Logarithms, because a long chain splits thousands of nodes.
            let score = cost.ln() + f64::from(splits) * split_cost;
            if best.is_none_or(|(best, _)| score < best - space.tie()) {
                best = Some((score, candidate));
            }
        };
        let cut = |node, mark| {
            let division = space.cut(&frame, axis, share(forest.weight(node), total))?;
            Some((
                division.cost,
                Move::Cut {
                    node,
                    mark,
                    near: division.parts.0,
                    far: division.parts.1,
                },
            ))
        };
        let splits_at = |node| i32::from(forest.whole(node).is_some());

        // First the nodes above the mark. The stack only turns them round, so that `splits` can be
        // counted from the root down.
        search.extend(forest.ancestors(mark).skip(1).map(|node| (node, 0)));
        let mut splits = 0;
        while let Some((node, _)) = search.pop() {
            if !is_tiny(node)
                && !is_huge(node)
                && let Some((cost, candidate)) = cut(node, mark)
            {
                offer(cost, splits, candidate);
            }
            splits += splits_at(node);
        }
        // Then the mark and the nodes below it.
        search.push((mark, splits));
        while let Some((node, splits)) = search.pop() {
            if is_tiny(node) {
                continue;
            }
            let children = forest.children(node);
            let may_be_l = match space {
                Space::Plane => 2 * forest.weight(node) >= total,
                Space::Grid(_) => is_huge(node),
            };
            let wants_l = children.is_none() && may_be_l;
            let corner = wants_l
                .then(|| space.corner(&frame, share(total - forest.weight(node), total), 1))
                .flatten();
            let lacks_room_for_l = wants_l && corner.is_none();
            if (!is_huge(node) || lacks_room_for_l)
                && let Some((cost, candidate)) = cut(node, node)
            {
                offer(cost, splits, candidate);
            }
            if let Some(corner) = corner {
                offer(
                    corner.cost * L_SHAPE_PENALTY,
                    splits,
                    Move::LShape {
                        leaf: node,
                        corner: corner.parts,
                    },
                );
            }
            search.extend(
                children
                    .into_iter()
                    .flatten()
                    .rev()
                    .map(|child| (child, splits + splits_at(node))),
            );
        }
        best.map(|(_, best)| best)
    }

    /// Cases (a) and (b): `node` (ν) gets the near frame, and the rest of the tree (T') the far
    /// one. In (a), ν becomes the mark of its own tree. In (b), the mark lies below ν and stays the
    /// mark.
    ///
    /// ```text
    /// +---------+-----+
    /// |   T'    | T_v |
    /// |        *|    *|
    /// +---------+-----+
    /// ```
    fn cut(&mut self, node: Id, mark: Id, near: Frame, far: Frame) -> Case {
        let (rest, sibling) = self.forest.remove(node);
        self.push(rest, sibling, far);
        self.push(node, mark, near);
        if mark == node { Case::CutA } else { Case::CutB }
    }

    /// Case (a) for a heavy leaf. The rest of the tree (T') gets a corner of this size.
    ///
    /// ```text
    /// +---+-----------+
    /// |T'*|           |
    /// +---+   leaf    |
    /// +---------------+
    /// ```
    fn l_shape(&mut self, frame: Frame, leaf: Id, corner: [f64; 2]) -> Option<Case> {
        let (rest, sibling) = self.forest.remove(leaf);
        let corner = frame.far_corner(corner);
        self.draft
            .set_notched(self.forest.whole(leaf)?, frame, &[corner]);
        self.push(rest, sibling, corner);
        Some(Case::LShapeA)
    }

    /// Cases (c) and (d): the mark is tiny, and so is every ancestor that is not huge. The highest
    /// tiny ancestor (μ̂) is removed from the tree, and keeps the marked corner.
    fn around_tiny_mark(&mut self, Piece { root, mark, frame }: Piece) -> Option<Case> {
        let total = self.forest.weight(root);
        let highest_tiny = self
            .forest
            .ancestors(mark)
            .take_while(|&node| is_tiny_share(self.forest.weight(node), total))
            .last()?;
        let (rest, sibling) = self.forest.remove(highest_tiny);
        let tiny = Piece {
            root: highest_tiny,
            mark,
            frame,
        };
        match self.large_leaf(sibling, total) {
            Some(leaf) => self.notched_leaf(tiny, leaf, rest, total),
            None => self.three_strips(tiny, sibling, total),
        }
    }

    /// Case (c): there is a large or huge leaf λ, and `tiny` (μ̂) gets a notch in it.
    ///
    /// `rest` is the tree without μ̂, so it still holds the leaf. T' is `rest` without the leaf.
    ///
    /// ```text
    /// T' tiny                T' not tiny
    /// +---+-----------+      +-----+---------+
    /// |T'*|           |      |     |  leaf   |
    /// +---+ leaf  +---+      | T'  |     +---+
    /// |           |m^*|      |    *|     |m^*|
    /// +-----------+---+      +-----+-----+---+
    /// ```
    fn notched_leaf(&mut self, tiny: Piece, leaf: Id, rest: Id, total: u128) -> Option<Case> {
        let space = self.space;
        let frame = tiny.frame;
        let tiny_weight = self.forest.weight(tiny.root);
        let node = self.forest.whole(leaf)?;
        let others_weight = self.forest.weight(rest) - self.forest.weight(leaf);
        let corner =
            |weight, notches| Some(space.corner(&frame, share(weight, total), notches)?.parts);
        let (case, near_corner) = if rest == leaf {
            let near_corner = frame.near_corner(corner(tiny_weight, 1)?);
            self.draft.set_notched(node, frame, &[near_corner]);
            (Case::AloneC, near_corner)
        } else if is_tiny_share(others_weight, total) {
            let near_corner = frame.near_corner(corner(tiny_weight, 2)?);
            let far_corner = frame.far_corner(corner(others_weight, 2)?);
            self.draft
                .set_notched(node, frame, &[near_corner, far_corner]);
            let (others, sibling) = self.forest.remove(leaf);
            self.push(others, sibling, far_corner);
            (Case::TinyRestC, near_corner)
        } else {
            let (near, far) = space
                .cut(
                    &frame,
                    space.long_axis(&frame),
                    share(total - others_weight, total),
                )?
                .parts;
            let near_corner =
                near.near_corner(space.corner_of_strip(&near, corner(tiny_weight, 1)?)?);
            self.draft.set_notched(node, near, &[near_corner]);
            let (others, sibling) = self.forest.remove(leaf);
            self.push(others, sibling, far);
            (Case::StripC, near_corner)
        };
        self.push(tiny.root, tiny.mark, near_corner);
        Some(case)
    }

    /// Case (d): no leaf is large. The node `small` (ν) is taken out of the node `large` (ν̂), and
    /// is joined with `tiny` (μ̂) to a tree T_r that is not tiny. In T_r, `small` takes the corner
    /// opposite `tiny`, where it meets the rest of `large`, which has the middle strip.
    ///
    /// ```text
    /// +----+-----+----+
    /// |    |    *|    |
    /// | T' |T'_v^| T_r|
    /// |   *|     |   *|
    /// +----+-----+----+
    /// ```
    fn three_strips(&mut self, tiny: Piece, beside_tiny: Id, total: u128) -> Option<Case> {
        let Drawing { space, forest, .. } = self;
        let large = forest
            .heavy_path(beside_tiny)
            .find(|&node| 4 * forest.weight(node) <= 3 * total)?;
        let small = forest
            .heavy_path(large)
            .find(|&node| 4 * forest.weight(node) < total)?;
        let (rest, beside_large) = forest.remove(large);
        let (middle, beside_small) = forest.remove(small);
        let joined = forest.join([tiny.root, small]);

        let axis = space.long_axis(&tiny.frame);
        let near_weight = forest.weight(joined);
        let (near, beyond) = space
            .cut(&tiny.frame, axis, share(near_weight, total))?
            .parts;
        let (between, far) = space
            .cut(
                &beyond,
                axis,
                share(forest.weight(middle), total - near_weight),
            )?
            .parts;
        self.push(rest, beside_large, far);
        self.push(middle, beside_small, between.flipped(1 - axis));
        self.push(joined, tiny.mark, near);
        Some(Case::ThreeStripsD)
    }

    /// A leaf at or below `top` with at least a quarter of the total.
    fn large_leaf(&self, top: Id, total: u128) -> Option<Id> {
        let mut stack = vec![top];
        while let Some(node) = stack.pop() {
            if 4 * self.forest.weight(node) < total {
                continue;
            }
            match self.forest.children(node) {
                None => return Some(node),
                Some([first, second]) => stack.extend([second, first]),
            }
        }
        None
    }

    /// The input's leaf at the end of the path that always takes the lighter child.
    fn lightest_leaf(&self, mut node: Id) -> Option<u32> {
        while let Some([first, second]) = self.forest.children(node) {
            node = if self.forest.weight(first) < self.forest.weight(second) {
                first
            } else {
                second
            };
        }
        self.forest.whole(node)
    }
}

fn is_tiny_share(weight: u128, total: u128) -> bool {
    8 * weight < total
}
