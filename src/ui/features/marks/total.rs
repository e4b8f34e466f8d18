//! Adds up what is marked, and asks the file system what deleting it would free.

use std::sync::atomic::AtomicU64;

use crate::{
    remove::{Scanned, Survey, Target},
    system::IS_LINUX,
    threads::Stop,
    tree::{Measure, Node},
    ui::{
        job::{Job, SLOW},
        shared::{Context, Lookup},
    },
};

/// The `u64` in each question is the revision of the marks.
#[derive(Default)]
pub struct Total {
    size: Lookup<(u64, Measure), Figure>,
    freed: Lookup<u64, Figure>,
}

/// A lookup keeps its old answer until the next has come, so each says which marks it is for.
struct Figure {
    marks_revision: u64,
    amount: u64,
}

impl Total {
    /// `is_counting` tells that the remove dialog is working out what deleting would free.
    pub fn update(&mut self, cx: &Context, is_counting: bool) {
        if cx.marks.nodes().is_empty() {
            self.freed.reset();
            return self.size.reset();
        }
        let (revision, measure) = (cx.marks.revision, cx.measure());
        let start = || {
            let (tree, choice) = (cx.model.current().clone(), cx.marks.choice());
            let entries = choice.nodes.len() as u64;
            cx.jobs.start(entries, move |stop| Figure {
                marks_revision: revision,
                amount: choice.size(&tree, measure, stop),
            })
        };
        self.size
            .ask(cx.model.revision(), (revision, measure), start);

        // The dialog makes the same survey, so an unfinished one here would only double the work.
        let gives_way = is_counting && self.freed(cx).is_none();
        // Only Linux can tell for certain how much space deleting frees.
        let may_ask =
            IS_LINUX && cx.settings.allows.removing && cx.model.is_settled() && !gives_way;
        match cx.scene.space.as_ref().filter(|_| may_ask) {
            Some(space) => {
                let start = || survey(cx, space.gap.devices.clone());
                self.freed.ask(cx.model.revision(), revision, start);
            }
            None => self.freed.reset(),
        }
    }

    /// `None` until it has been added up.
    pub fn size(&self, cx: &Context) -> Option<u64> {
        of_these_marks(cx, self.size.answer())
    }

    /// The least that would come back on the root's file system, once that is known.
    pub fn freed(&self, cx: &Context) -> Option<u64> {
        of_these_marks(cx, self.freed.answer())
    }
}

fn of_these_marks(cx: &Context, answer: Option<&Figure>) -> Option<u64> {
    let figure = answer?;
    (figure.marks_revision == cx.marks.revision).then_some(figure.amount)
}

/// Starts to work out the least that deleting the marked entries on these devices would free.
fn survey(cx: &Context, devices: Vec<u64>) -> Job<Figure> {
    let (tree, choice) = (cx.model.current().clone(), cx.marks.choice());
    let revision = cx.marks.revision;
    let describe = move |stop: &Stop| {
        let mut nodes = choice.going(&tree, stop).nodes;
        nodes.retain(|node: &Node| devices.contains(&tree.head(node.parent).inode.dev));
        let targets = Target::of_nodes(&tree, &nodes, &choice.nodes);
        (targets, Scanned::new(&tree, &nodes, stop))
    };
    let look = move |(mut targets, scanned): (Vec<Target>, Scanned), stop: &Stop| {
        Target::look_at(&mut targets, stop);
        let survey = Survey::take(&targets, &scanned, &AtomicU64::default(), stop);
        Figure {
            marks_revision: revision,
            amount: survey.least(),
        }
    };
    cx.jobs.start_in_two_steps(SLOW, describe, look)
}
