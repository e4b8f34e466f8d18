//! Finds the entries of the list that is open.

use std::{cmp::Reverse, path::Path, sync::Arc};

use walkdir::cursor::Dir;

use super::all_entries;
use crate::{
    cli::Settings,
    duplicates::Found,
    query::{Finding, Host, Query, Reason, largest_files, rebuildable},
    scan::is_tagged_cache,
    stop::Stop,
    text::{as_path, capitalized},
    tree::{DirId, Measure, Node, NodeSet, Tree},
    ui::{
        job::Job,
        state::{Answer, App, SetRows, Topic},
    },
};

/// Find and the largest files list so many at most.
const LONGEST: usize = 1000;

#[derive(Clone, PartialEq, Eq)]
pub struct Question {
    topic: Topic,
    query: String,
    dir: DirId,
    measure: Measure,
    /// The revisions of the tree, and of the marks if those are what is listed.
    tree: u64,
    marks: Option<u64>,
}

pub fn ask(app: &mut App) {
    let task = &mut app.upkeep.tasks.list;
    let Some(list) = app.list.as_mut().filter(|_| !app.upkeep.is_editing) else {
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
        tree: app.upkeep.revisions.shown_tree,
        marks: (list.topic == Topic::Marks).then_some(app.marks.revision),
    };
    let start = || {
        let entries = match question.topic {
            Topic::Marks => app.marks.nodes().len() as u64,
            Topic::Find if question.query.is_empty() => 0,
            _ => all_entries(&app.model),
        };
        let question = question.clone();
        let tree = tree.clone();
        let marks = app.marks.nodes().clone();
        let settings = app.settings.clone();
        Job::start(&app.events, entries, move |stop| {
            answer(&question, &tree, &marks, found.as_deref(), &settings, stop)
        })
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

fn answer(
    question: &Question,
    tree: &Arc<Tree>,
    marks: &NodeSet,
    duplicates: Option<&Found>,
    settings: &Settings,
    stop: &Stop,
) -> Answer {
    let &Question { dir, measure, .. } = question;
    let mut answer = Answer::default();
    match question.topic {
        Topic::Errors => answer.nodes = tree.errors().into_iter().map(|(node, _)| node).collect(),
        Topic::Marks => {
            answer.nodes = marks.iter().collect();
            answer
                .nodes
                .sort_by_cached_key(|&node| (Reverse(tree.entry(node).size(measure)), node));
        }
        Topic::Largest => answer.nodes = largest_files(tree, dir, measure, LONGEST, stop),
        Topic::Rebuildable => {
            // The evidence need not match the filter.
            let mut found = find_rebuildable(question, &tree.unfiltered(stop), settings, stop);
            if tree.filter().is_some() {
                found.retain(|&(node, _)| tree.shows(node));
                found.sort_by_key(|&(node, _)| Reverse(tree.entry(node).size(measure)));
            }
            (answer.nodes, answer.reasons) = found.into_iter().unzip();
        }
        Topic::Duplicates => {
            let sets = duplicates.map(|found| found.locate(tree, stop));
            (answer.duplicates, answer.nodes) = SetRows::new(sets.unwrap_or_default());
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

/// The paths of a snapshot may be those of another machine, so the disk is not asked about them.
fn find_rebuildable(
    question: &Question,
    tree: &Tree,
    settings: &Settings,
    stop: &Stop,
) -> Vec<(Node, Reason)> {
    let is_on_disk = settings.import.is_none();
    let resolve = |path: &Path| {
        if is_on_disk && let Ok(real) = path.canonicalize() {
            real
        } else {
            path.to_owned()
        }
    };
    let has_valid_tag = |node| {
        is_on_disk && Dir::open(as_path(&tree.path(node))).is_ok_and(|dir| is_tagged_cache(&dir))
    };
    let host = Host {
        cache_dirs: &settings.cache_dirs,
        resolve: &resolve,
        has_valid_tag: &has_valid_tag,
    };
    rebuildable(tree, question.dir, question.measure, stop, &host)
}
