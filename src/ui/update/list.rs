//! Finds the entries of the list that is open.

use std::{cmp::Reverse, sync::Arc};

use super::all_entries;
use crate::{
    cli::Settings,
    duplicates::Found,
    query::{Finding, Query, largest_files},
    remove::Choice,
    stop::Stop,
    suggest::{judge_copies, rebuildable},
    text::capitalized,
    tree::{DirId, Measure, Tree},
    ui::state::{Answer, App, SetRows, Topic},
};

/// Find and the largest files list so many at most.
const LONGEST: usize = 1000;

#[derive(Clone, PartialEq, Eq)]
pub struct Question {
    topic: Topic,
    query: String,
    dir: DirId,
    measure: Measure,
    is_unfolded: bool,
    /// The revisions of the tree, and of the marks if those are what is listed.
    tree: crate::ui::model::Revision,
    marks: Option<u64>,
}

/// What the job takes along to answer a question.
struct Inputs {
    tree: Arc<Tree>,
    marks: Choice,
    filter: Option<Arc<Query>>,
    duplicates: Option<Arc<Found>>,
    settings: Settings,
}

pub fn ask(app: &mut App) {
    let task = &mut app.upkeep.tasks.list;
    let Some(list) = app.list.as_mut() else {
        return task.reset();
    };
    // The same question may have been answered for a list that was closed or emptied since.
    if list.is_waiting && !task.is_running() {
        task.reset();
    }
    let found = app.duplicates.found().cloned();
    if list.topic == Topic::Duplicates && found.is_none() {
        list.forget_answer(app.model.shown());
        return task.reset();
    }
    let tree = app.model.shown();
    let question = Question {
        topic: list.topic,
        query: list.query.text().to_owned(),
        dir: app.browser.scope(tree).dir,
        measure: list.topic.measure(app.scene.sorting.measure),
        is_unfolded: list.is_unfolded,
        tree: app.model.shown_revision(),
        marks: (list.topic == Topic::Marks).then_some(app.marks.revision),
    };
    let start = || {
        let entries = match question.topic {
            Topic::Marks => app.marks.nodes().len() as u64,
            Topic::Find if question.query.is_empty() => 0,
            _ => all_entries(&app.model),
        };
        let question = question.clone();
        let inputs = Inputs {
            tree: tree.clone(),
            marks: app.marks.choice(),
            filter: app.model.filter().cloned(),
            duplicates: found,
            settings: app.settings.clone(),
        };
        app.jobs
            .start(entries, move |stop| answer(&question, &inputs, stop))
    };
    let Some(answer) = task.ask(question.clone(), start) else {
        return;
    };
    list.set_answer(tree, answer);
    app.upkeep.revisions.answer += 1;
    if std::mem::take(&mut list.opens_first)
        && let Some(node) = list.current()
    {
        app.browser.reveal(tree, node);
        app.close_list();
    }
}

fn answer(question: &Question, inputs: &Inputs, stop: &Stop) -> Answer {
    let Inputs { tree, settings, .. } = inputs;
    let &Question { dir, measure, .. } = question;
    let mut answer = Answer::default();
    match question.topic {
        Topic::Errors => answer.nodes = tree.errors().into_iter().map(|(node, _)| node).collect(),
        Topic::Marks => {
            let mut sized = inputs.marks.sized(tree, measure, stop);
            sized.sort_by_key(|&(node, size)| (Reverse(size), node));
            (answer.nodes, answer.sizes) = sized.into_iter().unzip();
        }
        Topic::Largest => answer.nodes = largest_files(tree, dir, measure, LONGEST, stop),
        Topic::Rebuildable => {
            let whole = tree.unfiltered(stop);
            let host = &settings.host();
            let rows = rebuildable(&whole, dir, measure, inputs.filter.as_deref(), host, stop);
            (answer.nodes, answer.sizes) = rows.iter().map(|row| (row.node, row.size)).unzip();
            answer.rebuildable = rows;
        }
        Topic::Duplicates => {
            let sets = inputs
                .duplicates
                .as_ref()
                .map(|found| found.locate(tree, stop));
            let sets = judge_copies(tree, sets.unwrap_or_default(), &settings.host(), stop);
            (answer.duplicates, answer.nodes) = SetRows::new(sets, !question.is_unfolded);
        }
        Topic::Find => match find_query(question, tree, settings) {
            Ok(Some(query)) => {
                let (finding, nodes) = Finding::new(tree, query, measure, LONGEST, stop);
                answer.finding = Some(Arc::new(finding));
                answer.nodes = nodes;
            }
            Ok(None) => {}
            Err(problem) => answer.problem = Some(problem),
        },
    }
    answer.total = answer
        .nodes
        .iter()
        .map(|&node| tree.entry(node).size(measure))
        .fold(0, u64::saturating_add);
    answer
}

fn find_query(
    question: &Question,
    tree: &Tree,
    settings: &Settings,
) -> Result<Option<Query>, String> {
    let query = Query::for_find(&question.query, question.measure)
        .map_err(|mistake| mistake.to_string())?;
    match query.as_ref().and_then(|query| query.lacking_in(tree)) {
        Some(fact) if settings.import.is_some() => Err(capitalized(&fact.to_string())),
        _ => Ok(query),
    }
}
