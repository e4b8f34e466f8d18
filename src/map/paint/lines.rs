//! The map without colour.
//!
//! Neighbours share a line, which runs through the left column and top row of the later one. Lines of the first level
//! are solid, those further in dotted, and the selection's heavy. A directory's name stands in its upper line.

use ratatui::style::Style;

use super::{
    Painting,
    labels::{Inks, Label, Written, for_each_label},
    surface::{Run, Surface},
};
use crate::text::Charset;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Line {
    None,
    Dotted,
    Solid,
    Heavy,
}

/// For the arms up, down, left and right as the digits of a number in base 3: none, light or heavy.
const JUNCTIONS: &str = concat!(
    " ╶╺╴─╼╸╾━",
    "╷┌┍┐┬┮┑┭┯",
    "╻┎┏┒┰┲┓┱┳",
    "╵└┕┘┴┶┙┵┷",
    "│├┝┤┼┾┥┽┿",
    "╽┟┢┧╁╆┪╅╈",
    "╹┖┗┚┸┺┛┹┻",
    "╿┞┡┦╀╄┩╃╇",
    "┃┠┣┨╂╊┫╉╋",
);

pub fn paint(painting: &Painting, surface: &mut Surface) {
    let map = painting.map;
    let mut is_plain_line = draw_lines(painting, surface);
    let plain = Inks {
        name: Style::new(),
        faint: Style::new(),
    };
    for_each_label(painting, |tile, label| {
        let has_several = !map.is_leaf(tile) && !map.is_only_tile(tile + 1);
        let wants_heading = map.tiles[tile].parent.is_none() || has_several;
        let written = wants_heading
            .then(|| heading(painting, surface, &mut is_plain_line, tile, label))
            .flatten();
        let written = written.unwrap_or(Written::Nothing);
        if map.is_leaf(tile) {
            let rows = padded(surface.rows(tile), label);
            label.write_leaf(painting, surface, &rows, written, plain);
        }
        written
    });
}

/// Returns, row by row, whether each cell holds a horizontal line that text may replace.
fn draw_lines(painting: &Painting, surface: &mut Surface) -> Vec<Vec<bool>> {
    let map = painting.map;
    let (width, height) = (map.request.width, map.request.height);
    // The last column and row are given to the outer line.
    let leaf = |x: u16, y: u16| {
        if x < width - 1 && y < height - 1 {
            map.tile_at(x, y)
        } else {
            None
        }
    };
    let between = |a: Option<usize>, b: Option<usize>| match [a, b]
        .map(|leaf| leaf.map(|leaf| map.tiles[leaf].top))
    {
        _ if a == b => Line::None,
        [a, b] if a == b => Line::Dotted,
        tops if painting.selected.is_some() && tops.contains(&painting.selected) => Line::Heavy,
        _ => Line::Solid,
    };
    let mut is_plain_line = vec![vec![false; width.into()]; height.into()];
    for (x, y) in surface.all_cells() {
        let (left, up) = (x.wrapping_sub(1), y.wrapping_sub(1));
        let [north_west, north_east, south_west, south_east] =
            [leaf(left, up), leaf(x, up), leaf(left, y), leaf(x, y)];
        let arms = [
            between(north_west, north_east),
            between(south_west, south_east),
            between(north_west, south_west),
            between(north_east, south_east),
        ];
        if arms != [Line::None; 4] {
            surface.take(x, y);
            surface
                .cell(x, y)
                .set_char(glyph(arms, painting.look.charset));
            is_plain_line[usize::from(y)][usize::from(x)] =
                arms[2] != Line::None && arms[3] != Line::None;
        }
    }
    is_plain_line
}

fn glyph(arms: [Line; 4], charset: Charset) -> char {
    let [up, down, left, right] = arms;
    let (vertical, horizontal) = (up.max(down), left.max(right));
    match (vertical, horizontal) {
        (Line::Dotted, Line::None) => charset.pick('┊', ':'),
        (Line::None, Line::Dotted) => charset.pick('┈', '.'),
        _ if charset == Charset::Unicode => {
            let digit = |arm| usize::from(arm > Line::None) + usize::from(arm == Line::Heavy);
            JUNCTIONS
                .chars()
                .nth(
                    arms.into_iter()
                        .fold(0, |index, arm| 3 * index + digit(arm)),
                )
                .unwrap_or('┼')
        }
        (Line::Heavy, _) | (_, Line::Heavy) => '#',
        (Line::Solid, Line::Solid) => '+',
        (Line::Solid, _) => '|',
        (_, Line::Solid) => '-',
        _ if up == Line::Dotted => ':',
        _ => '.',
    }
}

/// Writes a label into the tile's upper line. `None` if there is no room.
fn heading(
    painting: &Painting,
    surface: &mut Surface,
    is_plain_line: &mut [Vec<bool>],
    tile: usize,
    label: &Label,
) -> Option<Written> {
    let map = painting.map;
    let [columns, rows] = map.tiles[tile].bounds();
    let is_inside = |x, y| {
        map.tile_at(x, y)
            .is_some_and(|leaf| (tile..map.tiles[tile].end).contains(&leaf))
    };
    let upper_line =
        columns.filter_map(|x| rows.clone().find(|&y| is_inside(x, y)).map(|y| (x, y)));
    let free = upper_line
        .filter(|&(x, y)| is_plain_line[usize::from(y)][usize::from(x)] && is_inside(x - 1, y));
    let run = Run::join(free)
        .into_iter()
        .min_by_key(|run| ((label.full_width() + 2).saturating_sub(run.room()), run.y))?;
    let (is_top, selected) = (
        map.tiles[tile].parent.is_none(),
        painting.selected == Some(tile),
    );
    if !is_top && run.room() < label.name_width() + 2 {
        return None;
    }
    let style = if selected {
        Style::new().reversed()
    } else {
        Style::new()
    };
    let inks = Inks {
        name: style,
        faint: style,
    };
    let (rest, written) = match is_top {
        true => label.write_title(painting, surface, run, inks),
        false => {
            let rest = surface.write(run, " ", style);
            label.write_line(surface, rest, inks)
        }
    };
    let rest = surface.write(rest, " ", style);
    is_plain_line[usize::from(run.y)]
        [usize::from(run.x)..usize::from((rest.x + 1).min(run.x + run.length))]
        .fill(false);
    Some(written)
}

/// Leaves a cell between the line and the text, where there is one to spare.
fn padded(rows: Vec<Run>, label: &Label) -> Vec<Run> {
    let spare = rows
        .iter()
        .any(|run| run.room() > label.name_width().max(label.size.len()));
    rows.into_iter()
        .map(|run| run.after(spare.into()))
        .collect()
}
