//! Says how a removal is getting on, and what it did.

use std::sync::atomic::Ordering::Relaxed;

use super::{
    frees::CLOSE_SHARE,
    wording::{MOST_LISTED, describe},
};
use crate::{
    cli::keys::Action,
    describe::facts,
    map::Subject,
    remove::{EntryResult, Error, Method, Outcome},
    text::{count, cut_start, escape, plural},
    tree::{Node, NodeSet},
    ui::{
        model::{Removal, Removed},
        shared::{Content, Context, Page, paragraph},
    },
};

/// On quitting, so many paths are named of each result.
const MOST_NAMED: usize = 10;
/// A path in a notice leaves room for what is said of it.
const LONGEST_PATH: usize = 60;

/// The dialog on what could not be removed or put back.
pub struct Failures(pub Method, pub Vec<Error>);

impl Page for Failures {
    fn content(&self, cx: &Context) -> Content {
        let Failures(method, errors) = self;
        let listed = errors.iter().take(MOST_LISTED);
        let mut rows: Vec<_> = listed.map(|error| paragraph(describe(cx, error))).collect();
        if errors.len() > MOST_LISTED {
            let more = count((errors.len() - MOST_LISTED) as u64);
            rows.push(paragraph(format!("and {more} more")));
        }
        if *method == Method::Trash {
            rows.push(paragraph("Deleting needs neither a trash nor free space."));
        }
        let entries = plural(errors.len() as u64, "entry was", "entries were");
        let done = match method {
            Method::PutBack => "put back",
            Method::Share => "shared",
            Method::Delete | Method::Trash => "removed",
        };
        Content::new(format!("{entries} not {done}"), rows)
    }
}

pub fn progress(removal: &Removal) -> String {
    let verb = match removal.method {
        Method::Trash => return "Moving to the trash".to_owned(),
        Method::PutBack => return "Putting back".to_owned(),
        Method::Share => "Sharing",
        Method::Delete => "Deleting",
    };
    let done = removal.tally.items.load(Relaxed);
    let of_all = removal
        .items
        .map(|items| format!(" of {}", count(items.max(done))))
        .unwrap_or_default();
    format!("{verb}: {}{of_all} items", count(done))
}

/// If the selection is among the entries that go, its nearest sibling that stays.
pub fn sibling_that_stays(cx: &Context, going: &[Node]) -> Option<Subject> {
    let tree = cx.tree();
    let scope = cx.place.scope(tree);
    let node = cx
        .place
        .selection(tree, &scope)
        .filter(|node| going.contains(node))?;
    let going: NodeSet = going
        .iter()
        .copied()
        .filter(|other| other.parent == node.parent)
        .collect();
    let mut siblings = cx.siblings(&scope.around(node));
    let row = siblings.row_of(node).unwrap_or(0);
    // At most `going.len()` siblings go, so one that stays lies no further away than that.
    let after = siblings.get(row..row + going.len() + 1);
    let before = siblings.get(row.saturating_sub(going.len())..row);
    let mut near = after.into_iter().chain(before.into_iter().rev());
    let stays = near.find(|&node| !going.contains(node) && tree.exists(node))?;
    Some(Subject::Entry(stays))
}

pub fn notice(cx: &Context, removed: &Removed) -> String {
    summary(cx, removed) + &undo_hint(cx, &removed.outcome)
}

/// For a user who has quit meanwhile.
pub fn last_words(cx: &Context, removed: &Removed) -> Vec<String> {
    let each = what_became_of_each(removed.method, &removed.outcome);
    [vec![summary(cx, removed)], each].concat()
}

fn summary(cx: &Context, removed: &Removed) -> String {
    let outcome = &removed.outcome;
    let done = outcome.paths_with(EntryResult::Done).count();
    let entries = plural(done as u64, "entry", "entries");
    match (removed.method, done) {
        (Method::Delete, _) => summary_of_deleting(cx, removed, outcome),
        (Method::Share, _) => {
            let shared = outcome.paths_with(EntryResult::Shared).count() as u64;
            let freed = cx.settings.look.units.bytes(outcome.freed);
            format!(
                "Shared the blocks of {} and freed {freed}",
                plural(shared, "file", "files")
            )
        }
        (Method::Trash, 0) => "Nothing was moved".to_owned(),
        (Method::Trash, _) => format!("Moved {entries} to the trash, which frees nothing yet"),
        (Method::PutBack, 0) if outcome.results.is_empty() => {
            format!(
                "Nothing to undo. A delete is for good, and {} lists what was trashed earlier",
                cx.key_of(Action::Trash)
            )
        }
        (Method::PutBack, 0) => "Nothing was put back".to_owned(),
        (Method::PutBack, 1) => {
            let charset = cx.settings.look.charset;
            let path = outcome
                .paths_with(EntryResult::Done)
                .next()
                .unwrap_or_default();
            let path = charset.escape(&facts::with_tilde(path));
            format!("Put back {}", cut_start(&path, LONGEST_PATH, charset))
        }
        (Method::PutBack, _) => format!("Put back {entries}"),
    }
}

fn summary_of_deleting(cx: &Context, removed: &Removed, outcome: &Outcome) -> String {
    let units = cx.settings.look.units;
    let freed = units.bytes(outcome.freed);
    let done = outcome.paths_with(EntryResult::Done).count();
    let entries = plural(done as u64, "entry", "entries");
    let items = plural(removed.tally.items.load(Relaxed), "item", "items");
    let was_stopped_early = done < outcome.results.len() && removed.tally.stop.is_requested();
    let mut summary = if was_stopped_early {
        format!("Stopped after deleting {items} and freeing {freed}")
    } else if outcome.paths_with(EntryResult::Partly).next().is_some() {
        format!("Deleted {items}, but not all, and freed {freed}")
    } else {
        format!("Deleted {entries} and freed {freed}")
    };
    if outcome.still_open > 0 {
        summary += &format!(
            "; {} is still open in a program",
            units.bytes(outcome.still_open)
        );
    } else if outcome.used_by_others > outcome.freed / CLOSE_SHARE {
        let size = units.bytes(outcome.used_by_others);
        summary += &format!("; other programs hold or took {size}");
    }
    summary
}

fn undo_hint(cx: &Context, outcome: &Outcome) -> String {
    let key = cx.key_of(Action::PutBack);
    if outcome.trashed.is_empty() || key.is_empty() {
        return String::new();
    }
    format!(". {key} undoes it, {} opens it", cx.key_of(Action::Trash))
}

/// Lines such as "gone: PATH", a few for each kind of result.
fn what_became_of_each(method: Method, outcome: &Outcome) -> Vec<String> {
    let done = if method == Method::PutBack {
        "back"
    } else {
        "gone"
    };
    let mut lines = Vec::new();
    for (result, word) in [
        (EntryResult::Done, done),
        (EntryResult::Shared, "shared"),
        (EntryResult::Partly, "left in part"),
        (EntryResult::Untouched, "left"),
    ] {
        let mut paths = outcome.paths_with(result);
        for path in paths.by_ref().take(MOST_NAMED) {
            lines.push(format!("{word}: {}", escape(path)));
        }
        let more = paths.count() as u64;
        if more > 0 {
            lines.push(format!("{word}: {} more", count(more)));
        }
    }
    lines
}
