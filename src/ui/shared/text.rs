//! A dialog's content, broken into lines for the room that there is.

use ratatui::layout::Rect;

use crate::text::{width, wrap};

const WIDEST_TEXT: usize = 72;
/// The border and a space on either side.
const MARGINS: usize = 4;
const GAP_AFTER_TERM: usize = 2;
const BORDER_ROWS: u16 = 2;
const WARNING_SIGN: &str = "! ";

/// Rows of a term and its text. A row without a term takes the whole width, and one without a text
/// is a heading.
#[derive(Default)]
pub struct Content {
    pub title: String,
    /// They stand before the rows.
    pub warnings: Vec<String>,
    pub rows: Vec<(String, String)>,
}

impl Content {
    pub fn new(title: impl Into<String>, rows: Vec<(String, String)>) -> Content {
        Content {
            title: title.into(),
            warnings: Vec::new(),
            rows,
        }
    }
}

pub fn paragraph(text: impl Into<String>) -> (String, String) {
    (String::new(), text.into())
}

#[derive(Default)]
pub struct Text {
    pub title: String,
    pub lines: Vec<TextLine>,
    /// Where the box is, with its border.
    pub area: Rect,
}

pub struct TextLine {
    pub term: String,
    /// The column in which the text starts.
    pub indent: usize,
    pub text: String,
    pub is_warning: bool,
}

fn centred_box(title: &str, lines: &[TextLine], within: Rect) -> Rect {
    let line_widths = lines.iter().map(|line| line.indent + width(&line.text));
    let widest = line_widths.max().unwrap_or(0).max(width(title));
    let columns = (widest + MARGINS).min(within.width.into()) as u16;
    let rows = (lines.len() + usize::from(BORDER_ROWS)).min(within.height.into()) as u16;
    let (spare_columns, spare_rows) = (within.width - columns, within.height - rows);
    // A thin margin of the map around the box would only be noise.
    if spare_columns < 8 && spare_rows < 4 {
        return within;
    }
    Rect::new(
        within.x + spare_columns / 2,
        within.y + spare_rows / 2,
        columns,
        rows,
    )
}

impl Text {
    /// Wraps the content, and centres a box for it in `within`.
    pub fn new(
        Content {
            title,
            warnings,
            rows,
        }: Content,
        within: Rect,
    ) -> Text {
        let room = usize::from(within.width).saturating_sub(MARGINS);
        let term_widths = rows
            .iter()
            .filter(|(_, text)| !text.is_empty())
            .map(|(term, _)| width(term) + GAP_AFTER_TERM);
        let term_column = term_widths.max().unwrap_or(0).min(room / 2);
        let line_width = room.min(WIDEST_TEXT + term_column);
        let mut lines = Vec::new();
        for warning in warnings {
            let mut sign = WARNING_SIGN;
            for text in wrap(&warning, line_width.saturating_sub(sign.len())) {
                lines.push(TextLine {
                    // Only the first line gets the sign.
                    term: std::mem::take(&mut sign).to_owned(),
                    indent: WARNING_SIGN.len(),
                    text: text.into_owned(),
                    is_warning: true,
                });
            }
        }
        for (mut term, text) in rows {
            let indent = if term.is_empty() {
                0
            } else {
                // A heading or a very long term runs past the column of terms.
                term_column.max(width(&term).min(room))
            };
            // An empty text wraps to one empty line, so a heading gets its line too.
            for text in wrap(&text, line_width.saturating_sub(indent)) {
                lines.push(TextLine {
                    // Only the first line gets the term.
                    term: std::mem::take(&mut term),
                    indent,
                    text: text.into_owned(),
                    is_warning: false,
                });
            }
        }

        let area = centred_box(&title, &lines, within);
        Text { title, lines, area }
    }

    pub fn visible_lines(&self) -> usize {
        self.area.height.saturating_sub(BORDER_ROWS).into()
    }

    pub fn hidden_lines(&self) -> usize {
        self.lines.len().saturating_sub(self.visible_lines())
    }
}
