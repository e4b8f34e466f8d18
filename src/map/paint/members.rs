//! The entries that have no tile, listed in the spare rows of the leaf that holds them.

use super::{Inks, Painting, surface::Surface};
use crate::{
    map::cells::Run,
    text::{cut_among, cut_name, width},
    tree::{Entry, Node},
};

/// What the name of a listed entry needs, unless it is shorter.
const SHORTEST_MEMBER: usize = 7;
const MOST_MEMBERS: usize = 16;
/// Beyond the first few, an entry is listed only if it has one part in so many of its tile.
const FIRST_MEMBERS: usize = 3;
const LEAST_MEMBER_SHARE: u64 = 100;

impl Painting<'_> {
    /// Lists the largest entries in the spare rows. The selected one is always shown, if need be
    /// over the label.
    pub(super) fn write_members(
        &self,
        surface: &mut Surface,
        leaf: usize,
        all_rows: &[Run],
        spare: &[Run],
        inks: Inks,
    ) {
        let charset = self.look.charset;
        let face = &self.map.tiles[leaf].cells;
        // A blank row sets the list apart from the label, and the last row holds the edge.
        let rows = if let [_, rows @ .., _] = spare {
            rows
        } else {
            &[]
        };
        let entries = self.members(leaf, rows.len());
        let names: Vec<_> = entries.iter().map(|entry| self.look.name(entry)).collect();
        let room = rows.first().map_or(0, |run| run.room());
        let sizes = self.member_sizes(&entries, room.saturating_sub(widest(&names) + 3));
        let column = widest(&sizes);

        let mut selected = self.selected_within(leaf);
        for (index, (&run, entry)) in rows.iter().zip(&entries).enumerate() {
            let run = run.after(rows[0].x.saturating_sub(run.x).into());
            let room = run.room().saturating_sub(column + 2);
            let wanted = width(&names[index]);
            let text_end = run.x + (column + 1 + wanted.min(room)) as u16;
            // Text in a row that ends a wider part of the face would break the edge below it.
            let ends_wide_part = face.row(run.y + 1).end < text_end;
            if run.x != rows[0].x || ends_wide_part || room < wanted.min(SHORTEST_MEMBER) {
                break;
            }
            let others = [&names[..index], &names[index + 1..]].concat();
            let mut name = cut_among(&names[index], &others, room, charset);
            let mut style = inks.faint;
            if selected.take_if(|node| *node == entry.node).is_some() {
                name = cut_name(&self.pointed_name(entry.node), room, charset);
                style = self.selected_inks(leaf).name;
            }
            let text = format!("{:>column$} {name}", sizes[index]);
            surface.list(entry.node, run, &text, style);
        }
        if let Some(node) = selected {
            // The last row is left to the edge, if there is another to spare.
            let rows = &all_rows[..all_rows.len() - usize::from(spare.len() > 1)];
            self.write_unlisted(surface, leaf, node, rows);
        }
    }

    /// An entry's name after the pointer, for one that is selected and has no tile.
    pub(super) fn pointed_name(&self, node: Node) -> String {
        self.look.charset.pointer().to_owned() + &self.look.name(&self.tree.entry(node))
    }

    /// The entries of a leaf that are worth a row, if it has so many.
    fn members(&self, leaf: usize, rows: usize) -> Vec<Entry<'_>> {
        let tile = &self.map.tiles[leaf];
        let mut entries = Vec::new();
        for &node in tile.members.iter().take(rows.min(MOST_MEMBERS)) {
            let entry = self.tree.entry(node);
            let is_large = entry.size(self.map.request.measure) >= tile.size / LEAST_MEMBER_SHARE;
            if entries.len() >= FIRST_MEMBERS && !tile.is_group() && !is_large {
                break;
            }
            entries.push(entry);
        }
        entries
    }

    /// Their sizes in full if all fit so many cells, and else in short.
    fn member_sizes(&self, entries: &[Entry], room: usize) -> Vec<String> {
        let measure = self.map.request.measure;
        let sizes = || entries.iter().map(|entry| entry.size(measure));
        let full: Vec<_> = sizes()
            .map(|size| self.look.amount(size, measure))
            .collect();
        if widest(&full) <= room {
            return full;
        }
        sizes()
            .map(|size| self.look.short_amount(size, measure))
            .collect()
    }

    /// Names the selected entry in the lowest row that cuts it least.
    fn write_unlisted(&self, surface: &mut Surface, leaf: usize, node: Node, rows: &[Run]) {
        let name = self.pointed_name(node);
        let lacking = |run: &&Run| width(&name).saturating_sub(run.room());
        let best = rows.iter().rev().min_by_key(lacking);
        if let Some(&run) = best.filter(|run| run.room() > 0) {
            let style = self.selected_inks(leaf).name;
            let name = cut_name(&name, run.room(), self.look.charset);
            surface.fill(run, style);
            surface.list(node, run, &name, style);
        }
    }
}

fn widest(texts: &[String]) -> usize {
    texts.iter().map(|text| width(text)).max().unwrap_or(0)
}
