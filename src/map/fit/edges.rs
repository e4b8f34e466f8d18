//! Moves the edge between some tiles, and leaves all others where they are.

use std::ops::Range;

use crate::{
    layout::Point,
    map::geometry::{Outline, extent, is_rectangle},
};

/// A straight piece of border, with the side of each outline that runs along it.
pub struct Edge {
    /// The axis along which it is moved: 0 for x, which an upright edge has, and 1 for y.
    axis: usize,
    pub at: f64,
    pub span: Range<f64>,
    /// Each is a tile, and the corner at which the side starts.
    sides: Vec<(usize, usize)>,
}

impl Edge {
    /// The edge that a side of a tile is a part of.
    pub fn along(outlines: &[Outline], tile: usize, corner: usize) -> Edge {
        let [from, to] = side(&outlines[tile], corner);
        let axis = usize::from(from[0] != to[0]);
        let at = from[axis];
        let span_of = |[from, to]: [Point; 2]| {
            let (from, to) = (from[1 - axis], to[1 - axis]);
            from.min(to)..from.max(to)
        };
        // The sides of all tiles that lie on the same straight line, each with its span.
        let mut in_line = Vec::new();
        for (tile, outline) in outlines.iter().enumerate() {
            for corner in 0..outline.len() {
                let ends = side(outline, corner);
                if ends.iter().all(|end| end[axis] == at) {
                    in_line.push(((tile, corner), span_of(ends)));
                }
            }
        }
        let mut span = span_of([from, to]);
        let mut sides = Vec::new();
        // Each side that overlaps the edge joins it, and may lengthen it to overlap further sides.
        while let Some(next) = in_line
            .iter()
            .position(|(_, other)| other.start < span.end && span.start < other.end)
        {
            let (side, other) = in_line.swap_remove(next);
            span = span.start.min(other.start)..span.end.max(other.end);
            sides.push(side);
        }
        Edge {
            axis,
            at,
            span,
            sides,
        }
    }

    /// Whether tiles lie on both sides of it.
    pub fn is_inner(&self, canvas: [f64; 2]) -> bool {
        0.0 < self.at && self.at < canvas[self.axis]
    }

    /// The outlines with this edge moved. `None` if a tile would lose one of its sides.
    pub fn moved_to(&self, outlines: &[Outline], to: f64) -> Option<Vec<Outline>> {
        let passed = self.at.min(to)..=self.at.max(to);
        let is_in_the_way = |corner: &Point| {
            let at = corner[self.axis];
            at != self.at && passed.contains(&at)
        };
        let mut tiles = self.sides.iter().map(|&(tile, _)| &outlines[tile]);
        if tiles.any(|outline| outline.iter().any(is_in_the_way)) {
            return None;
        }
        let mut moved = outlines.to_vec();
        self.move_to(&mut moved, to);
        Some(moved)
    }

    fn move_to(&self, outlines: &mut [Outline], to: f64) {
        for &(tile, corner) in &self.sides {
            let corners = outlines[tile].len();
            outlines[tile][corner][self.axis] = to;
            outlines[tile][(corner + 1) % corners][self.axis] = to;
        }
    }
}

/// Which way a side of an outline has to move for the tile to grow, as 1 or -1. The corners go
/// clockwise.
pub fn outwards(outline: &[Point], corner: usize) -> f64 {
    let [from, to] = side(outline, corner);
    // Only one coordinate changes along a side. One that runs down is at the right and moves by 1,
    // and one that runs right is at the top and moves by -1.
    (to[1] - from[1] + from[0] - to[0]).signum()
}

pub fn length(outline: &[Point], corner: usize) -> f64 {
    let [from, to] = side(outline, corner);
    (to[0] - from[0]).abs() + (to[1] - from[1]).abs()
}

/// Gives the area of a rectangular tile to the siblings along one of its sides, and empties its
/// outline. `None` if there is no such side.
pub fn close_hole(
    outlines: &mut [Outline],
    hole: usize,
    parent: Option<usize>,
    canvas: [f64; 2],
) -> Option<()> {
    if !is_rectangle(&outlines[hole]) {
        return None;
    }
    let reach = extent(&outlines[hole]);
    // An edge can be moved across the hole only if it is no longer than the hole's side.
    let can_cross_hole = |edge: &Edge| {
        let is_of_parent = edge.sides.iter().any(|&(tile, _)| Some(tile) == parent);
        edge.span == reach[1 - edge.axis] && edge.is_inner(canvas) && !is_of_parent
    };
    let mut edges = (0..4).map(|corner| Edge::along(outlines, hole, corner));
    let edge = edges.find(can_cross_hole)?;
    let across = &reach[edge.axis];
    let opposite_side = across.start + across.end - edge.at;
    edge.move_to(outlines, opposite_side);
    outlines[hole].clear();
    outlines.iter_mut().for_each(drop_straight_corners);
    Some(())
}

/// The outlines with this row doubled if `by` is 1, or taken out if `by` is -1.
/// `None` if a tile would lose a side, because that side is only this row high.
pub fn with_row_changed(outlines: &[Outline], row: f64, by: f64) -> Option<Vec<Outline>> {
    let has_corner_at = |outline: &Outline, y: f64| outline.iter().any(|corner| corner[1] == y);
    let has_side_of_this_row =
        |outline| has_corner_at(outline, row) && has_corner_at(outline, row + 1.0);
    if by < 0.0 && outlines.iter().any(has_side_of_this_row) {
        return None;
    }
    let mut changed = outlines.to_vec();
    for [_, y] in changed.iter_mut().flatten().filter(|[_, y]| *y > row) {
        *y += by;
    }
    Some(changed)
}

fn side(outline: &[Point], corner: usize) -> [Point; 2] {
    [outline[corner], outline[(corner + 1) % outline.len()]]
}

/// Removes the corners that lie on a straight side, as those of an L whose notch has been filled.
fn drop_straight_corners(outline: &mut Outline) {
    loop {
        let corners = outline.len();
        let is_straight = |&corner: &usize| {
            let [before, at] = side(outline, (corner + corners - 1) % corners);
            let after = outline[(corner + 1) % corners];
            (0..2).any(|axis| before[axis] == at[axis] && at[axis] == after[axis])
        };
        match (0..corners).find(is_straight) {
            Some(corner) => _ = outline.remove(corner),
            None => return,
        }
    }
}
