//! What a feature can ask the core to do.

use std::{path::PathBuf, process::Command, sync::Arc};

use super::{display::Display, marks::RemovalMode};
use crate::{
    cli::{Sorting, keys::Action},
    map::Subject,
    trash::Item,
    tree::{DirId, Node, Rankings, Scope},
    ui::model::{Confirmed, Replacement},
};

pub enum Request {
    /// It takes the place of the status line until the next key.
    Notify(String),
    /// A notice that is shown unless there is one already.
    Advise(String),
    /// Does what the action does wherever the focus is.
    Run(Action),
    CloseModal,
    CloseTab,
    /// Opens the tab of this action, unless the user is busy with another or with a modal.
    OfferTab(Action),
    /// Closes that tab again, if it is the one that is open.
    WithdrawTab(Action),

    Select(Subject),
    /// Moves the selection onto the tile for missing space, or off it.
    SelectMissing(bool),
    /// Closes the tab, goes to the entry's directory, and selects it.
    Reveal(Node),

    Display(Display),
    /// Puts a sorting into effect, with the rankings that it has waited for.
    Sort(Sorting, Option<Rankings>),
    /// Empty for none.
    Filter(String),
    /// Gives a filter back to the user, with the reason why it cannot be applied.
    ReopenFilter {
        text: String,
        problem: String,
    },
    Refresh(DirId),
    Replace(Box<Replacement>),

    /// Marks them all, or unmarks them if all are marked.
    Mark(Vec<Node>, RemovalMode),
    MarkScope(Scope),
    ClearMarks,
    /// Opens the remove dialog for what is marked, or else for what is highlighted.
    AskToRemove(RemovalMode),
    /// Opens the remove dialog for items of the trash, each with its size if that is known.
    AskToEmpty {
        items: Arc<Vec<(Item, Option<u64>)>>,
        are_marked: bool,
    },
    Remove(Confirmed),

    Effect(Effect),
    /// Stops a removal that is running, and quits once it has ended.
    Quit,
}

impl Request {
    pub fn replace(replacement: Replacement) -> Request {
        Request::Replace(replacement.into())
    }
}

/// What needs the terminal or the process.
pub enum Effect {
    Redraw,
    Suspend,
    /// The shell's command, and the directory that it starts in.
    Shell(Box<Command>, DirId),
    Copy(PathBuf),
}

pub fn notify(notice: impl Into<String>) -> Vec<Request> {
    vec![Request::Notify(notice.into())]
}
