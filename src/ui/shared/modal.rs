//! What stands in front of all else and gets every key: a dialog, or a line to type on.

use std::any::Any;

use ratatui::buffer::Buffer;

use super::{context::Context, hints::Hint, request::Request};
use crate::cli::keys::{Action, Key};

pub trait Modal: Any {
    fn update(&mut self, cx: &Context) -> Vec<Request>;

    /// Takes a key as text or as an answer. `None` leaves it to the keymap.
    fn take_key(&mut self, cx: &Context, key: Key) -> Option<Vec<Request>>;

    fn act(&mut self, _action: Action) -> Vec<Request> {
        vec![Request::CloseModal]
    }

    fn paste(&mut self, _text: &str) {}

    fn scroll(&mut self, _lines: isize) {}

    fn draw(&self, cx: &Context, buffer: &mut Buffer);

    fn hints(&self) -> Vec<Hint>;

    fn work(&self) -> Option<Work> {
        None
    }

    /// Such a modal must not have its tree replaced by a round of watching.
    fn asks_about_entries(&self) -> bool {
        false
    }

    /// Whether it is about to change with time alone.
    fn needs_frames(&self) -> bool {
        false
    }
}

/// Long work that the user is waiting for, and can stop.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Work {
    Counting,
    Listing,
    Coloring,
    Sorting,
    Filtering,
    Comparing,
}

impl Work {
    pub fn name(self) -> &'static str {
        match self {
            Work::Counting => "counting",
            Work::Listing => "searching",
            Work::Coloring => "colouring",
            Work::Sorting => "sorting",
            Work::Filtering => "filtering",
            Work::Comparing => "comparing",
        }
    }
}
