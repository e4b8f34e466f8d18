//! Changes in words.

use std::cmp::Ordering;

use super::facts;
use crate::{
    query::Query,
    style::Look,
    text::{escape, moment},
    tree::{Baseline, Change, DirId, Entry, Measure, Tree},
};

pub fn signed(look: &Look, change: i128) -> String {
    let size = look.units.bytes(change.unsigned_abs() as u64);
    match change.cmp(&0) {
        Ordering::Greater => format!("+{size}"),
        Ordering::Less => format!("-{size}"),
        Ordering::Equal => size,
    }
}

/// The recent net change for each second, while watching.
pub fn rate(look: &Look, change: &Change) -> Option<String> {
    Some(format!("{}/s", signed(look, change.rate?)))
}

/// Such as "+2.0 GiB grew · net -1.0 GiB on disk", or the usual total if no changes are shown.
pub fn total(look: &Look, dir: &Entry, change: Option<Change>, measure: Measure) -> String {
    let (Some(change), Some(verb)) = (change, look.facet.verb()) else {
        return facts::total(look, dir, measure);
    };
    let mut total = format!("{} {verb}", look.size(dir, measure));
    if change.is_move() {
        total += " by moving";
    } else if change.moved > 0 {
        total += &format!(" ({} by moving)", look.units.bytes(change.moved));
    }
    total += look.charset.separator();
    match rate(look, &change) {
        Some(rate) => total += &format!("net {rate}"),
        None => total += &format!("net {}", signed(look, change.net())),
    }
    let measured = if measure == Measure::Disk {
        " on disk"
    } else {
        " apparent"
    };
    total + measured
}

/// What to say in place of a map, if there is nothing to show. It also serves a tree of changes.
pub fn statement(look: &Look, shown: &Tree, dir: DirId) -> Option<String> {
    let usual = facts::statement(shown, look, dir)?;
    Some(match look.facet.verb() {
        Some(grew_or_shrank) => format!("No file {grew_or_shrank} here."),
        None => usual,
    })
}

/// A notice, if the older snapshot is of another directory.
pub fn other_root(baseline: &Baseline) -> Option<String> {
    Some(format!(
        "comparing with a snapshot of another path, {}",
        escape(baseline.other_root.as_ref()?)
    ))
}

/// A notice, if the filter asks for what the older snapshot does not record.
pub fn unfilterable(baseline: &Baseline, filter: Option<&Query>) -> Option<String> {
    let fact = filter?.lacking_in(&baseline.tree)?;
    Some(format!("{fact}, so the filter leaves out all that shrank"))
}

/// Says which trees are snapshots, and of when. `taken` is the time of the current one.
pub fn dates(look: &Look, taken: Option<i64>, baseline: Option<&Baseline>) -> Vec<String> {
    let when = |time: Option<i64>| time.map_or("an unknown time".into(), moment);
    let mut dates = Vec::new();
    if look.is_of_snapshot {
        dates.push(format!("snapshot of {}", when(taken)));
    }
    if let Some(baseline) = baseline {
        dates.push(format!("since {}", when(baseline.since)));
    }
    dates
}
