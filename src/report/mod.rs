//! Everything that is written once, after the whole scan.

mod advice;
mod data;
mod duplicates;
mod line_writer;
mod lines;
mod output;
mod print;
mod regions;

mod summary;
pub mod svg;

use std::{os::unix::ffi::OsStrExt, process::ExitCode};

use data::ReportData;
pub use data::summary;
pub use output::Output;

use crate::{
    cli::{Report, Settings},
    failure::{Failure, INCOMPLETE, warn},
    map::{Depth, Request},
    missing::Uncounted,
    snapshot,
    text::{cause, escape},
    threads::Stop,
    tree::{Scope, Tree},
};

/// The map of a terminal of 80 × 24.
const DEFAULT_CANVAS: [u16; 2] = [80, 21];

pub fn run(report: &Report, settings: &Settings) -> Result<ExitCode, Failure> {
    let output = Output::new(report.file())?;
    let data = ReportData::load(settings)?;
    let settings = &Settings {
        look: data.look,
        ..settings.clone()
    };
    let mut errors = data.errors();
    write(report, &output, &data, settings, &mut errors)?;
    errors.iter().for_each(warn);
    advice::give(report, &data, settings);
    // The system frees the trees faster than dropping them would.
    std::mem::forget(data);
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
    data: &ReportData,
    settings: &Settings,
    errors: &mut Vec<String>,
) -> Result<(), Failure> {
    let tree = data.shown();
    match report {
        Report::Print => output.write(|out| print::write(out, data, settings)),
        Report::Summary(summary) => {
            output.write(|out| summary::write(out, data, settings, *summary))
        }
        Report::Top(count) => output.write(|out| lines::top(out, data, settings, *count)),
        Report::Rebuildable => output.write(|out| lines::rebuildable(out, tree, settings)),
        Report::By(by) => output.write(|out| lines::by(out, tree, settings, *by)),
        Report::Regions(space) => output.write(|out| regions::write(out, tree, settings, *space)),
        Report::Svg(_) => output.write(|out| {
            svg::write(
                out,
                tree,
                Scope::whole(tree.root()),
                &data.summary(settings),
                settings,
            )
        }),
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
            let root = data.real_root(settings)?;
            snapshot::export(
                out,
                *compression,
                tree,
                root.as_os_str().as_bytes(),
                data.taken.unwrap_or(0),
            )
        }),
    }
}

/// The map that a report asks for.
fn request(tree: &Tree, settings: &Settings, [width, height]: [u16; 2]) -> Request {
    Request {
        scope: Scope::whole(tree.root()),
        measure: settings.measure,
        layout: settings.layout,
        depth: settings.depth.map_or_else(Depth::default, Depth::Levels),
        width,
        height,
        in_pixels: false,
    }
}
