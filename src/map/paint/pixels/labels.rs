//! The labels of the fine tiles whose names fit.

use ratatui::{layout::Size, style::Style};

use super::colors::FineColor;
use crate::{
    layout::Algorithm,
    map::{
        FineForm, Lines, Mosaic,
        cells::{Cells, Margins, Run},
        label::{NameFit, fit_name},
        paint::{Painting, surface::Surface},
    },
    text::{Charset, count, cut_name, width},
};

/// In cells. Shorter labels would speckle the map.
const NARROWEST: usize = 6;
/// A name that must be cut gets a label only if so much of it is left.
const SHORTEST_CUT_NAME: usize = 9;

/// A piece of text on a fine tile.
pub struct Label {
    pub tile: usize,
    pub run: Run,
    pub text: String,
    pub style: Style,
}

impl Label {
    pub fn write(&self, surface: &mut Surface, style: Style) {
        surface.write(self.run, &self.text, style);
    }
}

/// A piece of a label, with its cells.
type Piece = (Run, String, Ink);

enum Ink {
    Name,
    Faint,
}

pub fn of_fine_tiles(painting: &Painting, mosaic: &Mosaic, colors: &[FineColor]) -> Vec<Label> {
    // Among convex polygons the labels of the named tiles lie on the fine tiles, so those get none.
    if painting.map.request.layout == Algorithm::Convex {
        return Vec::new();
    }
    let cell = mosaic.cell;
    let least_pixels = NARROWEST * usize::from(cell.width) * usize::from(cell.height);
    let mut labels = Vec::new();
    for leaf in painting.map.leaves() {
        let inside = mosaic.inside(leaf);
        for index in inside.clone() {
            let tile = &mosaic.tiles[index];
            // One tile for all of the leaf's entries needs no label besides the leaf's own.
            let is_all_rest = inside.len() == 1 && tile.is_rest();
            if tile.form == FineForm::Open || is_all_rest || tile.region.count() < least_pixels {
                continue;
            }
            let rows = whole_cells(&tile.region, cell);
            let Some(pieces) = arrange(painting, mosaic, index, &rows) else {
                continue;
            };
            let color = colors[index].color;
            let swatch = painting.look.swatch(color.tint, color.role);
            let style = Style::reset().bg(swatch.fill);
            labels.extend(pieces.into_iter().map(|(run, text, ink)| Label {
                tile: index,
                run: run.first(width(&text)),
                text,
                style: style.fg(match ink {
                    Ink::Name => swatch.ink,
                    Ink::Faint => swatch.faint,
                }),
            }));
        }
    }
    labels
}

/// The cells that lie in a region, clear of its lines.
fn whole_cells(region: &Cells, cell: Size) -> Vec<Run> {
    let lines = Lines::for_cell(cell);
    let clear = region.inset(Margins {
        left: lines.thin + lines.thick,
        bottom: lines.thin,
        ..Margins::default()
    });
    let pixel_rows = clear.rows();
    let rows = pixel_rows.start.div_ceil(cell.height)..pixel_rows.end / cell.height;
    let run = |y: u16| {
        // What is inside at the top and at the bottom is inside between them too.
        let [top, bottom] = [y * cell.height, (y + 1) * cell.height - 1].map(|y| clear.row(y));
        let x = top.start.max(bottom.start).div_ceil(cell.width);
        let end = top.end.min(bottom.end) / cell.width;
        Run {
            x,
            y,
            length: end.saturating_sub(x),
        }
    };
    rows.map(run).collect()
}

/// The pieces of a label: the directories that no heading names, the name, and the size if there is
/// room. `None` if too little of the label fits.
fn arrange(painting: &Painting, mosaic: &Mosaic, tile: usize, rows: &[Run]) -> Option<Vec<Piece>> {
    let Painting { tree, look, .. } = *painting;
    let name_of = |tile: usize| look.name(&tree.entry(mosaic.tiles[tile].node));
    let (name, is_rest) = match mosaic.tiles[tile].form {
        FineForm::Rest { count: rest, .. } => (format!("+{} more", count(rest as u64)), true),
        _ => (name_of(tile), false),
    };
    let mut above = Vec::from_iter(mosaic.ancestors(tile).skip(1).map(name_of));
    above.reverse();
    let path = above.concat();

    let widest = rows.iter().map(|run| run.room()).max()?;
    let wanted = (width(&path) + width(&name)).clamp(NARROWEST, widest.max(NARROWEST));
    let first_wide_row = rows.iter().position(|run| run.room() >= wanted)?;
    let mut rows = rows[first_wide_row..].to_vec();
    let mut pieces = Vec::new();
    // The path stands before the name if both fit, and otherwise takes a row of its own.
    if width(&path) + width(&name) <= rows[0].room() {
        pieces.push((rows[0], path.clone(), Ink::Faint));
        rows[0] = rows[0].after(width(&path));
    } else if !path.is_empty() {
        let run = rows.remove(0);
        let cut_path = last_dirs(&above, run.room(), look.charset)?;
        pieces.push((run, cut_path, Ink::Faint));
    }
    // The name must start in row 0, and may take two rows.
    let name_rows = rows.len().min(2);
    let names = match fit_name(&name, &rows[..name_rows]) {
        (0, NameFit::OneRow) => vec![name],
        // The number in "+N more" would be wrong if it were cut.
        _ if is_rest => return None,
        // A name is wrapped only if that leaves a row for the size.
        (0, NameFit::Wrapped(at)) if rows.len() > 2 => vec![name[..at].into(), name[at..].into()],
        // A cut name needs twice the width if there is no second row for the size.
        _ if rows.first()?.room() * name_rows >= 2 * SHORTEST_CUT_NAME => {
            vec![cut_name(&name, rows[0].room(), look.charset)]
        }
        _ => return None,
    };
    let mut rows = rows.into_iter();
    let on_rows = names.into_iter().zip(rows.by_ref());
    pieces.extend(on_rows.map(|(name, run)| (run, name, Ink::Name)));
    let size = look.short_amount(mosaic.tiles[tile].size, painting.map.request.measure);
    let for_size = rows.next().filter(|run| run.room() >= width(&size));
    pieces.extend(for_size.map(|run| (run, size, Ink::Faint)));
    Some(pieces)
}

/// As many names from the end of a path as fit, after a sign for those that are left out.
fn last_dirs(dirs: &[String], room: usize, charset: Charset) -> Option<String> {
    let sign = |first: usize| {
        if first == 0 {
            ""
        } else {
            charset.pick("…/", ".../")
        }
    };
    let from = |first: usize| sign(first).to_owned() + &dirs[first..].concat();
    // Each name takes two cells at least.
    let firsts = dirs.len().saturating_sub(room / 2)..dirs.len();
    firsts
        .map(from)
        .find(|path| width(path) <= room)
        .or_else(|| {
            // Not even the last name fits, so it is cut.
            let sign = sign(dirs.len() - 1);
            let last = cut_name(dirs.last()?, room - width(sign), charset);
            (room >= SHORTEST_CUT_NAME).then(|| sign.to_owned() + &last)
        })
}
