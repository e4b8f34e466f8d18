//! What to tell a user whom a report would mislead.

use std::io::{self, IsTerminal};

use super::data::ReportData;
use crate::{
    cli::{Report, Settings},
    describe::advice,
    failure::warn,
    missing::{Gap, ScannedSpace},
    tree::Measure,
};

/// Warns on stderr of all that could mislead in this report.
pub fn give(report: &Report, data: &ReportData, settings: &Settings) {
    let filter = settings.filter.as_ref();
    let misreading = filter.and_then(|query| query.misreading(&data.current));
    misreading.iter().for_each(warn);
    let on_units = filter.and_then(|query| query.on_units(settings.look.units));
    on_units.iter().for_each(warn);
    // The warnings below are only guesses, so a script does not get them.
    if !io::stderr().is_terminal() {
        return;
    }
    if let Some(notice) = advice::unmatched_patterns(&settings.scan) {
        warn(notice);
    }
    if misreading.is_none()
        && let Some(hint) = filter.and_then(|query| query.guess(&data.current))
    {
        warn(hint);
    }
    // `--print` has this advice in its own output, and a snapshot records all the measures.
    if !matches!(report, Report::Print | Report::Export(..))
        && let Some(advice) = on_measure(data, settings, gap(data, settings).as_ref())
    {
        warn(advice);
    }
}

pub fn on_measure(data: &ReportData, settings: &Settings, gap: Option<&Gap>) -> Option<String> {
    let better = advice::better_measure(&data.current, settings.measure, gap)?;
    let offer = match better.measure {
        Measure::Items => "--inodes shows where the items are",
        Measure::Disk | Measure::Apparent => "-A shows apparent sizes",
    };
    Some(format!("{}. {offer}.", better.reason))
}

/// What `df` says beside a scan.
pub fn gap(data: &ReportData, settings: &Settings) -> Option<Gap> {
    if settings.import.is_some() || settings.compare.is_some() {
        return None;
    }
    ScannedSpace::in_tree(&data.current).gap().ok()
}
