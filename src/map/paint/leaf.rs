//! What is written on a leaf: its name and its size.

use super::{Inks, Painting, surface::Surface};
use crate::{
    map::{
        Subject,
        cells::Run,
        label::{NameFit, SIZE_WIDTH, fit_name, text_rows},
    },
    style::Role,
    text::{break_in_word, cut_among, cut_start, width, wrap_name},
};

/// A name cut shorter than this says nothing.
const SHORTEST_NAME: usize = 3;
const MOST_NAME_ROWS: usize = 4;

impl Painting<'_> {
    /// The rows of a leaf that text may use. It keeps clear of a rail or a line, unless the name
    /// needs that cell.
    pub(super) fn text_rows(&self, leaf: usize) -> Vec<Run> {
        let canvas = self.map.request.canvas();
        let tile = &self.map.tiles[leaf];
        let frame = tile.parent.map(|frame| &self.map.tiles[frame].inside);
        let tight = text_rows(&tile.cells, frame, &canvas);
        let pad = |(text, face): (&Run, Run)| {
            text.after(usize::from(text.x == face.x || !self.has_shades()))
        };
        let padded: Vec<Run> = tight.iter().zip(tile.cells.runs()).map(pad).collect();
        let name = self.name(leaf);
        let size_fits = padded.first().is_some_and(|run| run.room() >= SIZE_WIDTH);
        let fit = fit_name(&name, &tight);
        if size_fits && fit_name(&name, &padded) == fit {
            return padded;
        }
        // The thin side of a frame can give way to a name that would else be cut. The edge at the
        // left stays, or the name would run into that of the neighbour.
        let to_the_side = |(text, face): (&Run, Run)| face.after((text.x - face.x).into());
        let wide: Vec<Run> = tight
            .iter()
            .zip(tile.cells.runs())
            .map(to_the_side)
            .collect();
        let needs_side = fit.1 == NameFit::Cut && fit_name(&name, &wide).1 != NameFit::Cut;
        if needs_side && self.has_shades() {
            wide
        } else {
            tight
        }
    }

    /// Labels a leaf. `path` names the directories above it that no heading does.
    pub(super) fn write_leaf(
        &self,
        surface: &mut Surface,
        leaf: usize,
        path: &str,
        mut rows: &[Run],
    ) {
        let is_selected = self.selected() == Some(leaf);
        let mut inks = if is_selected {
            self.selected_inks(leaf)
        } else {
            self.inks(leaf)
        };
        if self.coloring.tiles[leaf].role == Role::Solid {
            inks.name = self.bold(inks.name);
        }
        let mut name = self.name(leaf);
        if !path.is_empty() {
            rows = self.write_path(surface, path, &name, rows, inks);
        }
        if let Subject::Group(group) = &self.map.tiles[leaf].subject
            && !matches!(fit_name(&name, rows), (0, NameFit::OneRow))
        {
            name = self.mark(leaf) + &group.short_name();
        }
        let Some((rest, below)) = self.write_name(surface, leaf, &name, rows, inks) else {
            return;
        };
        let below = self.write_size(surface, leaf, rest, below, inks);
        self.write_members(surface, leaf, rows, below, inks);
    }

    /// Writes the path in the first row that is wide enough for it and the name. Returns the rows
    /// below that.
    fn write_path<'r>(
        &self,
        surface: &mut Surface,
        path: &str,
        name: &str,
        rows: &'r [Run],
        inks: Inks,
    ) -> &'r [Run] {
        let widest = rows.iter().map(|run| run.room()).max().unwrap_or(0);
        let wanted = width(path).max(width(name)).min(widest);
        let too_narrow = rows.iter().take_while(|run| run.room() < wanted).count();
        // Path, name and size need a row each.
        let skipped = too_narrow.min(rows.len().saturating_sub(3));
        let Some((&first, below)) = rows[skipped..].split_first() else {
            return &[];
        };
        let path = cut_start(path, first.room(), self.look.charset);
        surface.write(first, &path, inks.faint);
        below
    }

    /// Returns what the name left of its last row, and the rows below that.
    fn write_name<'r>(
        &self,
        surface: &mut Surface,
        leaf: usize,
        name: &str,
        rows: &'r [Run],
        inks: Inks,
    ) -> Option<(Run, &'r [Run])> {
        let (first, fit) = fit_name(name, rows);
        let rows = rows.get(first..).filter(|rows| !rows.is_empty())?;
        // The name of a group is a number, which would be wrong if it were cut.
        if fit != NameFit::OneRow && self.map.tiles[leaf].is_group() {
            return None;
        }
        let pieces = match fit {
            NameFit::OneRow => vec![name.to_owned()],
            NameFit::Wrapped(at) | NameFit::Broken(at) => {
                vec![name[..at].to_owned(), name[at..].to_owned()]
            }
            NameFit::Cut => self.cut_pieces(leaf, name, rows)?,
        };
        let mut rest = rows[0];
        for (piece, &run) in pieces.iter().zip(rows) {
            rest = surface.write(run, piece, inks.name);
        }
        Some((rest, &rows[pieces.len()..]))
    }

    /// A name that is too long for two rows. It takes more if they are there, and is else cut,
    /// leaving one for the size.
    fn cut_pieces(&self, leaf: usize, name: &str, rows: &[Run]) -> Option<Vec<String>> {
        let rooms: Vec<usize> = rows[..rows.len() - 1]
            .iter()
            .take(MOST_NAME_ROWS)
            .map(|run| run.room())
            .collect();
        if let Some(pieces) = wrap_name(name, &rooms) {
            return Some(pieces.into_iter().map(str::to_owned).collect());
        }
        let siblings = self
            .map
            .children(self.map.tiles[leaf].parent)
            .filter(|&tile| tile != leaf);
        let siblings: Vec<String> = siblings.map(|tile| self.name(tile)).collect();
        let cut = |cells| cut_among(name, &siblings, cells, self.look.charset);
        if let [first, second, _, ..] = rows {
            let text = cut(first.room() + second.room());
            if let Some(at) = break_in_word(&text, first.room(), second.room()) {
                return Some(vec![text[..at].to_owned(), text[at..].to_owned()]);
            }
        }
        (rows[0].room() >= SHORTEST_NAME).then(|| vec![cut(rows[0].room())])
    }

    /// Writes the size in its longest form that fits beside the name or below it. Returns the rows
    /// that are left.
    fn write_size<'r>(
        &self,
        surface: &mut Surface,
        leaf: usize,
        beside: Run,
        below: &'r [Run],
        inks: Inks,
    ) -> &'r [Run] {
        for size in self.sizes(leaf) {
            // Beside the name it needs a space on either side, unless the next row is the last and
            // holds the edge.
            let margins = if below.len() > 1 { 2 } else { 1 };
            if width(&size) + margins <= beside.room() {
                surface.write(beside, &format!(" {size}"), inks.faint);
                break;
            }
            if let Some((&run, rest)) = below
                .split_first()
                .filter(|(run, _)| width(&size) <= run.room())
            {
                surface.write(run, &size, inks.faint);
                return rest;
            }
        }
        below
    }
}
