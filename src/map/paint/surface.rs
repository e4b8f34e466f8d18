//! The cells being painted, counted from the map's corner.

use ratatui::{
    buffer::{Buffer, Cell},
    layout::Position,
    style::Style,
};

use crate::{map::cells::Run, text::width, tree::Node};

pub struct Surface<'a> {
    buffer: &'a mut Buffer,
    origin: Position,
    /// For each cell of the buffer, whether text was written to it.
    has_text: Vec<bool>,
    /// Where the entries that have no tile were named.
    pub listed: Vec<(Run, Node)>,
}

impl<'a> Surface<'a> {
    pub fn new(buffer: &'a mut Buffer, origin: Position) -> Surface<'a> {
        Surface {
            has_text: vec![false; buffer.content.len()],
            buffer,
            origin,
            listed: Vec::new(),
        }
    }

    pub fn cell(&mut self, x: u16, y: u16) -> &mut Cell {
        &mut self.buffer[(self.origin.x + x, self.origin.y + y)]
    }

    pub fn is_text(&self, x: u16, y: u16) -> bool {
        let at = Position::new(self.origin.x + x, self.origin.y + y);
        self.buffer.area.contains(at) && self.has_text[self.buffer.index_of(at.x, at.y)]
    }

    pub fn has_text_in(&self, run: Run) -> bool {
        run.positions().any(|(x, y)| self.is_text(x, y))
    }

    /// The blank cells at the start of a run.
    pub fn blank_start(&mut self, run: Run) -> Run {
        let blank = run
            .positions()
            .take_while(|&(x, y)| self.cell(x, y).symbol() == " ");
        run.first(blank.count())
    }

    /// Makes the cells blank in this style.
    pub fn fill(&mut self, run: Run, style: Style) {
        if run.room() == 0 {
            return;
        }
        let start = self
            .buffer
            .index_of(self.origin.x + run.x, self.origin.y + run.y);
        let mut blank = Cell::EMPTY;
        blank.set_style(style);
        self.buffer.content[start..start + run.room()].fill(blank);
    }

    /// Writes the text of an entry that has no tile, so that a click can find it.
    pub fn list(&mut self, node: Node, run: Run, text: &str, style: Style) {
        let rest = self.write(run, text, style);
        self.listed.push((run.shortened(rest.room()), node));
    }

    /// Writes on top of other text, and leaves no half of a wide character.
    pub fn write_over(&mut self, run: Run, text: &str, style: Style) {
        if let Some(before) = run.x.checked_sub(1)
            && width(self.cell(before, run.y).symbol()) > 1
        {
            self.cell(before, run.y).set_char(' ');
        }
        self.write(run, text, style);
    }

    /// Writes as much as fits, and returns the rest of the run.
    pub fn write(&mut self, run: Run, text: &str, style: Style) -> Run {
        if run.room() > 0 {
            self.buffer.set_stringn(
                self.origin.x + run.x,
                self.origin.y + run.y,
                text,
                run.room(),
                style,
            );
            let start = self
                .buffer
                .index_of(self.origin.x + run.x, self.origin.y + run.y);
            self.has_text[start..start + width(text).min(run.room())].fill(true);
        }
        run.after(width(text))
    }
}
