//! The panel's first tab: the current directory as a tree beside the map, or as a plain list.
//! It follows the selection.

mod flat;
mod rows;
mod tree;

use std::ops::Range;

use ratatui::{buffer::Buffer, layout::Position, style::Color};
pub use rows::Row;

use crate::{
    cli::keys::Action,
    describe::change,
    map::{Map, Subject},
    text::{cut_end, has_extension, width},
    tree::{DirId, Node, Scope},
    ui::shared::{Context, Cursor, Request},
    widgets::{PLAIN, Pen},
};

const SNAPSHOT_EXTENSIONS: [&str; 4] = ["json", "gz", "zst", "ncdu"];

#[derive(Default)]
pub struct Outline {
    rows: Vec<Row>,
    /// How far the flat list is scrolled, and the scope that it lists.
    cursor: Cursor,
    scope: Option<Scope>,
    /// The flat list's rows in view.
    window: Range<usize>,
}

impl Outline {
    pub fn update(&mut self, cx: &Context, map: &Map) {
        let height = cx.scene.areas.rows.height.into();
        self.rows = if cx.scene.has_plain_list {
            self.flat_rows(cx, height)
        } else {
            rows::of_tree(cx, map, height)
        };
        let nodes: Vec<Node> = self.rows.iter().map(|row| row.node).collect();
        for (row, change) in self
            .rows
            .iter_mut()
            .zip(cx.changes_of(&nodes).unwrap_or_default())
        {
            row.change = Some(change);
        }
    }

    #[cfg(test)]
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The tree follows the selection, so there the wheel moves that.
    pub fn scroll(&mut self, cx: &Context, rows: isize) -> Vec<Request> {
        if cx.scene.has_plain_list {
            self.cursor.scroll(rows);
            return Vec::new();
        }
        move_among_siblings(cx, if rows > 0 { Action::Down } else { Action::Up })
    }

    pub fn subject_at(&self, cx: &Context, at: Position) -> Option<Subject> {
        let area = cx.scene.areas.rows;
        let index = area.contains(at).then(|| usize::from(at.y - area.y))?;
        Some(Subject::Entry(self.rows.get(index)?.node))
    }

    /// `color_of` gives the colour of an entry's tile.
    ///
    /// `has_plain_list` chose the rows, but `is_flat` (there is no map) chooses how they look. The
    /// two differ where the user has opened the outline next to the map: its rows are then a plain
    /// list, but are drawn like the tree's, with bars in the colours of their tiles.
    pub fn draw(&self, cx: &Context, color_of: impl Fn(Node) -> Color, buffer: &mut Buffer) {
        let area = cx.scene.areas.rows;
        if let Some(statement) = statement(cx) {
            let statement = cut_end(&statement, area.width.into(), cx.settings.look.charset);
            let indent = " ".repeat((usize::from(area.width) - width(&statement)) / 2);
            let row = area.rows().nth(usize::from(area.height / 3));
            Pen::new(buffer, row.unwrap_or_default()).write(&(indent + &statement), PLAIN);
        } else if cx.scene.areas.is_flat() {
            flat::draw(cx, &self.rows, &self.window, buffer);
        } else {
            tree::draw(cx, &self.rows, color_of, buffer);
        }
    }

    /// The plain list's rows in view. Another scope starts again at its top.
    fn flat_rows(&mut self, cx: &Context, height: usize) -> Vec<Row> {
        let scope = &cx.scene.scope;
        if self.scope.replace(scope.clone()).as_ref() != Some(scope) {
            self.cursor = Cursor::default();
        }
        let mut siblings = cx.siblings(scope);
        let selected = cx.scene.selected.as_ref();
        let row = selected.and_then(|selected| siblings.row_of(selected.first()));
        self.cursor.place(row.unwrap_or(0), siblings.len());
        self.window = self.cursor.window(siblings.len(), height);
        let nodes = siblings.get(self.window.clone());
        nodes.into_iter().map(|node| Row::new(node, 0)).collect()
    }
}

/// Moves the selection as the action would move it in the list of its directory.
pub fn move_among_siblings(cx: &Context, action: Action) -> Vec<Request> {
    let Some(selected) = &cx.scene.selected else {
        return Vec::new();
    };
    let mut siblings = cx.siblings(&cx.scene.scope.around(selected.first()));
    let row = siblings.row_of(selected.first()).unwrap_or(0);
    let areas = &cx.scene.areas;
    let page = if cx.scene.has_plain_list {
        areas.rows
    } else {
        areas.body
    };
    let target = match (selected, action) {
        // From a group, Next goes to the group's first entry.
        (Subject::Group(_), Action::Next) => Some(row),
        _ => Cursor::at(row).target(action, siblings.len(), page.height.into()),
    };
    let last = siblings.len().saturating_sub(1);
    let node = target.and_then(|row| siblings.nth(row.min(last)));
    Vec::from_iter(node.map(|node| Request::Select(Subject::Entry(node))))
}

/// What to say in place of a map and a list that would be empty, or show one file.
pub fn statement(cx: &Context) -> Option<String> {
    let look = cx.look();
    let usual = change::statement(&look, cx.tree(), cx.dir())?;
    // The only PATH is a file, and is named like a snapshot.
    if let [path] = &cx.settings.paths[..]
        && cx.dir() == DirId::TOP
        && has_extension(path, &SNAPSHOT_EXTENSIONS)
    {
        return Some(format!("{usual} -f opens a snapshot."));
    }
    let lacking = cx
        .model
        .filter()
        .and_then(|query| query.lacking_in(cx.model.current()));
    if let Some(fact) = lacking.filter(|_| cx.is_snapshot()) {
        return Some(format!("The filter cannot be answered: {fact}."));
    }
    match cx.known_gap() {
        Some(gap) if gap.is_large() && cx.is_at_top() && !cx.shows_changes() => {
            let size = look.units.bytes(gap.size());
            let key = cx.key_of(Action::Missing);
            Some(format!("{usual} {size} was not found; {key} says why."))
        }
        _ => Some(usual),
    }
}
