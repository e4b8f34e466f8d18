//! Which tiles are marked, and which hold a mark.

use std::ops::Range;

use crate::{
    map::{Group, Map, Subject, Tile},
    style::Mark,
    tree::{DirId, Scope},
    ui::shared::Context,
};

/// The mark of each tile. The list is empty if there are no marks to show.
pub fn of_tiles(cx: &Context, map: &Map) -> Vec<Option<Mark>> {
    // Marks are on entries of the current tree.
    if cx.marks.nodes().is_empty() || cx.shows_changes() {
        return Vec::new();
    }
    let of_tile = |tile: &Tile| match &tile.subject {
        Subject::Entry(node) => cx.marks.of(&cx.tree().entry(*node)),
        Subject::Group(group) => of_group(cx, group, grouped_ranks(map, group)),
    };
    map.tiles.iter().map(of_tile).collect()
}

/// The ranks by size that all the groups in this group's directory span together.
fn grouped_ranks(map: &Map, group: &Group) -> Range<usize> {
    let mut all = group.scope.ranks.clone();
    for tile in &map.tiles {
        if let Subject::Group(other) = &tile.subject
            && other.scope.dir == group.scope.dir
        {
            all.start = all.start.min(other.scope.ranks.start);
            all.end = all.end.max(other.scope.ranks.end);
        }
    }
    all
}

/// `Marked` if all of the group's entries are marked, and `Holds` if some are or hold a mark.
/// `grouped` is what `grouped_ranks` gives for the group.
fn of_group(cx: &Context, group: &Group, grouped: Range<usize>) -> Option<Mark> {
    let (marks, tree, measure) = (&cx.marks, cx.tree(), cx.measure());
    let mut rankings = cx.model.rankings();
    let dir = group.scope.dir;
    let ranking = rankings.by_size(tree, &Scope::whole(dir), measure);
    let entries = ranking.len();
    let ranks = group.scope.ranks.start..group.scope.ranks.end.min(entries);
    let grouped = grouped.start..grouped.end.min(entries);
    let mut marked_among = |ranks: Range<usize>| {
        let marked = marks.nodes().contains_each(ranking.nodes(tree, ranks));
        marked.filter(|&is_marked| is_marked).count()
    };
    let marked_in_dir = marks.nodes().count_in(dir);
    // Under a filter some of those marks may be on entries that are hidden.
    let are_all_shown = tree.filter().is_none();
    let marked = if marked_in_dir == 0 {
        0
    } else if are_all_shown && marked_in_dir == entries {
        ranks.len()
    } else if are_all_shown && entries - grouped.len() < ranks.len() {
        // The groups are often nearly all of a huge directory, and the rest is quicker to count.
        let marked_in_groups =
            marked_in_dir - marked_among(0..grouped.start) - marked_among(grouped.end..entries);
        match marked_in_groups {
            0 => 0,
            all if all == grouped.len() => ranks.len(),
            _ => marked_among(ranks.clone()),
        }
    } else {
        marked_among(ranks.clone())
    };
    if marked > 0 {
        let is_whole = marked >= ranks.len();
        return Some(if is_whole { Mark::Marked } else { Mark::Holds });
    }
    // No entry of the group is marked, but a directory in it may have a mark further down.
    let mut holders = marks
        .holders()
        .filter(|&holder| holder != DirId::TOP && tree.parent(holder) == Some(dir));
    holders
        .any(|holder| group.holds(tree, measure, tree.dir_entry(holder).node))
        .then_some(Mark::Holds)
}
