//! Colours the map: by folder at once, and by class or by the matches of find as soon as a job has
//! found them.

use std::sync::Arc;

use crate::{
    map::{Coloring, HueMemory, Map, paint},
    query::{Matches, classes::ClassTotals},
    style::{ColorBy, Look},
    tree::{Measure, Scope},
    ui::{
        job::{Job, Same, Task, drop_elsewhere},
        shared::{Context, Lookup},
    },
};

#[derive(Default)]
pub struct Colors {
    coloring: Arc<Coloring>,
    /// What the colouring was made from, or is being made from.
    inputs: Option<Inputs>,
    task: Task<Inputs, Coloring>,
    hues: HueMemory,
    /// The answer repeats the question, so that one to an earlier question is not used.
    classes: Lookup<(Measure, ColorBy), (Measure, ColorBy, Arc<ClassTotals>)>,
}

#[derive(Clone, PartialEq)]
struct Inputs {
    map: Same<Map>,
    look: Look,
    meaning: Meaning,
}

#[derive(Clone, PartialEq)]
enum Meaning {
    Folders,
    /// The classes are being counted.
    Waiting,
    Classes(Same<ClassTotals>),
    Matches(Same<Matches>),
}

impl Colors {
    pub fn coloring(&self) -> &Arc<Coloring> {
        &self.coloring
    }

    /// What the hues stand for. `None` while the colouring is only a stand-in.
    pub fn meaning(&self) -> Option<paint::Meaning> {
        if self.task.is_running() {
            return None;
        }
        match &self.inputs.as_ref()?.meaning {
            Meaning::Folders => Some(paint::Meaning::Folders),
            Meaning::Waiting => None,
            Meaning::Classes(totals) => Some(paint::Meaning::Classes(totals.0.clone())),
            Meaning::Matches(matches) => Some(paint::Meaning::Matches(matches.0.clone())),
        }
    }

    pub fn is_waiting(&self) -> bool {
        let inputs = self.inputs.as_ref();
        self.classes.is_running() && inputs.is_some_and(|inputs| inputs.meaning == Meaning::Waiting)
    }

    pub fn update(&mut self, cx: &Context, map: &Arc<Map>, matches: Option<&Arc<Matches>>) {
        let classes = self.count_classes(cx);
        let meaning = match (matches, classes) {
            (Some(matches), _) => Meaning::Matches(Same(matches.clone())),
            _ if cx.display.color_by == ColorBy::Folder => Meaning::Folders,
            (_, Some(classes)) => Meaning::Classes(Same(classes)),
            (_, None) => Meaning::Waiting,
        };
        let inputs = Inputs {
            map: Same(map.clone()),
            look: cx.settings.look,
            meaning,
        };
        if self.inputs.as_ref() != Some(&inputs) {
            self.start_over(cx, &inputs);
        }
        let needs_no_job = matches!(inputs.meaning, Meaning::Folders | Meaning::Waiting);
        if needs_no_job {
            return;
        }
        let start = || start(cx, inputs.clone(), &mut self.hues);
        if let Some(coloring) = self.task.ask(inputs.clone(), start) {
            self.coloring = coloring.into();
        }
    }

    /// Gives the map the colours that need no job, or those that it has until the job is done.
    fn start_over(&mut self, cx: &Context, inputs: &Inputs) {
        let map = &inputs.map.0;
        let last = self.inputs.replace(inputs.clone());
        self.task.reset();
        // Each palette has hues of its own.
        if last.as_ref().is_some_and(|last| last.look != inputs.look) {
            self.hues = HueMemory::default();
        }
        // On the same map the old colours can stay until the job is done.
        let is_new_map = last.as_ref().is_none_or(|last| last.map != inputs.map);
        if inputs.meaning == Meaning::Folders {
            self.coloring = Coloring::by_folder(cx.tree(), map, &cx.look(), &mut self.hues).into();
        } else if inputs.meaning == Meaning::Waiting || is_new_map {
            self.coloring = Coloring::grey(map).into();
        }
        // The old inputs may be the last hold on matches or classes, which are as large as the
        // tree and so are slow to free.
        if let Some(last) = last.filter(|last| last.meaning != inputs.meaning) {
            drop_elsewhere(last);
        }
    }

    /// The totals of each type, age or owner. `None` until they are counted, or if none are needed.
    fn count_classes(&mut self, cx: &Context) -> Option<Arc<ClassTotals>> {
        let (measure, color_by) = (cx.measure(), cx.display.color_by);
        let Some(by) = color_by.classes().filter(|_| !cx.scene.areas.is_flat()) else {
            self.classes.reset();
            return None;
        };
        let start = || {
            cx.read_tree(move |tree, stop| {
                (
                    measure,
                    color_by,
                    ClassTotals::new(tree, by, measure, stop).into(),
                )
            })
        };
        self.classes
            .ask(cx.model.shown_revision(), (measure, color_by), start);
        let (own_measure, own_color_by, totals) = self.classes.answer()?;
        (*own_measure == measure && *own_color_by == color_by).then(|| totals.clone())
    }
}

/// Starts the job that colours the map by class, or by the matches of find.
fn start(cx: &Context, inputs: Inputs, hues: &mut HueMemory) -> Job<Coloring> {
    let (tree, map, look) = (cx.model.shown().clone(), inputs.map.0, cx.look());
    // The job reads through the whole directory of each group.
    let groups = map.tiles.iter().filter(|tile| tile.is_group());
    let dirs = groups.map(|tile| Scope::whole(tile.subject.first().parent));
    let entries_in = |dir| cx.model.rankings().by_size(&tree, &dir, cx.measure()).len() as u64;
    let entries = dirs.map(entries_in).sum();
    let mut coloring = Coloring::by_folder(&tree, &map, &look, hues);
    cx.jobs.start(entries, move |stop| {
        match inputs.meaning {
            Meaning::Matches(matches) => coloring.keep_matches(&tree, &map, &matches.0, stop),
            Meaning::Classes(totals) => {
                coloring = Coloring::by_class(&tree, &map, &look, &totals.0, stop);
            }
            Meaning::Folders | Meaning::Waiting => {}
        }
        coloring
    })
}
