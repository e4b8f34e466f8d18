//! What is written on a leaf: its name, its size, and in spare rows the largest entries in it.

use super::{Inks, Painting, surface::Surface};
use crate::{
    look::Role,
    map::{
        Subject,
        cells::{Cells, Run},
        label::{NameFit, SIZE_WIDTH, fit_name, text_rows},
    },
    text::{break_in_word, cut_among, cut_name, cut_start, width, wrap_name},
    tree::{Entry, Node},
};

/// A name cut shorter than this says nothing.
const SHORTEST_NAME: usize = 3;
const MOST_NAME_ROWS: usize = 4;
/// What the name of a listed entry needs, unless it is shorter.
const SHORTEST_MEMBER: usize = 7;
const MOST_MEMBERS: usize = 16;
/// Beyond the first few, an entry is listed only if it has one part in so many of its tile.
const FIRST_MEMBERS: usize = 3;
const LEAST_MEMBER_SHARE: u64 = 100;

impl Painting<'_> {
    /// The rows of a leaf that text may use. It keeps clear of a rail or a line, unless the name needs that cell.
    pub(super) fn text_rows(&self, leaf: usize) -> Vec<Run> {
        let request = &self.map.request;
        let canvas = Cells::new(0..request.height, |_| 0..request.width);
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
        // A thin edge can give way to a name that would else be cut.
        let whole: Vec<Run> = tile.cells.runs().collect();
        let needs_edges = fit.1 == NameFit::Cut && fit_name(&name, &whole).1 != NameFit::Cut;
        if needs_edges && self.has_shades() {
            whole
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
            let widest = rows.iter().map(|run| run.room()).max().unwrap_or(0);
            let wanted = (width(path).max(width(&name))).min(widest);
            rows = &rows[rows
                .iter()
                .take_while(|run| run.room() < wanted)
                .count()
                .min(rows.len().saturating_sub(3))..];
            if let [first, below @ ..] = rows {
                surface.write(
                    *first,
                    &cut_start(path, first.room(), self.look.charset),
                    inks.faint,
                );
                rows = below;
            }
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

    /// An entry's name after the pointer, for one that is selected and has no tile.
    pub(super) fn pointed_name(&self, node: Node) -> String {
        self.look.charset.pointer().to_owned() + &self.look.name(&self.tree.entry(node))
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
        let pieces = match fit {
            NameFit::OneRow => vec![name.to_owned()],
            // A number that is cut would be wrong.
            _ if self.map.tiles[leaf].is_group() => return None,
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

    /// A name that is too long for two rows. It takes more if they are there, and is else cut, leaving one for the size.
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

    /// Writes the size in its longest form that fits beside the name or below it. Returns the rows that are left.
    fn write_size<'r>(
        &self,
        surface: &mut Surface,
        leaf: usize,
        beside: Run,
        below: &'r [Run],
        inks: Inks,
    ) -> &'r [Run] {
        for size in self.sizes(leaf) {
            // Beside the name it needs a space on either side, unless the next row is the last and holds the edge.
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

    /// Lists the largest entries in the spare rows. The selected one is always shown, if need be over the label.
    fn write_members(
        &self,
        surface: &mut Surface,
        leaf: usize,
        all_rows: &[Run],
        spare: &[Run],
        inks: Inks,
    ) {
        let Painting {
            tree, map, look, ..
        } = self;
        let measure = map.request.measure;
        // A blank row sets the list apart from the label, and the last row holds the edge.
        let rows = if let [_, rows @ .., _] = spare {
            rows
        } else {
            &[]
        };
        let tile = &map.tiles[leaf];
        let members = tile
            .members
            .iter()
            .take(rows.len().min(MOST_MEMBERS))
            .map(|&node| tree.entry(node));
        let matters = |(rank, entry): &(usize, Entry)| {
            *rank < FIRST_MEMBERS
                || tile.is_group()
                || entry.size(measure) >= tile.size / LEAST_MEMBER_SHARE
        };
        let entries: Vec<_> = members
            .enumerate()
            .take_while(matters)
            .map(|(_, entry)| entry)
            .collect();
        let longest_name = entries
            .iter()
            .map(|entry| width(&look.name(entry)))
            .max()
            .unwrap_or(0);
        let mut sizes: Vec<_> = entries
            .iter()
            .map(|entry| look.amount(entry.size(measure), measure))
            .collect();
        let column = |sizes: &[String]| sizes.iter().map(|size| width(size)).max().unwrap_or(0);
        if rows
            .first()
            .is_some_and(|run| run.room() < column(&sizes) + longest_name + 3)
        {
            sizes = entries
                .iter()
                .map(|entry| look.short_amount(entry.size(measure), measure))
                .collect();
        }
        let column = column(&sizes);
        let names: Vec<_> = entries.iter().map(|entry| look.name(entry)).collect();

        let mut selected = self.selected_within(leaf);
        for (index, (&run, entry)) in rows.iter().zip(&entries).enumerate() {
            let run = run.after(rows[0].x.saturating_sub(run.x).into());
            let room = run.room().saturating_sub(column + 2);
            // Text in a row that ends a wider part of the face would break the edge below it.
            let ends_wide_part = tile.cells.row(run.y + 1).end
                < run.x + (column + 1 + width(&names[index]).min(room)) as u16;
            if run.x != rows[0].x
                || ends_wide_part
                || room < width(&names[index]).min(SHORTEST_MEMBER)
            {
                break;
            }
            let others = [&names[..index], &names[index + 1..]].concat();
            let mut name = cut_among(&names[index], &others, room, look.charset);
            let mut style = inks.faint;
            if selected.take_if(|node| *node == entry.node).is_some() {
                name = cut_name(&self.pointed_name(entry.node), room, look.charset);
                style = self.selected_inks(leaf).name;
            }
            let text = format!("{:>column$} {name}", sizes[index]);
            surface.list(entry.node, run, &text, style);
        }
        if let Some(node) = selected {
            let name = self.pointed_name(node);
            let last_rows = all_rows.iter().rev().skip(usize::from(spare.len() > 1));
            let run = last_rows.min_by_key(|run| width(&name).saturating_sub(run.room()));
            if let Some(&run) = run.filter(|run| run.room() > 0) {
                surface.fill(run, self.selected_inks(leaf).name);
                surface.list(
                    node,
                    run,
                    &cut_name(&name, run.room(), look.charset),
                    self.selected_inks(leaf).name,
                );
            }
        }
    }
}
