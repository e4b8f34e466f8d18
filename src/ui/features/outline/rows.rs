//! The rows beside the map: the current directory's entries, opened along the way to the selection,
//! and then the selection's own. Without a map they are one flat list.

use std::ops::Range;

use crate::{
    map::Subject,
    tree::{Change, Node, Scope},
    ui::shared::Context,
};

#[derive(Clone, Copy)]
pub struct Row {
    pub node: Node,
    /// How many directories lie between it and the current one.
    pub depth: usize,
    /// If not 0, the row stands for so many entries that there is no room for, and `node` is the
    /// nearest of them.
    pub hidden: usize,
    /// It is a directory that holds the selection.
    pub is_on_way: bool,
    pub change: Option<Change>,
}

impl Row {
    pub fn new(node: Node, depth: usize) -> Row {
        Row {
            node,
            depth,
            hidden: 0,
            is_on_way: false,
            change: None,
        }
    }
}

/// A lower outline has no rows to spare for the selection's own entries.
const LOWEST_WITH_OWN: usize = 8;

/// The entries of one directory in the outline.
struct OutlineLevel {
    scope: Scope,
    entries: usize,
    /// The row of the selection, or of the directory that holds it. `None` among the selection's
    /// own entries.
    open: Option<usize>,
    /// How many rows it gets.
    rows: usize,
}

pub fn of_tree(cx: &Context, height: usize) -> Vec<Row> {
    let Some(selected) = cx.scene.selected.clone().filter(|_| height > 0) else {
        return Vec::new();
    };
    let mut levels = levels(cx, &selected, height);
    share_rows(&mut levels, height);

    // Each level goes in after the open row of the one above.
    let mut rows = Vec::new();
    let mut at = 0;
    for (depth, level) in levels
        .iter()
        .enumerate()
        .filter(|(_, level)| level.rows > 0)
    {
        let mut siblings = cx.siblings(&level.scope);
        let window = level.window();
        let mut own: Vec<Row> = siblings
            .get(window.clone())
            .into_iter()
            .map(|node| Row::new(node, depth))
            .collect();
        let mut open = level.open.map(|open| open - window.start);
        if let Some(row) = open.and_then(|open| own.get_mut(open)) {
            row.is_on_way = row.node != selected.first();
        }
        let mut stand_in = |row: usize, hidden: usize| {
            Some(Row {
                hidden,
                ..Row::new(siblings.nth(row)?, depth)
            })
        };
        if own.len() < level.rows {
            own.extend(stand_in(window.end, level.entries - window.end));
        }
        if own.len() < level.rows && window.start > 0 {
            own.splice(0..0, stand_in(window.start - 1, window.start));
            open = open.map(|open| open + 1);
        }
        rows.splice(at..at, own);
        at += open.map_or(0, |open| open + 1);
    }
    rows
}

/// From the current directory down, or from as far up as there are rows for.
fn levels(cx: &Context, selected: &Subject, height: usize) -> Vec<OutlineLevel> {
    let tree = cx.model.shown().clone();
    let dir = cx.dir();
    let way: Vec<Node> = tree.way_from(dir, selected.first()).collect();
    let mut levels = Vec::new();
    for &node in &way[way.len().saturating_sub(height)..] {
        let scope = cx.scene.scope.around(node);
        let siblings = cx.siblings(&scope);
        levels.push(OutlineLevel {
            entries: siblings.len(),
            open: siblings.row_of(node),
            rows: 1,
            scope,
        });
    }
    if let Subject::Entry(node) = selected
        && let Some(dir) = tree.entry(*node).dir.filter(|_| height >= LOWEST_WITH_OWN)
    {
        let scope = Scope::whole(dir);
        levels.push(OutlineLevel {
            entries: cx.siblings(&scope).len(),
            open: None,
            rows: 0,
            scope,
        });
    }
    levels.retain(|level| level.entries > 0);
    levels
}

/// Deals the rows out in turns. The selection's siblings get two in each.
fn share_rows(levels: &mut [OutlineLevel], height: usize) {
    let selection = levels.iter().rposition(|level| level.open.is_some());
    let turns: Vec<usize> = selection
        .into_iter()
        .chain((0..levels.len()).rev())
        .collect();
    let mut left = height.saturating_sub(levels.iter().map(|level| level.rows).sum());
    while left > 0 && levels.iter().any(|level| level.rows < level.entries) {
        for &turn in &turns {
            if left > 0 && levels[turn].rows < levels[turn].entries {
                levels[turn].rows += 1;
                left -= 1;
            }
        }
    }
}

impl OutlineLevel {
    /// The entries in view, leaving a row at each end that has more. It moves a page at a time,
    /// which keeps it calm.
    fn window(&self) -> Range<usize> {
        let open = self.open.unwrap_or(0);
        let first_page = self.rows - 1;
        if self.entries <= self.rows {
            return 0..self.entries;
        } else if open < first_page {
            return 0..first_page;
        } else if self.rows < 3 {
            return open..open + 1;
        }
        let page = self.rows - 2;
        let start = first_page + (open - first_page) / page * page;
        if start + page + 1 >= self.entries {
            self.entries - first_page..self.entries
        } else {
            start..start + page
        }
    }
}
