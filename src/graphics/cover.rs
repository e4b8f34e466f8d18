//! Covers some cells with few rectangles.

use ratatui::layout::{Position, Rect};

/// Rectangles that cover the wanted cells and do not overlap. Each may take in up to `gap` unwanted
/// cells in a row, between two wanted ones.
pub fn cover(area: Rect, gap: u16, is_wanted: impl Fn(Position) -> bool) -> Vec<Rect> {
    let mut finished = Vec::new();
    let mut growing: Vec<Rect> = Vec::new();
    for row in area.rows() {
        let mut runs: Vec<Rect> = Vec::new();
        for at in row.positions().filter(|&at| is_wanted(at)) {
            match runs.last_mut() {
                Some(run) if at.x <= run.right() + gap => run.width = at.x + 1 - run.x,
                _ => runs.push(Rect::new(at.x, at.y, 1, 1)),
            }
        }
        // A rectangle grows by a run with exactly its columns, and is finished if there is none.
        for above in growing {
            let is_below = |run: &&mut Rect| run.x == above.x && run.width == above.width;
            match runs.iter_mut().find(is_below) {
                Some(run) => *run = run.union(above),
                None => finished.push(above),
            }
        }
        growing = runs;
    }
    finished.extend(growing);
    finished
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ring_is_four_rectangles_unless_its_hole_is_a_mere_gap() {
        let area = Rect::new(2, 1, 5, 4);
        let is_on_ring = |at: Position| !Rect::new(3, 2, 3, 2).contains(at);
        let ring = cover(area, 0, is_on_ring);
        assert_eq!(
            Vec::from_iter(ring.iter().map(|part| part.area())),
            [5, 2, 2, 5]
        );
        assert_eq!(cover(area, 3, is_on_ring), [area]);
    }
}
