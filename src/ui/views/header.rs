//! The top line: where the user is, its total, and how the scan is doing.

use crate::{
    cli::keys::Action,
    screen::{FAINT, PLAIN, Pen, STRONG, change, facts},
    text::{count, cut_end, cut_start, plural, span, width},
    tree::{DirId, Node},
    ui::state::App,
};

/// The path gets at least this many cells before anything else does.
const SHORTEST_PATH: usize = 20;

struct Parts {
    path: String,
    /// Cells cut from the path's start.
    hidden: usize,
    total: String,
    state: String,
}

pub fn draw(app: &App, mut pen: Pen) {
    let Parts {
        path, total, state, ..
    } = parts(app, pen.room());
    pen.write_right(&state, PLAIN)
        .write(" ", PLAIN)
        .write(&path, STRONG);
    pen.write(&cut_end(&total, pen.room(), app.look.charset), FAINT);
}

/// For a click on the path, the entry to select in the directory that was clicked: `None` if that is the current one.
pub fn entry_below_click(app: &App, x: u16) -> Option<Option<Node>> {
    let (tree, dir) = (&app.tree, app.browser.scope.dir);
    let Parts { path, hidden, .. } = parts(app, app.areas().header.width.into());
    if usize::from(x) > width(&path) {
        return None;
    }
    let lineage = if dir == DirId::TOP {
        Vec::new()
    } else {
        tree.lineage(tree.dir_entry(dir).node)
    };
    let mut end = lineage
        .first()
        .map_or(0, |&root| width(&facts::path(tree, &app.look, root)));
    Some(lineage.into_iter().skip(1).find(|&node| {
        let start = end;
        end += 1 + width(&app.look.charset.escape(tree.name(node)));
        hidden + usize::from(x) <= start
    }))
}

fn parts(app: &App, room: usize) -> Parts {
    let (charset, full) = (
        app.look.charset,
        facts::title(&app.tree, &app.look, app.browser.scope.dir),
    );
    let mut total = total(app);
    // What the total shrinks to for the notes: its first part, and of a change also the net.
    let brief = match app.shows_changes() {
        true => total
            .trim_end_matches(" on disk")
            .trim_end_matches(" apparent"),
        false => total.split(charset.separator()).next().unwrap_or(&total),
    }
    .len();
    let least = width(&full).min(SHORTEST_PATH) + width(&total[..brief]) + 4;
    let mut shown: Vec<String> = Vec::new();
    for (note, is_urgent) in notes(app, room.saturating_sub(least)) {
        let taken = if is_urgent {
            least
        } else {
            width(&full) + width(&total) + 4
        };
        if taken + shown.iter().map(|note| width(note) + 3).sum::<usize>() + width(&note) <= room {
            shown.push(note);
        }
    }
    let state = if shown.is_empty() {
        String::new()
    } else {
        format!(" {} ", shown.join(charset.separator()))
    };
    let left = room.saturating_sub(width(&state) + 2);
    let path = cut_start(
        &full,
        left.saturating_sub(width(&total))
            .max(SHORTEST_PATH)
            .min(room.saturating_sub(1)),
        charset,
    );
    if width(&path) + width(&total) > left {
        total.truncate(brief);
    }
    Parts {
        hidden: width(&full) - width(&path),
        path,
        total,
        state,
    }
}

fn total(app: &App) -> String {
    let App {
        tree,
        browser,
        look,
        ..
    } = app;
    if browser.scope.is_whole() {
        return format!(
            "  {}",
            change::total(
                look,
                app.comparison.as_ref(),
                tree,
                browser.scope.dir,
                browser.measure
            )
        );
    }
    let (first, entries) = (
        browser.scope.ranks.start as u64 + 1,
        browser.shown.rows.len() as u64,
    );
    let size = look.amount(browser.shown.size, browser.measure);
    format!(
        "  {size} in entries {} to {} by size",
        count(first),
        count(first + entries - 1)
    )
}

/// What to say at the right, and whether it is worth shortening the rest for.
fn notes(app: &App, room: usize) -> Vec<(String, bool)> {
    let App {
        tree,
        look,
        settings,
        ..
    } = app;
    let (top, at_root) = (
        tree.dir_entry(DirId::TOP),
        app.browser.scope.dir == tree.root(),
    );
    let (mut notes, verb) = (
        Vec::new(),
        if settings.import.is_some() {
            "reading"
        } else {
            "scanning"
        },
    );
    notes.extend(match app.scans.waiting_for {
        Some(dir) => Some(format!(
            "waiting for {}",
            cut_start(
                &facts::title(tree, look, dir),
                room.saturating_sub(12),
                look.charset
            )
        )),
        None if top.pending && at_root => Some(verb.to_owned()),
        None => top
            .pending
            .then(|| format!("{verb}, {}", plural(top.totals.items, "item", "items"))),
    });
    if !app.marks.nodes.is_empty() {
        let sizes = tree
            .outermost(&app.marks.nodes)
            .into_iter()
            .map(|node| tree.entry(node).size(app.browser.measure));
        let size = look.amount(sizes.fold(0, u64::saturating_add), app.browser.measure);
        notes.push(format!(
            "{} {} marked, {size}",
            look.charset.mark(),
            count(app.marks.nodes.len() as u64)
        ));
    } else if app.marks.waiting() > 0 {
        notes.push(format!(
            "{} {} marked",
            look.charset.mark(),
            app.marks.waiting()
        ));
    }
    notes.extend((app.freed > 0).then(|| format!("{} freed", look.units.bytes(app.freed))));
    notes.extend(
        top.incomplete
            .then(|| format!("! errors: {}", app.key_of(&[Action::Errors]))),
    );
    notes.extend(
        app.comparison
            .iter()
            .filter(|comparison| comparison.other_root.is_some())
            .map(|_| "! other path".into()),
    );
    let dates = change::dates(app.snapshot_time(), app.comparison.as_ref());
    match (
        app.taken,
        app.comparison
            .as_ref()
            .and_then(|comparison| comparison.since),
    ) {
        (Some(new), Some(old)) if width(&dates.concat()) + 5 > room => {
            notes.push(format!("snapshots {} apart", span(new.abs_diff(old))))
        }
        _ => notes.extend(dates),
    }
    notes.extend(facts::counting(&settings.scan));
    if let Some((usage, found)) = app.usage.filter(|_| at_root) {
        notes.extend(facts::usage(look, &usage, found));
    }
    let read_only = settings.read_only.then(|| ("read-only".to_owned(), false));
    notes
        .into_iter()
        .map(|note| (note, true))
        .chain(read_only)
        .collect()
}
