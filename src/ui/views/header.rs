//! The top line: where the user is, its total, and how the scan is doing.

use crate::{
    screen::{FAINT, PLAIN, Pen, STRONG, facts},
    text::{count, cut_end, cut_start, plural, width},
    tree::{DirId, Node},
    ui::{app::App, keys::Action},
};

/// The path gets at least this many cells before anything else does.
const SHORTEST_PATH: usize = 24;

struct Parts {
    path: String,
    /// Cells cut from the path's start.
    hidden: usize,
    total: String,
    state: String,
}

pub fn draw(app: &App, mut pen: Pen) {
    let Parts { path, total, state, .. } = parts(app, pen.room());
    pen.write_right(&state, PLAIN).write(" ", PLAIN).write(&path, STRONG);
    pen.write(&cut_end(&total, pen.room(), app.look.charset), FAINT);
}

/// For a click on the path, the entry to select in the directory that was clicked: `None` if that is the current one.
pub fn entry_below_click(app: &App, x: u16) -> Option<Option<Node>> {
    let (tree, dir) = (&app.tree, app.browser.scope.dir);
    let Parts { path, hidden, .. } = parts(app, app.areas().header.width.into());
    if usize::from(x) > width(&path) {
        return None;
    }
    let lineage = if dir == DirId::TOP { Vec::new() } else { tree.lineage(tree.dir_entry(dir).node) };
    let mut end = lineage.first().map_or(0, |&root| width(&facts::path(tree, &app.look, root)));
    Some(lineage.into_iter().skip(1).find(|&node| {
        let start = end;
        end += 1 + width(&app.look.charset.escape(tree.name(node)));
        hidden + usize::from(x) <= start
    }))
}

fn parts(app: &App, room: usize) -> Parts {
    let App { tree, browser, look, .. } = app;
    let (scope, charset) = (&browser.scope, look.charset);
    let total = if scope.is_whole() {
        format!("  {}", facts::total(look, &tree.dir_entry(scope.dir), browser.measure))
    } else {
        let (first, entries) = (scope.ranks.start as u64 + 1, browser.shown.rows.len() as u64);
        let size = look.amount(browser.shown.size, browser.measure);
        format!("  entries {} to {} by size{}{size}", count(first), count(first + entries - 1), charset.separator())
    };
    let full = facts::title(tree, look, scope.dir);
    let spare = room.saturating_sub(width(&full).min(SHORTEST_PATH) + 4);
    let state =
        Some(state(app, spare.saturating_sub(width(&total)).max(spare / 2))).filter(|state| width(state) <= spare);
    let state = state.unwrap_or_default();
    let left = room.saturating_sub(width(&total) + width(&state) + 2).max(SHORTEST_PATH).min(room.saturating_sub(1));
    let path = cut_start(&full, left, charset);
    Parts { hidden: width(&full) - width(&path), path, total, state }
}

fn state(app: &App, room: usize) -> String {
    let App { tree, look, .. } = app;
    let top = tree.dir_entry(DirId::TOP);
    let mut notes = Vec::new();
    match app.waiting_for {
        Some(dir) => {
            let path = cut_start(&facts::title(tree, look, dir), room.saturating_sub(14), look.charset);
            return format!(" waiting for {path} ");
        }
        None if top.pending && app.browser.scope.dir == tree.root() => notes.push("scanning".to_owned()),
        None if top.pending => notes.push(format!("scanning, {}", plural(top.totals.items, "item", "items"))),
        None => {}
    }
    if top.incomplete {
        notes.push(format!("! errors: {}", app.keymap.label(&[Action::Errors], 0, look.charset)));
    }
    if app.read_only && room > 30 {
        notes.push("read-only".to_owned());
    }
    if notes.is_empty() { String::new() } else { format!(" {} ", notes.join(look.charset.separator())) }
}
