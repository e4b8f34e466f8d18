//! Says once, after the first scan, what would else leave the user puzzled.

use std::time::{Duration, Instant};

use crate::{
    cli::keys::Action,
    describe::advice::{better_measure, unmatched_patterns},
    query::classes::Fact,
    scan::could_read_directly,
    text::capitalized,
    tree::Measure,
    ui::shared::{Context, Request},
};

/// A first scan that takes longer is worth a word on `--direct`.
const LONG_SCAN: Duration = Duration::from_secs(10);

pub struct Advice {
    started: Instant,
    is_given: bool,
    has_met_long_scan: bool,
}

impl Advice {
    pub fn new() -> Advice {
        Advice {
            started: Instant::now(),
            is_given: false,
            has_met_long_scan: false,
        }
    }

    /// Gives the first piece of advice that applies, once the first scan is complete.
    /// `knows_file_system` tells that `df` has been asked about the finished scan.
    pub fn update(&mut self, cx: &Context, knows_file_system: bool) -> Vec<Request> {
        if self.is_given {
            return Vec::new();
        }
        if !self.has_met_long_scan && self.started.elapsed() > LONG_SCAN {
            self.has_met_long_scan = true;
            mention_direct(cx);
        }
        let is_snapshot_read = || cx.is_snapshot() && cx.model.current().is_finished();
        let is_due = knows_file_system || is_snapshot_read();
        if !is_due {
            return Vec::new();
        }
        self.is_given = true;
        let advice = on_snapshot(cx)
            .or_else(|| on_measure(cx))
            .or_else(|| on_sharing(cx))
            .or_else(|| cx.model.filter()?.hint(cx.model.current()))
            .or_else(|| cx.model.filter()?.on_units(cx.settings.look.units))
            .or_else(|| unmatched_patterns(&cx.settings.scan));
        Vec::from_iter(advice.map(|advice| Request::Advise(capitalized(&advice))))
    }
}

fn mention_direct(cx: &Context) {
    let settings = &cx.settings;
    if settings.scan.direct || cx.is_snapshot() {
        return;
    }
    let paths = settings.paths.clone();
    cx.jobs.notify_later(move || {
        let could = paths.iter().any(|path| could_read_directly(path));
        could.then(|| "This is ext4, where --direct is often several times as fast".to_owned())
    });
}

/// A fact that the filter or the colours need, if a snapshot is open and does not record it.
fn lacking_fact(cx: &Context) -> Option<Fact> {
    cx.settings.import.as_ref()?;
    let tree = cx.model.current();
    let for_filter = cx.model.filter().and_then(|query| query.lacking_in(tree));
    for_filter.or_else(|| cx.display.color_by.classes()?.lacking_in(tree))
}

fn on_snapshot(cx: &Context) -> Option<String> {
    lacking_fact(cx).map(|fact| fact.to_string())
}

/// Suggests `--physical`, if the scan found clearly more than the file system has in use.
fn on_sharing(cx: &Context) -> Option<String> {
    let gap = &cx.scene.space.as_ref()?.gap;
    let counts_as_usual = !cx.model.counts_physically() && !cx.settings.scan.count_links;
    let can_switch = cx.settings.allows.permit(Action::Physical) && cx.model.baseline().is_none();
    let switch = if can_switch {
        cx.key_of(Action::Physical)
    } else {
        "--physical".to_owned()
    };
    let used = cx.settings.look.units.bytes(gap.usage.used);
    (counts_as_usual && gap.is_overcounted() && cx.measure() == Measure::Disk).then(|| {
        format!("Only {used} is in use, as data is shared or compressed. {switch} shows real sizes")
    })
}

fn on_measure(cx: &Context) -> Option<String> {
    let better = better_measure(
        cx.model.current(),
        cx.measure(),
        cx.scene.space.as_ref().map(|space| &space.gap),
    )?;
    let key = cx.key_of(Action::Measure);
    let offer = match (cx.measure(), better.measure) {
        // The key goes from space on disk to apparent size, and only then to items.
        (Measure::Disk, Measure::Items) => format!("{key} twice to count items"),
        (_, Measure::Items) => format!("{key} to count items"),
        _ => format!("{key} for apparent sizes"),
    };
    Some(format!("{}. Press {offer}", better.reason))
}
