//! Sets the scan against what `df` says. No frame waits long for that, since the mount may hang.

use crate::{
    missing::{Gap, ScannedSpace},
    threads::Stop,
    tree::DirId,
    ui::{
        job::{SLOW, Task},
        model::Revision,
        shared::{Context, Space},
    },
};

#[derive(Default)]
pub struct Gauge {
    /// Asked at the start, and for each revision of a finished tree.
    task: Task<Option<Revision>, Option<Gap>>,
    space: Option<Space>,
    has_final_answer: bool,
}

impl Gauge {
    /// `None` where `df` has nothing to say, or has not said it yet.
    pub fn space(&self) -> Option<&Space> {
        self.space.as_ref()
    }

    /// Whether `df` has been asked about a finished scan.
    pub fn has_final_answer(&self) -> bool {
        self.has_final_answer
    }

    pub fn update(&mut self, cx: &Context) {
        let tree = cx.model.current();
        let finished_revision = tree.is_finished().then(|| cx.model.revision());
        let has_root = tree.unfiltered_entries(DirId::TOP).next().is_some();
        // While a part is scanned again the last figures stay, so that the map does not jump.
        let keeps_last_figures = finished_revision.is_none() && self.space.is_some();
        if cx.is_snapshot() || !has_root || keeps_last_figures {
            return self.task.reset();
        }
        let start = || {
            let tree = tree.clone();
            let read = move |_: &Stop| ScannedSpace::in_tree(&tree);
            cx.jobs
                .start_in_two_steps(SLOW, read, |found, _| found.gap().ok())
        };
        if let Some(gap) = self.task.ask(finished_revision, start) {
            self.has_final_answer = finished_revision.is_some();
            self.space = gap.map(|gap| Space {
                gap,
                is_of_whole_scan: finished_revision.is_some() && tree.filter().is_none(),
            });
        }
    }
}
