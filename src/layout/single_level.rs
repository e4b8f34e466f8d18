//! Single-level treemaps with L-shapes: section 5.2 of the paper.
//!
//! Every rectangle that holds several leaves stays within aspect ratio 1 + √3, and so every leaf
//! within 2 + 2√3/3.

use super::{
    Crowded, Space, Treemap,
    frame::Frame,
    partition::{Sets, Subset},
    tree::{Indexed, share},
    treemap::Draft,
};

const SQRT_3: f64 = 1.732_050_807_568_877_2;
/// The largest aspect ratio of a rectangle that holds several leaves.
const LONGEST: f64 = 1.0 + SQRT_3;
/// Below this share of a square, a strip would be too thin.
const LIGHT: f64 = (3.0 - SQRT_3) / 4.0;

/// Divides the canvas among the root's children. Each step takes one of three cases, by the weight
/// of the heaviest child v1.
///
/// ```text
/// case 1: all are light    case 2: the heaviest fits a strip    case 3: it is heavier
/// +-------+-----+          +----+--------+                      +-------------+
/// |  H1   | H2  |          | v1 | others |                      |  v1  +------+
/// |       |     |          |    |        |                      |      |others|
/// +-------+-----+          +----+--------+                      +------+------+
/// ```
pub(super) fn lay_out(tree: &Indexed, canvas: Frame, space: Space) -> Result<Treemap, Crowded> {
    let mut draft = Draft::new(tree, canvas);
    let mut sets = Sets::default();
    let mut stack: Vec<(Subset, Frame)> = vec![(sets.children(tree, 0), canvas)];
    while let Some((set, frame)) = stack.pop() {
        if set.len() < 2 {
            if set.len() == 1 {
                draft.set(sets.heaviest(set).node, frame.corners());
            }
            continue;
        }
        let heaviest = sets.heaviest(set);
        let crowded = Crowded(sets.lightest(set).node as usize);
        let first_share = share(heaviest.weight, set.weight);
        let others = sets.split_first(set)[1];
        let wants_corner = first_share >= space.aspect(frame.size(), 1.0).min(LONGEST) * LIGHT;
        if wants_corner
            && let Some(corner) = corner(space, &frame, share(others.weight, set.weight))
        {
            draft.set_notched(heaviest.node, frame, &[corner]);
            stack.push((others, corner));
            continue;
        }
        let are_all_light = first_share < LIGHT;
        let [first, second] = if are_all_light {
            sets.balance(set)
        } else {
            sets.split_first(set)
        };
        let (near, far) = space
            .cut(
                &frame,
                space.long_axis(&frame),
                share(first.weight, set.weight),
            )
            .ok_or(crowded)?
            .parts;
        stack.extend([(second, far), (first, near)]);
    }
    Ok(draft.finish())
}

/// The corner rectangle of case 3, for the others, which have this share of the frame. `None` if a
/// strip suits the others, or if the grid has no room for a corner.
fn corner(space: Space, frame: &Frame, share: f64) -> Option<Frame> {
    let aspect = space.aspect(frame.size(), 1.0);
    // In a frame that is too long for the proof, the corner is taken from a square at the far end.
    let (host, share_of_host) = if aspect > LONGEST {
        let share_of_square = share * aspect;
        let is_strip_thick_enough = share_of_square * LONGEST >= 1.0;
        if is_strip_thick_enough {
            return None;
        }
        let axis = space.long_axis(frame);
        let (_, square) = space.cut(frame, axis, 1.0 - 1.0 / aspect)?.parts;
        (square, share_of_square)
    } else {
        (*frame, share)
    };
    Some(host.far_corner(space.corner(&host, share_of_host, 1)?.parts))
}
