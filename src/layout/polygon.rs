//! Convex polygons, and cutting a given area off one.

use std::f64::consts::FRAC_PI_2;

use super::Point;

/// A corner counts as lying on a cut if their distance is below this fraction of the cut's depth.
/// That avoids edges too short to have a direction.
const SNAP: f64 = 1e-8;
// The indexes into what `Heading::measure` gives.
const AHEAD: usize = 0;
const ASIDE: usize = 1;

/// Which way a cut sweeps over a polygon.
#[derive(Clone, Copy)]
pub struct Heading {
    /// The vector has the length 1.
    vector: Point,
    /// The angle of the cut itself, from 0 to π.
    angle: f64,
}

impl Heading {
    pub const LEFTWARDS: Heading = Heading {
        vector: [-1.0, 0.0],
        angle: FRAC_PI_2,
    };
    pub const UPWARDS: Heading = Heading {
        vector: [0.0, -1.0],
        angle: 0.0,
    };

    /// The sweep that comes from the right, and is perpendicular to a cut at this angle.
    pub fn across(angle: f64) -> Heading {
        let (sin, cos) = angle.sin_cos();
        Heading {
            vector: [-sin, cos],
            angle,
        }
    }

    pub fn reversed(self) -> Heading {
        Heading {
            vector: self.vector.map(|part| -part),
            ..self
        }
    }

    /// How far a point lies ahead of another, and how far to its side.
    fn measure(self, from: Point, to: Point) -> [f64; 2] {
        let [x, y] = [to[0] - from[0], to[1] - from[1]];
        let [ahead_x, ahead_y] = self.vector;
        [x * ahead_x + y * ahead_y, y * ahead_x - x * ahead_y]
    }
}

#[derive(Clone, Copy)]
struct Corner {
    point: Point,
    /// The angle of the edge that starts here. It is kept, since coordinates would give it only
    /// roughly.
    angle: f64,
}

/// Clockwise.
#[derive(Clone)]
pub struct Polygon(Vec<Corner>);

impl Polygon {
    pub fn rectangle(points: [Point; 4]) -> Polygon {
        Polygon(
            points
                .into_iter()
                .zip([0.0, FRAC_PI_2].into_iter().cycle())
                .map(|(point, angle)| Corner { point, angle })
                .collect(),
        )
    }

    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.0.iter().map(|corner| corner.point)
    }

    /// The angles of the edges that are not axis-parallel.
    pub fn slants(&self) -> impl Iterator<Item = f64> {
        self.0
            .iter()
            .map(|corner| corner.angle)
            .filter(|&angle| angle != 0.0 && angle != FRAC_PI_2)
    }

    /// The width and height of the bounding box.
    pub fn size(&self) -> [f64; 2] {
        let ends = |axis: usize| {
            self.points()
                .fold([f64::MAX, f64::MIN], |[low, high], point| {
                    [low.min(point[axis]), high.max(point[axis])]
                })
        };
        [ends(0), ends(1)].map(|[low, high]| high - low)
    }

    pub fn area(&self) -> f64 {
        // This is the shoelace formula. Points are measured from the first corner, so that a tiny
        // polygon far from the origin keeps its precision.
        let offset =
            |corner: &Corner| [0, 1].map(|axis| corner.point[axis] - self.0[0].point[axis]);
        let triangles = self
            .0
            .windows(2)
            .map(|edge| (offset(&edge[0]), offset(&edge[1])));
        triangles
            .map(|(a, b)| a[0] * b[1] - a[1] * b[0])
            .sum::<f64>()
            / 2.0
    }

    /// The corner that a sweep meets first.
    fn first(&self, heading: Heading) -> usize {
        let ahead = self
            .points()
            .map(|point| heading.measure(self.0[0].point, point)[AHEAD]);
        ahead
            .enumerate()
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(0, |(index, _)| index)
    }

    /// How far a cut must sweep to leave this area behind.
    pub fn depth(&self, heading: Heading, mut area: f64) -> f64 {
        let count = self.0.len();
        let first = self.first(heading);
        let wrapped = |index: usize| if index < count { index } else { index - count };
        // Where the corner lies that is so many steps clockwise from the first one.
        let corner = |steps: usize| {
            heading.measure(self.0[first].point, self.0[wrapped(first + steps)].point)
        };
        // The sweep goes along the outline both ways round at once, from one corner to the next.
        let mut forth = 0;
        let mut back = count;
        let mut depth = 0.0;
        while forth < back {
            let forth_edge = [corner(forth), corner(forth + 1)];
            let back_edge = [corner(back), corner(back - 1)];
            let [forth_end, back_end] = [forth_edge, back_edge].map(|[_, end]| end[AHEAD]);
            if forth_end <= depth {
                forth += 1;
            } else if back_end <= depth {
                back -= 1;
            } else {
                // How far aside an edge is where the sweep has the depth `at`.
                let aside = |[a, b]: [Point; 2], at: f64| {
                    a[ASIDE] + (b[ASIDE] - a[ASIDE]) * ((at - a[AHEAD]) / (b[AHEAD] - a[AHEAD]))
                };
                let next = forth_end.min(back_end);
                let [width, next_width] =
                    [depth, next].map(|at| (aside(forth_edge, at) - aside(back_edge, at)).abs());
                // The slab is the area between this depth and the next corner.
                let slab = width.midpoint(next_width) * (next - depth);
                if slab >= area {
                    // The slab is a trapezoid, so `further` is the x that solves
                    // area = width * x + widening * x² / 2.
                    let widening = (next_width - width) / (next - depth);
                    let further = 2.0 * area
                        / (width + (width * width + 2.0 * widening * area).max(0.0).sqrt());
                    // A polygon that rounding has flattened gives 0 / 0, which `max` turns into 0.
                    return (depth + further.max(0.0)).min(next);
                }
                (area, depth) = (area - slab, next);
            }
        }
        depth
    }

    /// Cuts at this depth. Returns the part that the sweep has passed, and the part ahead of it.
    pub fn split(&self, heading: Heading, depth: f64) -> [Polygon; 2] {
        let start = self.0[self.first(heading)].point;
        // How far a point lies beyond the cut. It is negative behind the cut, and 0 on the cut.
        let beyond = |point| {
            Some(heading.measure(start, point)[AHEAD] - depth)
                .filter(|by| by.abs() > SNAP * depth)
                .unwrap_or(0.0)
        };
        // The ends of an axis-parallel cut get the very same coordinate.
        let on_cut = |point: Point| {
            [0, 1].map(|axis| {
                if heading.vector[1 - axis] == 0.0 {
                    start[axis] + heading.vector[axis] * depth
                } else {
                    point[axis]
                }
            })
        };
        let mut parts = [(); 2].map(|()| Vec::with_capacity(self.0.len() + 1));
        let next_corners = self.0[1..].iter().chain(&self.0);
        for (&Corner { point, angle }, next) in self.0.iter().zip(next_corners) {
            let here = beyond(point);
            let there = beyond(next.point);
            let here_part = usize::from(here > 0.0);
            let there_part = usize::from(there > 0.0);
            // A corner on the cut is in both parts. From there, the part that has the next corner
            // goes on along the edge, and the other part goes on along the cut.
            if here == 0.0 {
                parts[there_part].push(Corner {
                    point: on_cut(point),
                    angle,
                });
                parts[1 - there_part].push(Corner {
                    point: on_cut(point),
                    angle: heading.angle,
                });
                continue;
            }
            parts[here_part].push(Corner { point, angle });
            let edge_crosses_cut = there != 0.0 && here_part != there_part;
            if edge_crosses_cut {
                let point = on_cut([0, 1].map(|axis| {
                    point[axis] + (next.point[axis] - point[axis]) * (here / (here - there))
                }));
                parts[here_part].push(Corner {
                    point,
                    angle: heading.angle,
                });
                parts[there_part].push(Corner { point, angle });
            }
        }
        // A part too small for an `f64` has no corners, and becomes a point.
        parts.map(|part| {
            Polygon(if part.is_empty() {
                vec![Corner {
                    point: start,
                    angle: 0.0,
                }]
            } else {
                part
            })
        })
    }
}
