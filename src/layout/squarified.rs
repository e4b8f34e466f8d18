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
    let mut best = f64::INFINITY;
    for child in children {
        // In units of the short side, which the row runs along.
        let longer = weight + child.weight;
        let thickness = aspect * share(longer, total);
        let worst = (share(children[0].weight, longer) / thickness)
            .max(thickness / share(child.weight, longer));
        if worst > best {
            break;
        }
        (length, weight, best) = (length + 1, longer, worst);
    }
    (length, weight)
}

/// Takes the near strip for `part` from a frame that holds `weight`, and leaves the rest of both.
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
