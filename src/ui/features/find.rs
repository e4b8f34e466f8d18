//! The tab of the entries that match a query, which is typed in its title.

use std::sync::Arc;

use crate::{
    cli::keys::{Action, Key},
    query::{Matches, Query},
    text::{capitalized, count, plural},
    threads::Stop,
    tree::{DirId, Measure, Node, Tree},
    ui::{
        job::SLOW,
        model::Revision,
        panel::{Tab, list_hints, status_of, write_total},
        shared::{Context, Hint, Lookup, QueryLine, Request, Status},
    },
    widgets::{PLAIN, Pen, STRONG},
};

const MOST_LISTED: usize = 1000;
const EXAMPLES: &str = "a name, a glob, size>10M, age>1y, owner:root";
const WHILE_TYPING: [Hint; 3] = [
    Hint::fixed("Enter", "to the matches"),
    Hint::fixed("Up", "last query"),
    Hint::fixed("Esc", "close"),
];

#[derive(Default)]
pub struct Find {
    line: QueryLine,
    /// The keys go to the matches, and not to the query.
    has_focus_on_matches: bool,
    /// Enter was pressed in the query, and takes effect once the matches are there.
    is_entered: bool,
    last_query: String,
    listed: Lookup<(String, Measure), Listed>,
    /// The query in words, which does not depend on the tree.
    words: Lookup<String, Option<String>>,
}

#[derive(Default)]
struct Listed {
    query: String,
    nodes: Vec<Node>,
    matches: Option<Arc<Matches>>,
    problem: Option<String>,
}

impl Find {
    /// Goes to the only match, or lets the user choose among several.
    fn enter(&mut self) -> Vec<Request> {
        if self.len() > 1 {
            self.stop_typing();
            return Vec::new();
        }
        Vec::from_iter(self.entry(0).map(Request::Reveal))
    }
}

impl Tab for Find {
    fn name(&self) -> &'static str {
        "Find"
    }

    fn update(&mut self, cx: &Context) -> Vec<Request> {
        let text = self.line.text().to_owned();
        let (measure, is_snapshot) = (cx.measure(), cx.is_snapshot());
        let question = (text.clone(), measure);
        let start = || {
            let (tree, text) = (cx.model.shown().clone(), text.clone());
            let entries = if text.is_empty() {
                0
            } else {
                tree.recorded().entries
            };
            cx.jobs.start(entries, move |stop| {
                search(&tree, text, measure, is_snapshot, stop)
            })
        };
        self.listed.ask(cx.model.shown_revision(), question, start);
        // Parsing a query may look up a user's name, which can take long.
        let start = || {
            cx.jobs.start(SLOW, move |_| {
                let query = Query::for_find(&text, measure).ok()??;
                Some(format!("Entries {}", query.in_words()))
            })
        };
        self.words
            .ask(Revision::default(), self.line.text().to_owned(), start);

        if self.is_waiting() || !std::mem::take(&mut self.is_entered) {
            return Vec::new();
        }
        self.enter()
    }

    fn entries(&self) -> Option<&[Node]> {
        Some(&self.listed.answer()?.nodes)
    }

    fn total(&self, cx: &Context) -> Vec<String> {
        if self.line.text().is_empty() {
            return vec![EXAMPLES.to_owned()];
        }
        let Some(matches) = self.matches() else {
            return Vec::new();
        };
        let mut total = plural(matches.count, "match", "matches");
        if let Some(verb) = cx.model.facet().verb() {
            total += &format!(" among what {verb}");
        }
        let mut parts = vec![total, cx.look().amount(matches.total, cx.measure())];
        if matches.count > self.len() as u64 {
            parts.push(format!("largest {} listed", count(self.len() as u64)));
        }
        parts
    }

    fn close(&mut self) {
        // The matches can be large, and `reset` frees them on another thread.
        self.listed.reset();
        *self = Find {
            last_query: self.query().unwrap_or_default().to_owned(),
            ..Find::default()
        };
    }

    fn opener(&self) -> Option<Action> {
        Some(Action::Find)
    }

    fn is_in_strip(&self, _cx: &Context) -> bool {
        false
    }

    fn works_on_changes(&self) -> bool {
        true
    }

    fn base(&self, cx: &Context) -> DirId {
        cx.tree().root()
    }

    /// The last answer stays on the screen meanwhile, so that the list does not flicker.
    fn is_waiting(&self) -> bool {
        let answer = self.listed.answer();
        answer.is_none_or(|listed| listed.query != self.line.text())
    }

    fn status(&self, cx: &Context, row: usize) -> Option<Status> {
        let problem = self
            .listed
            .answer()
            .and_then(|listed| listed.problem.clone());
        if let Some(problem) = problem {
            return Some(Status::message(problem));
        }
        match self.words.answer().and_then(Option::as_ref) {
            Some(words) if self.is_typing() => Some(Status {
                facts: vec![cx.settings.look.charset.escape(words.as_bytes())],
                ..Status::default()
            }),
            _ => Some(status_of(cx, self.entry(row)?, self.base(cx))),
        }
    }

    fn write_title(&self, cx: &Context, pen: &mut Pen) {
        pen.write("Find: ", STRONG);
        self.line
            .write(pen, self.is_typing(), cx.settings.look.charset);
        write_total(cx, &self.total(cx), pen.write(" ", PLAIN));
    }

    fn hints(&self) -> Vec<Hint> {
        if self.is_typing() {
            return WHILE_TYPING.to_vec();
        }
        let mut hints = list_hints(false);
        let before_help_and_quit = hints.len() - 2;
        hints.insert(
            before_help_and_quit,
            Hint::new(&[Action::Filter], "filter").with_rank(1),
        );
        hints
    }

    fn act(&mut self, _cx: &Context, action: Action, _row: usize) -> Option<Vec<Request>> {
        match action {
            Action::Find => self.has_focus_on_matches = false,
            Action::Filter if !self.line.text().is_empty() => {
                return Some(vec![
                    Request::Filter(self.line.text().to_owned()),
                    Request::CloseTab,
                ]);
            }
            _ => return None,
        }
        Some(Vec::new())
    }

    /// Edits the query. A key for which this returns `None` goes on to the keymap.
    fn take_key(&mut self, key: Key) -> Option<Vec<Request>> {
        match key {
            _ if self.has_focus_on_matches => return None,
            Key::Esc | Key::Ctrl('C' | 'Z') => return None,

            Key::Enter if !self.is_waiting() => return Some(self.enter()),
            Key::Up => self.line = QueryLine::new(&self.last_query),
            Key::Down | Key::Tab => self.stop_typing(),
            _ => self.line.press(key),
        }
        // Enter gets here only while the matches are awaited. Any other key cancels that Enter.
        self.is_entered = key == Key::Enter;
        Some(Vec::new())
    }

    fn paste(&mut self, text: &str) {
        self.line.insert(text);
    }

    fn is_typing(&self) -> bool {
        !self.has_focus_on_matches
    }

    /// No key may act on the matches of an earlier query.
    fn stop_typing(&mut self) {
        if self.is_waiting() {
            self.listed.forget_answer();
        }
        self.has_focus_on_matches = true;
    }

    fn query(&self) -> Option<&str> {
        let own = Some(self.line.text()).filter(|text| !text.is_empty());
        own.or(Some(&self.last_query))
    }

    fn matches(&self) -> Option<&Arc<Matches>> {
        self.listed.answer()?.matches.as_ref()
    }
}

fn search(tree: &Tree, text: String, measure: Measure, is_snapshot: bool, stop: &Stop) -> Listed {
    let mut listed = Listed::default();
    match Query::for_find(&text, measure) {
        Err(error) => listed.problem = Some(error.to_string()),
        Ok(None) => {}
        Ok(Some(query)) => match query.lacking_in(tree).filter(|_| is_snapshot) {
            Some(fact) => listed.problem = Some(capitalized(&fact.to_string())),
            None => {
                let (matches, nodes) = Matches::new(tree, query, measure, MOST_LISTED, stop);
                listed.matches = Some(matches.into());
                listed.nodes = nodes;
            }
        },
    }
    listed.query = text;
    listed
}
