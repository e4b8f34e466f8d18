//! The page on the selection, or on the current directory if nothing is selected.

use super::Content;
use crate::{
    describe::{
        change::{dates, rate, signed},
        facts, missing,
    },
    map::{Group, Subject},
    suggest::{Rebuildable, Verdict},
    text::{ago, count, moment, plural},
    tree::{DirId, Entry, Measure},
    ui::state::App,
};

type Rows = Vec<(&'static str, String)>;

#[derive(Clone, Copy, Default)]
pub struct GroupTotals {
    disk: u64,
    apparent: u64,
    items: u64,
    newest: Option<i64>,
}

impl GroupTotals {
    pub fn new<'a>(entries: impl Iterator<Item = Entry<'a>>) -> GroupTotals {
        let mut totals = GroupTotals::default();
        for entry in entries {
            totals.disk = totals.disk.saturating_add(entry.size(Measure::Disk));
            totals.apparent = totals
                .apparent
                .saturating_add(entry.size(Measure::Apparent));
            totals.items += entry.items();
            totals.newest = totals.newest.max(entry.newest());
        }
        totals
    }
}

pub fn content(app: &App) -> Content {
    let tree = app.tree();
    let dir = app.scene.scope().dir;
    let mut rows = match app.highlighted() {
        Some(Subject::Group(group)) => of_group(app, &group),
        Some(Subject::Entry(node)) => of_entry(app, &tree.entry(node)),
        None if dir == DirId::TOP => Vec::new(),
        None => of_entry(app, &tree.dir_entry(dir)),
    };
    if let Some(list) = &app.list
        && let Some(verdict) = list.answer.verdict(list.cursor.row)
    {
        rows.push(("", String::new()));
        rows.push((
            "Verdict",
            match verdict {
                Verdict::Safe => "safe".to_owned(),
                Verdict::LookFirst(doubt) => {
                    format!("look first: {}", facts::doubt(&app.look(), doubt))
                }
            },
        ));
        rows.extend(
            list.current_rebuildable()
                .into_iter()
                .flat_map(of_rebuildable),
        );
    }
    if let Some(gap) = app
        .scene
        .gap
        .as_ref()
        .filter(|gap| gap.is_at_mount_point && dir == tree.root())
    {
        let mut figures = missing::figures(&app.look(), gap, app.knows_gap());
        if gap.usage.reserved > 0 {
            figures.push(format!(
                "{} reserved for root",
                app.look().units.bytes(gap.usage.reserved)
            ));
        }
        rows.push(("", String::new()));
        rows.push(("File system", figures.join(", ")));
    }
    Content {
        title: if app.shows_changes() {
            "Details of the change"
        } else {
            "Details"
        }
        .into(),
        rows: rows
            .into_iter()
            .map(|(term, text)| (term.to_owned(), text))
            .collect(),
        ..Content::default()
    }
}

fn of_entry(app: &App, entry: &Entry) -> Rows {
    let tree = app.tree();
    let look = &app.look();
    let stat = tree.stat(entry.node);
    let mut rows = vec![
        ("Path", facts::path(tree, look, entry.node)),
        ("Kind", facts::kind(entry.kind).to_owned()),
    ];
    if !app.shows_changes() && entry.dir.is_some() {
        rows.extend(sizes(
            app,
            entry.size(Measure::Disk),
            entry.size(Measure::Apparent),
        ));
        rows.push(("Items", count(entry.items())));
    } else if !app.shows_changes() {
        // A spare link counts nothing, but the file has a size.
        rows.extend(sizes(app, stat.disk, stat.length));
    }
    if let Some(changes) = app.model.changes().filter(|_| app.scene.change.is_some()) {
        let change = changes.of(app.model.current(), tree, &[entry.node])[0];
        let size = |size: Option<u64>, absent: &str| {
            size.map_or(absent.to_owned(), |size| exact(app, size))
        };
        rows.push(("Before", size(change.old, "not there")));
        rows.push(("Now", size(change.new, "gone")));
        rows.push(("Grew", exact(app, change.grew)));
        rows.push(("Shrank", exact(app, change.shrank)));
        if change.moved > 0 {
            rows.push(("Only moved", exact(app, change.moved)));
        }
        rows.push(("Net", signed(look, change.net())));
        if let Some(rate) = rate(look, &change) {
            rows.push(("Rate", rate));
        }
        rows.push((
            "Compared",
            dates(app.snapshot_time(), app.model.baseline()).join(", "),
        ));
    }
    rows.extend(owner(app, stat.owner).map(|owner| ("Owner", owner)));
    if let Some(time) = stat.mtime {
        rows.push(("Modified", when(time)));
    }
    if let Some(time) = entry.newest().filter(|_| entry.dir.is_some()) {
        rows.push(("Newest file", when(time)));
    }
    if let Some(link) = entry.link.filter(|link| link.count > 1) {
        rows.push(("Hard links", count(link.count)));
    }
    if let Some(remark) = facts::remark(entry).filter(|remark| remark != "symlink") {
        rows.push(("Note", remark));
    }
    if let Some(query) = app.model.filter().filter(|_| entry.dir.is_some()) {
        rows.push((
            "Filter",
            format!("these figures count {}", facts::filter(look, query)),
        ));
    }
    if entry.pending {
        rows.push(("Note", "still being scanned".to_owned()));
    }
    rows
}

fn owner(app: &App, id: Option<u32>) -> Option<String> {
    let Some(id) = id else {
        return app
            .settings
            .import
            .is_some()
            .then(|| "not in the snapshot".to_owned());
    };
    match app
        .scene
        .owner_name
        .as_ref()
        .filter(|name| **name != id.to_string())
    {
        Some(name) => Some(format!("{name} ({id})")),
        None => Some(id.to_string()),
    }
}

fn of_rebuildable(row: &Rebuildable) -> Rows {
    let mut rows = vec![("Evidence", row.evidence.to_owned())];
    // The age of the contents is that of the newest file, which has its row already.
    if let Some(time) = row.changed.filter(|_| row.has_project) {
        rows.push(("Project", format!("changed {}", when(time))));
    }
    if let Some(command) = row.command {
        let place = if row.has_project {
            "in the project's directory"
        } else {
            "as the directory's owner"
        };
        rows.push(("Clean with", format!("{command}  (run it {place})")));
    }
    rows
}

fn of_group(app: &App, group: &Group) -> Rows {
    let kind = format!(
        "{} too small for a tile",
        plural(group.count as u64, "entry", "entries")
    );
    let mut rows = vec![
        ("In", facts::title(app.tree(), &app.look(), group.scope.dir)),
        ("Kind", kind),
    ];
    let Some(totals) = app.scene.group_totals else {
        rows.push(("Size", "counting...".into()));
        return rows;
    };
    rows.extend(sizes(app, totals.disk, totals.apparent));
    rows.push(("Items", count(totals.items)));
    if let Some(time) = totals.newest {
        rows.push(("Newest file", when(time)));
    }
    rows
}

fn sizes(app: &App, disk: u64, apparent: u64) -> [(&'static str, String); 2] {
    [
        ("On disk", exact(app, disk)),
        ("Apparent", exact(app, apparent)),
    ]
}

fn exact(app: &App, bytes: u64) -> String {
    let rounded = app.settings.look.units.bytes(bytes);
    let exact = plural(bytes, "byte", "bytes");
    if bytes >= 1000 && rounded.contains(' ') {
        format!("{rounded} ({exact})")
    } else {
        exact
    }
}

fn when(time: i64) -> String {
    format!("{} ({})", moment(time), ago(time))
}
