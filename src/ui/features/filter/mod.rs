//! Puts the filter that the user wants into effect. A job makes a copy of the tree that has it.

use std::sync::Arc;

use super::tree::replace;
use crate::{
    describe::change,
    query::{Query, as_filter},
    stop::Stop,
    text::capitalized,
    tree::{Measure, Tree},
    ui::state::{App, FilterLine, Focus, QueryLine},
};

pub struct Filtered {
    query: Option<Arc<Query>>,
    tree: Tree,
    hint: Option<String>,
    /// Holding the original keeps it from changing before the copy has taken its place.
    original: Arc<Tree>,
}

pub fn follow(app: &mut App) {
    if !is_pending(app) {
        return app.upkeep.tasks.filter.reset();
    }
    let text = app.display.filter.clone();
    let measure = app.display.sorting.measure.in_bytes();
    let question = (text.clone(), measure, app.model.revision().generation());
    let start = || {
        let tree = app.model.current().clone();
        let is_snapshot = app.settings.import.is_some();
        app.jobs.start(tree.recorded().entries, move |stop| {
            filtered(tree, &text, measure, is_snapshot, stop)
        })
    };
    match app.upkeep.tasks.filter.ask(question, start) {
        Some(Ok(filtered)) => take(app, filtered),
        Some(Err(problem)) => refuse(app, problem),
        None => return,
    }
    app.upkeep.tasks.filter.reset();
}

/// Whether the filter in effect is another than the one that is wanted.
pub fn is_pending(app: &App) -> bool {
    let Some(query) = app.model.filter() else {
        return !app.display.filter.is_empty();
    };
    let has_other_measure = query.measure != app.display.sorting.measure.in_bytes();
    query.text != app.display.filter || query.asks_for_size() && has_other_measure
}

fn filtered(
    tree: Arc<Tree>,
    text: &str,
    measure: Measure,
    is_snapshot: bool,
    stop: &Stop,
) -> Result<Filtered, String> {
    let query = Query::for_filter(text, measure).map_err(|mistake| mistake.to_string())?;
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
        original: tree,
    })
}

fn take(app: &mut App, filtered: Filtered) {
    let Filtered {
        query,
        tree,
        hint,
        original,
    } = filtered;
    drop(original);
    app.display.filter = query
        .as_ref()
        .map_or_else(String::new, |query| query.text.clone());
    let baseline = app.model.baseline();
    let warning = baseline.and_then(|baseline| change::unfilterable(baseline, query.as_deref()));
    if let Some(notice) = warning.or(hint) {
        app.notify(capitalized(&notice));
    } else if query.is_none() && !app.marks.made_under.is_empty() {
        app.notify("No filter: a marked directory now stands for all that is in it");
    }
    replace(app, crate::ui::model::Replacement::Filter(query, tree));
    app.duplicates.last = None;
    app.upkeep.search.reset();
}

/// The filter stays as it was, and the user gets the query back to mend it.
fn refuse(app: &mut App, problem: String) {
    let line = QueryLine::new(&app.display.filter);
    app.display.filter = app
        .model
        .filter()
        .map_or_else(String::new, |query| query.text.clone());
    app.focus = Focus::Filter(FilterLine {
        line,
        problem: Some(problem),
    });
}
