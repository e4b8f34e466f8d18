//! Everything that is written once, after the whole scan.

mod lines;
mod output;
mod print;
mod regions;
mod svg;

use std::{os::unix::ffi::OsStrExt, process::ExitCode};

use crate::{
    cli::{Report, Settings},
    failure::{Failure, INCOMPLETE, warn},
    load::{self, load},
    map::{Depth, Request, Scope},
    screen::{change, facts},
    snapshot,
    text::{as_path, escape},
    tree::{Comparison, Facet, Tree},
};

/// The map of a terminal of 80 × 24.
const DEFAULT_CANVAS: [u16; 2] = [80, 21];

/// What a report is about.
struct Findings {
    /// In a comparison, what grew.
    tree: Tree,
    comparison: Option<Comparison>,
    /// Its total, and where it comes from.
    summary: String,
}

pub fn run(report: &Report, settings: &Settings) -> Result<ExitCode, Failure> {
    let (output, mut settings) = (output::Output::new(report.file())?, settings.clone());
    let old = settings
        .compare
        .as_deref()
        .map(|old| load(Some(old), &settings))
        .transpose()?;
    let (mut tree, taken) = load(settings.import.as_deref(), &settings)?;
    let errors = tree
        .errors()
        .into_iter()
        .map(|(node, note)| format!("cannot read {}: {note}", escape(&tree.path(node))));
    let errors: Vec<_> = errors.collect();

    let mut comparison = old.map(|old| load::comparison(old, &tree, &settings));
    if let Some(comparison) = &mut comparison {
        change::other_root(comparison).into_iter().for_each(warn);
        comparison.update(&tree, settings.measure);
        comparison.show(Facet::Grew, &mut tree);
        settings.look.facet = Facet::Grew;
    }
    let mut notes = vec![change::total(
        &settings.look,
        comparison.as_ref(),
        &tree,
        tree.root(),
        settings.measure,
    )];
    notes.extend(facts::counting(&settings.scan));
    notes.extend(change::dates(
        settings.import.is_some().then_some(taken),
        comparison.as_ref(),
    ));
    let findings = Findings {
        tree,
        comparison,
        summary: notes.join(settings.look.charset.separator()),
    };

    let (tree, settings) = (&findings.tree, &settings);
    output.write(|out| match report {
        Report::Print => print::write(out, &findings, settings),
        Report::Summary => lines::summary(out, &findings, settings),
        Report::Top(count) => lines::top(out, &findings, settings, *count),
        Report::Regions(space) => regions::write(out, tree, settings, *space),
        Report::Svg(_) => svg::write(out, &findings, settings),
        Report::Export(file) => {
            let root = as_path(tree.dir_entry(tree.root()).name).to_owned();
            let root = if settings.import.is_some() {
                root
            } else {
                root.canonicalize()?
            };
            snapshot::export(
                out,
                file,
                tree,
                root.as_os_str().as_bytes(),
                taken.unwrap_or(0),
            )
        }
    })?;
    errors.iter().for_each(warn);
    // The system frees the trees faster than dropping them would.
    std::mem::forget(findings);
    Ok(if errors.is_empty() {
        ExitCode::SUCCESS
    } else {
        INCOMPLETE.into()
    })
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
