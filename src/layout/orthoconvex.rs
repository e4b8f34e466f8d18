//! Orthoconvex treemaps: section 4 of the paper.
//!
//! Each step has a rectangle with a marked corner and a tree with a marked node μ, and keeps the
//! promise that μ and its ancestors become staircases anchored in that corner. That is what joins
//! the pieces of a subtree that is split between rectangles into one orthoconvex region.
//!
//! A node's share of the tree in hand makes it *tiny* (below 1/8), *small* (below 1/4), *large* (up
//! to 7/8) or *huge*. The pictures are in the paper's orientation, with `*` for the marked corner
//! of each part.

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

/// `observe` hears which case each step took.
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
        // Found first, because a step that fails has already taken the tree apart.
        let blamed = (space != Space::Plane).then(|| drawing.lightest_leaf(piece.root));
        observe(
            drawing
                .step(piece)
                .ok_or(Crowded(blamed.flatten().unwrap_or(0) as usize))?,
        );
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

    /// `None` if the grid has too few cells.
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

    /// The best of the moves that keep the bounds: a cut at a small or large node that is the mark,
    /// above it or below it, or an L-shape for a leaf at or below the mark that is huge. In the
    /// plane, half the weight is enough for that. The first in preorder wins a tie, which puts the
    /// heaviest node in the marked corner.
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
            // This is `None` if no L is wanted, and `Some(None)` if the grid has no room for one.
            let corner = (children.is_none() && may_be_l)
                .then(|| space.corner(&frame, share(total - forest.weight(node), total), 1));
            // A huge leaf is cut off only where the grid has no room for an L.
            if (!is_huge(node) || matches!(corner, Some(None)))
                && let Some((cost, candidate)) = cut(node, node)
            {
                offer(cost, splits, candidate);
            }
            if let Some(Some(corner)) = corner {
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

    /// Cases (a) and (b). In (a) the node ν becomes the mark of its own tree; in (b) the mark μ
    /// lies below it, and stays.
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

    /// Case (a) for a heavy leaf.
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
    /// of those is μ̂.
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

    /// Case (c): there is a large or huge leaf λ.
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
        let rest_weight = self.forest.weight(rest) - self.forest.weight(leaf);
        let corner =
            |weight, corners| Some(space.corner(&frame, share(weight, total), corners)?.parts);
        let (case, near_corner) = if rest == leaf {
            let near_corner = frame.near_corner(corner(tiny_weight, 1)?);
            self.draft.set_notched(node, frame, &[near_corner]);
            (Case::AloneC, near_corner)
        } else if is_tiny_share(rest_weight, total) {
            let near_corner = frame.near_corner(corner(tiny_weight, 2)?);
            let far_corner = frame.far_corner(corner(rest_weight, 2)?);
            self.draft
                .set_notched(node, frame, &[near_corner, far_corner]);
            let (rest, sibling) = self.forest.remove(leaf);
            self.push(rest, sibling, far_corner);
            (Case::TinyRestC, near_corner)
        } else {
            let (near, far) = space
                .cut(
                    &frame,
                    space.long_axis(&frame),
                    share(total - rest_weight, total),
                )?
                .parts;
            let near_corner =
                near.near_corner(space.corner_of_strip(&near, corner(tiny_weight, 1)?)?);
            self.draft.set_notched(node, near, &[near_corner]);
            let (rest, sibling) = self.forest.remove(leaf);
            self.push(rest, sibling, far);
            (Case::StripC, near_corner)
        };
        self.push(tiny.root, tiny.mark, near_corner);
        Some(case)
    }

    /// Case (d): no leaf is large. A small node ν from inside the large node ν̂ joins μ̂, to make a
    /// tree T_r that is not tiny. ν takes the corner opposite μ̂, where it meets the rest of ν̂.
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
