//! How lists scroll.

use crate::cli::keys::Action;

/// A row of a list, and the part of the list that is in view.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cursor {
    pub row: usize,
    pub first_shown: usize,
    /// The wheel has moved the view, which then need not hold the row.
    scrolled: bool,
}

impl Cursor {
    pub fn at(row: usize) -> Cursor {
        Cursor {
            row,
            ..Cursor::default()
        }
    }

    pub fn place(&mut self, row: usize, rows: usize) {
        let row = row.min(rows.saturating_sub(1));
        self.scrolled &= row == self.row;
        self.row = row;
    }

    /// Where an action moves to, if it is one that moves in a list. `Next` and `Previous` wrap
    /// around. The result may lie past the last row, so the caller must limit it.
    pub fn target(&self, action: Action, rows: usize, page: usize) -> Option<usize> {
        let last = rows.saturating_sub(1);
        Some(match action {
            Action::Next if self.row == last => 0,
            Action::Previous if self.row == 0 => last,
            Action::Next | Action::Down => self.row + 1,
            Action::Previous | Action::Up => self.row.saturating_sub(1),
            Action::PageDown => self.row + page,
            Action::PageUp => self.row.saturating_sub(page),
            Action::First => 0,
            Action::Last => last,
            _ => return None,
        })
    }

    pub fn scroll(&mut self, by: isize) {
        self.first_shown = self.first_shown.saturating_add_signed(by);
        self.scrolled = true;
    }

    /// The rows to show in this height. They hold the cursor's row, unless the wheel has scrolled.
    pub fn window(&mut self, rows: usize, height: usize) -> std::ops::Range<usize> {
        if !self.scrolled {
            let with_row_at_bottom = (self.row + 1).saturating_sub(height);
            self.first_shown = self.first_shown.max(with_row_at_bottom).min(self.row);
        }
        self.first_shown = self.first_shown.min(rows.saturating_sub(height));
        self.first_shown..rows.min(self.first_shown + height)
    }
}
