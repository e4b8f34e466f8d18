//! Says once, after the first scan, what would else leave the user puzzled.

use std::time::Duration;

use crate::{
    cli::keys::Action,
    describe::advice::{better_measure, unmatched_patterns},
    query::classes::Fact,
    scan::could_read_directly,
    text::capitalized,
    tree::Measure,
    ui::state::App,
};

/// A first scan that takes longer is worth a word on `--direct`.
const LONG_SCAN: Duration = Duration::from_secs(10);

pub fn give(app: &mut App) {
    if !app.upkeep.has_advised && app.upkeep.pace.since_start() > LONG_SCAN {
        mention_direct(app);
    }
    let is_ready = match app.settings.import {
        Some(_) => app.model.current().is_finished(),
        None => app.upkeep.knows_file_system,
    };
    if app.upkeep.has_advised || !is_ready {
        return;
    }
    app.upkeep.has_advised = true;
    let advice = on_snapshot(app)
        .or_else(|| on_measure(app))
        .or_else(|| app.model.filter()?.hint(app.model.current()))
        .or_else(|| unmatched_patterns(&app.settings.scan));
    if let Some(advice) = advice.filter(|_| app.notice.is_none()) {
        app.notify(capitalized(&advice));
    }
}

fn mention_direct(app: &mut App) {
    let settings = &app.settings;
    if settings.scan.direct
        || settings.import.is_some()
        || std::mem::replace(&mut app.upkeep.has_met_long_scan, true)
    {
        return;
    }
    let paths = settings.paths.clone();
    app.jobs.notify_later(move || {
        let could = paths.iter().any(|path| could_read_directly(path));
        could.then(|| "This is ext4, where --direct is often several times as fast".to_owned())
    });
}

/// What the filter or the colours stand for, if the snapshot does not record it.
fn lacking_fact(app: &App) -> Option<Fact> {
    app.settings.import.as_ref()?;
    let tree = app.model.current();
    let for_filter = app.model.filter().and_then(|query| query.lacking_in(tree));
    for_filter.or_else(|| app.display.color_by.classes()?.lacking_in(tree))
}

fn on_snapshot(app: &App) -> Option<String> {
    lacking_fact(app).map(|fact| fact.to_string())
}

fn on_measure(app: &App) -> Option<String> {
    let better = better_measure(app.model.current(), app.measure(), app.scene.gap.as_ref())?;
    let key = app.key_of(&[Action::Measure]);
    let offer = match (app.measure(), better.measure) {
        (Measure::Disk, Measure::Items) => format!("{key} twice to count items"),
        (_, Measure::Items) => format!("{key} to count items"),
        _ => format!("{key} for apparent sizes"),
    };
    Some(format!("{}. Press {offer}", better.reason))
}
