//! The tab of files with the same content below the current directory.

mod rows;
mod search;

use rows::{SMALL_WASTE, SetRow, SetRows};
use search::Search;

use crate::{
    cli::keys::Action,
    duplicates::DuplicateSets,
    style::Look,
    suggest::{Verdict, judge_copies},
    text::{Charset, count, plural},
    tree::{Measure, Node},
    ui::{
        job::Same,
        panel::{LOOK_FIRST, Row, Tab, doubt_of, status_of},
        shared::{Context, Lookup, RemovalMode, Request, Status},
    },
};

#[derive(Default)]
pub struct Duplicates {
    search: Search,
    /// The small sets have rows of their own.
    is_unfolded: bool,
    rows: Lookup<(Same<DuplicateSets>, bool), SetRows>,
}

impl Duplicates {
    fn set_row(&self, row: usize) -> Option<&SetRow> {
        self.rows.answer()?.rows.get(row)
    }

    fn is_folded_row(&self, row: usize) -> bool {
        row < self.len() && self.entry(row).is_none()
    }
}

impl Tab for Duplicates {
    fn name(&self) -> &'static str {
        "Duplicates"
    }

    fn update(&mut self, cx: &Context) -> Vec<Request> {
        self.search.update(cx);
        let Some(found) = self.search.found().cloned() else {
            self.rows.reset();
            return Vec::new();
        };
        let folds = !self.is_unfolded;
        let question = (Same(found.clone()), folds);
        let start = || {
            let settings = cx.settings.clone();
            cx.read_tree(move |tree, stop| {
                let sets = judge_copies(tree, found.locate(tree, stop), &settings.host(), stop);
                SetRows::new(sets, folds)
            })
        };
        self.rows.ask(cx.model.shown_revision(), question, start);
        Vec::new()
    }

    fn entries(&self) -> Option<&[Node]> {
        Some(&self.rows.answer()?.entries)
    }

    fn total(&self, cx: &Context) -> Vec<String> {
        let Some(found) = self.search.found() else {
            return self.search.progress(cx);
        };
        let units = cx.settings.look.units;
        let mut parts = match self.rows.answer() {
            None => return Vec::new(),
            Some(rows) if rows.sets == 0 => vec!["No duplicates here".to_owned()],
            Some(rows) => vec![
                format!("{} safe", units.bytes(rows.safe)),
                format!("{} wasted", units.bytes(rows.wasted)),
                plural(rows.sets, "set", "sets"),
            ],
        };
        if !found.unreadable.is_empty() {
            parts.push(format!(
                "{} unreadable",
                count(found.unreadable.len() as u64)
            ));
        }
        parts
    }

    fn close(&mut self) {
        self.search.stop();
        self.is_unfolded = false;
        self.rows.reset();
    }

    fn opener(&self) -> Option<Action> {
        Some(Action::Duplicates)
    }

    fn is_in_strip(&self, cx: &Context) -> bool {
        !cx.is_snapshot()
    }

    /// The small sets have a last row, with no entry.
    fn len(&self) -> usize {
        let rows = self.rows.answer();
        rows.map_or(0, |rows| {
            rows.entries.len() + usize::from(rows.folded_sets > 0)
        })
    }

    fn row(&self, cx: &Context, index: usize) -> Row {
        let look = &cx.settings.look;
        let Some((node, set_row)) = self.entry(index).zip(self.set_row(index)) else {
            let rows = self.rows.answer();
            return rows.map(|rows| folded_row(look, rows)).unwrap_or_default();
        };
        // With --physical, shared blocks count at only one file, so the others would seem empty.
        let measure = if cx.tree().recorded().is_physical {
            Measure::Apparent
        } else {
            cx.measure().in_bytes()
        };
        Row {
            bracket: bracket(set_row, look.charset),
            // A further hard link counts as 0 in the tree, so the size is taken from its stat.
            size: look.units.bytes(cx.tree().stat(node).size(measure)),
            remark: remark(look, set_row, cx.marks.nodes().contains(node)),
            doubt: doubt_of(cx, Some(&set_row.verdict)),
            ..Row::of_entry(cx, node, cx.dir(), measure)
        }
    }

    fn status(&self, cx: &Context, row: usize) -> Option<Status> {
        let set_row = self.set_row(row)?;
        let mut status = status_of(cx, self.entry(row)?, cx.dir());
        let copies = format!("one of {} copies", count(set_row.copies));
        // The size stays the first fact. The doubt follows it, and the copies come one fact later.
        status.facts.insert(2, copies);
        let doubt = doubt_of(cx, Some(&set_row.verdict));
        status
            .facts
            .splice(1..1, doubt.map(|doubt| format!("{LOOK_FIRST}{doubt}")));
        Some(status)
    }

    fn act(&mut self, _cx: &Context, action: Action, row: usize) -> Option<Vec<Request>> {
        let unfolds = matches!(action, Action::Open | Action::Right) && self.is_folded_row(row);
        self.is_unfolded |= unfolds;
        unfolds.then(Vec::new)
    }

    fn verdicts_apply(&self) -> bool {
        true
    }

    fn mode(&self) -> RemovalMode {
        let found = self.search.found().cloned();
        found.map_or(RemovalMode::Plain, RemovalMode::Duplicates)
    }

    fn verdict(&self, row: usize) -> Option<&Verdict> {
        Some(&self.set_row(row)?.verdict)
    }

    fn safe_entries(&self, cx: &Context) -> Vec<Node> {
        let rows = self.rows.answer();
        rows.map_or_else(Vec::new, |rows| rows.spare_copies(cx.tree(), &cx.marks))
    }
}

fn folded_row(look: &Look, rows: &SetRows) -> Row {
    let sets = plural(rows.folded_sets, "small set", "small sets");
    let limit = look.units.bytes(SMALL_WASTE);
    Row {
        bracket: "+",
        size: look.units.bytes(rows.folded_waste),
        path: format!("{sets}, under {limit} each"),
        remark: Some("Enter unfolds".into()),
        ..Row::default()
    }
}

fn bracket(row: &SetRow, charset: Charset) -> &'static str {
    let [top, side, bottom] = match charset {
        Charset::Unicode | Charset::Console => ["┌", "│", "└"],
        Charset::Ascii | Charset::Wide => ["/", "|", "\\"],
    };
    if row.starts_set {
        top
    } else if row.ends_set {
        bottom
    } else {
        side
    }
}

/// The first row of a set is its best copy, which stays unless the user marks it.
fn remark(look: &Look, row: &SetRow, is_marked: bool) -> Option<String> {
    let wasted = format!("{} wasted", look.units.bytes(row.wasted));
    if row.starts_set && is_marked {
        Some(wasted)
    } else if row.starts_set {
        Some(format!("stays{}{wasted}", look.charset.separator()))
    } else if !row.starts_copy {
        Some("hard link".into())
    } else if !row.verdict.is_safe() && !is_marked {
        Some("stays, on another disk".into())
    } else {
        row.is_reflink.then(|| "reflink".into())
    }
}
