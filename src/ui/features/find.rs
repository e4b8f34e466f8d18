//! The tab of the entries that match a query, which is typed in its title.

use std::sync::Arc;

use crate::{
    cli::keys::{Action, Key},
    query::{Finding, Query},
    stop::Stop,
    text::{capitalized, count, plural},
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
const WHILE_TYPING: [Hint; 4] = [
    Hint::fixed("Enter", "go to the first"),
    Hint::fixed("Tab", "choose or mark"),
    Hint::fixed("Up", "last query"),
    Hint::fixed("Esc", "close"),
];

#[derive(Default)]
pub struct Find {
    line: QueryLine,
    /// The keys go to the matches, and not to the query.
    has_left_query: bool,
    /// Enter was pressed before the matches were there.
    opens_first: bool,
    last_query: String,
    matches: Lookup<(String, Measure), Matches>,
    /// The query in words, which does not depend on the tree.
    words: Lookup<String, Option<String>>,
}

#[derive(Default)]
struct Matches {
    query: String,
    nodes: Vec<Node>,
    finding: Option<Arc<Finding>>,
    problem: Option<String>,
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
        self.matches.ask(cx.model.shown_revision(), question, start);
        // Looking up a user can take long.
        let start = || {
            cx.jobs.start(SLOW, move |_| {
                let query = Query::for_find(&text, measure).ok()??;
                Some(format!("Entries {}", query.in_words()))
            })
        };
        self.words
            .ask(Revision::default(), self.line.text().to_owned(), start);

        let is_due = !self.is_waiting() && std::mem::take(&mut self.opens_first);
        Vec::from_iter(self.entry(0).filter(|_| is_due).map(Request::Reveal))
    }

    fn entries(&self) -> Option<&[Node]> {
        Some(&self.matches.answer()?.nodes)
    }

    fn total(&self, cx: &Context) -> Vec<String> {
        if self.line.text().is_empty() {
            return vec![EXAMPLES.to_owned()];
        }
        let Some(finding) = self.finding() else {
            return Vec::new();
        };
        let mut matches = plural(finding.count, "match", "matches");
        if let Some(verb) = cx.model.facet().verb() {
            matches += &format!(" among what {verb}");
        }
        let mut parts = vec![matches, cx.look().amount(finding.total, cx.measure())];
        if finding.count > self.len() as u64 {
            parts.push(format!("largest {} listed", count(self.len() as u64)));
        }
        parts
    }

    fn close(&mut self) {
        self.matches.reset();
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
        let answer = self.matches.answer();
        answer.is_none_or(|matches| matches.query != self.line.text())
    }

    fn status(&self, cx: &Context, row: usize) -> Option<Status> {
        let problem = self
            .matches
            .answer()
            .and_then(|matches| matches.problem.clone());
        if let Some(name) = problem {
            return Some(Status::message(name));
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
        hints.insert(hints.len() - 2, Hint::new(&[Action::Filter], "filter", 1));
        hints
    }

    fn act(&mut self, _cx: &Context, action: Action, _row: usize) -> Option<Vec<Request>> {
        match action {
            Action::Find => self.has_left_query = false,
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

    fn take_key(&mut self, key: Key) -> Option<Vec<Request>> {
        match key {
            _ if self.has_left_query => return None,
            Key::Esc | Key::Ctrl('C' | 'Z') => return None,
            Key::Enter if !self.is_waiting() => return None,
            Key::Up => self.line = QueryLine::new(&self.last_query),
            Key::Down | Key::Tab => self.stop_typing(),
            _ => self.line.press(key),
        }
        self.opens_first = key == Key::Enter;
        Some(Vec::new())
    }

    fn paste(&mut self, text: &str) {
        self.line.insert(text);
    }

    fn is_typing(&self) -> bool {
        !self.has_left_query
    }

    /// No key may act on the matches of an earlier query.
    fn stop_typing(&mut self) {
        if self.is_waiting() {
            self.matches.forget_answer();
        }
        self.has_left_query = true;
    }

    fn query(&self) -> Option<&str> {
        let own = Some(self.line.text()).filter(|text| !text.is_empty());
        own.or(Some(&self.last_query))
    }

    fn finding(&self) -> Option<&Arc<Finding>> {
        self.matches.answer()?.finding.as_ref()
    }
}

fn search(tree: &Tree, text: String, measure: Measure, is_snapshot: bool, stop: &Stop) -> Matches {
    let mut matches = Matches::default();
    match Query::for_find(&text, measure) {
        Err(mistake) => matches.problem = Some(mistake.to_string()),
        Ok(None) => {}
        Ok(Some(query)) => match query.lacking_in(tree).filter(|_| is_snapshot) {
            Some(fact) => matches.problem = Some(capitalized(&fact.to_string())),
            None => {
                let (finding, nodes) = Finding::new(tree, query, measure, MOST_LISTED, stop);
                matches.finding = Some(finding.into());
                matches.nodes = nodes;
            }
        },
    }
    matches.query = text;
    matches
}
