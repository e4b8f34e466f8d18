//! Puts the filter that the user wants into effect. A job makes a copy of the tree that has it.

mod line;
mod whole;

use std::sync::Arc;

pub use line::FilterLine;
pub use whole::WholeSizes;

use crate::{
    describe::change,
    query::{Query, as_filter},
    text::capitalized,
    threads::Stop,
    tree::{Measure, Tree},
    ui::{
        job::Task,
        model::Replacement,
        shared::{Context, Request},
    },
};

pub struct Filter {
    /// Empty for none.
    wanted: String,
    /// The number is the generation of the tree.
    task: Task<(String, Measure, u64), Result<Filtered, String>>,
}

struct Filtered {
    query: Option<Arc<Query>>,
    tree: Tree,
    hint: Option<String>,
    /// A scan cannot add to a shared tree, so holding the original keeps the copy complete.
    _original: Arc<Tree>,
}

impl Filter {
    pub fn new(cx: &Context) -> Filter {
        Filter {
            wanted: in_effect(cx).to_owned(),
            task: Task::default(),
        }
    }

    pub fn wanted(&self) -> &str {
        &self.wanted
    }

    pub fn want(&mut self, text: &str) {
        self.wanted = text.trim().to_owned();
    }

    /// The filter stays as it is.
    pub fn give_up(&mut self, cx: &Context) {
        *self = Filter::new(cx);
    }

    /// Whether the filter in effect is another than the one that is wanted.
    pub fn is_pending(&self, cx: &Context) -> bool {
        let measure = cx.display.sorting.measure.in_bytes();
        let has_other_measure =
            |query: &Arc<Query>| query.asks_for_size() && query.measure != measure;
        in_effect(cx) != self.wanted || cx.model.filter().is_some_and(has_other_measure)
    }

    pub fn update(&mut self, cx: &Context) -> Vec<Request> {
        if !self.is_pending(cx) {
            self.task.reset();
            return Vec::new();
        }
        let text = self.wanted.clone();
        let measure = cx.display.sorting.measure.in_bytes();
        let question = (text.clone(), measure, cx.model.revision().generation());
        let start = || {
            let tree = cx.model.current().clone();
            let is_snapshot = cx.is_snapshot();
            cx.jobs.start(tree.recorded().entries, move |stop| {
                filtered(tree, &text, measure, is_snapshot, stop)
            })
        };
        match self.task.ask(question, start) {
            None => Vec::new(),
            Some(Ok(filtered)) => {
                self.want(filtered.query.as_ref().map_or("", |query| &query.text));
                put_into_effect(cx, filtered)
            }
            Some(Err(problem)) => {
                let text = self.wanted.clone();
                self.give_up(cx);
                vec![Request::ReopenFilter { text, problem }]
            }
        }
    }
}

fn in_effect(cx: &Context) -> &str {
    cx.model.filter().map_or("", |query| &query.text)
}

fn filtered(
    tree: Arc<Tree>,
    text: &str,
    measure: Measure,
    is_snapshot: bool,
    stop: &Stop,
) -> Result<Filtered, String> {
    let query = Query::for_filter(text, measure).map_err(|error| error.to_string())?;
    if let Some(fact) = query.as_ref().and_then(|query| query.lacking_in(&tree))
        && is_snapshot
    {
        return Err(capitalized(&fact.to_string()));
    }
    let filtered = tree.filtered(as_filter(query.as_ref()), stop);
    Ok(Filtered {
        hint: query.as_ref().and_then(|query| query.hint(&filtered)),
        tree: filtered,
        query,
        _original: tree,
    })
}

fn put_into_effect(
    cx: &Context,
    Filtered {
        query, tree, hint, ..
    }: Filtered,
) -> Vec<Request> {
    let baseline = cx.model.baseline();
    let warning = baseline.and_then(|baseline| change::unfilterable(baseline, query.as_deref()));
    let mut notice = warning.or(hint).map(|notice| capitalized(&notice));
    let has_marks_made_under_filter = !cx.marks.made_under.is_empty();
    if query.is_none() && has_marks_made_under_filter {
        notice = Some("No filter: a marked directory now stands for all that is in it".into());
    }
    let mut requests = vec![Request::replace(Replacement::Filter(query, tree))];
    requests.extend(notice.map(Request::Notify));
    requests
}
