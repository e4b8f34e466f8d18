//! Where the arrow keys lead: from each leaf or heading to the next one drawn that way.
//!
//! Four directions cannot lead from a large tile to each of many small neighbours, and the obvious
//! choices sometimes leave a tile with no way in. Then an arrow that is not needed where it points
//! is turned to that tile.

use std::ops::Range;

use ratatui::layout::Rect;

use super::{CELL_ASPECT, Form, Map, cells::Run};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Left,
    Right,
    Up,
    Down,
}

impl Direction {
    pub const ALL: [Direction; 4] = [
        Direction::Right,
        Direction::Down,
        Direction::Left,
        Direction::Up,
    ];

    pub fn opposite(self) -> Direction {
        match self {
            Direction::Left => Direction::Right,
            Direction::Right => Direction::Left,
            Direction::Up => Direction::Down,
            Direction::Down => Direction::Up,
        }
    }

    fn step(self, (x, y): (u16, u16)) -> (u16, u16) {
        match self {
            Direction::Left => (x.wrapping_sub(1), y),
            Direction::Right => (x + 1, y),
            Direction::Up => (x, y.wrapping_sub(1)),
            Direction::Down => (x, y + 1),
        }
    }

    /// A leaf that shares fewer cells of an edge than this only touches a corner.
    fn least_shared(self) -> usize {
        if matches!(self, Direction::Left | Direction::Right) {
            2
        } else {
            4
        }
    }
}

pub struct Arrows {
    /// For each tile and direction, all that lies next that way. The arrow leads to the first.
    next: Vec<[Vec<usize>; 4]>,
}

impl Arrows {
    pub fn new(map: &Map) -> Arrows {
        let mut arrows = Arrows {
            next: vec![Default::default(); map.tiles.len()],
        };
        let targets: Vec<usize> = map.targets().collect();
        for &tile in &targets {
            for direction in Direction::ALL {
                let mut next =
                    next_that_way(map, tile, direction, &runs_of(map, tile), tile..tile + 1);
                // A heading may span the map, while a sibling lies beside the rest of its frame.
                if next.is_empty() && matches!(direction, Direction::Left | Direction::Right) {
                    let whole: Vec<Run> = map.tiles[tile].cells.runs().collect();
                    next = next_that_way(map, tile, direction, &whole, tile..map.tiles[tile].end);
                }
                if next.is_empty() {
                    next.extend(nearest_beyond(map, tile, direction));
                }
                arrows.next[tile][direction as usize] = next;
            }
        }
        if let Some(&first) = targets.first() {
            while arrows.connect_one_more(&targets, first) {}
        }
        arrows
    }

    pub fn from(&self, tile: usize, direction: Direction) -> Option<usize> {
        self.next[tile][direction as usize].first().copied()
    }

    /// Turns one arrow so that more tiles can be reached from the first and lead back to it. False
    /// if none does that.
    fn connect_one_more(&mut self, targets: &[usize], first: usize) -> bool {
        let connected = self.connected_with(first);
        let count = |connected: &[bool]| {
            connected
                .iter()
                .filter(|&&is_connected| is_connected)
                .count()
        };
        for direction in Direction::ALL.map(|direction| direction as usize) {
            for &tile in targets {
                for choice in 1..self.next[tile][direction].len() {
                    // Only an arrow between a connected tile and an unconnected one is tried.
                    let other = self.next[tile][direction][choice];
                    if connected[tile] == connected[other] {
                        continue;
                    }
                    self.next[tile][direction].swap(0, choice);
                    if count(&self.connected_with(first)) > count(&connected) {
                        return true;
                    }
                    self.next[tile][direction].swap(0, choice);
                }
            }
        }
        false
    }

    /// For each tile, whether arrows lead there from `start`. The opposite of the last arrow only
    /// retraces it, so it is not followed.
    pub fn reached_without_turning_back(&self, start: usize) -> Vec<bool> {
        // A state is `4 * tile + direction`, for a tile and the direction in which it was entered.
        // The start was entered in no direction, so it has one more state after all those.
        let at_start = 4 * self.next.len();
        let onward = |state: usize| {
            let tile = if state == at_start { start } else { state / 4 };
            let goes_on = move |direction: &Direction| {
                state == at_start || direction.opposite() as usize != state % 4
            };
            let directions = Direction::ALL.into_iter().filter(goes_on);
            directions.filter_map(move |direction| {
                Some(4 * self.from(tile, direction)? + direction as usize)
            })
        };
        let states = reached(at_start + 1, at_start, onward);
        let mut tiles: Vec<bool> = states[..at_start]
            .chunks(4)
            .map(|ways| ways.contains(&true))
            .collect();
        tiles[start] = true;
        tiles
    }

    /// For each tile, whether arrows lead there from this one, and back.
    fn connected_with(&self, start: usize) -> Vec<bool> {
        let onward = |tile: usize| {
            Direction::ALL
                .into_iter()
                .filter_map(move |direction| self.from(tile, direction))
        };
        let mut backward = vec![Vec::new(); self.next.len()];
        for tile in 0..self.next.len() {
            for next in onward(tile) {
                backward[next].push(tile);
            }
        }
        let there = self.reached_without_turning_back(start);
        let back = reached(self.next.len(), start, |tile| {
            backward[tile].iter().copied()
        });
        there
            .into_iter()
            .zip(back)
            .map(|(there, back)| there && back)
            .collect()
    }
}

/// For each of the `count` nodes of a graph, whether `next` leads there from `start`.
fn reached<Next: Iterator<Item = usize>>(
    count: usize,
    start: usize,
    next: impl Fn(usize) -> Next,
) -> Vec<bool> {
    let mut reached = vec![false; count];
    let mut stack = vec![start];
    while let Some(node) = stack.pop() {
        if !std::mem::replace(&mut reached[node], true) {
            stack.extend(next(node));
        }
    }
    reached
}

/// The cells that stand for a leaf or a heading.
fn runs_of(map: &Map, tile: usize) -> Vec<Run> {
    match map.tiles[tile].heading {
        Some(heading) => vec![heading],
        None => map.tiles[tile].cells.runs().collect(),
    }
}

/// For a tile that sees only rails and gaps one way: the nearest that lies wholly further that way.
fn nearest_beyond(map: &Map, tile: usize, direction: Direction) -> Option<usize> {
    let bounds = |tile: usize| {
        let runs = runs_of(map, tile).into_iter();
        runs.map(|run| Rect::new(run.x, run.y, run.end() - run.x, 1))
            .reduce(Rect::union)
    };
    let own = bounds(tile)?;
    let distance = |other: Rect| {
        let is_beyond = match direction {
            Direction::Left => other.right() <= own.left(),
            Direction::Right => other.left() >= own.right(),
            Direction::Up => other.bottom() <= own.top(),
            Direction::Down => other.top() >= own.bottom(),
        };
        let both = own.union(other);
        let columns_between = both.width.saturating_sub(own.width + other.width);
        let rows_between = both.height.saturating_sub(own.height + other.height);
        is_beyond.then_some(columns_between + CELL_ASPECT as u16 * rows_between)
    };
    let candidates = map
        .targets()
        .filter_map(|other| Some((distance(bounds(other)?)?, other)));
    candidates.min().map(|(_, other)| other)
}

/// The cells of a tile's `runs` that lie on its side in this direction, in order along that side.
fn side_cells(map: &Map, tile: usize, direction: Direction, runs: &[Run]) -> Vec<(u16, u16)> {
    let mut starts: Vec<(u16, u16)> = Vec::new();
    for run in runs {
        match direction {
            Direction::Left => starts.push((run.x, run.y)),
            Direction::Right => starts.push((run.end() - 1, run.y)),
            Direction::Up | Direction::Down => starts.extend(run.positions().filter(|&start| {
                let (x, y) = direction.step(start);
                map.target_at(x, y) != Some(tile)
            })),
        }
    }
    if matches!(direction, Direction::Up | Direction::Down) {
        starts.sort_unstable();
    }
    starts
}

/// The leaves and headings that are met first when looking one way from a tile, the best choice
/// first: what lies in its own notch, and else the first in reading order that does more than touch
/// a corner. It looks from the cells of `runs`, and past the tiles of `own`.
fn next_that_way(
    map: &Map,
    tile: usize,
    direction: Direction,
    runs: &[Run],
    own: Range<usize>,
) -> Vec<usize> {
    let right = runs.iter().map(|run| run.end()).max().unwrap_or(0);
    let bottom = runs.last().map_or(0, |run| run.y + 1);

    struct Met {
        tile: usize,
        /// From how many cells of the side it is met first.
        shared: usize,
        is_in_notch: bool,
    }
    let mut met: Vec<Met> = Vec::new();
    for start in side_cells(map, tile, direction, runs) {
        let cells = std::iter::successors(Some(direction.step(start)), |&cell| {
            Some(direction.step(cell))
        });
        let mut on_map = cells.take_while(|&(x, y)| map.tile_at(x, y).is_some());
        let first_met = on_map.find_map(|(x, y)| {
            let other = map.target_at(x, y).filter(|other| !own.contains(other))?;
            Some((other, x, y))
        });
        let Some((other, x, y)) = first_met else {
            continue;
        };
        match met.iter_mut().find(|met| met.tile == other) {
            Some(met) => met.shared += 1,
            None => {
                let is_forward = matches!(direction, Direction::Right | Direction::Down);
                met.push(Met {
                    tile: other,
                    shared: 1,
                    is_in_notch: is_forward && x < right && y < bottom,
                });
            }
        }
    }
    // Down from a heading must enter its frame. The heading's first cell lies above the rail, so
    // from there a tile below the frame is met, which is dropped here.
    let is_inside = |met: &Met| (tile..map.tiles[tile].end).contains(&met.tile);
    if direction == Direction::Down && met.iter().any(is_inside) {
        met.retain(is_inside);
    }
    met.sort_by_key(|met| {
        let is_corner =
            map.tiles[met.tile].form == Form::Leaf && met.shared < direction.least_shared();
        (!met.is_in_notch, is_corner)
    });
    met.into_iter().map(|met| met.tile).collect()
}
