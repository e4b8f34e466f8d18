//! Puts the query that is being typed into words.

use crate::{
    query::Query,
    ui::state::{App, Focus},
};

pub fn ask(app: &mut App) {
    let task = &mut app.upkeep.tasks.understood;
    let (text, is_filter) = match (&app.focus, &app.list) {
        (Focus::Filter(filter), _) => (filter.line.text(), true),
        (Focus::Query, Some(list)) => (list.query.text(), false),
        _ => {
            app.scene.understood = None;
            return task.reset();
        }
    };
    // Looking up a user can take long.
    let start = || {
        let text = text.to_owned();
        let measure = app.scene.sorting.measure;
        app.jobs.start(u64::MAX, move |_| {
            Some(if is_filter {
                format!(
                    "Files {}",
                    Query::for_filter(&text, measure).ok()??.in_words()
                )
            } else {
                format!(
                    "Entries {}",
                    Query::for_find(&text, measure).ok()??.in_words()
                )
            })
        })
    };
    if let Some(words) = task.ask((text.to_owned(), is_filter), start) {
        app.scene.understood = words;
    }
}
