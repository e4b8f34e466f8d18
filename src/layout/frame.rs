//! A rectangle seen from its marked corner, so that no case needs a mirrored copy.

use super::Point;

/// An index into a [`Point`].
pub type Axis = usize;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// The marked corner.
    near: Point,
    /// The corner opposite.
    far: Point,
}

impl Frame {
    /// The top left corner is marked, so that the map is in reading order.
    pub fn canvas(width: f64, height: f64) -> Frame {
        Frame {
            near: [0.0, 0.0],
            far: [width, height],
        }
    }

    pub fn size(&self) -> [f64; 2] {
        [0, 1].map(|axis| (self.far[axis] - self.near[axis]).abs())
    }

    /// Clockwise from the top left.
    pub fn corners(&self) -> [Point; 4] {
        let [(left, right), (top, bottom)] = [0, 1].map(|axis| {
            (
                self.near[axis].min(self.far[axis]),
                self.near[axis].max(self.far[axis]),
            )
        });
        [[left, top], [right, top], [right, bottom], [left, bottom]]
    }

    /// The near strip of this length, and the far strip.
    pub fn cut(&self, axis: Axis, length: f64) -> (Frame, Frame) {
        let mut near = *self;
        let mut far = *self;
        let at = towards(self.near[axis], self.far[axis], length);
        (near.far[axis], far.near[axis]) = (at, at);
        (near, far)
    }

    /// A rectangle of this size in the marked corner.
    pub fn near_corner(&self, size: [f64; 2]) -> Frame {
        Frame {
            far: [0, 1].map(|axis| towards(self.near[axis], self.far[axis], size[axis])),
            ..*self
        }
    }

    /// A rectangle of this size in the opposite corner.
    pub fn far_corner(&self, size: [f64; 2]) -> Frame {
        Frame {
            near: [0, 1].map(|axis| towards(self.far[axis], self.near[axis], size[axis])),
            ..*self
        }
    }

    /// The same rectangle, with the mark moved along `axis` to the next corner.
    pub fn flipped(mut self, axis: Axis) -> Frame {
        std::mem::swap(&mut self.near[axis], &mut self.far[axis]);
        self
    }
}

/// Goes `length` from one coordinate towards another, but not past it.
fn towards(from: f64, to: f64, length: f64) -> f64 {
    if from < to {
        (from + length).min(to)
    } else {
        (from - length).max(to)
    }
}
