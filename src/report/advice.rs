//! What to tell a user whom a report would mislead.

use super::findings::Findings;
use crate::{
    cli::{Report, Settings},
    describe::advice,
    failure::warn,
    missing::{FoundSpace, Gap},
    tree::Measure,
};

pub fn give(report: &Report, findings: &Findings, settings: &Settings) {
    if let Some(notice) = advice::unmatched_patterns(&settings.scan) {
        warn(notice);
    }
    let filter = settings.filter.as_ref();
    if let Some(hint) = filter.and_then(|query| query.hint(&findings.current)) {
        warn(hint);
    }
    // `--print` has said it already, and a snapshot has all the measures.
    if !matches!(report, Report::Print | Report::Export(..))
        && let Some(advice) = on_measure(findings, settings, gap(findings, settings).as_ref())
    {
        warn(advice);
    }
}

pub fn on_measure(findings: &Findings, settings: &Settings, gap: Option<&Gap>) -> Option<String> {
    let better = advice::better_measure(&findings.current, settings.measure, gap)?;
    let offer = match better.measure {
        Measure::Items => "--inodes shows where the items are",
        Measure::Disk | Measure::Apparent => "-A shows apparent sizes",
    };
    Some(format!("{}. {offer}.", better.reason))
}

/// What `df` says beside a scan.
pub fn gap(findings: &Findings, settings: &Settings) -> Option<Gap> {
    if settings.import.is_some() || settings.compare.is_some() {
        return None;
    }
    FoundSpace::in_tree(&findings.current).gap().ok()
}
