//! The panel beside or below the map: a strip of tabs, and the rows of the one that is open.
//!
//! The outline is its first tab. The outline follows the map's selection and not the panel's
//! cursor, so it draws its own rows.

mod row;
mod strip;
mod tab;

use std::ops::Range;

use ratatui::{buffer::Buffer, layout::Position};
use row::Current;
pub use row::{LOOK_FIRST, Row, RowKind};
pub use tab::{Tab, doubt_of, list_hints, status_of, write_total};

use super::shared::{Context, Cursor, Request, Status, draw::scrollbar, notify};
use crate::{
    cli::keys::{Action, Key},
    describe::facts,
    suggest::{Doubt, Verdict},
    text::plural,
    tree::{Anchor, DirId, Node, Tree},
    widgets::{PLAIN, Pen},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TabId {
    Outline,
    List(usize),
}

pub struct Panel {
    tabs: Vec<Box<dyn Tab>>,
    open: TabId,
    cursor: Cursor,
    /// The cursor's entry. Until the user moves there is none, and the cursor stays on the first
    /// row.
    anchor: Option<Anchor>,
    /// The rows in view.
    window: Range<usize>,
}

impl Panel {
    pub fn new(tabs: Vec<Box<dyn Tab>>) -> Panel {
        Panel {
            tabs,
            open: TabId::Outline,
            cursor: Cursor::default(),
            anchor: None,
            window: 0..0,
        }
    }

    /// The list that is open.
    pub fn tab(&self) -> Option<&dyn Tab> {
        match self.open {
            TabId::Outline => None,
            TabId::List(index) => Some(&*self.tabs[index]),
        }
    }

    fn tab_mut(&mut self) -> Option<&mut dyn Tab> {
        match self.open {
            TabId::Outline => None,
            TabId::List(index) => Some(&mut *self.tabs[index]),
        }
    }

    pub fn open_id(&self) -> TabId {
        self.open
    }

    pub fn opened_by(&self, action: Action) -> Option<TabId> {
        let index = self
            .tabs
            .iter()
            .position(|tab| tab.opener() == Some(action));
        index.map(TabId::List)
    }

    /// The tab so many places on in the strip, which wraps around.
    pub fn neighbour(&self, cx: &Context, places: isize) -> TabId {
        let (ids, current) = self.visible_tabs(cx);
        ids[(current as isize + places).rem_euclid(ids.len() as isize) as usize]
    }

    pub fn open(&mut self, id: TabId) {
        if id == self.open {
            return;
        }
        if let Some(tab) = self.tab_mut() {
            tab.close();
        }
        self.open = id;
        self.rewind();
    }

    pub fn entry(&self) -> Option<Node> {
        self.tab()?.entry(self.cursor.row)
    }

    pub fn last_query(&self) -> &str {
        let query = self.tabs.iter().find_map(|tab| tab.query());
        query.unwrap_or_default()
    }

    pub fn status(&self, cx: &Context) -> Option<Status> {
        self.tab()?.status(cx, self.cursor.row)
    }

    /// What the details say of the current row, beyond its entry.
    pub fn details(&self, cx: &Context) -> Vec<(&'static str, String)> {
        let row = self.cursor.row;
        let Some((tab, verdict)) = self.tab().and_then(|tab| Some((tab, tab.verdict(row)?))) else {
            return Vec::new();
        };
        let verdict = match verdict {
            Verdict::Safe => "safe".to_owned(),
            Verdict::LookFirst(doubt) => format!("{LOOK_FIRST}{}", facts::doubt(&cx.look(), doubt)),
        };
        let blank_line = ("", String::new());
        [vec![blank_line, ("Verdict", verdict)], tab.details(row)].concat()
    }

    /// To be called before the entries below a directory get other nodes.
    pub fn release(&mut self, tree: &Tree, dir: DirId) {
        self.forget_removed(tree);
        if let Some(anchor) = &mut self.anchor {
            anchor.release(tree, dir);
        }
    }

    pub fn update(&mut self, cx: &Context) -> Vec<Request> {
        let requests = self.tab_mut().map(|tab| tab.update(cx));
        self.follow_anchor(cx.tree());
        requests.unwrap_or_default()
    }

    /// Scrolls so that the cursor is in view, once it is known how many rows there is room for.
    pub fn fit(&mut self, cx: &Context) {
        let rows = self.tab().map_or(0, Tab::len);
        self.window = self.cursor.window(rows, cx.scene.areas.rows.height.into());
    }

    pub fn take_key(&mut self, key: Key) -> Option<Vec<Request>> {
        let requests = self.tab_mut()?.take_key(key)?;
        self.rewind();
        Some(requests)
    }

    pub fn paste(&mut self, text: &str) {
        if let Some(tab) = self.tab_mut().filter(|tab| tab.is_typing()) {
            tab.paste(text);
            self.rewind();
        }
    }

    pub fn scroll(&mut self, rows: isize) {
        self.cursor.scroll(rows);
    }

    /// Moves the cursor, or else offers the action to the tab, or else does what all lists do.
    pub fn act(&mut self, cx: &Context, action: Action) -> Vec<Request> {
        let cursor = self.cursor;
        let Some(tab) = self.tab_mut() else {
            return Vec::new();
        };
        if let Some(row) = cursor.target(action, tab.len(), cx.scene.areas.rows.height.into()) {
            self.move_to(row);
            return Vec::new();
        }
        if let Some(requests) = tab.act(cx, action, cursor.row) {
            return requests;
        }
        let entry = tab.entry(cursor.row);
        match action {
            Action::Open | Action::Right => Vec::from_iter(entry.map(Request::Reveal)),
            Action::Back | Action::Left => vec![Request::CloseTab],
            Action::Mark => vec![Request::Mark(Vec::from_iter(entry), tab.mode())],
            Action::MarkAll => mark_all(cx, tab),
            Action::Remove => ask_to_remove(cx, tab, cursor.row),
            Action::Order | Action::OrderByName | Action::OrderByItems => {
                notify("This list has one order only")
            }
            _ => vec![Request::Run(action)],
        }
    }

    pub fn tab_at(&self, cx: &Context, at: Position) -> Option<TabId> {
        let (ids, current) = self.visible_tabs(cx);
        let places = strip::places(&self.names(&ids), current, cx.scene.areas.strip);
        let index = places.iter().position(|place| place.contains(at))?;
        Some(ids[index])
    }

    /// Moves the cursor to the row at that place. Tells whether there is one.
    pub fn click(&mut self, cx: &Context, at: Position) -> bool {
        let area = cx.scene.areas.rows;
        let row = self.window.start + usize::from(at.y.saturating_sub(area.y));
        let is_row = area.contains(at) && self.window.contains(&row);
        if let Some(tab) = self.tab_mut().filter(|_| is_row) {
            tab.stop_typing();
            self.move_to(row);
        }
        is_row
    }

    pub fn draw(&self, cx: &Context, buffer: &mut Buffer) {
        let areas = &cx.scene.areas;
        let (ids, open_index) = self.visible_tabs(cx);
        strip::draw(&self.names(&ids), open_index, buffer, areas.strip);
        let Some(tab) = self.tab() else {
            return;
        };
        tab.write_title(cx, Pen::new(buffer, areas.title).write(" ", PLAIN));
        let look = &cx.look();
        let area = scrollbar(buffer, areas.rows, &self.window, tab.len(), look.charset);
        let rows: Vec<Row> = self.window.clone().map(|row| tab.row(cx, row)).collect();
        let row_in_window = self.cursor.row.checked_sub(self.window.start);
        let current = row_in_window.map(|row| Current {
            row,
            has_focus: !tab.is_typing(),
        });
        row::draw(look, &rows, current, buffer, area);
    }

    /// The tabs in the strip, and which of them is open.
    fn visible_tabs(&self, cx: &Context) -> (Vec<TabId>, usize) {
        let mut ids = vec![TabId::Outline];
        for (index, tab) in self.tabs.iter().enumerate() {
            if tab.is_in_strip(cx) || self.open == TabId::List(index) {
                ids.push(TabId::List(index));
            }
        }
        let current = ids.iter().position(|&id| id == self.open);
        (ids, current.unwrap_or(0))
    }

    fn names(&self, ids: &[TabId]) -> Vec<&'static str> {
        let name = |id: &TabId| match id {
            TabId::Outline => "Outline",
            TabId::List(index) => self.tabs[*index].name(),
        };
        ids.iter().map(name).collect()
    }

    fn rewind(&mut self) {
        self.cursor = Cursor::default();
        self.anchor = None;
    }

    fn move_to(&mut self, row: usize) {
        self.cursor.place(row, self.tab().map_or(0, Tab::len));
        self.anchor = self.entry().map(Anchor::At);
    }

    fn forget_removed(&mut self, tree: &Tree) {
        let is_removed = |anchor: &mut Anchor| anchor.node().is_some_and(|node| !tree.exists(node));
        self.anchor.take_if(is_removed);
    }

    /// Keeps the cursor on its entry when the list changes, or else on its row.
    fn follow_anchor(&mut self, tree: &Tree) {
        self.forget_removed(tree);
        if let Some(anchor) = &mut self.anchor {
            anchor.attach(tree);
        }
        let Some(tab) = self.tab().filter(|tab| tab.entries().is_some()) else {
            return;
        };
        let anchored = self.anchor.as_ref().and_then(Anchor::node);
        // The list is searched only if the entry is no longer in the cursor's row.
        let moved = anchored.filter(|&node| Some(node) != self.entry());
        let mut entries = tab.entries().unwrap_or_default().iter();
        let row = moved.and_then(|moved| entries.position(|&node| node == moved));
        self.cursor.place(row.unwrap_or(self.cursor.row), tab.len());
        // An entry that is not in the list keeps the anchor until the scan has finished.
        if self.anchor.is_some() && tree.is_finished() {
            self.anchor = self.entry().map(Anchor::At);
        }
    }
}

/// Marks the safe rows, and says how many doubtful ones were spared.
fn mark_all(cx: &Context, tab: &dyn Tab) -> Vec<Request> {
    let mut requests = vec![Request::Mark(tab.safe_entries(cx), tab.mode())];
    let doubtful = (0..tab.len()).filter(|&row| doubt_of(cx, tab.verdict(row)).is_some());
    let spared = doubtful.count() as u64;
    if spared > 0 {
        let rows = plural(spared, "row", "rows");
        let key = cx.key_of(Action::Mark);
        let notice = format!("Spared {rows} to look at first. {key} marks such a row");
        requests.push(Request::Advise(notice));
    }
    requests
}

/// Opens the remove dialog, unless that would take a doubtful row that is not marked.
///
/// Without marks, a removal takes the cursor's row. A user who has just marked all in a list with
/// no safe row would not expect that.
fn ask_to_remove(cx: &Context, tab: &dyn Tab, row: usize) -> Vec<Request> {
    match tab.verdict(row).and_then(Verdict::doubt) {
        Some(Doubt::Stays) if cx.marks.is_empty() => {
            let key = cx.key_of(Action::MarkAll);
            notify(format!(
                "This is the best copy, which stays. {key} marks the safe ones"
            ))
        }
        Some(doubt) if cx.marks.is_empty() => {
            let doubt = facts::doubt(&cx.settings.look, doubt);
            let key = cx.key_of(Action::Mark);
            notify(format!(
                "Look first: {doubt}. To remove it, mark it with {key}"
            ))
        }
        _ => vec![Request::AskToRemove(tab.mode())],
    }
}
