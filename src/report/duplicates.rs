//! The report of files with the same content.

use std::{
    io::{self, Write},
    panic::resume_unwind,
    sync::mpsc::{self, RecvTimeoutError},
    thread,
};

use super::line_writer::{Line, end_line};
use crate::{
    cli::Settings,
    duplicates::{Candidates, DuplicateSets, ReadProgress, Set},
    failure::Failure,
    progress::{INTERVAL, ProgressLine},
    scan,
    text::{cut_end, percent},
    threads::Stop,
    tree::{DirId, Tree},
};

/// Compares on another thread, while this one shows the progress.
pub(super) fn find(tree: &Tree, settings: &Settings) -> Result<DuplicateSets, Failure> {
    let stop = &Stop::default();
    let progress = &ReadProgress::default();
    let candidates = Candidates::below(tree, DirId::TOP, stop).scanned_with(&settings.scan);
    let (running, ended) = mpsc::channel::<()>();
    let compare = move || {
        // Nothing is ever sent: dropping the sender on return ends the wait below at once.
        let _running = running;
        candidates.compare(progress, stop)
    };
    thread::scope(|scope| {
        let comparing = thread::Builder::new()
            .spawn_scoped(scope, compare)
            .map_err(scan::Error::Thread)?;
        let mut line = ProgressLine::new(settings);
        while ended.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
            line.update(|columns| {
                let share = percent(progress.read(), progress.to_read());
                let total = settings.look.units.bytes(progress.to_read());
                let text = format!("comparing: {share} of {total}");
                cut_end(&text, columns, settings.look.charset)
            });
        }
        Ok(comparing
            .join()
            .unwrap_or_else(|panic| resume_unwind(panic)))
    })
}

pub(super) fn write(out: &mut impl Write, sets: &[Set], settings: &Settings) -> io::Result<()> {
    for (index, set) in sets.iter().enumerate() {
        // An empty line parts two sets. In JSON each line has the number of its set instead.
        if index > 0 && !settings.json {
            end_line(out, settings)?;
        }
        for copy in &set.copies {
            let mut stat = copy.metadata.stat();
            if settings.scan.physical {
                stat.disk = copy.stored();
            }
            let mut line = Line::of_path(stat.size(settings.measure), &copy.paths[0]);
            line.set = Some(index + 1);
            line.write(out, settings)?;
        }
    }
    Ok(())
}
