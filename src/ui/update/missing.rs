//! Sets the scan against what `df` says. No frame waits long for that, since the mount may hang.

use crate::{
    missing::{FoundSpace, Gap, Missing, Uncounted},
    stop::Stop,
    text::cause,
    tree::DirId,
    ui::{
        job::Task,
        state::{App, Page},
    },
};

#[derive(Default)]
pub struct MissingTasks {
    /// Asked at the start, and for each revision of a finished tree.
    gap: Task<Option<crate::ui::model::Revision>, Option<Gap>>,
    causes: Task<(), Result<Missing, String>>,
}

pub fn ask(app: &mut App) {
    if app.settings.import.is_some() {
        return;
    }
    ask_for_gap(app);
    ask_for_causes(app);
}

fn ask_for_gap(app: &mut App) {
    let tree = app.model.current();
    let finished = tree.is_finished().then_some(app.model.revision());
    // While a part is scanned again the last figures stay, so that the map does not jump.
    if tree.unfiltered_entries(DirId::TOP).next().is_none()
        || finished.is_none() && app.scene.gap.is_some()
    {
        return;
    }
    let start = || {
        let tree = tree.clone();
        let read = move |_: &Stop| FoundSpace::in_tree(&tree);
        app.jobs
            .start_in_two_steps(u64::MAX, read, |found, _| found.gap().ok())
    };
    if let Some(gap) = app.upkeep.tasks.missing.gap.ask(finished, start) {
        app.scene.gap = gap;
        app.scene.is_gap_final = finished.is_some() && tree.filter().is_none();
        app.upkeep.knows_file_system = finished.is_some();
    }
}

fn ask_for_causes(app: &mut App) {
    let task = &mut app.upkeep.tasks.missing.causes;
    let tree = app.model.current();
    if !matches!(app.focus.page(), Some(Page::Missing)) || !tree.is_finished() {
        app.scene.missing = None;
        return task.reset();
    }
    let start = || {
        let tree = tree.clone();
        let read = move |stop: &Stop| Uncounted::in_tree(&tree.unfiltered(stop), stop);
        let explain = |uncounted: Uncounted, stop: &Stop| {
            uncounted.explain(stop).map_err(|error| cause(&error))
        };
        app.jobs.start_in_two_steps(u64::MAX, read, explain)
    };
    if let Some(missing) = task.ask((), start) {
        app.scene.missing = Some(missing);
    }
}

impl MissingTasks {
    pub fn is_looking_for_causes(&self) -> bool {
        self.causes.is_running()
    }
}
