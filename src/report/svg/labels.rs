//! Headings and names in the picture's tiles.

use std::{
    io::{self, Write},
    ops::Range,
};

use super::{ADVANCE, PADDING, Picture, write_text};
use crate::{
    map::{
        HEADING_HEIGHT, Subject,
        geometry::{extent, span_at},
    },
    style::Swatch,
    text::{cut_name, cut_start, width},
};

/// The height of a line, as a multiple of the font size.
const LEADING: f64 = 1.35;
const HEADING_FONT: f64 = 13.0;
const SMALLEST_FONT: f64 = 10.0;
/// A label cut to fewer characters says nothing.
const SHORTEST_LABEL: usize = 8;

/// The room for some lines of text.
struct Room {
    columns: Range<f64>,
    top: f64,
}

impl Picture<'_> {
    /// A bar along the top of a frame. It names the frame's directory, after any directories above
    /// that hold little else and so share the heading.
    pub(super) fn write_heading(&self, out: &mut impl Write, frame: usize) -> io::Result<()> {
        let outline = &self.map.tiles[frame].outline;
        let [_, along_y] = extent(outline);
        let top = along_y.start;
        let columns = span_at(outline, top);
        let swatch = self.swatch(frame);
        let bar = format!(
            r#"x="{:.1}" y="{top:.1}" width="{:.1}""#,
            columns.start,
            columns.end - columns.start
        );
        writeln!(
            out,
            r#"<rect {bar} height="{HEADING_HEIGHT}" fill="{}"/>"#,
            swatch.fill
        )?;
        let names: String = self.map.chain(frame).map(|tile| self.name(tile)).collect();
        let with_size = format!("{names} {}", self.size(frame));
        let text = if width(&with_size) <= characters(&columns, HEADING_FONT) {
            with_size
        } else {
            names
        };
        let baseline = top + 0.76 * HEADING_HEIGHT;
        write_text(
            out,
            [columns.start, baseline],
            HEADING_FONT,
            swatch.ink,
            "bold",
            &text,
        )
    }

    /// Writes name and size in the largest type that fits. The directories above a leaf that no
    /// heading names come first, as far as there is room, and else an ellipsis stands for them.
    pub(super) fn write_leaf_label(&self, out: &mut impl Write, leaf: usize) -> io::Result<()> {
        let charset = self.look.charset;
        let Swatch { ink, faint, .. } = self.swatch(leaf);
        let path = self
            .map
            .unnamed_above(leaf)
            .into_iter()
            .map(|tile| self.name(tile))
            .collect::<String>();
        let name = self.name(leaf);
        let size = self.size(leaf);
        let Some((font, rows, room)) = self.fit_label(leaf, &path, &name, &size) else {
            return Ok(());
        };

        let cells = characters(&room.columns, font);
        // A label of one row may start with `…/`, which takes two cells.
        let prefix_cells = if rows == 1 { 2 } else { 0 };
        let name = match &self.map.tiles[leaf].subject {
            Subject::Group(group) if prefix_cells + width(&name) > cells => group.short_name(),
            _ => name,
        };
        let lines = match rows {
            1 if !path.is_empty() => vec![(
                format!("…/{}", cut_name(&name, cells.saturating_sub(2), charset)),
                ink,
            )],
            1 => vec![(cut_name(&name, cells, charset), ink)],
            2 => vec![(cut_name(&name, cells, charset), ink), (size, faint)],
            _ => vec![
                (cut_start(&path, cells, charset), faint),
                (cut_name(&name, cells, charset), ink),
                (size, faint),
            ],
        };
        for (row, (text, color)) in lines.iter().enumerate() {
            let baseline = room.top + (row as f64 + 0.95) * font * LEADING;
            write_text(
                out,
                [room.columns.start, baseline],
                font,
                *color,
                "normal",
                text,
            )?;
        }
        Ok(())
    }

    /// The font size, the number of rows and the place of the fullest label that fits a leaf.
    fn fit_label(
        &self,
        leaf: usize,
        path: &str,
        name: &str,
        size: &str,
    ) -> Option<(f64, usize, Room)> {
        let rows = if path.is_empty() { 2 } else { 3 };
        let widest = width(name).max(width(size));
        // Each try is a font size, a number of rows, and the characters that a row must hold.
        let tries = [
            (14.0, rows, widest.max(width(path))),
            (12.0, rows, widest),
            (SMALLEST_FONT, rows, widest),
            (SMALLEST_FONT, rows, SHORTEST_LABEL.max(width(size))),
            (
                SMALLEST_FONT,
                1,
                SHORTEST_LABEL.min(width(path) + width(name)),
            ),
        ];
        let fit =
            |(font, rows, wanted)| Some((font, rows, self.find_room(leaf, font, rows, wanted)?));
        tries.into_iter().find_map(fit)
    }

    /// The highest place in a leaf for so many lines of so many characters.
    fn find_room(&self, leaf: usize, font: f64, lines: usize, wanted: usize) -> Option<Room> {
        /// How far down the next place to try lies.
        const STEP: f64 = 4.0;
        let outline = &self.map.tiles[leaf].outline;
        let height = (lines as f64 + 0.3) * font * LEADING;

        let [_, along_y] = extent(outline);
        let mut top = along_y.start;
        while top + height <= along_y.end {
            // In every shape of tile, the columns that are inside at the label's top and at its
            // bottom are inside between the two as well.
            let [upper, lower] = [top + 0.01, top + height - 0.01].map(|y| span_at(outline, y));
            let columns = upper.start.max(lower.start)..upper.end.min(lower.end);
            if characters(&columns, font) >= wanted {
                return Some(Room { columns, top });
            }
            top += STEP;
        }
        None
    }
}

/// How many characters fit between two sides.
fn characters(columns: &Range<f64>, font: f64) -> usize {
    ((columns.end - columns.start - 1.5 * PADDING) / (font * ADVANCE)) as usize
}
