//! Measures of outlines.

use std::ops::Range;

use smallvec::SmallVec;

use crate::layout::Point;

/// Fitting copies thousands, and most are rectangles.
pub type Outline = SmallVec<[Point; 4]>;

pub fn edges(outline: &[Point]) -> impl Iterator<Item = (&Point, &Point)> {
    outline
        .iter()
        .zip(outline.iter().skip(1).chain(outline.first()))
}

/// How far it reaches along x and along y.
pub fn extent(outline: &[Point]) -> [Range<f64>; 2] {
    [
        hull(outline.iter().map(|[x, _]| *x)),
        hull(outline.iter().map(|[_, y]| *y)),
    ]
}

/// Where a horizontal line runs inside an outline. Every shape of every layout gives one piece at
/// most.
pub fn span_at(outline: &[Point], y: f64) -> Range<f64> {
    let crossings = edges(outline).filter(|(a, b)| (a[1] <= y) != (b[1] <= y));
    hull(crossings.map(|(a, b)| a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1])))
}

pub fn is_rectangle(outline: &[Point]) -> bool {
    outline.len() == 4 && edges(outline).all(|(a, b)| a[0] == b[0] || a[1] == b[1])
}

/// By the shoelace formula.
pub fn area(outline: &[Point]) -> f64 {
    edges(outline)
        .map(|(a, b)| a[0] * b[1] - b[0] * a[1])
        .sum::<f64>()
        .abs()
        / 2.0
}

/// From the least value to the greatest.
fn hull(values: impl Iterator<Item = f64>) -> Range<f64> {
    values
        .map(|value| value..value)
        .reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
        .unwrap_or(0.0..0.0)
}
