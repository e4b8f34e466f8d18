//! Typing a filter. It takes effect on Enter, so that the map does not jump with every letter.

use ratatui::{buffer::Buffer, layout::Rect};

use crate::{
    cli::keys::Key,
    query::Query,
    text::wrap,
    ui::{
        job::{SLOW, Task},
        shared::{
            Context, Hint, Modal, QueryLine, Request,
            draw::{clear, problem_over_hints},
        },
    },
    widgets::{FAINT, PLAIN, Pen, STRONG},
};

const EXAMPLES: &str = " such as *.log* size>10M age>1y owner:root type:video !*.gz";

pub struct FilterLine {
    line: QueryLine,
    /// The last query of find, for Up to bring back.
    last_query: String,
    /// Why it could not be applied.
    problem: Option<String>,
    /// How it is understood.
    words: Option<String>,
    task: Task<String, Option<String>>,
}

impl FilterLine {
    pub fn new(text: &str, last_query: &str, problem: Option<String>) -> FilterLine {
        FilterLine {
            line: QueryLine::new(text),
            last_query: last_query.to_owned(),
            problem,
            words: None,
            task: Task::default(),
        }
    }
}

impl Modal for FilterLine {
    fn update(&mut self, cx: &Context) -> Vec<Request> {
        let (text, measure) = (self.line.text().to_owned(), cx.measure());
        // Parsing a query may look up a user's name, which can take long.
        let start = || {
            cx.jobs.start(SLOW, move |_| {
                let query = Query::for_filter(&text, measure).ok()??;
                Some(format!("Files {}", query.in_words()))
            })
        };
        if let Some(words) = self.task.ask(self.line.text().to_owned(), start) {
            self.words = words;
        }
        Vec::new()
    }

    fn take_key(&mut self, _cx: &Context, key: Key) -> Option<Vec<Request>> {
        match key {
            Key::Ctrl('C' | 'Z') => return None,
            Key::Esc => return Some(vec![Request::CloseModal]),
            Key::Enter => {
                let filter = Request::Filter(self.line.text().to_owned());
                return Some(vec![Request::CloseModal, filter]);
            }
            Key::Up => self.line = QueryLine::new(&self.last_query),
            _ => self.line.press(key),
        }
        self.problem = None;
        Some(Vec::new())
    }

    fn paste(&mut self, text: &str) {
        self.line.insert(text);
    }

    fn draw(&self, cx: &Context, buffer: &mut Buffer) {
        let areas = &cx.scene.areas;
        let charset = cx.settings.look.charset;
        clear(buffer, areas.status);
        let pen = &mut Pen::new(buffer, areas.status);
        self.line
            .write(pen.write(" Filter: ", STRONG), true, charset);
        if self.line.text().is_empty() {
            pen.write(EXAMPLES, FAINT);
        }
        if let Some(problem) = &self.problem {
            problem_over_hints(cx, problem, buffer);
        }
        if let Some(words) = &self.words {
            draw_above_line(&charset.escape(words.as_bytes()), buffer, areas.body);
        }
    }

    fn hints(&self) -> Vec<Hint> {
        vec![
            Hint::fixed("Enter", "apply"),
            Hint::fixed("Ctrl-U Enter", "remove the filter"),
            Hint::fixed("Esc", "cancel"),
        ]
    }
}

fn draw_above_line(text: &str, buffer: &mut Buffer, body: Rect) {
    let lines = wrap(text, usize::from(body.width).saturating_sub(2));
    let height = (lines.len() as u16).min(body.height);
    let area = Rect {
        y: body.bottom() - height,
        height,
        ..body
    };
    clear(buffer, area);
    for (line, row) in lines.iter().zip(area.rows()) {
        Pen::new(buffer, row).write(" ", PLAIN).write(line, PLAIN);
    }
}
