//! The top line: where the user is, its total, and how the scan is doing.

use crate::{
    cli::keys::Action,
    describe::{change, facts, missing},
    style::Mark,
    text::{count, cut_end, cut_start, plural, span, stopwatch, width},
    tree::{DirId, Node},
    ui::shared::{Context, draw::SELECTED},
    widgets::{FAINT, PLAIN, Pen, STRONG},
};

/// The path gets at least this many cells before anything else does.
const SHORTEST_PATH: usize = 20;

/// What other features have added up.
pub struct Sums {
    /// Of all that is marked, once that is known.
    pub marked: Option<u64>,
    /// The space that deleting has freed so far.
    pub freed: u64,
}

struct Parts {
    path: String,
    /// Cells cut from the path's start.
    hidden: usize,
    total: String,
    notes: String,
    filter: String,
}

pub fn draw(cx: &Context, sums: &Sums, mut pen: Pen) {
    let Parts {
        path,
        total,
        notes,
        filter,
        ..
    } = parts(cx, sums, pen.room());
    pen.write_right(&filter, SELECTED)
        .write_right(&notes, PLAIN)
        .write(" ", PLAIN)
        .write(&path, STRONG);
    pen.write(
        &cut_end(&total, pen.room(), cx.settings.look.charset),
        FAINT,
    );
}

/// What a click on the top line means.
pub enum PathClick {
    /// A directory above the current one. This is its entry on the way down.
    Above(Node),
    Current,
    /// Something beside the path.
    Elsewhere,
}

pub fn click_at(cx: &Context, sums: &Sums, x: u16) -> PathClick {
    let tree = cx.tree();
    let look = &cx.settings.look;
    let dir = cx.dir();
    let Parts { path, hidden, .. } = parts(cx, sums, cx.scene.areas.header.width.into());
    if usize::from(x) > width(&path) {
        return PathClick::Elsewhere;
    } else if dir == DirId::TOP {
        return PathClick::Current;
    }
    let lineage = tree.lineage(tree.dir_entry(dir).node);
    let clicked = hidden + usize::from(x);
    let mut end_of_parent = width(&facts::path(tree, look, lineage[0]));
    for &node in &lineage[1..] {
        if clicked <= end_of_parent {
            return PathClick::Above(node);
        }
        end_of_parent += 1 + width(&look.charset.escape(tree.name(node)));
    }
    PathClick::Current
}

/// Shares the line out. The path and the first figure of the total come before the notes, and the
/// rest of them after.
fn parts(cx: &Context, sums: &Sums, whole_room: usize) -> Parts {
    let charset = cx.settings.look.charset;
    let filter = filter(cx, whole_room);
    let room = whole_room.saturating_sub(width(&filter));
    let full_path = facts::title(cx.tree(), &cx.look(), cx.dir());
    let full_total = total(cx);
    let brief_total = brief(cx, &full_total);

    let least = width(&full_path).min(SHORTEST_PATH) + width(brief_total) + 4;
    let most = width(&full_path) + width(&full_total) + 4;
    let notes = fitting_notes(
        cx,
        sums,
        room.saturating_sub(least),
        room.saturating_sub(most),
    );

    let left = room.saturating_sub(width(&notes) + 2);
    let path_room = left.saturating_sub(width(&full_total)).max(SHORTEST_PATH);
    let path = cut_start(&full_path, path_room.min(room.saturating_sub(1)), charset);
    let total = if width(&path) + width(&full_total) > left {
        brief_total
    } else {
        &full_total
    };
    Parts {
        hidden: width(&full_path) - width(&path),
        total: total.to_owned(),
        path,
        notes,
        filter,
    }
}

/// A filter changes what every figure means, so it has its place before anything else.
fn filter(cx: &Context, room: usize) -> String {
    let Some(query) = cx.model.filter() else {
        return String::new();
    };
    let look = cx.look();
    format!(
        " {} ",
        cut_end(&facts::filter(&look, query), room * 2 / 5, look.charset)
    )
}

/// What the total shrinks to for the notes: its first part, and of a change also the net.
fn brief<'a>(cx: &Context, total: &'a str) -> &'a str {
    if cx.shows_changes() {
        return total
            .trim_end_matches(" on disk")
            .trim_end_matches(" apparent");
    }
    let separator = cx.settings.look.charset.separator();
    total.split(separator).next().unwrap_or(total)
}

/// The notes that fit the room, joined. `spare_room` is what is left if neither path nor total is
/// shortened.
fn fitting_notes(cx: &Context, sums: &Sums, room: usize, spare_room: usize) -> String {
    let mut candidates: Vec<(String, usize)> = notes(cx, sums, room)
        .into_iter()
        .map(|note| (note, room))
        .collect();
    if cx.settings.allows.is_read_only() {
        candidates.push(("read-only".to_owned(), spare_room));
    }
    let mut shown = Vec::new();
    let mut taken = 0;
    for (note, room) in candidates {
        if taken + width(&note) <= room {
            taken += width(&note) + 3;
            shown.push(note);
        }
    }
    if shown.is_empty() {
        return String::new();
    }
    format!(" {} ", shown.join(cx.settings.look.charset.separator()))
}

fn total(cx: &Context) -> String {
    let scene = &cx.scene;
    let look = &cx.look();
    if scene.scope.is_whole() {
        let dir = cx.tree().dir_entry(scene.scope.dir);
        return format!(
            "  {}",
            change::total(look, &dir, scene.change, cx.measure())
        );
    }
    let first = scene.scope.ranks.start as u64 + 1;
    let last = first + scene.entries as u64 - 1;
    format!(
        "  {} in entries {} to {} by size",
        look.amount(scene.size, cx.measure()),
        count(first),
        count(last)
    )
}

/// What to say at the right, the most important first.
fn notes(cx: &Context, sums: &Sums, room: usize) -> Vec<String> {
    let look = &cx.settings.look;
    let tree = cx.model.current();
    let top = tree.dir_entry(DirId::TOP);
    let at_root = cx.dir() == cx.tree().root();
    let verb = if cx.is_snapshot() {
        "reading"
    } else {
        "scanning"
    };
    let mut notes = Vec::new();
    if let Some(dir) = cx.model.waiting_for() {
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
    let marked = cx.marks.nodes().len() + cx.marks.released();
    if marked > 0 {
        let size = sums
            .marked
            .map(|size| format!(", {}", look.amount(size, cx.measure())));
        let sign = Mark::Marked.sign(look.charset);
        notes.push(format!(
            "{sign} {} marked{}",
            count(marked as u64),
            size.unwrap_or_default()
        ));
    }
    if sums.freed > 0 {
        notes.push(format!("{} freed", look.units.bytes(sums.freed)));
    }
    if top.incomplete {
        notes.push(format!("! errors: {}", cx.key_of(Action::Errors)));
    }
    let baseline = cx.model.baseline();
    if baseline.is_some_and(|baseline| baseline.other_root.is_some()) {
        notes.push("! other path".into());
    }
    notes.extend(dates(cx, room));
    notes.extend(facts::counting(&cx.settings.scan));
    match cx.scene.space.as_ref().map(|space| &space.gap) {
        Some(gap) if gap.is_at_mount_point && at_root && !cx.compares() => {
            notes.extend(missing::figures(look, gap, cx.known_gap().is_some()));
        }
        Some(gap) if gap.usage.is_out_of_inodes => notes.push("! no free inodes".to_owned()),
        _ => {}
    }
    notes
}

/// Which trees are shown, and of when.
fn dates(cx: &Context, room: usize) -> Vec<String> {
    let baseline = cx.model.baseline();
    if cx.display.is_watching {
        let watched = baseline.and_then(|baseline| baseline.watched);
        return vec![format!(
            "watching {}",
            stopwatch(watched.unwrap_or_default())
        )];
    }
    let dates = change::dates(&cx.settings.look, cx.model.taken, baseline);
    let new = cx.model.taken.filter(|_| cx.is_snapshot());
    let old = baseline.and_then(|baseline| baseline.since);
    match new.zip(old) {
        Some((new, old)) if width(&dates.concat()) + 5 > room => {
            vec![format!("snapshots {} apart", span(new.abs_diff(old)))]
        }
        _ => dates,
    }
}
