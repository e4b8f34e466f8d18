//! The lists of entries from anywhere in the tree: matches, largest files, rebuildable directories and errors.

use crossterm::event::{KeyCode, KeyEvent};
use walkdir::cursor::Dir;

use super::{
    app::App,
    keys::{self, Action},
    panel::{Cursor, Panel, Topic},
};
use crate::{
    query::{Finding, Pattern, largest_files, rebuildable},
    scan::is_tagged_cache,
    text::as_path,
    tree::DirId,
};

/// A list holds the largest so many.
const LONGEST: usize = 1000;
const LONGEST_QUERY: usize = 255;

impl App {
    pub(super) fn toggle_list(&mut self, topic: Topic) {
        match &mut self.panel {
            Some(panel) if panel.topic == Topic::Find && topic == Topic::Find => return panel.is_typing = true,
            Some(panel) if panel.topic == topic => self.panel = None,
            _ if topic == Topic::Errors && !self.tree.dir_entry(DirId::TOP).incomplete => {
                return self.notify("Everything could be read");
            }
            _ => self.panel = Some(Panel::new(topic)),
        }
        self.catch_up();
    }

    /// Asks the list's question again, and lights its matches on the map. The cursor stays on its entry.
    pub fn fill_list(&mut self) {
        let App { tree, browser, panel: Some(panel), .. } = self else { return };
        let (dir, measure, kept) =
            (browser.scope.dir, panel.measure(browser.measure), panel.nodes.get(panel.cursor.row).copied());
        let has_tag = |node| {
            self.settings.import.is_none()
                && Dir::open(as_path(&tree.path(node))).is_ok_and(|dir| is_tagged_cache(&dir))
        };
        match panel.topic {
            Topic::Errors => panel.nodes = tree.errors().into_iter().map(|(node, _)| node).collect(),
            Topic::Largest => panel.nodes = largest_files(tree, dir, measure, LONGEST),
            Topic::Rebuildable => {
                (panel.nodes, panel.evidence) = rebuildable(tree, dir, measure, has_tag).into_iter().unzip()
            }
            Topic::Find => {
                let (finding, nodes) =
                    Pattern::new(&panel.query).map(|pattern| Finding::new(tree, pattern, measure, LONGEST)).unzip();
                (panel.finding, panel.nodes) = (finding, nodes.unwrap_or_default());
            }
        }
        let row = panel.nodes.iter().position(|&node| Some(node) == kept && panel.has_moved && !panel.is_stale);
        panel.cursor.place(row.unwrap_or(panel.cursor.row), panel.nodes.len());
        panel.is_stale = false;
        browser.color(tree, panel.finding.as_ref());
    }

    /// Takes a key for the query. Others leave the query for the list, and are then handled as usual.
    pub(super) fn type_key(&mut self, key: &KeyEvent) -> bool {
        let Some(panel) = self.panel.as_mut().filter(|panel| panel.is_typing) else { return false };
        match (keys::name(key).as_deref(), key.code) {
            (Some("Backspace"), _) => _ = panel.query.pop(),
            (Some("Ctrl-U"), _) => panel.query.clear(),
            (Some(name), KeyCode::Char(char)) if !name.starts_with("Ctrl-") && name != "Enter" => {
                panel.query.push(char)
            }
            (Some("Down" | "Tab"), _) => {
                panel.is_typing = false;
                return true;
            }
            (Some("Enter" | "Esc" | "Ctrl-C" | "Ctrl-Z"), _) => return false,
            _ => return true,
        }
        self.paste("");
        true
    }

    /// Pasted text goes to the query, or nowhere.
    pub(super) fn paste(&mut self, text: &str) {
        if let Some(panel) = self.panel.as_mut().filter(|panel| panel.is_typing) {
            panel.query =
                panel.query.chars().chain(text.chars().filter(|char| !char.is_control())).take(LONGEST_QUERY).collect();
            (panel.is_stale, panel.cursor) = (true, Cursor::default());
        }
    }

    pub(super) fn act_in_list(&mut self, action: Action) {
        let page = self.areas().rows_of_picker().height.into();
        let Some(panel) = &mut self.panel else { return };
        if let Some(row) = panel.cursor.target(action, panel.nodes.len(), page) {
            panel.has_moved = true;
            return panel.cursor.place(row, panel.nodes.len());
        }
        match (action, panel.nodes.get(panel.cursor.row)) {
            (Action::Open | Action::Right, Some(&node)) => self.browser.reveal(&self.tree, node),
            (Action::Back | Action::Left, _) => {}
            _ => return,
        }
        self.panel = None;
        self.catch_up();
    }
}
