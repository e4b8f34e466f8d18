//! The entries that have no tile, listed in the spare rows of the leaf that holds them.

use super::{Painting, surface::Surface};
use crate::{
    map::cells::Run,
    text::{cut_name, cut_tellingly, width},
    tree::Node,
};

/// A name that must be cut is listed only if so much of it is left.
const SHORTEST_CUT_NAME: usize = 14;
/// A column is made no wider than this for the sake of a long name, if there could be another.
const WIDEST_NAME: usize = 36;
const COLUMN_GAP: usize = 3;
/// From so many spare rows, the first and the last stay blank, which sets the list apart.
const ROWS_WITH_GAP: usize = 4;

struct Member {
    node: Node,
    size: String,
    name: String,
}

impl Painting<'_> {
    /// Lists the largest entries in the spare rows. The selected one is always shown, if need be
    /// over the label.
    pub(super) fn write_members(
        &self,
        surface: &mut Surface,
        leaf: usize,
        all_rows: &[Run],
        spare: &[Run],
    ) {
        let mut rows = spare;
        if let [_, others @ .., _] = spare
            && spare.len() >= ROWS_WITH_GAP
        {
            rows = others;
        }
        let members = self.members(leaf);
        let names: Vec<String> = members.iter().map(|member| member.name.clone()).collect();
        let size_width = members.iter().map(|member| width(&member.size)).max();
        let size_width = size_width.unwrap_or(0);
        let mut places = places(rows, size_width + 1, &names).peekable();
        // The selected entry is taken out of this once it has been listed.
        let mut unlisted_selection = self.selected_within(leaf);
        for member in &members {
            let Some(&run) = places.peek() else {
                break;
            };
            let room = run.room().saturating_sub(size_width + 1);
            let Some(mut name) = self.listed_name(&member.name, &names, room) else {
                // A list that skipped this entry for smaller ones would mislead, so it ends here.
                break;
            };
            let mut style = self.inks(leaf).faint;
            if unlisted_selection
                .take_if(|node| *node == member.node)
                .is_some()
            {
                name = cut_name(&self.pointed_name(member.node), room, self.look.charset);
                style = self.selected_inks(leaf).name;
            }
            let text = format!("{:>size_width$} {name}", member.size);
            surface.list(member.node, run, &text, style);
            places.next();
        }
        if let Some(node) = unlisted_selection {
            self.write_unlisted(surface, leaf, node, all_rows);
        }
    }

    /// An entry's name after the pointer, for one that is selected and has no tile.
    pub(super) fn pointed_name(&self, node: Node) -> String {
        self.look.charset.pointer().to_owned() + &self.look.name(&self.tree.entry(node))
    }

    fn members(&self, leaf: usize) -> Vec<Member> {
        let measure = self.map.request.measure;
        let member = |&node: &Node| {
            let entry = self.tree.entry(node);
            Member {
                node,
                size: self.look.short_amount(entry.size(measure), measure),
                name: self.look.name(&entry),
            }
        };
        self.map.tiles[leaf].members.iter().map(member).collect()
    }

    /// The name, cut if need be so that it differs from the others. `None` if too little would fit.
    fn listed_name(&self, name: &str, all: &[String], room: usize) -> Option<String> {
        if width(name) <= room {
            return Some(name.to_owned());
        }
        cut_tellingly(name, all, room, self.look.charset).filter(|_| room >= SHORTEST_CUT_NAME)
    }

    /// Names the selected entry in the lowest row that cuts it least.
    fn write_unlisted(&self, surface: &mut Surface, leaf: usize, node: Node, rows: &[Run]) {
        let name = self.pointed_name(node);
        let lacking = |run: &&Run| width(&name).saturating_sub(run.room());
        let best = rows.iter().rev().min_by_key(lacking);
        if let Some(&run) = best.filter(|run| run.room() > 0) {
            let name = cut_name(&name, run.room(), self.look.charset);
            surface.fill(run, self.inks(leaf).name);
            surface.list(node, run, &name, self.selected_inks(leaf).name);
        }
    }
}

/// Where the entries go, column after column. Each leaves the last cell of its row free, and a row
/// that a notch makes too short has no place.
fn places(rows: &[Run], before_name: usize, names: &[String]) -> impl Iterator<Item = Run> {
    // The rows are trimmed to start at the same cell, so that the columns line up.
    let left = rows.iter().map(|run| run.x).max().unwrap_or(0);
    let rows: Vec<Run> = rows
        .iter()
        .map(|run| run.after((left - run.x).into()).shortened(1))
        .collect();
    let room = rows.iter().map(|run| run.room()).max().unwrap_or(0);
    let longest_in = |columns: usize| {
        let listed = names.iter().take(columns * rows.len());
        listed.map(|name| width(name)).max().unwrap_or(0)
    };
    let has_room_for = |&columns: &usize| {
        let wanted = before_name + longest_in(columns).min(WIDEST_NAME) + COLUMN_GAP;
        columns * wanted <= room + COLUMN_GAP
    };
    let columns_for_all = names.len().div_ceil(rows.len().max(1));
    let columns = (2..=columns_for_all)
        .take_while(has_room_for)
        .last()
        .unwrap_or(1);
    let longest = longest_in(columns);
    let pitch = ((room + COLUMN_GAP) / columns).min(before_name + longest + COLUMN_GAP);
    let column_width = pitch.saturating_sub(COLUMN_GAP);
    let in_column = move |column: usize| {
        let runs = rows
            .iter()
            .map(|run| run.after(column * pitch).first(column_width));
        Vec::from_iter(runs.filter(|run| run.room() == column_width))
    };
    (0..columns).flat_map(in_column)
}
