//! Changes in words and rows.

use ratatui::style::Style;

use super::{Pen, facts, faint};
use crate::{
    look::Look,
    text::{escape, moment},
    tree::{Baseline, Change, DirId, Entry, Measure, Tree},
};

/// From this width a row has the old and the new size.
const WITH_SIZES: usize = 48;

pub fn heads(room: usize) -> String {
    format!(
        "{}    change       name",
        if room >= WITH_SIZES {
            "     old       new "
        } else {
            ""
        }
    )
}

pub fn signed(look: &Look, change: i128) -> String {
    let sign = ["-", "", "+"][(change.signum() + 1) as usize];
    sign.to_owned() + &look.units.bytes(change.unsigned_abs() as u64)
}

/// Such as "+2.0 GiB grew · net -1.0 GiB on disk", or the usual total if no changes are shown.
pub fn total(look: &Look, dir: &Entry, change: Option<Change>, measure: Measure) -> String {
    let (Some(change), Some(verb)) = (change, look.facet.verb()) else {
        return facts::total(look, dir, measure);
    };
    let net = signed(look, change.net);
    let kind = if measure == Measure::Disk {
        "on disk"
    } else {
        "apparent"
    };
    format!(
        "{} {verb}{}net {net} {kind}",
        look.size(dir, measure),
        look.charset.separator()
    )
}

/// What to say in place of a map, also of one of changes that has none.
pub fn statement(look: &Look, shown: &Tree, dir: DirId) -> Option<String> {
    facts::statement(shown, look, dir).map(|usual| {
        look.facet
            .verb()
            .map_or(usual, |verb| format!("No file {verb} here."))
    })
}

/// A notice, if the older snapshot is of another directory.
pub fn other_root(baseline: &Baseline) -> Option<String> {
    Some(format!(
        "comparing with a snapshot of another path, {}",
        escape(baseline.other_root.as_ref()?)
    ))
}

/// Says which trees are snapshots, and of when. `taken` is `None` for a scan.
pub fn dates(taken: Option<Option<i64>>, baseline: Option<&Baseline>) -> Vec<String> {
    let since = baseline.map(|baseline| ("since", baseline.since));
    let dated = |(what, time): (_, Option<i64>)| {
        format!("{what} {}", time.map_or("an unknown time".into(), moment))
    };
    taken
        .map(|taken| ("snapshot of", taken))
        .into_iter()
        .chain(since)
        .map(dated)
        .collect()
}

/// The columns of a row that stand before the name.
pub fn write_figures(pen: &mut Pen, look: &Look, Change { old, new, net }: Change, style: Style) {
    let [old_size, new_size] =
        [old, new].map(|size| size.map_or_else(|| "-".to_owned(), |size| look.units.bytes(size)));
    if pen.room() >= WITH_SIZES {
        pen.write(&format!("{old_size:>8}  {new_size:>8} "), faint(style));
    }
    let state = if old.is_none() {
        "new"
    } else if new.is_none() {
        "gone"
    } else {
        ""
    };
    pen.write(&format!("{:>10} {state:4} ", signed(look, net)), style);
}
