//! The one difference between the plane and a character grid: how a length is divided.

use super::frame::{Axis, Frame};

#[derive(Clone, Copy, Debug)]
pub enum Space {
    /// Whole cells, each `cell_aspect` times as tall as wide.
    Grid { cell_aspect: f64 },
}

/// There were too few cells for this leaf and those around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Crowded(pub usize);

/// How much a part's wrong area weighs against its aspect ratio: 10% off is as bad as a third longer.
const AREA_WEIGHT: f64 = 3.0;

/// A way to divide a frame in two, and what it costs: the worse aspect ratio, made worse by any error in area.
#[derive(Clone, Copy)]
pub struct Division<T> {
    pub parts: T,
    pub cost: f64,
}

impl Space {
    pub fn can_divide(self, frame: &Frame) -> bool {
        !matches!(self, Space::Grid { .. }) || frame.size() != [1.0, 1.0]
    }

    /// The axis of the long side as seen, unless that is a single cell.
    pub fn long_axis(self, frame: &Frame) -> Axis {
        let [width, height] = self.as_seen(frame.size());
        let axis = Axis::from(height > width);
        match self {
            Space::Grid { .. } if frame.size()[axis] < 2.0 => 1 - axis,
            _ => axis,
        }
    }

    /// Cuts off a near strip with this share of the area. `None` if a strip would have no cells.
    pub fn cut(self, frame: &Frame, axis: Axis, share: f64) -> Option<Division<(Frame, Frame)>> {
        let whole = frame.size()[axis];
        let length = match self {
            Space::Grid { .. } if whole < 2.0 => return None,
            Space::Grid { .. } => (whole * share).round().clamp(1.0, whole - 1.0),
        };
        let (near, far) = frame.cut(axis, length);
        let aspect = self.aspect(near.size(), 1.0).max(self.aspect(far.size(), 1.0));
        Some(Division { parts: (near, far), cost: aspect * area_penalty(length / whole, share) })
    }

    /// The size of a rectangle similar to the frame with this share of its area, to be left out of one corner. On the
    /// grid it takes at most `1 / corners` of the cells that an arm one cell thick leaves on each side.
    pub fn corner(self, frame: &Frame, share: f64, corners: u8) -> Option<Division<[f64; 2]>> {
        let [width, height] = frame.size();
        let rate = |size: [f64; 2]| {
            let taken = size[0] * size[1] / (width * height);
            let aspect = self.aspect(size, 1.0).max(self.aspect(frame.size(), 1.0 - taken));
            Division { parts: size, cost: aspect * area_penalty(taken, share) }
        };
        let similar = frame.size().map(|side| side * share.sqrt());
        let [widest, tallest] = frame.size().map(|side| ((side - 1.0) / f64::from(corners)).floor());
        if widest < 1.0 || tallest < 1.0 {
            return None;
        }
        let heights = [-1.0, 0.0, 1.0].map(|step| (similar[1].round() + step).clamp(1.0, tallest));
        let sizes = heights.map(|tall| [(share * width * height / tall).round().clamp(1.0, widest), tall]);
        // The frame's own shape would hide the difference between two corners.
        let own_cost = |size: &[f64; 2]| self.aspect(*size, 1.0) * rate(*size).cost;
        sizes.into_iter().min_by(|a, b| own_cost(a).total_cmp(&own_cost(b))).map(rate)
    }

    /// Narrows a corner rectangle so that a strip of its frame keeps an arm beside it.
    pub fn corner_of_strip(self, strip: &Frame, corner: [f64; 2]) -> Option<[f64; 2]> {
        let size = [0, 1].map(|axis| corner[axis].min(strip.size()[axis] - 1.0));
        size.iter().all(|&side| side >= 1.0).then_some(size)
    }

    /// The paper's aspect ratio of a shape that fills this part of its bounding box: the enclosing square over its area.
    fn aspect(self, size: [f64; 2], filled: f64) -> f64 {
        let [width, height] = self.as_seen(size);
        width.max(height) / (width.min(height) * filled)
    }

    fn as_seen(self, [width, height]: [f64; 2]) -> [f64; 2] {
        match self {
            Space::Grid { cell_aspect } => [width, height * cell_aspect],
        }
    }
}

fn area_penalty(share: f64, due: f64) -> f64 {
    1.0 + AREA_WEIGHT * (share - due).abs() / due.min(1.0 - due).max(f64::EPSILON)
}
