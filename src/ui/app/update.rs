//! The one place that brings the screen up to date.
//!
//! Actions only change what the user wants. Each part of the scene remembers what it was made from,
//! and is made again when that differs, so nothing has to be marked as stale by hand.

mod advice;
mod coloring;
mod dialog;
mod duplicates;
mod filter;
mod list;
mod look;
mod map;
mod marks;
mod missing;
mod outline;
mod plan;
mod removal;
mod sorting;
mod targets;
mod trash;
mod tree;
mod understood;
mod watch;

use std::{sync::Arc, time::Instant};

pub use filter::is_pending as is_filter_pending;
pub use look::learn;
pub use tree::{time_until_due, tree};

use super::{
    job::Task,
    model::Revision,
    pages::GroupTotals,
    state::{Answer, App, Sorting, TrashList, Work},
};
use crate::{
    duplicates::Found,
    map::{Coloring, HueMemory, Map, Steady},
    query::classes::ClassTotals,
    style::ColorBy,
    tree::{Changes, Measure, Rankings, Scope},
};

/// What is kept from one update to the next, so that little has to be worked out again.
#[derive(Default)]
pub struct Upkeep {
    hues: HueMemory,
    class_totals: Option<(ColorBy, Arc<ClassTotals>)>,
    revisions: Revisions,
    pace: tree::Pace,
    /// The revision of the shown tree that the map was laid out for.
    laid_out: Option<Revision>,
    /// The last maps of that revision, so that going back to one costs nothing.
    recent_maps: Vec<Arc<Map>>,
    /// The map before the tree last changed, until the next is laid out.
    steady: Option<Steady>,
    /// What the colouring and the marks on the tiles were made from.
    colored: Option<coloring::Inputs>,
    marked: Option<(u64, u64)>,
    tasks: Tasks,
    /// For duplicates, below the directory with this path. It outlasts changes of the tree.
    search: Task<Vec<u8>, Found>,
    watch: Option<watch::Watch>,
    /// `df` has answered for a finished scan.
    knows_file_system: bool,
    has_advised: bool,
    has_met_long_scan: bool,
}

/// Each goes up when its subject changes.
#[derive(Default)]
struct Revisions {
    map: u64,
    class_totals: u64,
    answer: u64,
}

/// The numbers in the questions are revisions.
#[derive(Default)]
struct Tasks {
    compare: Task<(Revision, Measure), Changes>,
    sort: Task<(Revision, Sorting), Rankings>,
    class_totals: Task<(Revision, Measure, ColorBy), ClassTotals>,
    coloring: Task<coloring::Inputs, Coloring>,
    list: Task<list::Question, Answer>,
    marked_size: Task<(Revision, u64, Measure), u64>,
    group_totals: Task<(Revision, Scope), GroupTotals>,
    plan: plan::PlanTasks,
    trash: trash::TrashTasks,
    filter: Task<(String, Measure, u64), Result<filter::Filtered, String>>,
    missing: missing::MissingTasks,
    owner_name: Task<u32, String>,
    understood: Task<(String, bool), Option<String>>,
}

impl Upkeep {
    /// Stops a comparison until the tree changes or [`Upkeep::resume_comparing`] is called.
    pub fn stop_comparing(&mut self) {
        self.tasks.compare.give_up();
    }

    pub fn resume_comparing(&mut self) {
        if !self.tasks.compare.is_running() {
            self.tasks.compare.reset();
        }
    }
}

/// Works out what the next frame shows.
pub fn scene(app: &mut App) {
    let start = Instant::now();
    filter::follow(app);
    watch::follow(app);
    missing::ask(app);
    advice::give(app);
    sorting::compare(app);
    sorting::sort(app);
    duplicates::search(app);
    list::ask(app);
    trash::ask(app);
    map::lay_out(app);
    map::select(app);
    coloring::color(app);
    marks::show(app);
    outline::fill(app);
    understood::ask(app);
    plan::follow(app);
    dialog::fill(app);
    app.scene.work = awaited_work(app);
    app.upkeep.pace.note_scene(start, app.model.is_frozen());
}

/// Work that only brings an answer up to date is not waited for, or Esc would change its meaning
/// all the time.
fn awaited_work(app: &App) -> Option<Work> {
    let Upkeep {
        tasks,
        class_totals,
        ..
    } = &app.upkeep;
    if tasks.plan.are_running() || tasks.missing.is_looking_for_causes() {
        Some(Work::Counting)
    } else if tasks.filter.is_running() {
        Some(Work::Filtering)
    } else if app.list.as_ref().is_some_and(|list| list.is_waiting)
        || app.trash.as_ref().is_some_and(TrashList::is_waiting)
    {
        Some(Work::Listing)
    } else if tasks.compare.is_running() {
        Some(Work::Comparing)
    } else if app.display.sorting != app.scene.sorting {
        Some(Work::Sorting)
    } else if tasks.class_totals.is_running() && class_totals.is_none() {
        Some(Work::Coloring)
    } else {
        None
    }
}

/// How many entries a job on the whole of the shown tree looks at.
fn all_entries(model: &super::model::Model) -> u64 {
    model.shown().recorded().entries
}

#[cfg(test)]
impl Upkeep {
    /// Lets the next update follow a growing tree at once.
    pub fn hurry(&mut self) {
        self.pace.hurry();
    }

    /// Lets the next round of watching start at once.
    pub fn end_rest(&mut self) {
        self.watch.iter_mut().for_each(watch::Watch::hurry);
    }
}
