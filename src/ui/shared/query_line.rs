//! The line on which a query or a file name is typed.

use tui_input::{Input, InputRequest};
use unicode_segmentation::UnicodeSegmentation;

use super::draw::SELECTED;
use crate::{
    cli::keys::Key,
    text::{Charset, cut_start},
    widgets::{Pen, STRONG},
};

const LONGEST: usize = 255;

#[derive(Clone, Default)]
pub struct QueryLine {
    input: Input,
    /// The text is only a suggestion, which typing replaces.
    is_offer: bool,
}

impl QueryLine {
    pub fn new(text: &str) -> QueryLine {
        QueryLine {
            input: Input::new(text.to_owned()),
            is_offer: false,
        }
    }

    pub fn offering(text: &str) -> QueryLine {
        let mut line = QueryLine::default();
        line.insert(text);
        line.is_offer = true;
        line
    }

    pub fn text(&self) -> &str {
        self.input.value()
    }

    /// The text before the cursor, and from the cursor on.
    fn split(&self) -> (&str, &str) {
        let mut starts = self.text().char_indices().map(|(at, _)| at);
        self.text()
            .split_at(starts.nth(self.input.cursor()).unwrap_or(self.text().len()))
    }

    /// A key that neither types nor edits does nothing.
    pub fn press(&mut self, key: Key) {
        let request = match key {
            Key::Left => InputRequest::GoToPrevChar,
            Key::Right => InputRequest::GoToNextChar,
            Key::Home | Key::Ctrl('A') => InputRequest::GoToStart,
            Key::End | Key::Ctrl('E') => InputRequest::GoToEnd,
            Key::Backspace => InputRequest::DeletePrevChar,
            Key::Delete => InputRequest::DeleteNextChar,
            Key::Ctrl('W') => InputRequest::DeletePrevWord,
            Key::Ctrl('K') => InputRequest::DeleteTillEnd,
            Key::Ctrl('U') => InputRequest::DeleteLine,
            Key::Char(char) => return self.insert(&char.to_string()),
            _ => return,
        };
        self.is_offer = false;
        self.input.handle(request);
    }

    pub fn insert(&mut self, text: &str) {
        if self.is_offer {
            *self = QueryLine::default();
        }
        let room = LONGEST.saturating_sub(self.text().chars().count());
        for char in text.chars().filter(|char| !char.is_control()).take(room) {
            self.input.handle(InputRequest::InsertChar(char));
        }
    }

    /// Writes the text with its cursor. The start is cut off where the cursor would be out of view.
    pub fn write(&self, pen: &mut Pen, has_cursor: bool, charset: Charset) {
        let (before, rest) = self.split();
        let under_cursor = rest.graphemes(true).next().unwrap_or_default();
        let show = |text: &str| charset.escape(text.as_bytes());
        pen.write(
            &cut_start(&show(before), pen.room().saturating_sub(1), charset),
            if self.is_offer { SELECTED } else { STRONG },
        );
        let cursor = if under_cursor.is_empty() {
            " ".to_owned()
        } else {
            show(under_cursor)
        };
        pen.write(&cursor, if has_cursor { SELECTED } else { STRONG });
        pen.write(&show(&rest[under_cursor.len()..]), STRONG);
    }
}
