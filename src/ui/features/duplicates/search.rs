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
    /// Asked each time that duplicates were made to share blocks, which changes what they waste.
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
    /// Searches the current directory, unless the last result still holds.
    pub fn update(&mut self, cx: &Context) {
        let tree = cx.model.current();
        let question = self.question(cx);
        self.last.take_if(|(searched, _)| *searched != question);
        self.update_storage(cx);
        let has_result = self.last.is_some();
        if has_result {
            return self.task.reset();
        }
        // A search that has started goes on, but a new one waits until the tree stops changing.
        let has_started = self.task.question() == Some(&question);
        if !has_started && !cx.model.is_settled() {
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

    /// What should be searched now.
    fn question(&self, cx: &Context) -> Question {
        let tree = cx.model.current();
        let last = self.last.as_ref().map(|(question, _)| question);
        // While a directory is scanned again, the user may be moved to a directory above it. That
        // must not restart the search, so the earlier directory is kept until the scan ends.
        let earlier = self
            .task
            .question()
            .or(last)
            .filter(|_| !tree.is_finished());
        Question {
            dir: earlier.map_or_else(|| tree.dir_path(cx.dir()), |earlier| earlier.dir.clone()),
            filter: cx.model.filter().map(|query| query.text.clone()),
            outside_changes: cx.outside_changes,
        }
    }

    /// Brings the last result up to date after duplicates were made to share their blocks.
    fn update_storage(&mut self, cx: &Context) {
        let Some((_, found)) = self.last.as_mut().filter(|_| cx.sharings > 0) else {
            // Unlike `reset`, this remembers the count of sharings that was asked about. So the
            // next result, which is up to date anyway, does not start the job again.
            return self.storage.give_up();
        };
        let old = found.clone();
        let start = || {
            cx.jobs
                .start(SLOW, move |stop| old.with_current_storage(stop))
        };
        if let Some(current) = self.storage.ask(cx.sharings, start) {
            *found = current.into();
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
