//! Squarified treemaps, after Bruls, Huizing and van Wijk: the baseline.
//!
//! A row of children, heaviest first, is laid along the short side, and grows for as long as that
//! improves its worst rectangle.
//!
//! ```text
//! +-----+----+---+
//! |  1  | 3  | 4 |
//! +-----+----+---+
//! |  2  |  rest  |
//! +-----+--------+
//! ```

use super::{
    Crowded, Space, Treemap,
    frame::{Axis, Frame},
    tree::{Indexed, share},
    treemap::Draft,
};

#[repr(Rust, packed(4))]
struct Child {
    weight: u128,
    node: u32,
    is_leaf: bool,
}

pub(super) fn lay_out(tree: &Indexed, canvas: Frame, space: Space) -> Result<Treemap, Crowded> {
    let mut draft = Draft::new(tree, canvas);
    let mut stack = vec![(0, canvas)];
    let mut gathered = Vec::new();
    while let Some((node, mut frame)) = stack.pop() {
        // Gathered in one go, since the children of a wide node lie all over memory.
        gathered.clear();
        gathered.extend(tree.children(node).iter().map(|&node| Child {
            weight: tree.weight(node),
            node,
            is_leaf: tree.children(node).is_empty(),
        }));
        let mut children = gathered.as_slice();
        let mut weight = tree.weight(node);
        while let Some(lightest) = children.last() {
            let (length, mut row_weight) =
                best_row(children, weight, space.aspect(frame.size(), 1.0));
            let axis = space.long_axis(&frame);
            let crowded = Crowded(lightest.node as usize);
            let mut row = take(space, &mut frame, axis, row_weight, &mut weight).ok_or(crowded)?;
            for child in &children[..length] {
                let own = take(space, &mut row, 1 - axis, child.weight, &mut row_weight)
                    .ok_or(crowded)?;
                draft.set(child.node, own.corners());
                if !child.is_leaf {
                    stack.push((child.node, own));
                }
            }
            children = &children[length..];
        }
    }
    Ok(draft.finish())
}

/// The number and weight of the children in the next row, in a rectangle of this aspect ratio.
fn best_row(children: &[Child], total: u128, aspect: f64) -> (usize, u128) {
    let mut length = 0;
    let mut weight = 0;
    let mut best_aspect = f64::INFINITY;
    for child in children {
        let new_weight = weight + child.weight;
        // Lengths are in units of the short side, which the row runs along.
        let thickness = aspect * share(new_weight, total);
        let heaviest_aspect = share(children[0].weight, new_weight) / thickness;
        let lightest_aspect = thickness / share(child.weight, new_weight);
        let worst_aspect = heaviest_aspect.max(lightest_aspect);
        if worst_aspect > best_aspect {
            break;
        }
        (length, weight, best_aspect) = (length + 1, new_weight, worst_aspect);
    }
    (length, weight)
}

/// Cuts a strip for the weight `part` off a frame that holds `weight`. Both `frame` and `weight`
/// are reduced to what is left. `None` if the grid has too few cells.
fn take(
    space: Space,
    frame: &mut Frame,
    axis: Axis,
    part: u128,
    weight: &mut u128,
) -> Option<Frame> {
    let whole = std::mem::replace(weight, *weight - part);
    if part == whole {
        return Some(*frame);
    }
    let near;
    (near, *frame) = space.cut(frame, axis, share(part, whole))?.parts;
    Some(near)
}
