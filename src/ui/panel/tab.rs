//! What fills the panel. A tab says what its rows are, and the panel moves in them, marks them and
//! draws them.

use std::sync::Arc;

use super::row::Row;
use crate::{
    cli::keys::{Action, Key},
    describe::facts,
    query::Matches,
    suggest::{Doubt, Verdict},
    text::width,
    tree::{DirId, Node},
    ui::shared::{Context, Hint, RemovalMode, Request, Status, hints},
    widgets::{FAINT, Pen},
};

/// A list of entries needs only the first five methods.
pub trait Tab {
    /// As the strip shows it.
    fn name(&self) -> &'static str;

    /// Called before each frame while the tab is open.
    fn update(&mut self, cx: &Context) -> Vec<Request>;

    /// Entries of the shown tree, one for each of the first rows. `None` while they are being
    /// looked for.
    fn entries(&self) -> Option<&[Node]>;

    /// The parts of the line above the rows. The last ones are left out where they do not fit.
    fn total(&self, cx: &Context) -> Vec<String>;

    /// Stops its work, and forgets what it need not keep.
    fn close(&mut self);

    /// The action that opens it, and closes it again.
    fn opener(&self) -> Option<Action> {
        None
    }

    /// If not, the strip shows it only while it is open.
    fn is_in_strip(&self, _cx: &Context) -> bool {
        true
    }

    /// If not, opening it switches a comparison to current sizes.
    fn works_on_changes(&self) -> bool {
        false
    }

    /// The directory that its paths start from.
    fn base(&self, cx: &Context) -> DirId {
        cx.dir()
    }

    fn is_waiting(&self) -> bool {
        self.entries().is_none()
    }

    fn len(&self) -> usize {
        self.entries().map_or(0, <[Node]>::len)
    }

    fn entry(&self, row: usize) -> Option<Node> {
        self.entries()?.get(row).copied()
    }

    fn row(&self, cx: &Context, row: usize) -> Row {
        let of_entry = |node| Row::of_entry(cx, node, self.base(cx), cx.measure());
        self.entry(row).map(of_entry).unwrap_or_default()
    }

    fn status(&self, cx: &Context, row: usize) -> Option<Status> {
        Some(status_of(cx, self.entry(row)?, self.base(cx)))
    }

    fn write_title(&self, cx: &Context, pen: &mut Pen) {
        write_total(cx, &self.total(cx), pen);
    }

    fn hints(&self) -> Vec<Hint> {
        list_hints(self.verdicts_apply())
    }

    /// Takes an action that means something else here. `None` leaves it to the panel.
    fn act(&mut self, _cx: &Context, _action: Action, _row: usize) -> Option<Vec<Request>> {
        None
    }

    // For a list of suggestions.

    fn verdicts_apply(&self) -> bool {
        !matches!(self.mode(), RemovalMode::Plain)
    }

    fn mode(&self) -> RemovalMode {
        RemovalMode::Plain
    }

    fn verdict(&self, _row: usize) -> Option<&Verdict> {
        None
    }

    /// What marking all of the list takes.
    fn safe_entries(&self, _cx: &Context) -> Vec<Node> {
        let is_safe = |&row: &usize| self.verdict(row).is_none_or(Verdict::is_safe);
        let safe = (0..self.len()).filter(is_safe);
        safe.filter_map(|row| self.entry(row)).collect()
    }

    /// What the details add for a row, after its verdict.
    fn details(&self, _row: usize) -> Vec<(&'static str, String)> {
        Vec::new()
    }

    // For a tab with a query.

    /// Takes a key as text. `None` leaves it to the keymap.
    fn take_key(&mut self, _key: Key) -> Option<Vec<Request>> {
        None
    }

    fn paste(&mut self, _text: &str) {}

    fn is_typing(&self) -> bool {
        false
    }

    fn stop_typing(&mut self) {}

    /// The query that it has, or had last.
    fn query(&self) -> Option<&str> {
        None
    }

    /// The matches, which the map sets off from the rest.
    fn matches(&self) -> Option<&Arc<Matches>> {
        None
    }
}

/// Why a row calls for a look first, in words. The best copy of a set is not meant to go at all.
pub fn doubt_of(cx: &Context, verdict: Option<&Verdict>) -> Option<String> {
    let doubt = verdict?.doubt().filter(|&doubt| *doubt != Doubt::Stays)?;
    Some(facts::doubt(&cx.look(), doubt))
}

pub fn status_of(cx: &Context, node: Node, base: DirId) -> Status {
    let whole = cx.tree().dir_entry(base).size(cx.measure());
    Status::of_entry(cx, node, base, whole)
}

/// Writes as many of the first parts as fit.
pub fn write_total(cx: &Context, parts: &[String], pen: &mut Pen) {
    let separator = cx.settings.look.charset.separator();
    let mut longest_first = (1..=parts.len())
        .rev()
        .map(|end| parts[..end].join(separator));
    let fitting = longest_first.find(|text| width(text) <= pen.room());
    pen.write(&fitting.unwrap_or_default(), FAINT);
}

pub fn list_hints(suggests: bool) -> Vec<Hint> {
    let all = if suggests { "all safe" } else { "all" };
    vec![
        Hint::new(hints::UP_AND_DOWN, "move"),
        Hint::new(&[Action::Open], "go"),
        hints::BACK,
        hints::MARK,
        Hint::new(&[Action::MarkAll], all).with_rank(1),
        hints::REMOVE,
        hints::TABS,
        Hint::new(&[Action::PutBack], "undo").with_rank(4),
        Hint::new(&[Action::Details], "info").with_rank(5),
        Hint::new(&[Action::View], "view").with_rank(5),
        hints::HELP,
        hints::QUIT,
    ]
}
