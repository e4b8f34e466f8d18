//! Adds up what is marked.

use crate::{
    tree::Measure,
    ui::shared::{Context, Lookup},
};

#[derive(Default)]
pub struct Total {
    /// For a revision of the marks, which the answer repeats.
    size: Lookup<(u64, Measure), (u64, u64)>,
}

impl Total {
    pub fn update(&mut self, cx: &Context) {
        if cx.marks.nodes().is_empty() {
            return self.size.reset();
        }
        let (revision, measure) = (cx.marks.revision, cx.measure());
        let start = || {
            let (tree, choice) = (cx.model.current().clone(), cx.marks.choice());
            let entries = choice.nodes.len() as u64;
            cx.jobs.start(entries, move |stop| {
                (revision, choice.size(&tree, measure, stop))
            })
        };
        self.size
            .ask(cx.model.revision(), (revision, measure), start);
    }

    /// `None` until it has been added up.
    pub fn size(&self, cx: &Context) -> Option<u64> {
        let &(revision, size) = self.size.answer()?;
        (revision == cx.marks.revision).then_some(size)
    }
}
