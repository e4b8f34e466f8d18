//! Convex treemaps: section 3 of the paper.
//!
//! The conversion to a binary tree happens on the way down. A cut in a new direction is made only
//! on the step to a deeper level of the input, which keeps the angles of a polygon at depth d above
//! π / (2 (d + 6)).

use std::f64::consts::{FRAC_PI_2, PI};

use super::{
    Treemap,
    frame::Frame,
    partition::Sets,
    polygon::{Heading, Polygon},
    tree::{Indexed, share},
    treemap::Draft,
};

pub(super) fn lay_out(tree: &Indexed, canvas: Frame) -> Treemap {
    let mut draft = Draft::new(tree, canvas);
    let mut sets = Sets::default();
    let mut stack = vec![(sets.children(tree, 0), Polygon::rectangle(canvas.corners()))];
    while let Some((set, polygon)) = stack.pop() {
        if set.len() < 2 {
            if set.len() == 1 {
                let node = sets.heaviest(set).node;
                draft.set(node, polygon.points());
                if !tree.children(node).is_empty() {
                    stack.push((sets.children(tree, node), polygon));
                }
            }
            continue;
        }
        let has_heavy_child = 2 * sets.heaviest(set).weight >= set.weight;
        let [mut heavy_set, mut light_set] = if has_heavy_child {
            sets.split_first(set)
        } else {
            sets.balance(set)
        };
        if heavy_set.weight < light_set.weight {
            std::mem::swap(&mut heavy_set, &mut light_set);
        }
        let light_area = polygon.area() * share(light_set.weight, set.weight);
        let [light, heavy] = if has_heavy_child {
            slanted_cut(&polygon, light_area)
        } else {
            straight_cut(&polygon, light_area)
        };
        stack.extend([(light_set, light), (heavy_set, heavy)]);
    }
    draft.finish()
}

/// Case 1: the heavier part is a child in the input. The cut bisects the widest gap between the
/// directions in use, and the lighter part lies in the half that has fewer slanted edges.
///
/// ```text
/// +---------+
/// |  heavy  |
/// |       .'|
/// +-----'---+
/// ```
fn slanted_cut(polygon: &Polygon, light_area: f64) -> [Polygon; 2] {
    let mut angles: Vec<f64> = polygon.slants().chain([0.0, FRAC_PI_2, PI]).collect();
    angles.sort_unstable_by(f64::total_cmp);
    // Of equal gaps the last wins, which in a rectangle cuts off the bottom right corner.
    let widest = angles
        .windows(2)
        .max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0] + 1e-12)));
    let heading = Heading::across(widest.map_or(0.0, |gap| gap[0].midpoint(gap[1])));
    // A rectangle has no slants, so only the three fixed angles are there.
    let is_rectangle = angles.len() == 3;
    let [near_slants, far_slants] = match is_rectangle {
        true => [0, 0],
        false => polygon
            .split(heading, polygon.depth(heading, polygon.area() / 2.0))
            .map(|half| half.slants().count()),
    };
    let heading = if far_slants < near_slants {
        heading.reversed()
    } else {
        heading
    };
    polygon.split(heading, polygon.depth(heading, light_area))
}

/// Case 2: both parts have from 1/3 to 2/3 of the weight. The cut goes across the long side of the
/// bounding box, from the end at which it leaves each part a quarter of that side (Lemma 5).
///
/// ```text
///   .-----+---.
///  / heavy|    \
/// '-------+-----'
/// ```
fn straight_cut(polygon: &Polygon, light_area: f64) -> [Polygon; 2] {
    let [width, height] = polygon.size();
    let (heading, side) = if width >= height {
        (Heading::LEFTWARDS, width)
    } else {
        (Heading::UPWARDS, height)
    };
    match polygon.depth(heading, light_area) {
        depth if (0.25 * side..=0.75 * side).contains(&depth) => polygon.split(heading, depth),
        _ => polygon.split(
            heading.reversed(),
            polygon.depth(heading.reversed(), light_area),
        ),
    }
}
