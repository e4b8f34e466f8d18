//! A box of text in front of the map.

use ratatui::{
    buffer::Buffer,
    layout::{Margin, Rect},
    style::{Color, Modifier},
    symbols::border,
    widgets::{Block, Widget},
};

use super::{
    context::Context,
    cursor::Cursor,
    draw::{clear, scrollbar},
    hints::{Hint, UP_AND_DOWN},
    modal::{Modal, Work},
    request::Request,
    text::{Content, Text},
};
use crate::{
    cli::keys::{Action, Key},
    style::{Look, Role, Tint, fade},
    text::{Charset, width},
    widgets::{FAINT, PLAIN, Pen, STRONG},
};

/// The words that are red wherever a dialog has them.
pub const DELETE_FOR_GOOD: &str = "y deletes for good";

const ASCII_BORDER: border::Set = border::Set {
    top_left: "+",
    top_right: "+",
    bottom_left: "+",
    bottom_right: "+",
    vertical_left: "|",
    vertical_right: "|",
    horizontal_top: "-",
    horizontal_bottom: "-",
};

/// What a dialog says. The methods with a default are those of [`Modal`].
pub trait Page: 'static {
    fn content(&self, cx: &Context) -> Content;

    fn update(&mut self, _cx: &Context) -> Vec<Request> {
        Vec::new()
    }

    /// Answers are fixed keys, so that no binding can turn another key into a yes.
    fn take_key(&mut self, _cx: &Context, _key: Key) -> Option<Vec<Request>> {
        None
    }

    /// The action that has opened it, which also closes it.
    fn opener(&self) -> Option<Action> {
        None
    }

    /// Whether an action closes it, and then does what it usually does.
    fn passes_on(&self, action: Action) -> bool {
        matches!(action, Action::Help | Action::Details)
    }

    /// `None` unless it is a question.
    fn answers(&self) -> Option<Vec<Hint>> {
        None
    }

    fn work(&self) -> Option<Work> {
        None
    }

    fn asks_about_entries(&self) -> bool {
        false
    }

    fn needs_frames(&self) -> bool {
        false
    }
}

pub struct Dialog<P> {
    pub page: P,
    text: Text,
    /// In lines.
    scroll: usize,
    /// How many there were at the last update.
    warnings: usize,
}

impl<P: Page> Dialog<P> {
    pub fn boxed(page: P) -> Box<dyn Modal> {
        Box::new(Dialog {
            page,
            text: Text::default(),
            scroll: 0,
            warnings: 0,
        })
    }
}

impl<P: Page> Modal for Dialog<P> {
    fn update(&mut self, cx: &Context) -> Vec<Request> {
        let requests = self.page.update(cx);
        let closes = |request: &Request| matches!(request, Request::CloseModal);
        if requests.iter().any(closes) {
            return requests;
        }
        let content = self.page.content(cx);
        // Warnings stand at the top, so a new one scrolls there to be seen.
        if content.warnings.len() > self.warnings {
            self.scroll = 0;
        }
        self.warnings = content.warnings.len();
        self.text = Text::new(content, cx.scene.areas.body);
        self.scroll = self.scroll.min(self.text.hidden_lines());
        requests
    }

    fn take_key(&mut self, cx: &Context, key: Key) -> Option<Vec<Request>> {
        self.page.take_key(cx, key)
    }

    fn act(&mut self, action: Action) -> Vec<Request> {
        let closes = matches!(action, Action::Back | Action::Open | Action::Quit);
        if closes || self.page.opener() == Some(action) {
            return vec![Request::CloseModal];
        }
        let is_question = self.page.answers().is_some();
        if !is_question && self.page.passes_on(action) {
            return vec![Request::CloseModal, Request::Run(action)];
        }
        // Space turns the page, as in a pager.
        let action = match action {
            Action::Mark => Action::PageDown,
            other => other,
        };
        // The first line in view moves as a cursor would in a list of all the scroll positions.
        let positions = self.text.hidden_lines() + 1;
        let target = Cursor::at(self.scroll).target(action, positions, self.text.visible_lines());
        self.scroll = target.unwrap_or(self.scroll);
        Vec::new()
    }

    fn scroll(&mut self, lines: isize) {
        self.scroll = self.scroll.saturating_add_signed(lines);
    }

    fn draw(&self, cx: &Context, buffer: &mut Buffer) {
        let areas = &cx.scene.areas;
        if self.page.asks_about_entries() {
            dim(buffer, areas.header.union(areas.body), &cx.settings.look);
        }
        draw_box(&self.text, self.scroll, &cx.settings.look, buffer);
    }

    fn hints(&self) -> Vec<Hint> {
        let mut hints = vec![Hint::new(&[Action::Back], "close")];
        if self.text.hidden_lines() > 0 {
            hints.push(Hint::new(UP_AND_DOWN, "scroll").with_rank(1));
            hints.push(Hint::new(&[Action::PageDown], "next page").with_rank(2));
        }
        self.page.answers().unwrap_or(hints)
    }

    fn work(&self) -> Option<Work> {
        self.page.work()
    }

    fn asks_about_entries(&self) -> bool {
        self.page.asks_about_entries()
    }

    fn needs_frames(&self) -> bool {
        self.page.needs_frames()
    }
}

fn draw_box(text: &Text, scroll: usize, look: &Look, buffer: &mut Buffer) {
    let charset = look.charset;
    let border = match charset {
        Charset::Unicode => border::ROUNDED,
        Charset::Console => border::PLAIN,
        Charset::Ascii | Charset::Wide => ASCII_BORDER,
    };
    clear(buffer, text.area);
    Block::bordered()
        .border_set(border)
        .border_style(FAINT)
        .render(text.area, buffer);
    Pen::new(buffer, text.area.inner(Margin::new(1, 0)))
        .write(&format!(" {} ", text.title), STRONG.not_dim());
    let window = scroll..text.lines.len().min(scroll + text.visible_lines());
    let inner = text.area.inner(Margin::new(1, 1));
    let rows = scrollbar(buffer, inner, &window, text.lines.len(), charset);
    for (line, row) in text.lines[window].iter().zip(rows.rows()) {
        let padding = " ".repeat(line.indent.saturating_sub(width(&line.term)));
        let mut pen = Pen::new(buffer, row);
        if line.is_warning {
            // The padding carries the warning's style to the end of the row.
            let room = pen.room();
            let text = format!(" {}{padding}{:room$}", line.term, line.text);
            pen.write(&text, look.warning());
            continue;
        }
        pen.write(" ", PLAIN)
            .write(&line.term, STRONG)
            .write(&padding, PLAIN);
        let has_term = !line.term.is_empty();
        match line.text.split_once(DELETE_FOR_GOOD).filter(|_| !has_term) {
            Some((before, after)) => pen
                .write(before, PLAIN)
                .write(DELETE_FOR_GOOD, look.danger())
                .write(after, PLAIN),
            None => pen.write(&line.text, PLAIN),
        };
    }
}

/// Dims what lies behind a question.
fn dim(buffer: &mut Buffer, area: Rect, look: &Look) {
    let default_ink = look.swatch(Tint::Grey, Role::Group).ink;
    for position in area.positions() {
        let cell = &mut buffer[position];
        let ink = if cell.fg == Color::Reset {
            default_ink
        } else {
            cell.fg
        };
        cell.fg = fade(ink, look.theme);
        cell.bg = fade(cell.bg, look.theme);
        // A colour that cannot be faded has become `Reset`, which the terminal must dim itself.
        cell.modifier = match cell.fg {
            Color::Reset => Modifier::DIM,
            _ => Modifier::empty(),
        };
    }
}
