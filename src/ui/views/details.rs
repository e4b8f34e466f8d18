//! The page on the selection, or on the current directory if nothing is selected.

use super::dialog::Content;
use crate::{
    map::Group,
    screen::{
        change::{dates, signed},
        facts,
    },
    text::{age, count, moment, plural},
    tree::{Change, DirId, Entry, Measure, Totals},
    ui::state::App,
};

const WHY_DF_SAYS_MORE: &str = "Usually deleted files that a program still has open (lsof +L1 lists them), files hidden \
    under a mount point, directories that were unreadable or left out, snapshots, and the file system's own records.";

pub fn content(app: &App) -> Content {
    let App { tree, browser, .. } = app;
    let mut rows = match (
        browser.selected_group(tree).filter(|_| app.panel.is_none()),
        app.chosen().pop(),
    ) {
        (Some(group), _) => of_group(app, group),
        (_, Some(node)) => of_entry(app, &tree.entry(node)),
        _ if browser.scope.dir == DirId::TOP => Vec::new(),
        _ => of_entry(app, &tree.dir_entry(browser.scope.dir)),
    };
    if let Some((usage, found)) = app.usage.filter(|_| browser.scope.dir == tree.root()) {
        let mut figures = facts::usage(&app.look, &usage, found);
        figures.extend(
            (usage.reserved > 0)
                .then(|| format!("{} reserved for root", app.look.units.bytes(usage.reserved))),
        );
        rows.extend([
            ("", String::new()),
            ("File system", figures.join(", ")),
            ("Not found", WHY_DF_SAYS_MORE.into()),
        ]);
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
    }
}

fn of_entry(app: &App, entry: &Entry) -> Vec<(&'static str, String)> {
    let App { tree, look, .. } = app;
    let (stat, is_dir) = (tree.stat(entry.node), entry.dir.is_some());
    let mut rows = vec![
        ("Path", facts::path(tree, look, entry.node)),
        ("Kind", facts::kind(entry.kind).to_owned()),
    ];
    if !app.shows_changes() {
        // A spare link counts nothing, but the file has a size.
        rows.extend(sizes(
            app,
            if is_dir {
                [entry.totals.disk, entry.totals.apparent]
            } else {
                [stat.disk, stat.length]
            },
        ));
        rows.extend(is_dir.then(|| ("Items", count(entry.totals.items))));
    }
    if let Some(comparison) = app.finished_comparison() {
        let Change { old, new, net } = comparison.changes(tree, &[entry.node])[0];
        let size = |size: Option<u64>, absent: &str| {
            size.map_or(absent.to_owned(), |size| exact(app, size))
        };
        rows.extend([
            ("Before", size(old, "not there")),
            ("Now", size(new, "gone")),
            ("Change", signed(look, net)),
        ]);
        rows.push((
            "Compared",
            dates(app.snapshot_time(), Some(comparison)).join(", "),
        ));
    }
    rows.extend((stat.mtime != 0).then(|| ("Modified", when(stat.mtime))));
    rows.extend(
        entry
            .totals
            .newest()
            .filter(|_| is_dir)
            .map(|time| ("Newest file", when(time))),
    );
    rows.extend(
        entry
            .link
            .filter(|link| link.count > 1)
            .map(|link| ("Hard links", count(link.count))),
    );
    rows.extend(
        facts::remark(entry)
            .filter(|remark| remark != "symlink")
            .map(|remark| ("Note", remark)),
    );
    rows.extend(
        entry
            .pending
            .then(|| ("Note", "still being scanned".to_owned())),
    );
    rows
}

fn of_group(app: &App, group: &Group) -> Vec<(&'static str, String)> {
    let App {
        tree,
        browser,
        look,
        ..
    } = app;
    let mut totals = Totals::default();
    group
        .scope
        .ranking(tree, browser.measure)
        .nodes()
        .for_each(|node| totals.add(&tree.entry(node).totals));
    let kind = format!(
        "{} too small for a tile",
        plural(group.count as u64, "entry", "entries")
    );
    let mut rows = vec![
        ("In", facts::title(tree, look, group.scope.dir)),
        ("Kind", kind),
    ];
    rows.extend(sizes(
        app,
        [Measure::Disk, Measure::Apparent].map(|measure| totals.get(measure)),
    ));
    rows.push(("Items", count(totals.items)));
    rows.extend(totals.newest().map(|time| ("Newest file", when(time))));
    rows
}

fn sizes(app: &App, [disk, apparent]: [u64; 2]) -> [(&'static str, String); 2] {
    [
        ("On disk", exact(app, disk)),
        ("Apparent", exact(app, apparent)),
    ]
}

fn exact(app: &App, bytes: u64) -> String {
    match (app.look.units.bytes(bytes), plural(bytes, "byte", "bytes")) {
        (rounded, exact) if bytes >= 1000 && rounded.contains(' ') => {
            format!("{rounded} ({exact})")
        }
        (_, exact) => exact,
    }
}

fn when(time: i64) -> String {
    format!("{} ({} ago)", moment(time), age(time))
}
