//! The top line: where the user is, its total, how the scan is doing, and the free space.

use crate::{
    cli::keys::Action,
    describe::{change, facts},
    style::Mark,
    text::{count, cut_end, cut_start, plural, span, stopwatch, width},
    tree::{DirId, Node},
    ui::shared::{Context, draw::SELECTED},
    widgets::{FAINT, PLAIN, Pen, STRONG},
};

/// The path gets at least this many cells before any note does.
const SHORTEST_PATH: usize = 12;
/// The path gets this many before the total has all its words.
const USUAL_PATH: usize = 20;
/// A space before the path, two after it, two before the notes and one after them.
const SPACES: usize = 6;

/// The ways to word one note, the preferred one first. Empty if there is nothing to say.
type Wordings = Vec<String>;

/// What other features have added up. Each `Option` is `None` until its figure is known.
pub struct Sums {
    pub marked: Option<u64>,
    /// What deleting the marked entries would free.
    pub freed_by_marks: Option<u64>,
    /// What deleting has freed so far.
    pub freed: u64,
    /// The size of the current directory without the filter.
    pub unfiltered: Option<u64>,
}

struct Parts {
    path: String,
    /// Cells cut from the path's start.
    hidden: usize,
    total: String,
    notes: String,
    filter: String,
}

/// The cells that are left for the notes, by how much of the path and the total gives way to them.
struct Rooms {
    urgent: usize,
    usual: usize,
    spare: usize,
}

pub fn draw(cx: &Context, sums: &Sums, mut pen: Pen) {
    let parts = parts(cx, sums, pen.room());
    pen.write_right(&parts.notes, PLAIN)
        .write_right(&parts.filter, SELECTED)
        .write(" ", PLAIN)
        .write(&parts.path, STRONG)
        .write("  ", PLAIN);
    pen.write(
        &cut_end(&parts.total, pen.room(), cx.settings.look.charset),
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
    let Parts { path, hidden, .. } = parts(cx, sums, cx.scene.areas.header.width.into());
    if usize::from(x) > width(&path) {
        return PathClick::Elsewhere;
    } else if cx.dir() == DirId::TOP {
        return PathClick::Current;
    }
    let lineage = tree.lineage(tree.dir_entry(cx.dir()).node);
    // The column within the uncut path. It counts from 1, since the line starts with a space.
    let clicked = hidden + usize::from(x);
    let mut end_of_parent = width(&facts::path(tree, look, lineage[0]));
    for &node in &lineage[1..] {
        if clicked <= end_of_parent {
            return PathClick::Above(node);
        }
        end_of_parent += "/".len() + width(&look.charset.escape(tree.name(node)));
    }
    PathClick::Current
}

/// Shares the line out. The filter, the free space, the end of the path and the first figure of the
/// total come first. The notes follow, and then the rest of the path and the total.
fn parts(cx: &Context, sums: &Sums, whole_room: usize) -> Parts {
    let charset = cx.settings.look.charset;
    let filter = filter(cx, whole_room);
    let room = whole_room.saturating_sub(width(&filter) + SPACES);
    let full_path = facts::title(cx.tree(), &cx.look(), cx.dir());
    let totals = totals(cx, sums);
    let [full_total, short_total, brief_total] = &totals;

    let room_beside = |path_cells: usize, total: &str| {
        room.saturating_sub(width(&full_path).min(path_cells) + width(total))
    };
    let rooms = Rooms {
        urgent: room_beside(SHORTEST_PATH, brief_total),
        usual: room_beside(USUAL_PATH, short_total),
        spare: room_beside(usize::MAX, full_total),
    };
    let notes = fitting_notes(cx, sums, rooms);

    let remaining = room.saturating_sub(width(&notes));
    let beside_path = remaining.saturating_sub(width(&full_path).min(USUAL_PATH));
    let total = totals.iter().find(|total| width(total) <= beside_path);
    let total = total.unwrap_or(brief_total).clone();
    let path_room = remaining
        .saturating_sub(width(&total))
        .max(SHORTEST_PATH.min(room));
    let path = cut_start(&full_path, path_room, charset);
    Parts {
        hidden: width(&full_path) - width(&path),
        notes: if notes.is_empty() {
            notes
        } else {
            format!(" {notes} ")
        },
        total,
        path,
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
        cut_end(&facts::filter(&look, query), room / 3, look.charset)
    )
}

/// The current directory's total in three wordings, the longest first.
fn totals(cx: &Context, sums: &Sums) -> [String; 3] {
    let (scene, look) = (&cx.scene, &cx.look());
    let size = look.amount(scene.size, cx.measure());
    if !scene.scope.is_whole() {
        let first = scene.scope.ranks.start as u64 + 1;
        let last = first + scene.entries as u64 - 1;
        let part = format!("{size} in entries {} to {}", count(first), count(last));
        return [format!("{part} by size"), part, size];
    }
    let dir = cx.tree().dir_entry(cx.dir());
    let mut full = change::total(look, &dir, scene.change, cx.measure());
    // Under a filter, "1.0 GiB" becomes "1.0 of 4.0 GiB".
    if let Some(unfiltered) = sums.unfiltered {
        let unfiltered = look.amount(unfiltered, cx.measure());
        full = full.replacen(
            &size,
            &format!("{} of {unfiltered}", without_unit_of(&size, &unfiltered)),
            1,
        );
    }
    // The total of a change is not cut, since its second part is the net change.
    let first_part = match full.split_once(look.charset.separator()) {
        Some((first, _)) if !cx.shows_changes() => first,
        _ => &full,
    };
    let brief = first_part
        .trim_end_matches(" on disk")
        .trim_end_matches(" apparent");
    [full.clone(), first_part.to_owned(), brief.to_owned()]
}

/// "1.0" for "1.0 GiB", if the size that follows it is in GiB too.
fn without_unit_of<'a>(size: &'a str, next: &str) -> &'a str {
    match size.split_once(' ') {
        Some((number, unit)) if next.split_once(' ').is_some_and(|(_, own)| own == unit) => number,
        _ => size,
    }
}

/// The notes that fit the room, joined. The free space always has its place, at the end.
fn fitting_notes(cx: &Context, sums: &Sums, rooms: Rooms) -> String {
    let separator = cx.settings.look.charset.separator();
    let mut shown = Vec::from_iter(free_space(cx, sums));
    let mut before_free_space = 0;
    // Adds a note in the first of its wordings that fits, or not at all.
    let mut add = |wordings: Wordings, room: usize| {
        let taken: usize = shown
            .iter()
            .map(|note| width(note) + width(separator))
            .sum();
        if let Some(note) = wordings
            .into_iter()
            .find(|note| taken + width(note) <= room)
        {
            shown.insert(before_free_space, note);
            before_free_space += 1;
        }
    };
    add(progress(cx, rooms.urgent), rooms.urgent);
    add(marks(cx, sums), rooms.urgent);
    for note in notes(cx, sums) {
        add(vec![note], rooms.urgent);
    }
    add(dates(cx), rooms.urgent);
    for note in facts::counting(&cx.settings.scan, cx.model.current()) {
        add(vec![note], rooms.usual);
    }
    add(figures_of_df(cx), rooms.usual);
    if cx.settings.allows.is_read_only() {
        add(vec!["read-only".to_owned()], rooms.spare);
    }
    shown.join(separator)
}

/// Such as "12 GiB free", and with marks "12 → 15 GiB free".
fn free_space(cx: &Context, sums: &Sums) -> Option<String> {
    let look = &cx.settings.look;
    let usage = &cx.scene.space.as_ref()?.gap.usage;
    let free = look.units.bytes(usage.free);
    if usage.is_out_of_inodes {
        return Some(format!("{free} free but no inodes"));
    }
    let Some(more) = sums.freed_by_marks else {
        return Some(format!("{free} free"));
    };
    let afterwards = look.units.bytes(usage.free.saturating_add(more));
    // Rounding would hide a small gain, or make it look like a whole unit.
    if afterwards == free || more < usage.free / 100 {
        return Some(format!("{free} free (+{})", look.units.bytes(more)));
    }
    let arrow = look.charset.pick("→", "->");
    Some(format!(
        "{} {arrow} {afterwards} free",
        without_unit_of(&free, &afterwards)
    ))
}

/// The note on a running scan, or on the directory that it hangs at.
fn progress(cx: &Context, room: usize) -> Wordings {
    let look = &cx.settings.look;
    let tree = cx.model.current();
    let top = tree.dir_entry(DirId::TOP);
    let verb = if cx.is_snapshot() {
        "reading"
    } else {
        "scanning"
    };
    if let Some(dir) = cx.model.waiting_for() {
        let dir = facts::title(tree, look, dir);
        let cut = |cells| format!("waiting for {}", cut_start(&dir, cells, look.charset));
        // One wording for each length of the path, so that the longest that fits is taken.
        return (1..=room).rev().map(cut).collect();
    } else if !cx.model.is_scanning() {
        return Vec::new();
    }
    let with_items = format!("{verb}, {}", plural(top.items(), "item", "items"));
    // At the root, the total beside the path is already that of the whole scan.
    let with_items = Some(with_items).filter(|_| cx.dir() != cx.tree().root());
    with_items.into_iter().chain([verb.to_owned()]).collect()
}

fn marks(cx: &Context, sums: &Sums) -> Wordings {
    if cx.marks.is_empty() {
        return Vec::new();
    }
    let look = &cx.settings.look;
    let brief = format!(
        "{} {}",
        Mark::Marked.sign(look.charset),
        count(cx.marks.len() as u64)
    );
    let size = sums.marked.map(|size| look.amount(size, cx.measure()));
    let full = size.map(|size| format!("{brief} marked, {size}"));
    full.into_iter()
        .chain([format!("{brief} marked"), brief])
        .collect()
}

fn notes(cx: &Context, sums: &Sums) -> Vec<String> {
    let mut notes = Vec::new();
    if sums.freed > 0 {
        notes.push(format!(
            "{} freed",
            cx.settings.look.units.bytes(sums.freed)
        ));
    }
    if cx.model.current().dir_entry(DirId::TOP).incomplete {
        notes.push(format!("! errors: {}", cx.key_of(Action::Errors)));
    }
    if cx
        .model
        .baseline()
        .is_some_and(|baseline| baseline.other_root.is_some())
    {
        notes.push("! other path".into());
    }
    notes
}

/// Which trees are shown, and of when.
fn dates(cx: &Context) -> Wordings {
    let look = &cx.settings.look;
    let baseline = cx.model.baseline();
    if cx.display.is_watching {
        let watched = baseline.and_then(|baseline| baseline.watched);
        return vec![format!(
            "watching {}",
            stopwatch(watched.unwrap_or_default())
        )];
    }
    let dates = change::dates(look, cx.model.taken, baseline);
    let mut wordings = vec![dates.join(look.charset.separator())];
    let snapshot_time = cx.model.taken.filter(|_| cx.is_snapshot());
    let baseline_time = baseline.and_then(|baseline| baseline.since);
    if let Some((new, old)) = snapshot_time.zip(baseline_time) {
        wordings.push(format!("snapshots {} apart", span(new.abs_diff(old))));
    }
    wordings.retain(|wording| !wording.is_empty());
    wordings
}

/// At a mount point, "40 GiB used · 2 GiB not found", and as a shorter wording only the first part.
fn figures_of_df(cx: &Context) -> Wordings {
    let is_at_uncompared_root = cx.dir() == cx.tree().root() && !cx.compares();
    let space = cx
        .scene
        .space
        .as_ref()
        .filter(|space| space.gap.is_at_mount_point && is_at_uncompared_root);
    let bytes = |bytes| cx.settings.look.units.bytes(bytes);
    let used = space.map(|space| format!("{} used", bytes(space.gap.usage.used)));
    let missing = space
        .and(cx.known_gap())
        .map(|gap| format!("{} not found", bytes(gap.size())));
    let both = used
        .iter()
        .chain(&missing)
        .cloned()
        .reduce(|used, missing| used + cx.settings.look.charset.separator() + &missing);
    both.into_iter().chain(used).collect()
}
