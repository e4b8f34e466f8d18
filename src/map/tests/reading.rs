//! Reads paths off the painted cells, as a user would, and holds them against the tree.

use std::collections::{HashMap, HashSet};

use ratatui::style::{Color, Modifier};

use super::*;

/// The lines of each depth: horizontal, vertical, and the corners in reading order.
const BORDERS: [&str; 3] = ["━┃┏┓┗┛", "═║╔╗╚╝", "─│┌┐└┘"];
/// For each of those, the two directions in which its line goes on.
const ARMS: [[(i32, i32); 2]; 6] = [
    [(-1, 0), (1, 0)],
    [(0, -1), (0, 1)],
    [(1, 0), (0, 1)],
    [(-1, 0), (0, 1)],
    [(1, 0), (0, -1)],
    [(-1, 0), (0, -1)],
];

type Cell = (i32, i32);

/// A tree in which every name starts with `@` and a number of its own, which a `_` ends.
fn numbered_text() -> impl Strategy<Value = String> {
    let file = (prop::collection::vec(0..3u8, 0..6), 0u32..12, 1u64..9);
    prop::collection::vec(file, 5..120).prop_map(|files| {
        let mut numbers = HashMap::new();
        let mut name = |key: Vec<u8>| {
            let next = numbers.len();
            let number = *numbers.entry(key).or_insert(next);
            format!("@{number}_{}", "x".repeat(number * 7 % 11))
        };
        let mut text = String::new();
        for (index, (dirs, scale, size)) in files.into_iter().enumerate() {
            for level in 1..=dirs.len() {
                text += &(name(dirs[..level].to_vec()) + "/");
            }
            text += &format!("{}={} ", name(vec![u8::MAX, index as u8]), size << scale);
        }
        text
    })
}

struct Screen(Buffer);

/// What a heading names, and the cells that its outline encloses.
struct DrawnFrame {
    names: Vec<usize>,
    cells: HashSet<Cell>,
    heading: HashSet<Cell>,
}

impl Screen {
    fn symbol(&self, (x, y): Cell) -> char {
        let cell = self.0.cell((x as u16, y as u16));
        cell.and_then(|cell| cell.symbol().chars().next())
            .unwrap_or(' ')
    }

    fn cells(&self) -> impl Iterator<Item = Cell> + use<> {
        self.0.area.positions().map(|at| (at.x.into(), at.y.into()))
    }

    /// The number of the name that starts in a cell. Dim names are those listed inside a tile.
    fn name_at(&self, (x, y): Cell) -> Option<usize> {
        if self.symbol((x, y)) != '@'
            || self.0[(x as u16, y as u16)]
                .modifier
                .contains(Modifier::DIM)
        {
            return None;
        }
        let text: String = (x + 1..x + 6).map(|x| self.symbol((x, y))).collect();
        text.split_once('_')?.0.parse().ok()
    }

    /// The frame whose top left corner is this cell, if a name follows it.
    fn frame_at(&self, (left, top): Cell) -> Option<DrawnFrame> {
        let depth = BORDERS
            .iter()
            .position(|border| border.chars().nth(2) == Some(self.symbol((left, top))))?;
        self.name_at((left + 1, top)).or_else(|| {
            self.name_at((left + 2, top))
                .filter(|_| self.symbol((left + 1, top)) == ' ')
        })?;
        let glyph = |cell| {
            BORDERS[depth]
                .chars()
                .position(|glyph| glyph == self.symbol(cell))
        };
        // The rim of an outer frame's notch may lie over the corner.
        let is_outer = |cell| BORDERS[..depth].concat().contains(self.symbol(cell));
        let is_end = |cell| glyph(cell) == Some(3) || is_outer(cell);
        let right = (left + 1..self.0.area.width.into()).find(|&x| is_end((x, top)))?;
        let heading: HashSet<Cell> = (left..=right).map(|x| (x, top)).collect();

        // Its line is followed down from both ends of the heading, for as long as no inner frame
        // hides it.
        let mut line = heading.clone();
        for mut cell in [(left, top), (right, top)] {
            let mut step = (0, 1);
            loop {
                cell = (cell.0 + step.0, cell.1 + step.1);
                let back = (-step.0, -step.1);
                let arms = glyph(cell)
                    .map(|glyph| ARMS[glyph])
                    .filter(|arms| arms.contains(&back));
                let Some(arms) = arms.filter(|_| line.insert(cell)) else {
                    break;
                };
                step = if arms[0] == back { arms[1] } else { arms[0] };
            }
        }
        let columns =
            line.iter().map(|cell| cell.0).min()?..=line.iter().map(|cell| cell.0).max()?;
        let rows = top + 1..=line.iter().map(|cell| cell.1).max()?;
        let mut cells = HashSet::new();
        let mut stack = vec![(left + 1, top + 1)];
        while let Some((x, y)) = stack.pop() {
            let is_wall = BORDERS[..=depth]
                .iter()
                .any(|border| border.contains(self.symbol((x, y))));
            if columns.contains(&x) && rows.contains(&y) && !is_wall && cells.insert((x, y)) {
                stack.extend([(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)]);
            }
        }
        Some(DrawnFrame {
            names: (left..right)
                .filter_map(|x| self.name_at((x, top)))
                .collect(),
            cells,
            heading,
        })
    }
}

/// For the number of each name, those of the directories above it.
fn true_paths(text: &str) -> HashMap<usize, Vec<usize>> {
    let mut paths = HashMap::new();
    for path in text.split_whitespace() {
        let numbers: Vec<usize> = path
            .split('/')
            .map(|name| name[1..].split('_').next().unwrap().parse().unwrap())
            .collect();
        paths.extend((0..numbers.len()).map(|level| (numbers[level], numbers[..level].to_vec())));
    }
    paths
}

/// A rail has no background, and a rim lies on a leaf.
fn is_gap_or_rim(cell: &ratatui::buffer::Cell) -> bool {
    match cell.bg {
        Color::Reset => cell.symbol() != "▐",
        _ => "▐▂".contains(cell.symbol()),
    }
}

fn canvases() -> impl Strategy<Value = (u16, u16)> {
    prop_oneof![Just((80, 21)), Just((122, 45)), (40..200u16, 12..58u16)]
}

proptest! {
    #![proptest_config(seeded(300))]

    /// A name under a heading that it does not belong to would get a wrong path, and so would one
    /// that lacks a heading.
    #[test]
    fn the_headings_around_a_name_spell_its_path(
        text in numbered_text(),
        layout in prop::sample::select(
            &[Algorithm::Orthoconvex, Algorithm::Orthoconvex, Algorithm::Squarified][..],
        ),
        (width, height) in canvases(),
    ) {
        let tree = fixture::tree(&text);
        let map = lay_out(
            &tree,
            Request {
                layout,
                // The kinds of line repeat after that, and this reader tells depth by them.
                depth: Depth::Frames(BORDERS.len()),
                ..request(&tree, width, height)
            },
        );
        let screen = Screen(paint(
            &tree,
            &map,
            look(Colors::None, Charset::Unicode),
            None,
        ));
        let frames: Vec<DrawnFrame> = screen
            .cells()
            .filter_map(|cell| screen.frame_at(cell))
            .collect();
        prop_assert_eq!(
            frames.len(),
            map.tiles
                .iter()
                .filter(|tile| tile.form == Form::Frame)
                .count(),
            "\n{}",
            text_of(&screen.0)
        );
        let paths = true_paths(&text);
        for (cell, name) in screen
            .cells()
            .filter_map(|cell| Some((cell, screen.name_at(cell)?)))
        {
            let mut read: Vec<usize> = Vec::new();
            for frame in &frames {
                if frame.cells.contains(&cell) {
                    read.extend(&frame.names);
                } else if frame.heading.contains(&cell) {
                    read.extend(frame.names.iter().take_while(|&&link| link != name));
                }
            }
            prop_assert_eq!(
                &read,
                &paths[&name],
                "@{}_ in\n{}",
                name,
                text_of(&screen.0)
            );
        }
    }

    /// In colour a frame is what lies below its bar and beside its rail, up to any gap or rim.
    #[test]
    fn only_its_own_entries_are_reached_from_a_bar_without_crossing_a_gap(
        text in numbered_text(),
        (width, height) in canvases(),
    ) {
        let tree = fixture::tree(&text);
        let map = map(&tree, width, height);
        let screen = Screen(paint(
            &tree,
            &map,
            look(Colors::True, Charset::Unicode),
            None,
        ));
        let paths = true_paths(&text);
        let cell = |(x, y): Cell| screen.0.cell((x as u16, y as u16));
        let is_rail = |at: Cell, color: Color| {
            cell(at).is_some_and(|cell| cell.symbol() == "▐" && cell.fg == color)
        };
        for (left, top) in screen.cells() {
            let Some(color) = cell((left + 1, top))
                .map(|bar| bar.bg)
                .filter(|&color| is_rail((left, top), color))
            else {
                continue;
            };
            let columns: Vec<i32> = (left + 1..)
                .take_while(|&x| cell((x, top)).is_some_and(|bar| bar.bg == color))
                .collect();
            let starts_frame = |y: i32| cell((left + 1, y)).is_some_and(|bar| bar.bg == color);
            let rows: Vec<i32> = (top + 1..)
                .take_while(|&y| is_rail((left, y), color) && !starts_frame(y))
                .collect();
            let Some(dir) = columns
                .iter()
                .filter_map(|&x| screen.name_at((x, top)))
                .next_back()
            else {
                continue;
            };
            let mut reached = HashSet::new();
            let mut stack = vec![(left + 1, top + 1)];
            while let Some((x, y)) = stack.pop() {
                let is_gap =
                    cell((x, y)).is_none_or(is_gap_or_rim);
                if columns.contains(&x) && rows.contains(&y) && !is_gap && reached.insert((x, y)) {
                    stack.extend([(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)]);
                }
            }
            for name in reached.into_iter().filter_map(|cell| screen.name_at(cell)) {
                prop_assert!(
                    paths[&name].contains(&dir),
                    "@{}_ is under @{}_ in\n{}",
                    name,
                    dir,
                    text_of(&screen.0)
                );
            }
        }
    }

    #[test]
    fn faces_are_in_proportion_to_sizes(text in numbered_text()) {
        let tree = fixture::tree(&text);
        let map = map(&tree, 122, 45);
        let buffer = paint(&tree, &map, look(Colors::True, Charset::Unicode), None);
        let face = |tile: &Tile| {
            let own = tile.cells.positions().last().map(|last| buffer[last].bg);
            let in_region = |at: &Position| {
                contains(
                    &tile.outline,
                    [at.x, at.y].map(|value| f64::from(value) + 0.5),
                )
            };
            buffer
                .area
                .positions()
                .filter(|at| Some(buffer[*at].bg) == own)
                .filter(in_region)
                .count() as f64
        };
        let leaves: Vec<_> = map
            .tiles
            .iter()
            .filter(|tile| tile.is_leaf())
            .map(|tile| (tile.size as f64, face(tile)))
            .collect();
        let sizes: f64 = leaves.iter().map(|leaf| leaf.0).sum();
        let faces: f64 = leaves.iter().map(|leaf| leaf.1).sum();
        let misplaced: f64 = leaves
            .iter()
            .map(|(size, face)| (size / sizes - face / faces).abs() / 2.0)
            .sum();
        prop_assert!(misplaced < 0.06, "{misplaced}\n{}", text_of(&buffer));
    }
}
