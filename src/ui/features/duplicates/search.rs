//! Compares the contents of files. The last result is kept, since finding it can take hours.

use std::sync::Arc;

use crate::{
    duplicates::{Candidates, DuplicateSets, ReadProgress},
    text::percent,
    ui::{
        job::{SLOW, Task},
        shared::Context,
    },
};

#[derive(Default)]
pub struct Search {
    task: Task<Question, DuplicateSets>,
    progress: Arc<ReadProgress>,
    last: Option<(Question, Arc<DuplicateSets>)>,
    /// Asked after each sharing, since that changes what the copies waste.
    storage: Task<u64, DuplicateSets>,
}

/// It has no revision, since a result finds its files again by their paths.
#[derive(Clone, PartialEq, Eq)]
struct Question {
    dir: Vec<u8>,
    filter: Option<String>,
    outside_changes: u64,
}

impl Search {
    pub fn update(&mut self, cx: &Context) {
        let tree = cx.model.current();
        let last = self.last.as_ref().map(|(question, _)| question);
        // While a directory is scanned again the user's place may be one above it, which must not
        // restart the search.
        let earlier = self
            .task
            .question()
            .or(last)
            .filter(|_| !tree.is_finished());
        let question = Question {
            dir: earlier.map_or_else(|| tree.dir_path(cx.dir()), |earlier| earlier.dir.clone()),
            filter: cx.model.filter().map(|query| query.text.clone()),
            outside_changes: cx.outside_changes,
        };
        self.last.take_if(|(searched, _)| *searched != question);
        if let Some((_, found)) = self.last.as_mut().filter(|_| cx.sharings > 0) {
            let old = found.clone();
            let start = || {
                cx.jobs
                    .start(SLOW, move |stop| old.with_current_storage(stop))
            };
            if let Some(current) = self.storage.ask(cx.sharings, start) {
                *found = current.into();
            }
        } else {
            // Giving up keeps the question, so a sharing is not asked about again for a new result.
            self.storage.give_up();
        }
        let is_asked = self.task.question() == Some(&question);
        if self.last.is_some() || !is_asked && !cx.model.is_settled() {
            return self.task.reset();
        }
        let start = || {
            self.progress = Arc::default();
            let progress = self.progress.clone();
            let (tree, dir) = (tree.clone(), cx.dir());
            let options = cx.settings.scan.clone();
            cx.jobs.start_in_two_steps(
                SLOW,
                move |stop| Candidates::below(&tree, dir, stop),
                move |candidates, stop| candidates.scanned_with(&options).compare(&progress, stop),
            )
        };
        if let Some(found) = self.task.ask(question.clone(), start) {
            self.last = Some((question, found.into()));
            self.task.reset();
        }
    }

    pub fn stop(&mut self) {
        self.task.reset();
    }

    pub fn found(&self) -> Option<&Arc<DuplicateSets>> {
        self.last.as_ref().map(|(_, found)| found)
    }

    pub fn progress(&self, cx: &Context) -> Vec<String> {
        if !self.task.is_running() {
            return vec!["They are looked for after the scan".into()];
        }
        let read = self.progress.read();
        let share = percent(read, self.progress.to_read().max(read));
        let size = cx.settings.look.units.bytes(read);
        vec![format!("comparing, {share}"), format!("{size} read")]
    }
}
