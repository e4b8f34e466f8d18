//! The rows beside the map: the current directory's entries, opened along the way to the selection,
//! and then the selection's own. Without a map they are one flat list.

use std::ops::Range;

use super::sorting::has_changes_for;
use crate::{
    map::Subject,
    tree::{Node, Scope},
    ui::state::{App, Row, Siblings},
};

/// A lower outline has no rows to spare for the selection's own entries.
const LOWEST_WITH_OWN: usize = 12;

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

pub fn fill(app: &mut App) {
    let areas = app.scene.areas;
    let height = usize::from(areas.entry_rows().height);
    app.scene.rows = if let Some(trash) = &mut app.trash {
        let page = areas.trash_rows().height.into();
        app.scene.window = trash.cursor.window(trash.items().len(), page);
        Vec::new()
    } else if let Some(list) = &mut app.list {
        let entries = list.answer.rows();
        app.scene.window = list.cursor.window(entries, areas.list_page(entries));
        Vec::new()
    } else if areas.is_flat() {
        flat_rows(app, height)
    } else {
        outline_rows(app, height)
    };
    add_changes(app);
}

fn siblings<'a>(app: &'a App, scope: &Scope) -> Siblings<'a> {
    Siblings::new(
        app.model.shown(),
        app.model.rankings(),
        scope,
        app.scene.sorting,
    )
}

fn entry_row(node: Node, depth: usize) -> Row {
    Row {
        node,
        depth,
        hidden: 0,
        is_on_way: false,
        change: None,
    }
}

fn flat_rows(app: &mut App, height: usize) -> Vec<Row> {
    let scope = app.scene.scope();
    let mut siblings = Siblings::new(
        app.model.shown(),
        app.model.rankings(),
        scope,
        app.scene.sorting,
    );
    let row = app
        .scene
        .selected
        .as_ref()
        .and_then(|selected| siblings.row_of(selected.first()));
    app.browser.cursor.place(row.unwrap_or(0), siblings.len());
    app.scene.window = app.browser.cursor.window(siblings.len(), height);
    siblings
        .get(app.scene.window.clone())
        .into_iter()
        .map(|node| entry_row(node, 0))
        .collect()
}

fn outline_rows(app: &mut App, height: usize) -> Vec<Row> {
    let Some(selected) = app.scene.selected.clone().filter(|_| height > 0) else {
        return Vec::new();
    };
    let mut levels = levels(app, &selected, height);
    share_rows(&mut levels, height);

    // Each level goes in after the open row of the one above.
    let mut rows = Vec::new();
    let mut at = 0;
    for (depth, level) in levels
        .iter()
        .enumerate()
        .filter(|(_, level)| level.rows > 0)
    {
        let mut siblings = siblings(app, &level.scope);
        let window = level.window();
        let mut own: Vec<Row> = siblings
            .get(window.clone())
            .into_iter()
            .map(|node| entry_row(node, depth))
            .collect();
        let mut open = level.open.map(|open| open - window.start);
        if let Some(row) = open.and_then(|open| own.get_mut(open)) {
            row.is_on_way = row.node != selected.first();
        }
        let mut stand_in = |row: usize, hidden: usize| {
            Some(Row {
                hidden,
                ..entry_row(siblings.nth(row)?, depth)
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
fn levels(app: &mut App, selected: &Subject, height: usize) -> Vec<OutlineLevel> {
    let tree = app.model.shown().clone();
    let dir = app.scene.scope().dir;
    let way: Vec<Node> = tree.way_from(dir, selected.first()).collect();
    let mut levels = Vec::new();
    for &node in &way[way.len().saturating_sub(height)..] {
        let scope = app.scene.scope().around(node);
        let siblings = siblings(app, &scope);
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
            entries: siblings(app, &scope).len(),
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

/// In a comparison that is up to date, says how each row and the current directory changed.
fn add_changes(app: &mut App) {
    app.scene.change = None;
    let dir = app.scene.scope().dir;
    let is_fit = app.shows_changes() || has_changes_for(app, app.measure());
    let Some(changes) = app
        .model
        .changes()
        .filter(|changes| is_fit && changes.measure == app.measure())
    else {
        return;
    };
    let tree = app.model.shown();
    let nodes: Vec<Node> = app.scene.rows.iter().map(|row| row.node).collect();
    app.scene.change = Some(changes.of_dir(app.model.current(), tree, dir));
    let changes = changes.of(app.model.current(), tree, &nodes);
    for (row, change) in app.scene.rows.iter_mut().zip(changes) {
        row.change = Some(change);
    }
}
