//! The top line: where the user is, its total, and how the scan is doing.

use super::SELECTED;
use crate::{
    cli::keys::Action,
    look::Mark,
    screen::{FAINT, PLAIN, Pen, STRONG, change, facts, missing},
    text::{count, cut_end, cut_start, plural, span, stopwatch, width},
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
    notes: String,
    filter: String,
}

pub fn draw(app: &App, mut pen: Pen) {
    let Parts {
        path,
        total,
        notes,
        filter,
        ..
    } = parts(app, pen.room());
    pen.write_right(&filter, SELECTED)
        .write_right(&notes, PLAIN)
        .write(" ", PLAIN)
        .write(&path, STRONG);
    pen.write(
        &cut_end(&total, pen.room(), app.settings.look.charset),
        FAINT,
    );
}

/// For a click on the path, the entry to select in the directory that was clicked: `None` if that is the current one.
pub fn entry_below_click(app: &App, x: u16) -> Option<Option<Node>> {
    let tree = app.tree();
    let look = &app.settings.look;
    let dir = app.scene.scope().dir;
    let Parts { path, hidden, .. } = parts(app, app.scene.areas.header.width.into());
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
        .map_or(0, |&root| width(&facts::path(tree, look, root)));
    Some(lineage.into_iter().skip(1).find(|&node| {
        let start = end;
        end += 1 + width(&look.charset.escape(tree.name(node)));
        hidden + usize::from(x) <= start
    }))
}

fn parts(app: &App, room: usize) -> Parts {
    let charset = app.settings.look.charset;
    let full_path = facts::title(app.tree(), &app.look(), app.scene.scope().dir);
    let total = total(app);
    // What the total shrinks to for the notes: its first part, and of a change also the net.
    let brief = if app.shows_changes() {
        total
            .trim_end_matches(" on disk")
            .trim_end_matches(" apparent")
    } else {
        total.split(charset.separator()).next().unwrap_or(&total)
    };
    // A filter changes what every figure means, so it has its place before anything else.
    let filter = app.model.filter().map_or_else(String::new, |query| {
        format!(
            " {} ",
            cut_end(&facts::filter(&app.look(), query), room * 2 / 5, charset)
        )
    });
    let room = room.saturating_sub(width(&filter));
    let least = width(&full_path).min(SHORTEST_PATH) + width(brief) + 4;
    let mut shown: Vec<String> = Vec::new();
    let mut add_if_room = |note: String, taken: usize| {
        if taken + shown.iter().map(|note| width(note) + 3).sum::<usize>() + width(&note) <= room {
            shown.push(note);
        }
    };
    for note in notes(app, room.saturating_sub(least)) {
        add_if_room(note, least);
    }
    // This one is not worth shortening the rest for.
    if app.settings.allows.is_read_only() {
        add_if_room(
            "read-only".to_owned(),
            width(&full_path) + width(&total) + 4,
        );
    }
    let notes = if shown.is_empty() {
        String::new()
    } else {
        format!(" {} ", shown.join(charset.separator()))
    };
    let left = room.saturating_sub(width(&notes) + 2);
    let path_room = left
        .saturating_sub(width(&total))
        .max(SHORTEST_PATH)
        .min(room.saturating_sub(1));
    let path = cut_start(&full_path, path_room, charset);
    let total = if width(&path) + width(&total) > left {
        brief
    } else {
        &total
    }
    .to_owned();
    Parts {
        hidden: width(&full_path) - width(&path),
        path,
        total,
        notes,
        filter,
    }
}

fn total(app: &App) -> String {
    let scene = &app.scene;
    let look = &app.look();
    if scene.scope().is_whole() {
        let dir = app.tree().dir_entry(scene.scope().dir);
        return format!(
            "  {}",
            change::total(look, &dir, scene.change, app.measure())
        );
    }
    let first = scene.scope().ranks.start as u64 + 1;
    let last = first + scene.entries as u64 - 1;
    format!(
        "  {} in entries {} to {} by size",
        look.amount(scene.size, app.measure()),
        count(first),
        count(last)
    )
}

/// What to say at the right, the most important first.
fn notes(app: &App, room: usize) -> Vec<String> {
    let look = &app.settings.look;
    let tree = app.model.current();
    let top = tree.dir_entry(DirId::TOP);
    let at_root = app.scene.scope().dir == app.tree().root();
    let verb = if app.settings.import.is_some() {
        "reading"
    } else {
        "scanning"
    };
    let mut notes = Vec::new();
    if let Some(dir) = app.model.waiting_for() {
        let dir = cut_start(
            &facts::title(tree, look, dir),
            room.saturating_sub(12),
            look.charset,
        );
        notes.push(format!("waiting for {dir}"));
    } else if top.pending && at_root {
        notes.push(verb.to_owned());
    } else if top.pending {
        notes.push(format!("{verb}, {}", plural(top.items(), "item", "items")));
    }
    let marked = app.marks.nodes().len() + app.marks.released();
    if marked > 0 {
        let size = app
            .scene
            .marked_size
            .map(|size| format!(", {}", look.amount(size, app.measure())));
        let sign = Mark::Marked.sign(look.charset);
        notes.push(format!(
            "{sign} {} marked{}",
            count(marked as u64),
            size.unwrap_or_default()
        ));
    }
    if app.freed > 0 {
        notes.push(format!("{} freed", look.units.bytes(app.freed)));
    }
    if top.incomplete {
        notes.push(format!("! errors: {}", app.key_of(&[Action::Errors])));
    }
    let baseline = app.model.baseline();
    if baseline.is_some_and(|baseline| baseline.other_root.is_some()) {
        notes.push("! other path".into());
    }
    notes.extend(dates(app, room));
    notes.extend(facts::counting(&app.settings.scan));
    match &app.scene.gap {
        Some(gap) if gap.is_at_mount_point && at_root && !app.compares() => {
            notes.extend(missing::figures(look, gap, app.knows_gap()));
        }
        Some(gap) if gap.usage.is_out_of_inodes => notes.push("! no free inodes".to_owned()),
        _ => {}
    }
    notes
}

/// Which trees are shown, and of when.
fn dates(app: &App, room: usize) -> Vec<String> {
    let baseline = app.model.baseline();
    if app.display.is_watching {
        let watched = baseline.and_then(|baseline| baseline.watched);
        return vec![format!(
            "watching {}",
            stopwatch(watched.unwrap_or_default())
        )];
    }
    let dates = change::dates(app.snapshot_time(), baseline);
    let new = app.snapshot_time().flatten();
    let old = baseline.and_then(|baseline| baseline.since);
    match new.zip(old) {
        Some((new, old)) if width(&dates.concat()) + 5 > room => {
            vec![format!("snapshots {} apart", span(new.abs_diff(old)))]
        }
        _ => dates,
    }
}
