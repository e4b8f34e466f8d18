//! What each dialog says.

mod details;
mod frees;
mod help;
mod missing;
mod removal;
mod text;
mod warnings;

pub use details::GroupTotals;
pub use removal::{DELETE_FOR_GOOD, READ_FIRST};
pub use text::Text;
pub use warnings::warnings;

use super::state::{App, Page};

/// Rows of a term and its text. A row without a term takes the whole width, and one without a text
/// is a heading.
#[derive(Default)]
pub struct Content {
    title: String,
    /// They stand before the rows.
    warnings: Vec<String>,
    rows: Vec<(String, String)>,
}

pub fn content(app: &App, page: &Page) -> Content {
    match page {
        Page::Help => help::content(app),
        Page::Details => details::content(app),
        Page::Remove(plan) => removal::question(app, plan),
        Page::Failures(method, errors) => removal::failures(app, *method, errors),
        Page::Missing => missing::content(app),
        Page::Quit => removal::quit_question(app),
    }
}

fn paragraph(text: impl Into<String>) -> (String, String) {
    (String::new(), text.into())
}
