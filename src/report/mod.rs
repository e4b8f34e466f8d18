//! Everything that is written once, after the whole scan.

mod duplicates;
mod lines;
mod output;
mod print;
mod regions;
mod svg;

use std::{io, os::unix::ffi::OsStrExt, path::PathBuf, process::ExitCode};

use crate::{
    cli::{Report, Settings},
    failure::{Failure, INCOMPLETE, warn},
    load::{self, Source},
    map::{Depth, Request},
    screen::{change, facts},
    snapshot,
    stop::Stop,
    text::{as_path, cause, escape},
    tree::{Change, Changes, Facet, Node, Scope, Tree},
};

/// The map of a terminal of 80 × 24.
const DEFAULT_CANVAS: [u16; 2] = [80, 21];

/// What a report is about.
struct Findings {
    current: Tree,
    changes: Option<Changes>,
    /// Its total, and where it comes from.
    summary: String,
}

impl Findings {
    /// In a comparison, what grew.
    fn shown(&self) -> &Tree {
        self.changes
            .as_ref()
            .map_or(&self.current, |changes| &changes.grew)
    }

    /// In a comparison, how these entries of the shown tree changed.
    fn changes_of(&self, nodes: &[Node]) -> Option<Vec<Change>> {
        self.changes
            .as_ref()
            .map(|changes| changes.of(&self.current, self.shown(), nodes))
    }
}

pub fn run(report: &Report, settings: &Settings) -> Result<ExitCode, Failure> {
    let output = output::Output::new(report.file())?;
    let old = settings
        .compare
        .as_deref()
        .map(|old| load::whole_tree(Source::Snapshot(old), settings))
        .transpose()?;
    let (current, taken) = load::whole_tree(Source::of(settings), settings)?;
    let describe = |(node, note)| format!("cannot read {}: {note}", escape(&current.path(node)));
    let mut errors: Vec<String> = current.errors().into_iter().map(describe).collect();

    let mut sets = Vec::new();
    if *report == Report::Duplicates {
        let found = duplicates::find(&current, settings)?;
        for (path, error) in &found.unreadable {
            errors.push(format!("cannot read {}: {}", escape(path), cause(error)));
        }
        sets = found.sets;
    }

    let mut settings = settings.clone();
    let mut findings = Findings {
        current,
        changes: None,
        summary: String::new(),
    };
    let baseline = old.map(|old| {
        load::baseline(
            old,
            &real_root(&findings.current, &settings).unwrap_or_default(),
        )
    });
    if let Some(baseline) = &baseline {
        if let Some(notice) = change::other_root(baseline) {
            warn(notice);
        }
        let old = baseline.tree.clone();
        findings.changes = Some(Changes::new(
            old,
            &findings.current,
            settings.measure,
            &Stop::default(),
        ));
        settings.look.facet = Facet::Grew;
    }
    let root = findings.shown().dir_entry(findings.shown().root());
    let net = findings
        .changes_of(&[root.node])
        .and_then(|mut changes| changes.pop());
    let mut notes = vec![change::total(&settings.look, &root, net, settings.measure)];
    notes.extend(facts::counting(&settings.scan));
    notes.extend(change::dates(
        settings.import.is_some().then_some(taken),
        baseline.as_ref(),
    ));
    findings.summary = notes.join(settings.look.charset.separator());

    let tree = findings.shown();
    output.write(|out| match report {
        Report::Print => print::write(out, &findings, &settings),
        Report::Summary => lines::summary(out, &findings, &settings),
        Report::Top(count) => lines::top(out, &findings, &settings, *count),
        Report::Duplicates => duplicates::write(out, &sets, &settings),
        Report::Regions(space) => regions::write(out, tree, &settings, *space),
        Report::Svg(_) => svg::write(out, &findings, &settings),
        Report::Export(file) => {
            let root = real_root(tree, &settings)?;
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

/// The absolute path of a scan's root, or the one that a snapshot records.
fn real_root(tree: &Tree, settings: &Settings) -> io::Result<PathBuf> {
    let root = as_path(tree.dir_entry(tree.root()).name);
    if settings.import.is_some() {
        Ok(root.to_owned())
    } else {
        root.canonicalize()
    }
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
