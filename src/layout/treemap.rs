//! The output of a layout, and how the regions of leaves add up to those of their ancestors.

use std::ops::Range;

use super::{frame::Frame, tree::Indexed};

/// `[x, y]`, with y downwards.
pub type Point = [f64; 2];

/// A region for each node of a tree.
#[derive(Clone, Debug)]
pub struct Treemap {
    points: Vec<Point>,
    regions: Vec<Range<usize>>,
}

impl Treemap {
    /// The corners of a node's region, clockwise. Empty if it has none, or if there is no such
    /// node.
    pub fn region(&self, node: usize) -> &[Point] {
        self.regions
            .get(node)
            .map_or(&[], |range| &self.points[range.clone()])
    }

    pub(super) fn squash(&mut self, factor: f64) {
        self.points.iter_mut().for_each(|point| point[1] /= factor);
    }

    /// Gives each node that still lacks a region the union of its children's.
    pub(super) fn unite(&mut self, tree: &Indexed) {
        let mut corners = Vec::new();
        // Children have higher numbers than their parents, so they get their regions first.
        for node in (1..tree.len()).rev() {
            if !self.regions[node].is_empty() {
                continue;
            }
            match tree.children(node as u32) {
                [] => {}
                &[only] => self.regions[node] = self.regions[only as usize].clone(),
                children => {
                    corners.clear();
                    children
                        .iter()
                        .for_each(|&child| corners.extend(self.region(child as usize)));
                    let start = self.points.len();
                    self.points.extend(outline(&mut corners));
                    self.regions[node] = start..self.points.len();
                }
            }
        }
    }
}

/// The regions in the order in which a layout finds them. Filing each under its node at once would
/// stall on the cache.
pub(super) struct Draft {
    points: Vec<Point>,
    /// Nodes, each with its number of corners.
    order: Vec<[u32; 2]>,
    nodes: usize,
}

impl Draft {
    /// Only the root has its region yet.
    pub fn new(tree: &Indexed, canvas: Frame) -> Draft {
        let nodes = tree.len();
        let mut draft = Draft {
            points: Vec::with_capacity(4 * nodes),
            order: Vec::with_capacity(nodes),
            nodes,
        };
        draft.set(0, canvas.corners());
        draft
    }

    pub fn set(&mut self, node: u32, corners: impl IntoIterator<Item = Point>) {
        let start = self.points.len();
        self.points.extend(corners);
        self.order.push([node, (self.points.len() - start) as u32]);
    }

    /// Gives a leaf the frame without the notches, each of which lies in one of its corners.
    pub fn set_notched(&mut self, node: u32, frame: Frame, notches: &[Frame]) {
        let mut corners: Vec<_> = notches
            .iter()
            .chain([&frame])
            .flat_map(Frame::corners)
            .collect();
        self.set(node, outline(&mut corners));
    }

    pub fn finish(self) -> Treemap {
        let mut regions = vec![0..0; self.nodes];
        let mut end = 0;
        for [node, corners] in self.order {
            regions[node as usize] = end..end + corners as usize;
            end += corners as usize;
        }
        Treemap {
            points: self.points,
            regions,
        }
    }
}

/// The outline of what axis-parallel shapes cover an odd number of times, given all their corners.
///
/// A point is a corner of the result if it occurs an odd number of times. This is exact, because
/// neighbours get their common edge from the same number. Along any line the corners then pair up
/// into edges.
fn outline(corners: &mut [Point]) -> Vec<Point> {
    // No coordinate is negative, so the bits sort as the numbers do.
    corners.sort_unstable_by_key(|point| point.map(f64::to_bits));
    let odd: Vec<Point> = corners
        .chunk_by(|a, b| a == b)
        .filter(|run| run.len() % 2 == 1)
        .map(|run| run[0])
        .collect();
    // For each corner, `beside` gets the index of the other end of its horizontal edge.
    let mut by_row: Vec<usize> = (0..odd.len()).collect();
    by_row.sort_by_key(|&corner| odd[corner][1].to_bits());
    let mut beside = vec![0; odd.len()];
    for edge in by_row.chunks_exact(2) {
        (beside[edge[0]], beside[edge[1]]) = (edge[1], edge[0]);
    }
    // The walk takes a horizontal edge and a vertical one in turn, until it is back at corner 0.
    // `odd` is sorted by x and then y, so the ends of a vertical edge differ in the lowest bit of
    // their index.
    let mut outline = Vec::with_capacity(odd.len());
    let mut corner = 0;
    while outline.len() < odd.len() && (corner != 0 || outline.is_empty()) {
        outline.extend([odd[corner], odd[beside[corner]]]);
        corner = beside[corner] ^ 1;
    }
    outline
}
