//! Finds room for headings and names in the picture's tiles.

use std::{
    io::{self, Write},
    ops::Range,
};

use super::{ADVANCE, DARK, LONGEST_TOOLTIP, PADDING, Picture, write_text};
use crate::{
    look::{Role, Swatch},
    map::{
        Subject,
        geometry::{area, extent, span_at},
    },
    text::{cut_name, cut_start, width},
};

const LEADING: f64 = 1.35;
/// From this area a directory below the first level has a heading.
const WITH_HEADING: f64 = 14_000.0;

/// The room for one line of text.
#[derive(Clone)]
struct Line {
    x: Range<f64>,
    y: Range<f64>,
}

impl Picture<'_> {
    pub(super) fn write_labels(&self, out: &mut impl Write) -> io::Result<()> {
        // For each directory, the headings over its entries, and the names that no heading holds.
        let mut above: Vec<(Vec<Line>, String)> = Vec::with_capacity(self.map.tiles.len());
        for (index, tile) in self.map.tiles.iter().enumerate() {
            let (mut headings, prefix) = tile
                .parent
                .map(|parent| above[parent].clone())
                .unwrap_or_default();
            let ((name, size), is_leaf) = (self.label(index), self.map.is_leaf(index));
            let path = cut_start(&(prefix + &name), LONGEST_TOOLTIP, self.look.charset);
            let is_large = !is_leaf
                && !self.map.is_only_tile(index + 1)
                && area(&self.outlines[index]) >= WITH_HEADING;
            let heading = match tile.parent.is_none() || is_large && headings.len() < 3 {
                true => self.write_heading(out, index, &path, &size, &headings)?,
                false => None,
            };
            if is_leaf && heading.is_none() {
                let is_entry = matches!(tile.subject, Subject::Entry(_));
                let fits = is_entry
                    && self
                        .find_line(index, 12.0, 2.15, width(&path), &headings)
                        .is_some();
                self.write_leaf_label(
                    out,
                    index,
                    if fits { &path } else { &name },
                    &size,
                    &headings,
                )?;
            }
            let prefix = if heading.is_some() {
                String::new()
            } else {
                path
            };
            headings.extend(heading);
            above.push((headings, prefix));
        }
        Ok(())
    }

    fn write_heading(
        &self,
        out: &mut impl Write,
        tile: usize,
        name: &str,
        size: &str,
        taken: &[Line],
    ) -> io::Result<Option<Line>> {
        let (font, role, weight) = if taken.is_empty() {
            (17.0, Role::Title, "bold")
        } else {
            (13.0, Role::Band(taken.len()), "normal")
        };
        let full = format!("{name} {size}");
        let placed = [&full, name]
            .into_iter()
            .find_map(|text| Some((text, self.find_line(tile, font, 1.2, width(text), taken)?)));
        let Some((text, Line { x, y })) = placed else {
            return Ok(None);
        };
        let (Swatch { fill, ink, .. }, line) = (
            self.swatch(tile, role),
            Line {
                x: x.clone(),
                y: y.clone(),
            },
        );
        let (wide, tall) = (x.end - x.start, y.end - y.start);
        write!(
            out,
            r#"<rect x="{:.1}" y="{:.1}" width="{wide:.1}" height="{tall:.1}" fill="{}" stroke="{DARK}"/>"#,
            x.start, y.start, fill
        )?;
        write_text(
            out,
            [x.start, y.start + 0.74 * tall],
            font,
            ink,
            weight,
            text,
        )
        .map(|()| Some(line))
    }

    /// In the largest type that fits with the size, or else shortened in the smallest.
    fn write_leaf_label(
        &self,
        out: &mut impl Write,
        leaf: usize,
        name: &str,
        size: &str,
        taken: &[Line],
    ) -> io::Result<()> {
        let (Swatch { ink, faint, .. }, cells) = (
            self.swatch(leaf, self.tints.role(leaf)),
            width(name).max(width(size)),
        );
        let tries = [
            (14.0, 2, cells),
            (12.0, 2, cells),
            (10.0, 2, cells),
            (10.0, 2, width(size)),
            (10.0, 1, width(name).min(7)),
        ];
        let fit = |(font, lines, cells)| {
            Some((
                font,
                lines,
                self.find_line(leaf, font, f64::from(lines) + 0.15, cells, taken)?,
            ))
        };
        let Some((font, lines, Line { x, y })) = tries.into_iter().find_map(fit) else {
            return Ok(());
        };
        let room = ((x.end - x.start - 1.5 * PADDING) / (font * ADVANCE)) as usize;
        let is_group = matches!(self.map.tiles[leaf].subject, Subject::Group(_));
        let name = cut_name(
            if is_group && width(name) > room {
                name.trim_end_matches(" more")
            } else {
                name
            },
            room,
            self.look.charset,
        );
        for (line, (text, color)) in (1..=lines).zip([(name.as_str(), ink), (size, faint)]) {
            write_text(
                out,
                [x.start, y.start + (f64::from(line) - 0.1) * font * LEADING],
                font,
                color,
                "normal",
                text,
            )?;
        }
        Ok(())
    }

    /// The highest place in a tile for so many lines of so many characters, clear of the headings.
    fn find_line(
        &self,
        tile: usize,
        font: f64,
        lines: f64,
        cells: usize,
        taken: &[Line],
    ) -> Option<Line> {
        let (outline, tall) = (&self.outlines[tile], lines * font * LEADING);
        let rows = extent(outline)[1].clone();
        let mut top = rows.start;
        while top + tall <= rows.end {
            // What is inside at the top and at the bottom is inside between them too, for every shape.
            let [upper, lower] = [top + 0.01, top + tall - 0.01].map(|y| span_at(outline, y));
            let line = Line {
                x: upper.start.max(lower.start)..upper.end.min(lower.end),
                y: top..top + tall,
            };
            let meets = |a: &Range<f64>, b: &Range<f64>| a.start < b.end && b.start < a.end;
            match taken
                .iter()
                .find(|other| meets(&other.x, &line.x) && meets(&other.y, &line.y))
            {
                Some(heading) => top = heading.y.end,
                None if line.x.end - line.x.start
                    >= cells as f64 * font * ADVANCE + 1.5 * PADDING =>
                {
                    return Some(line);
                }
                None => top += 4.0,
            }
        }
        None
    }
}
