//! Everything that is written once, after the whole scan.

mod duplicates;
mod findings;
mod line_writer;
mod lines;
mod output;
mod print;
mod regions;
mod summary;
mod svg;

use std::{
    io::{self, IsTerminal},
    os::unix::ffi::OsStrExt,
    process::ExitCode,
};

use findings::Findings;
use output::Output;

use crate::{
    cli::{Report, Settings},
    failure::{Failure, INCOMPLETE, warn},
    map::{Depth, Request},
    missing::{Found, Gap, Uncounted},
    screen::advice,
    snapshot,
    stop::Stop,
    text::{cause, escape},
    tree::{Measure, Scope, Tree},
};

/// The map of a terminal of 80 × 24.
const DEFAULT_CANVAS: [u16; 2] = [80, 21];

pub fn run(report: &Report, settings: &Settings) -> Result<ExitCode, Failure> {
    let output = Output::new(report.file())?;
    let findings = Findings::load(settings)?;
    let settings = &Settings {
        look: findings.look,
        ..settings.clone()
    };
    let mut errors = findings.errors();
    write(report, &output, &findings, settings, &mut errors)?;
    errors.iter().for_each(warn);
    if io::stderr().is_terminal() {
        give_advice(report, &findings, settings);
    }
    // The system frees the trees faster than dropping them would.
    std::mem::forget(findings);
    if errors.is_empty() {
        Ok(ExitCode::SUCCESS)
    } else {
        Ok(INCOMPLETE.into())
    }
}

/// A report that reads more than the scan did adds to `errors`.
fn write(
    report: &Report,
    output: &Output,
    findings: &Findings,
    settings: &Settings,
    errors: &mut Vec<String>,
) -> Result<(), Failure> {
    let tree = findings.shown();
    match report {
        Report::Print => output.write(|out| print::write(out, findings, settings)),
        Report::Summary(summary) => {
            output.write(|out| summary::write(out, findings, settings, *summary))
        }
        Report::Top(count) => output.write(|out| lines::top(out, findings, settings, *count)),
        Report::By(by) => output.write(|out| lines::by(out, tree, settings, *by)),
        Report::Regions(space) => output.write(|out| regions::write(out, tree, settings, *space)),
        Report::Svg(_) => output.write(|out| svg::write(out, findings, settings)),
        Report::Duplicates => {
            let found = duplicates::find(tree, settings)?;
            for (path, error) in &found.unreadable {
                errors.push(format!("cannot read {}: {}", escape(path), cause(error)));
            }
            output.write(|out| duplicates::write(out, &found.sets, settings))
        }
        Report::Missing => {
            let stop = &Stop::default();
            let missing = Uncounted::in_tree(tree, stop).explain(stop);
            let missing =
                missing.map_err(|error| Failure::Missing(settings.paths[0].clone(), error))?;
            output.write(|out| lines::missing(out, &missing, settings))
        }
        Report::Export(_, compression) => output.write(|out| {
            let root = findings.real_root(settings)?;
            snapshot::export(
                out,
                *compression,
                tree,
                root.as_os_str().as_bytes(),
                findings.taken.unwrap_or(0),
            )
        }),
    }
}

fn give_advice(report: &Report, findings: &Findings, settings: &Settings) {
    if let Some(notice) = advice::unmatched_patterns(&settings.scan) {
        warn(notice);
    }
    // `--print` has said it already, and a snapshot has all the measures.
    if !matches!(report, Report::Print | Report::Export(..))
        && let Some(advice) =
            advice_on_measure(findings, settings, gap(findings, settings).as_ref())
    {
        warn(advice);
    }
}

fn advice_on_measure(
    findings: &Findings,
    settings: &Settings,
    gap: Option<&Gap>,
) -> Option<String> {
    let better = advice::better_measure(&findings.current, settings.measure, gap)?;
    let offer = match better.measure {
        Measure::Items => "--inodes shows where the items are",
        Measure::Disk | Measure::Apparent => "-A shows apparent sizes",
    };
    Some(format!("{}. {offer}.", better.reason))
}

/// What `df` says beside a scan.
fn gap(findings: &Findings, settings: &Settings) -> Option<Gap> {
    if settings.import.is_some() || settings.compare.is_some() {
        return None;
    }
    Found::in_tree(&findings.current).gap().ok()
}

fn request(tree: &Tree, settings: &Settings, [width, height]: [u16; 2]) -> Request {
    let Settings {
        measure, layout, ..
    } = *settings;
    let depth = settings.depth.map_or_else(Depth::default, Depth::Levels);
    Request {
        scope: Scope::whole(tree.root()),
        measure,
        layout,
        depth,
        width,
        height,
    }
}
