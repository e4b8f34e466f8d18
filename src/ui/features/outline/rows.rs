//! Chooses the rows of the tree beside the map.
//!
//! They depend on the map and not on the selection, so they stay where they are while that moves.
//! The directories that the map has opened are unfolded, and the largest entries get the rows.

use std::{cmp::Reverse, ops::Range};

use crate::{
    cli::Sorting,
    map::{Map, Subject},
    tree::{Change, Node, Scope},
    ui::shared::Context,
};

/// The current directory's own entries get one row in so many before any is unfolded.
const SHARE_OF_FIRST_LEVEL: usize = 3;
/// An entry must be so many times as large to come before one a level further out. Deep rows in
/// many places would make the tree hard to read.
const WEIGHT_OF_LEVEL: u64 = 10;

#[derive(Clone, Copy)]
pub struct Row {
    pub node: Node,
    /// How many directories lie between it and the current one.
    pub depth: usize,
    /// If not 0, the row stands for so many entries that there is no room for, and `node` is the
    /// nearest of them.
    pub hidden: usize,
    pub change: Option<Change>,
}

impl Row {
    pub fn new(node: Node, depth: usize) -> Row {
        Row {
            node,
            depth,
            hidden: 0,
            change: None,
        }
    }
}

/// The entries of one directory.
struct Level {
    scope: Scope,
    depth: usize,
    entries: usize,
    /// Its first ones, which have a row each.
    listed: Vec<Node>,
    /// The entry that would be listed next.
    next: Option<Node>,
}

impl Level {
    fn new(cx: &Context, scope: Scope, depth: usize) -> Level {
        let mut siblings = cx.siblings(&scope);
        Level {
            entries: siblings.len(),
            next: siblings.nth(0),
            listed: Vec::new(),
            scope,
            depth,
        }
    }

    /// How many rows it takes with so many entries listed. One more stands for all the others.
    fn rows_with(&self, listed: usize) -> usize {
        if listed == 0 {
            0
        } else {
            self.entries.min(listed + 1)
        }
    }

    fn cost_of_next(&self) -> usize {
        self.rows_with(self.listed.len() + 1) - self.rows_with(self.listed.len())
    }
}

pub fn of_tree(cx: &Context, map: &Map, height: usize) -> Vec<Row> {
    let levels = deal_rows(cx, map, height);
    let mut rows = Vec::new();
    add_rows(cx, map, &levels, &levels[0], &mut rows);
    rows
}

/// Gives out `height` rows, each time to the entry with the highest priority that still fits. The
/// first level returned is the current directory.
fn deal_rows(cx: &Context, map: &Map, height: usize) -> Vec<Level> {
    let is_by_size = cx.scene.sorting == Sorting::by_size(cx.measure());
    let reserved_rows = height / SHARE_OF_FIRST_LEVEL;
    let priority = |level: &Level, next: Node| {
        let has_reserved_row = level.depth == 0 && level.listed.len() < reserved_rows;
        // In any order but by size all weights are 0, so the levels fill from the outside in.
        let size = if is_by_size {
            cx.tree().entry(next).size(cx.measure())
        } else {
            0
        };
        let weight = size / WEIGHT_OF_LEVEL.saturating_pow(level.depth as u32);
        (has_reserved_row, weight, Reverse(level.depth))
    };
    let mut levels = vec![Level::new(cx, cx.scene.scope.clone(), 0)];
    let mut remaining = height;
    loop {
        let fitting = levels
            .iter_mut()
            .filter(|level| level.cost_of_next() <= remaining);
        let candidates = fitting.filter_map(|level| Some((level.next?, level)));
        let Some((node, level)) = candidates.max_by_key(|(next, level)| priority(level, *next))
        else {
            return levels;
        };
        remaining -= level.cost_of_next();
        level.listed.push(node);
        level.next = cx.siblings(&level.scope).nth(level.listed.len());
        let depth = level.depth + 1;
        let is_open = own_tile(cx, map, node).is_some_and(|tile| !map.tiles[tile].is_leaf());
        if let Some(dir) = cx.tree().entry(node).dir.filter(|_| is_open) {
            levels.push(Level::new(cx, Scope::whole(dir), depth));
        }
    }
}

/// `None` if the entry has no tile, or only a part in that of a group or a directory.
fn own_tile(cx: &Context, map: &Map, node: Node) -> Option<usize> {
    let tile = map.tile_of(cx.tree(), node)?;
    (map.tiles[tile].subject == Subject::Entry(node)).then_some(tile)
}

/// Adds the rows of a level and of the levels unfolded in it. Each level takes a row, so this
/// recurses no deeper than there are rows.
fn add_rows(cx: &Context, map: &Map, levels: &[Level], level: &Level, rows: &mut Vec<Row>) {
    let unfolded = |node: &Node| {
        let dir = cx.tree().entry(*node).dir?;
        let inner = levels.iter().find(|inner| inner.scope.dir == dir)?;
        (!inner.listed.is_empty()).then_some(inner)
    };
    let last_unfolded = level
        .listed
        .iter()
        .rposition(|node| unfolded(node).is_some());
    // The entries up to the last unfolded one keep their rows, and only the rest can page.
    let fixed = last_unfolded.map_or(0, |last| last + 1);
    for node in &level.listed[..fixed] {
        rows.push(Row::new(*node, level.depth));
        if let Some(inner) = unfolded(node) {
            add_rows(cx, map, levels, inner, rows);
        }
    }
    rows.extend(last_rows(cx, map, level, fixed));
}

/// A level's rows from its entry `first` on. Their number is fixed, but which entries they show
/// changes so that the selection is among them.
fn last_rows(cx: &Context, map: &Map, level: &Level, first: usize) -> Vec<Row> {
    let selected = match &cx.scene.selected {
        Some(Subject::Entry(node)) => cx.tree().lineage_from(level.scope.dir, *node).next(),
        _ => None,
    };
    let mut siblings = cx.siblings(&level.scope);
    let listed = level.listed.len();
    let unlisted_row = selected
        .and_then(|node| siblings.row_of(node))
        .filter(|&row| row >= listed);
    // An arrow key must move no row, so a selected entry with a tile takes the "+N more" row.
    let unlisted_with_tile =
        selected.filter(|&node| unlisted_row.is_some() && own_tile(cx, map, node).is_some());
    let count = level.rows_with(listed) - first;
    // An entry with no tile is reached only by Tab, and the rows turn to its page.
    let row_to_page_to = unlisted_row.filter(|_| unlisted_with_tile.is_none() && count > 0);
    let window = match row_to_page_to {
        Some(row) => page(first..level.entries, row, count),
        None => first..listed,
    };
    let row = |node| Row::new(node, level.depth);
    let mut rows: Vec<Row> = siblings.get(window.clone()).into_iter().map(row).collect();
    let mut more_row = |nearest: usize, hidden: usize| {
        Some(Row {
            hidden,
            ..row(siblings.nth(nearest)?)
        })
    };
    if rows.len() < count {
        let after = || more_row(window.end, level.entries - window.end);
        rows.extend(unlisted_with_tile.map(row).or_else(after));
    }
    if rows.len() < count && window.start > first {
        rows.splice(0..0, more_row(window.start - 1, window.start - first));
    }
    rows
}

/// The page of `all` that holds `wanted`, which must lie beyond the first page. Of the `rows`, one
/// is left for "+N more" at each end where entries are hidden.
fn page(all: Range<usize>, wanted: usize, rows: usize) -> Range<usize> {
    if rows < 3 {
        return wanted..wanted + 1;
    }
    // The first and the last page have one "+N more" row, and those between them have two.
    let (second_page, length) = (all.start + rows - 1, rows - 2);
    let start = second_page + (wanted - second_page) / length * length;
    let is_last_page = start + length + 1 >= all.end;
    if is_last_page {
        all.end - (rows - 1)..all.end
    } else {
        start..start + length
    }
}
