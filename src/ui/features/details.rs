//! The page on the selection, or on the current directory if nothing is selected.

use crate::{
    cli::keys::Action,
    describe::{
        change::{dates, rate, signed},
        facts, missing,
    },
    map::{Group, Subject},
    system::user_name,
    text::{count, dated, plural},
    tree::{Change, DirId, Entry, Measure, Node, Scope},
    ui::{
        model::Revision,
        shared::{Content, Context, Lookup, Page, Request},
    },
};

type Rows = Vec<(&'static str, String)>;

#[derive(Default)]
pub struct Details {
    /// What the open tab has to say of the entry.
    from_tab: Rows,
    owner_name: Lookup<u32, String>,
    group_totals: Lookup<Scope, GroupTotals>,
    shared: Lookup<Node, u64>,
}

#[derive(Clone, Copy, Default)]
struct GroupTotals {
    disk: u64,
    apparent: u64,
    items: u64,
    newest: Option<i64>,
}

impl GroupTotals {
    fn new<'a>(entries: impl Iterator<Item = Entry<'a>>) -> GroupTotals {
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

impl Details {
    pub fn new(from_tab: Rows) -> Details {
        Details {
            from_tab,
            ..Details::default()
        }
    }

    fn look_up_owner(&mut self, cx: &Context) {
        let owner = cx
            .highlighted_entry()
            .and_then(|node| cx.tree().stat(node).owner);
        let Some(owner) = owner else {
            return self.owner_name.reset();
        };
        let start = || cx.jobs.start(1, move |_| user_name(owner));
        self.owner_name.ask(Revision::default(), owner, start);
    }

    /// Asks how many bytes of the highlighted entry's blocks other entries have too.
    fn find_shared(&mut self, cx: &Context) {
        let Some(node) = cx
            .highlighted_entry()
            .filter(|_| cx.tree().recorded().sharing)
        else {
            return self.shared.reset();
        };
        let start = || cx.read_tree(move |tree, stop| tree.shared_with_others(node, stop));
        self.shared.ask(cx.model.shown_revision(), node, start);
    }

    fn add_up_group(&mut self, cx: &Context) {
        let Some(Subject::Group(group)) = cx.highlighted().cloned() else {
            return self.group_totals.reset();
        };
        let (scope, measure) = (group.scope.clone(), cx.measure());
        let start = || {
            let tree = cx.model.shown().clone();
            // The job reads through the whole directory.
            let entries = cx.siblings(&Scope::whole(group.scope.dir)).len();
            cx.jobs.start(entries as u64, move |stop| {
                GroupTotals::new(group.entries(&tree, measure, stop))
            })
        };
        self.group_totals
            .ask(cx.model.shown_revision(), scope, start);
    }
}

impl Page for Details {
    fn content(&self, cx: &Context) -> Content {
        let tree = cx.tree();
        let owner_name = self.owner_name.answer().map(String::as_str);
        let mut rows = match cx.highlighted() {
            Some(Subject::Group(group)) => of_group(cx, group, self.group_totals.answer()),
            Some(Subject::Entry(node)) => of_entry(cx, &tree.entry(*node), owner_name),
            None if cx.dir() == DirId::TOP => Vec::new(),
            None => of_entry(cx, &tree.dir_entry(cx.dir()), None),
        };
        if let Some(bytes @ 1..) = self.shared.answer().copied() {
            let text = format!("{} with other entries", exact(cx, bytes));
            rows.push(("Shared", text));
        }
        rows.extend(self.from_tab.clone());
        rows.extend(of_file_system(cx));
        let title = if cx.shows_changes() {
            "Details of the change"
        } else {
            "Details"
        };
        let rows = rows.into_iter().map(|(term, text)| (term.to_owned(), text));
        Content::new(title, rows.collect())
    }

    fn update(&mut self, cx: &Context) -> Vec<Request> {
        self.look_up_owner(cx);
        self.add_up_group(cx);
        self.find_shared(cx);
        Vec::new()
    }

    fn opener(&self) -> Option<Action> {
        Some(Action::Details)
    }

    fn passes_on(&self, action: Action) -> bool {
        let acts_on_entry = matches!(action, Action::Mark | Action::Remove | Action::CopyPath);
        acts_on_entry || action.runs_program() || action == Action::Help
    }
}

/// What `df` says, if the current directory is the root of the scan and a mount point.
fn of_file_system(cx: &Context) -> Rows {
    let gap = cx.scene.space.as_ref().map(|space| &space.gap);
    let Some(gap) = gap.filter(|gap| gap.is_at_mount_point && cx.dir() == cx.tree().root()) else {
        return Vec::new();
    };
    let look = &cx.look();
    let mut figures = missing::figures(look, gap, cx.known_gap().is_some());
    if gap.usage.reserved > 0 {
        figures.push(format!(
            "{} reserved for root",
            look.units.bytes(gap.usage.reserved)
        ));
    }
    vec![("", String::new()), ("File system", figures.join(", "))]
}

fn of_entry(cx: &Context, entry: &Entry, owner_name: Option<&str>) -> Rows {
    let tree = cx.tree();
    let look = &cx.look();
    let stat = tree.stat(entry.node);
    let mut rows = vec![
        ("Path", facts::path(tree, look, entry.node)),
        ("Kind", facts::kind(entry.kind).to_owned()),
    ];
    if !cx.shows_changes() && entry.dir.is_some() {
        rows.extend(sizes(
            cx,
            entry.size(Measure::Disk),
            entry.size(Measure::Apparent),
        ));
        rows.push(("Items", count(entry.items_inside())));
    } else if !cx.shows_changes() {
        // A further hard link counts as 0 in the tree, so the size is taken from the file's stat.
        rows.extend(sizes(cx, stat.disk, stat.length));
    }
    if let Some(&[change]) = cx.changes_of(&[entry.node]).as_deref() {
        rows.extend(of_change(cx, change));
    }
    rows.extend(owner(cx, stat.owner, owner_name).map(|owner| ("Owner", owner)));
    if let Some(time) = stat.mtime {
        rows.push(("Modified", dated(time)));
    }
    if let Some(time) = entry.newest().filter(|_| entry.dir.is_some()) {
        rows.push(("Newest file", dated(time)));
    }
    if let Some(link) = entry.link.filter(|link| link.count > 1) {
        rows.push(("Hard links", count(link.count)));
    }
    // The row "Kind" already says that it is a symlink.
    if let Some(remark) = facts::remark(entry).filter(|remark| remark != "symlink") {
        rows.push(("Note", remark));
    }
    if let Some(query) = cx.model.filter().filter(|_| entry.dir.is_some()) {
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

fn of_change(cx: &Context, change: Change) -> Rows {
    let look = &cx.look();
    let size =
        |size: Option<u64>, absent: &str| size.map_or(absent.to_owned(), |size| exact(cx, size));
    let mut rows = vec![
        ("Before", size(change.old, "not there")),
        ("Now", size(change.new, "gone")),
        ("Grew", exact(cx, change.grew)),
        ("Shrank", exact(cx, change.shrank)),
    ];
    if change.moved > 0 {
        rows.push(("Only moved", exact(cx, change.moved)));
    }
    rows.push(("Net", signed(look, change.net())));
    if let Some(rate) = rate(look, &change) {
        rows.push(("Rate", rate));
    }
    let compared = dates(look, cx.model.taken, cx.model.baseline());
    rows.push(("Compared", compared.join(", ")));
    rows
}

fn owner(cx: &Context, id: Option<u32>, name: Option<&str>) -> Option<String> {
    let Some(id) = id else {
        return cx.is_snapshot().then(|| "not in the snapshot".to_owned());
    };
    match name.filter(|&name| name != id.to_string()) {
        Some(name) => Some(format!("{name} ({id})")),
        None => Some(id.to_string()),
    }
}

fn of_group(cx: &Context, group: &Group, totals: Option<&GroupTotals>) -> Rows {
    let kind = format!(
        "{} too small for a tile",
        plural(group.count as u64, "entry", "entries")
    );
    let mut rows = vec![
        ("In", facts::title(cx.tree(), &cx.look(), group.scope.dir)),
        ("Kind", kind),
    ];
    let Some(totals) = totals else {
        rows.push(("Size", "counting...".into()));
        return rows;
    };
    rows.extend(sizes(cx, totals.disk, totals.apparent));
    rows.push(("Items", count(totals.items)));
    if let Some(time) = totals.newest {
        rows.push(("Newest file", dated(time)));
    }
    rows
}

fn sizes(cx: &Context, disk: u64, apparent: u64) -> [(&'static str, String); 2] {
    [
        ("On disk", exact(cx, disk)),
        ("Apparent", exact(cx, apparent)),
    ]
}

fn exact(cx: &Context, bytes: u64) -> String {
    let rounded = cx.settings.look.units.bytes(bytes);
    let exact = plural(bytes, "byte", "bytes");
    // Plain numbers and du's sizes, such as "4.0K", have no space before a unit.
    let has_spelled_unit = rounded.contains(' ');
    if bytes >= 1000 && has_spelled_unit {
        format!("{rounded} ({exact})")
    } else {
        exact
    }
}
