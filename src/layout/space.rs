//! The one difference between the plane and a character grid: how a length is divided.

use super::frame::{Axis, Frame};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Space {
    Plane,
    Grid(Grid),
}

/// How to lay out on whole cells.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    /// How many times as tall as wide a cell is taken to be.
    pub cell_aspect: f64,
}

/// There were too few cells for this node and those around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Crowded(pub usize);

/// How much a part's wrong area weighs against its aspect ratio: 10% off is as bad as a third
/// longer.
const AREA_WEIGHT: f64 = 3.0;
/// An arm of an L with fewer columns or rows than this is lost to borders and labels, and counts as
/// twice as long.
const THIN_ARM: [f64; 2] = [5.0, 3.0];

/// A way to divide a frame in two, and what it costs: the worse aspect ratio, made worse by what
/// rounding does.
#[derive(Clone, Copy)]
pub struct Division<T> {
    pub parts: T,
    pub cost: f64,
}

impl Space {
    pub fn can_divide(self, frame: &Frame) -> bool {
        self == Space::Plane || frame.size() != [1.0, 1.0]
    }

    /// The axis of the side that looks longer. If that side is a single cell, it cannot be cut, so
    /// the other axis is given.
    pub fn long_axis(self, frame: &Frame) -> Axis {
        let [width, height] = self.as_seen(frame.size());
        let axis = Axis::from(height > width);
        if self != Space::Plane && frame.size()[axis] < 2.0 {
            1 - axis
        } else {
            axis
        }
    }

    /// Cuts off a near strip with this share of the area. `None` if a strip would have no cells.
    #[inline]
    pub fn cut(self, frame: &Frame, axis: Axis, share: f64) -> Option<Division<(Frame, Frame)>> {
        let whole = frame.size()[axis];
        let (length, penalty) = match self {
            Space::Plane => (whole * share, 1.0),
            Space::Grid(_) if whole < 2.0 => return None,
            Space::Grid(_) => {
                let length = (whole * share).round().clamp(1.0, whole - 1.0);
                (length, area_penalty(length / whole, share))
            }
        };
        let (near, far) = frame.cut(axis, length);
        let aspect = self
            .aspect(near.size(), 1.0)
            .max(self.aspect(far.size(), 1.0));
        Some(Division {
            parts: (near, far),
            cost: aspect * penalty,
        })
    }

    /// The size of a notch in a corner of the frame, with the frame's shape and this share of its
    /// area. `notches` is how many the frame gets in all.
    ///
    /// On the grid, the arms beside a notch keep at least one cell, and two notches cannot touch.
    /// `None` if the frame has too few cells for that.
    pub fn corner(self, frame: &Frame, share: f64, notches: u8) -> Option<Division<[f64; 2]>> {
        let [width, height] = frame.size();
        let similar = frame.size().map(|side| side * share.sqrt());
        if self == Space::Plane {
            return Some(Division {
                parts: similar,
                cost: self.aspect(frame.size(), 1.0 - share),
            });
        }
        let [widest, tallest] = frame
            .size()
            .map(|side| ((side - 1.0) / f64::from(notches)).floor());
        if widest < 1.0 || tallest < 1.0 {
            return None;
        }
        let rate = |size: [f64; 2]| {
            let taken = size[0] * size[1] / (width * height);
            let is_thin = width - size[0] < THIN_ARM[0] || height - size[1] < THIN_ARM[1];
            let aspect = self
                .aspect(size, 1.0)
                .max(self.aspect(frame.size(), 1.0 - taken));
            Division {
                parts: size,
                cost: aspect * area_penalty(taken, share) * if is_thin { 2.0 } else { 1.0 },
            }
        };
        // Three whole heights near the ideal one are tried, each with the width that suits the
        // area.
        let heights = [-1.0, 0.0, 1.0].map(|step| (similar[1].round() + step).clamp(1.0, tallest));
        let sizes = heights.map(|tall| {
            [
                (share * width * height / tall).round().clamp(1.0, widest),
                tall,
            ]
        });
        // The cost has only the worse of two aspect ratios, so a long frame would hide the
        // difference between two sizes. The corner's own ratio therefore counts once more.
        let own_cost = |size: &[f64; 2]| self.aspect(*size, 1.0) * rate(*size).cost;
        sizes
            .into_iter()
            .min_by(|a, b| own_cost(a).total_cmp(&own_cost(b)))
            .map(rate)
    }

    /// Narrows a corner rectangle so that a strip of its frame keeps an arm beside it.
    pub fn corner_of_strip(self, strip: &Frame, corner: [f64; 2]) -> Option<[f64; 2]> {
        if self == Space::Plane {
            return Some(corner);
        }
        let size = [0, 1].map(|axis| corner[axis].min(strip.size()[axis] - 1.0));
        size.iter().all(|&side| side >= 1.0).then_some(size)
    }

    /// Scores closer than this tie. Rounding makes noise, which should not upset the reading order.
    pub fn tie(self) -> f64 {
        if self == Space::Plane { 1e-9 } else { 0.1 }
    }

    /// The paper's aspect ratio of a shape that fills this part of its bounding box: the enclosing
    /// square over its area.
    pub fn aspect(self, size: [f64; 2], filled: f64) -> f64 {
        let [width, height] = self.as_seen(size);
        width.max(height) / (width.min(height) * filled)
    }

    fn as_seen(self, [width, height]: [f64; 2]) -> [f64; 2] {
        match self {
            Space::Plane => [width, height],
            Space::Grid(grid) => [width, height * grid.cell_aspect],
        }
    }
}

/// The factor by which a cost grows if a part gets `share` of the area instead of `due`. The error
/// is measured against the smaller of the two parts.
fn area_penalty(share: f64, due: f64) -> f64 {
    1.0 + AREA_WEIGHT * (share - due).abs() / due.min(1.0 - due).max(f64::EPSILON)
}
