//! The map of convex polygons.
//!
//! Each cell is sampled in four quarters, and drawn with the block element that tells them apart. Where that cannot be
//! done, for want of Unicode or of shades, an edge is a stroke that follows its slope.

use ratatui::style::{Color, Style};

use super::{
    Painting,
    labels::{Inks, Label, Written, for_each_label, from_wide_row},
    surface::{Run, Surface},
};
use crate::{
    layout::Point,
    look::{Colors, Role, Swatch},
    map::{CELL_ASPECT, geometry::edges},
    text::Charset,
};

/// By the quarters that are drawn: top left is 1, top right 2, bottom left 4, bottom right 8.
const QUARTERS: [char; 16] = [
    ' ', '▘', '▝', '▀', '▖', '▌', '▞', '▛', '▗', '▚', '▐', '▜', '▄', '▙', '▟', '█',
];

pub fn paint(painting: &Painting, surface: &mut Surface) {
    let map = painting.map;
    let swatches = painting.leaf_swatches();
    fill(painting, surface, &swatches);
    for_each_label(painting, |tile, label| {
        let written = if map.tiles[tile].parent.is_none() {
            title(painting, surface, tile, label)
        } else {
            Written::Nothing
        };
        if map.is_leaf(tile) {
            let rows: Vec<_> = surface
                .rows(tile)
                .into_iter()
                .map(|run| run.after(u16::from(run.length > 9)))
                .collect();
            label.write_leaf(painting, surface, &rows, written, Inks::on(&swatches[tile]));
        }
        written
    });
}

fn fill(painting: &Painting, surface: &mut Surface, swatches: &[Swatch]) {
    let Painting { map, look, .. } = painting;
    let (quarters, columns) = (map.sample(2), 2 * usize::from(map.request.width));
    let leaf_at = |x: usize, y: usize| quarters[y * columns + x];
    let frame = painting.frame_color();
    for (x, y) in surface.all_cells() {
        let samples = [0, 1, 2, 3].map(|quarter| {
            (
                2 * usize::from(x) + quarter % 2,
                2 * usize::from(y) + quarter / 2,
            )
        });
        // For a quarter that lies in a gap, whether that borders on the selection.
        let gaps = samples.map(|(x, y)| {
            let around = [(x, y), (x.saturating_sub(1), y), (x, y.saturating_sub(1))]
                .map(|(x, y)| leaf_at(x, y));
            let is_gap = around
                .iter()
                .any(|&leaf| map.tiles[leaf].top != map.tiles[around[0]].top);
            is_gap.then(|| around.iter().any(|&leaf| painting.is_selected(leaf)))
        });
        let (leaf, has_gap) = (surface.leaf(x, y), gaps != [None; 4]);
        let fills = samples.map(|(x, y)| swatches[leaf_at(x, y)].fill);
        // A steep edge is drawn where it crosses a row, and a flat one where it crosses a column.
        let (left, up) = (
            surface.leaf(x.saturating_sub(1), y),
            surface.leaf(x, y.saturating_sub(1)),
        );
        let stroke = (left != leaf || up != leaf)
            .then(|| stroke(&map.tiles[leaf].outline, x, y, look.charset));
        let beyond = if matches!(stroke, Some('─' | '-')) {
            up
        } else {
            left
        };
        let (stroke, is_inner) = (
            stroke.filter(|_| beyond != leaf),
            map.tiles[beyond].top == map.tiles[leaf].top,
        );
        let has_blocks = look.charset == Charset::Unicode;
        let (
            plain,
            Swatch {
                fill, strong_edge, ..
            },
        ) = (|glyph| (glyph, Color::Reset, Color::Reset), swatches[leaf]);
        let (glyph, ink, fill) = match (look.colors, stroke) {
            (Colors::None, _) if gaps.contains(&Some(true)) => plain(
                look.charset
                    .pick(quarter_glyph(gaps.map(|gap| gap == Some(true))), '#'),
            ),
            (Colors::None, Some(stroke)) => plain(if is_inner {
                look.charset.pick('·', '.')
            } else {
                stroke
            }),
            (Colors::None, None) => plain(' '),
            _ if has_blocks && has_gap => {
                let inside = (0..4)
                    .find(|&quarter| gaps[quarter].is_none())
                    .map_or(fill, |quarter| fills[quarter]);
                match gaps.contains(&Some(true)) {
                    true => (quarter_glyph(gaps.map(|gap| gap.is_some())), frame, inside),
                    // The terminal's background can only be a cell's background.
                    false => (
                        quarter_glyph(gaps.map(|gap| gap.is_none())),
                        inside,
                        Color::Reset,
                    ),
                }
            }
            (Colors::True, _) if has_blocks => {
                // A cell has two colours, so a third gives way.
                let other = fills
                    .into_iter()
                    .rfind(|&color| color != fills[0])
                    .unwrap_or(Color::Reset);
                (
                    quarter_glyph(fills.map(|color| color != fills[0])),
                    other,
                    fills[0],
                )
            }
            (_, Some(stroke)) if is_inner || !has_blocks => (stroke, strong_edge, fill),
            _ => (' ', Color::Reset, fill),
        };
        surface.cell(x, y).set_char(glyph).set_fg(ink).set_bg(fill);
        if glyph != ' ' || fill != swatches[leaf].fill {
            surface.take(x, y);
        }
    }
}

fn quarter_glyph(drawn: [bool; 4]) -> char {
    QUARTERS[drawn
        .iter()
        .rev()
        .fold(0, |index, &drawn| 2 * index + usize::from(drawn))]
}

/// The stroke that is most like the nearest edge.
fn stroke(outline: &[Point], x: u16, y: u16, charset: Charset) -> char {
    let measured = edges(outline).map(|(a, b)| {
        let along = [b[0] - a[0], (b[1] - a[1]) * CELL_ASPECT];
        let offset = [
            f64::from(x) + 0.5 - a[0],
            (f64::from(y) + 0.5 - a[1]) * CELL_ASPECT,
        ];
        (
            (along[0] * offset[1] - along[1] * offset[0]).abs() / along[0].hypot(along[1]),
            along[1] / along[0],
        )
    });
    match measured
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map_or(0.0, |(_, slope)| slope)
    {
        slope if slope.abs() < 0.7 => charset.pick('─', '-'),
        slope if slope.abs() > 6.0 => charset.pick('│', '|'),
        0.0.. => charset.pick('╲', '\\'),
        _ => charset.pick('╱', '/'),
    }
}

/// Labels a tile of the first level in its highest row that is wide enough.
fn title(painting: &Painting, surface: &mut Surface, tile: usize, label: &Label) -> Written {
    let rows = surface.rows(tile);
    let Some(&row) = from_wide_row(&rows, label.full_width() + 2).first() else {
        return Written::All;
    };
    let (run, swatch) = (
        Run {
            length: row.room().min(label.full_width() + 2) as u16,
            ..row
        },
        painting.swatch(tile, Role::Title),
    );
    // What is written in a leaf comes below its title.
    let skipped = rows
        .iter()
        .take_while(|above| above.y <= row.y && painting.map.is_leaf(tile));
    skipped
        .flat_map(|above| above.cells())
        .for_each(|(x, y)| surface.take(x, y));
    let reversed = painting.is_selected(tile) && painting.look.colors == Colors::None;
    for (x, y) in run.cells() {
        surface.take(x, y);
        surface
            .cell(x, y)
            .set_bg(swatch.fill)
            .set_style(if reversed {
                Style::new().reversed()
            } else {
                Style::new()
            });
    }
    label
        .write_title(painting, surface, run, Inks::on(&swatch))
        .1
}
