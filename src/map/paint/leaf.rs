//! What is written on a leaf: its name and its size.

use super::{Inks, Painting, surface::Surface};
use crate::{
    map::{
        Subject,
        cells::Run,
        label::{NameFit, SIZE_WIDTH, fit_name, text_rows},
    },
    text::{cut_among, cut_start, width},
};

/// A name cut shorter than this says nothing.
const SHORTEST_NAME: usize = 3;

impl Painting<'_> {
    /// The rows of a leaf that text may use, once the lines have been drawn. Text keeps a cell away
    /// from a rail and from the side of its frame, unless the name needs that cell.
    pub(super) fn text_rows(&self, surface: &mut Surface, leaf: usize) -> Vec<Run> {
        let tile = &self.map.tiles[leaf];
        let frame = tile.parent.map(|frame| &self.map.tiles[frame].inside);
        let tight = Vec::from_iter(text_rows(&tile.cells, frame, &self.map.request));
        // `shape` makes a row from a row of `tight` and the same row of the whole face.
        let mut blank_rows = |shape: &dyn Fn(Run, Run) -> Run| {
            let shaped = tight.iter().zip(tile.cells.runs());
            let blank = shaped.map(|(&text, face)| surface.blank_start(shape(text, face)));
            let mut rows: Vec<Run> = blank.collect();
            rows.pop_if(|last| last.room() == 0);
            rows
        };
        // `padded` starts a cell later than `tight`, if that would touch a rail or a line. `wide`
        // runs on to the end of the face.
        let padded = blank_rows(&|text, face| {
            text.after(usize::from(text.x == face.x || !self.has_shades()))
        });
        let wide = blank_rows(&|text, face| face.after((text.x - face.x).into()));
        let tight = blank_rows(&|text, _| text);

        let name = self.map.tiles[leaf].subject.name(self.tree, &self.look);
        let fit = fit_name(&name, &tight);
        let size_fits = padded.first().is_some_and(|run| run.room() >= SIZE_WIDTH);
        let wide_avoids_cut = fit.1 == NameFit::Cut && fit_name(&name, &wide).1 != NameFit::Cut;
        if wide_avoids_cut {
            wide
        } else if size_fits && fit_name(&name, &padded) == fit {
            padded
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
        let tile = &self.map.tiles[leaf];
        let is_prominent = (tile.parent.is_none() || tile.has_bar()) && !tile.is_group();
        let mut inks = self.inks(leaf);
        if self.selected() == Some(leaf) {
            inks = self.selected_inks(leaf);
        } else if is_prominent {
            inks.name = self.bold(inks.name);
        }
        if !path.is_empty() {
            rows = self.write_path(surface, path, &self.name(leaf), rows, inks);
        }
        let name = self.best_name(leaf, rows);
        let named = name.and_then(|name| self.write_name(surface, leaf, &name, rows, inks));
        let Some((rest, below)) = named else {
            // No name fits, so only a pointer can show that the leaf is selected.
            let first = tile.cells.runs().next();
            if let Some(run) = first.filter(|_| self.selected() == Some(leaf)) {
                surface.write(run, self.look.charset.pointer(), inks.name);
            }
            return self.write_members(surface, leaf, rows, &[]);
        };
        let below = self.write_size(surface, leaf, rest, below, inks);
        self.write_members(surface, leaf, rows, below);
    }

    /// The most telling way to name a leaf that its rows can hold.
    fn best_name(&self, leaf: usize, rows: &[Run]) -> Option<String> {
        let tile = &self.map.tiles[leaf];
        let plain = tile.subject.name(self.tree, &self.look);
        let Subject::Group(group) = &tile.subject else {
            let marked = self.name(leaf);
            let mark_causes_no_cut = fit_name(&marked, rows).1 != NameFit::Cut
                || fit_name(&plain, rows).1 == NameFit::Cut;
            return Some(if mark_causes_no_cut { marked } else { plain });
        };
        let times = self.look.charset.pick("×", "x");
        let likeness = tile.likeness.as_ref().map(|text| text.replace('×', times));
        let names = likeness.into_iter().chain([plain, group.short_name()]);
        let mut with_and_without_mark = names.flat_map(|name| [self.mark(leaf) + &name, name]);
        // A group's name holds a number, which would be wrong if it were cut.
        with_and_without_mark.find(|name| fit_name(name, rows).1 == NameFit::OneRow)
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

    /// Writes the name whole, wrapped or cut. Returns what it left of its last row, and the rows
    /// below that. `None` if there is no room for it.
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
        let pieces = match fit {
            NameFit::OneRow => vec![name.to_owned()],
            NameFit::Wrapped(at) => vec![name[..at].trim_end().to_owned(), name[at..].to_owned()],
            NameFit::Cut if rows[0].room() < SHORTEST_NAME => return None,
            NameFit::Cut => {
                let siblings = self.map.children(self.map.tiles[leaf].parent);
                let siblings: Vec<String> = siblings.map(|tile| self.name(tile)).collect();
                vec![cut_among(
                    name,
                    &siblings,
                    rows[0].room(),
                    self.look.charset,
                )]
            }
        };
        let mut rest = rows[0];
        for (piece, &run) in pieces.iter().zip(rows) {
            rest = surface.write(run, piece, inks.name);
        }
        Some((rest, &rows[pieces.len()..]))
    }

    /// Writes the size beside the name or below it. Returns the rows that are left.
    fn write_size<'r>(
        &self,
        surface: &mut Surface,
        leaf: usize,
        beside: Run,
        below: &'r [Run],
        inks: Inks,
    ) -> &'r [Run] {
        for size in self.sizes(leaf) {
            // The size has a space before it, and one after it too unless there is no row below.
            let margins = if below.is_empty() { 1 } else { 2 };
            if width(&size) + margins <= beside.room() {
                surface.write(beside, &format!(" {size}"), inks.faint);
                break;
            }
            if let Some((&run, rest)) = below.split_first()
                && width(&size) <= run.room()
            {
                surface.write(run, &size, inks.faint);
                return rest;
            }
        }
        below
    }
}
