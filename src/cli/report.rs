//! Which report the flags ask for.

use std::path::{Path, PathBuf};

use super::args::{Args, RegionSpace};
use crate::{query::classes::By, snapshot::Compression, system::IS_LINUX};

/// More cells than this on a side would cost gigabytes.
pub const LONGEST_SIDE: u16 = 2000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Report {
    Print,
    Summary(Summary),
    Top(usize),
    Duplicates,
    Rebuildable,
    By(By),
    Missing,
    Regions(RegionSpace),
    Svg(PathBuf),
    Export(PathBuf, Compression),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Summary {
    /// How many levels of directories in each PATH get a line.
    pub depth: usize,
    pub with_total: bool,
}

impl Report {
    /// The report to print, or `None` for the interface. Only the typed flags count, so a depth in
    /// the config file adds no lines to a summary.
    pub(super) fn chosen(typed: &Args, has_screen: bool) -> Result<Option<Report>, String> {
        let report = Report::named(typed).or((!has_screen).then_some(Report::Print));
        if typed.missing && !IS_LINUX {
            return Err("--missing needs Linux".into());
        }
        if typed.watch && report.is_some() {
            return Err("--watch needs a terminal".into());
        }
        let asks_for_line_format = typed.json || typed.null;
        if asks_for_line_format && !report.as_ref().is_some_and(Report::has_lines) {
            let flag = if typed.json { "--json" } else { "--null" };
            return Err(format!(
                "{flag} needs one of -s, --top, --duplicates, --rebuildable, --by and --missing"
            ));
        }
        if let Some(canvas) = typed.canvas {
            check_canvas(canvas, report.as_ref())?;
        }
        Ok(report)
    }

    /// The report that a flag asks for, if one does.
    pub(super) fn named(args: &Args) -> Option<Report> {
        let compat = &args.compat;
        let summary = Summary {
            depth: compat.max_depth.or(args.depth).unwrap_or(0),
            with_total: compat.total || compat.compress_or_total,
        };
        let wants_summary = args.summarize || compat.max_depth.is_some();
        let wants_compression = compat.compress || compat.compress_or_total;
        let export = |file: PathBuf| {
            let compression = match Compression::for_file(&file) {
                Compression::None if wants_compression => Compression::Zstd,
                by_name => by_name,
            };
            Report::Export(file, compression)
        };
        let named = [
            args.regions.map(Report::Regions),
            args.svg.clone().map(Report::Svg),
            args.export.clone().map(export),
            args.top.map(Report::Top),
            args.by.map(Report::By),
            args.duplicates.then_some(Report::Duplicates),
            args.rebuildable.then_some(Report::Rebuildable),
            args.missing.then_some(Report::Missing),
            wants_summary.then_some(Report::Summary(summary)),
            args.print.then_some(Report::Print),
        ];
        named.into_iter().flatten().next()
    }

    /// Whether it is lines that each start with a size.
    pub(super) fn has_lines(&self) -> bool {
        matches!(
            self,
            Report::Summary(_)
                | Report::Top(_)
                | Report::Duplicates
                | Report::Rebuildable
                | Report::By(_)
                | Report::Missing
        )
    }

    pub fn file(&self) -> Option<&Path> {
        match self {
            Report::Svg(file) | Report::Export(file, _) => Some(file),
            _ => None,
        }
    }
}

fn check_canvas([width, height]: [u16; 2], report: Option<&Report>) -> Result<(), String> {
    match report {
        Some(Report::Print | Report::Regions(RegionSpace::Grid))
            if width.max(height) > LONGEST_SIDE =>
        {
            Err(format!(
                "--canvas {width}x{height} is too large: a side has at most {LONGEST_SIDE} cells"
            ))
        }
        Some(Report::Print | Report::Regions(_) | Report::Svg(_)) => Ok(()),
        _ => Err("--canvas sizes the map of --print, --svg or --regions; give one of them".into()),
    }
}
