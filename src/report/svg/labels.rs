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
    /// A bar along the top of a frame, which names each link of its chain.
    pub(super) fn write_heading(&self, out: &mut impl Write, frame: usize) -> io::Result<()> {
        let outline = &self.map.tiles[frame].outline;
        let top = extent(outline)[1].start;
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
        write_text(
            out,
            [columns.start, top + 0.76 * HEADING_HEIGHT],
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
        let rows = 2 + usize::from(!path.is_empty());
        let widest = width(&name).max(width(&size));
        // Each try is a font size, a number of rows, and the characters that a row must hold.
        let tries = [
            (14.0, rows, widest.max(width(&path))),
            (12.0, rows, widest),
            (SMALLEST_FONT, rows, widest),
            (SMALLEST_FONT, rows, SHORTEST_LABEL.max(width(&size))),
            (
                SMALLEST_FONT,
                1,
                SHORTEST_LABEL.min(width(&path) + width(&name)),
            ),
        ];
        let fit =
            |(font, rows, wanted)| Some((font, rows, self.find_room(leaf, font, rows, wanted)?));
        let Some((font, rows, room)) = tries.into_iter().find_map(fit) else {
            return Ok(());
        };

        let cells = characters(&room.columns, font);
        // A label of one row may start with `…/`, which takes two cells.
        let name = match &self.map.tiles[leaf].subject {
            Subject::Group(group) if width(&name) + 2 * usize::from(rows == 1) > cells => {
                group.short_name()
            }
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

    /// The highest place in a leaf for so many lines of so many characters.
    fn find_room(&self, leaf: usize, font: f64, lines: usize, wanted: usize) -> Option<Room> {
        let outline = &self.map.tiles[leaf].outline;
        let height = (lines as f64 + 0.3) * font * LEADING;

        let [_, along_y] = extent(outline);
        let mut top = along_y.start;
        while top + height <= along_y.end {
            // What is inside at the top and at the bottom is inside between them too, for every
            // shape.
            let [upper, lower] = [top + 0.01, top + height - 0.01].map(|y| span_at(outline, y));
            let columns = upper.start.max(lower.start)..upper.end.min(lower.end);
            if characters(&columns, font) >= wanted {
                return Some(Room { columns, top });
            }
            top += 4.0;
        }
        None
    }
}

/// How many characters fit between two sides.
fn characters(columns: &Range<f64>, font: f64) -> usize {
    ((columns.end - columns.start - 1.5 * PADDING) / (font * ADVANCE)) as usize
}
