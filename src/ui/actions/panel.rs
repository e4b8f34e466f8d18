//! Opening, typing into and moving in a panel: matches, largest files, rebuildable directories, marks and errors.

use crossterm::event::{KeyCode, KeyEvent};

use crate::{
    cli::keys::{self, Action},
    tree::DirId,
    ui::state::{App, Panel, Topic},
};

impl App {
    pub(super) fn toggle_panel(&mut self, topic: Topic) {
        match &mut self.panel {
            Some(panel) if panel.topic == Topic::Find && topic == Topic::Find => {
                return panel.is_typing = true;
            }
            Some(panel) if panel.topic == topic => self.panel = None,
            _ if topic == Topic::Errors && !self.tree.dir_entry(DirId::TOP).incomplete => {
                return self.notify("Everything could be read");
            }
            _ if topic == Topic::Marks && self.marks.nodes.is_empty() => {
                return self.notify("Nothing is marked");
            }
            _ => self.panel = Some(Panel::new(topic)),
        }
        self.catch_up();
    }

    /// Takes a key for the query. Others leave the query for the list, and are then handled as usual.
    pub(super) fn type_key(&mut self, key: &KeyEvent) -> bool {
        let Some(panel) = self.panel.as_mut().filter(|panel| panel.is_typing) else {
            return false;
        };
        match (keys::name(key).as_deref(), key.code) {
            (Some("Backspace"), _) => panel.edit_query(|query| _ = query.pop()),
            (Some("Ctrl-U"), _) => panel.edit_query(String::clear),
            (Some("Up"), _) => panel.edit_query(|query| query.clone_from(&self.last_query)),
            (Some("Down" | "Tab"), _) => panel.is_typing = false,
            (Some("Enter" | "Esc" | "Ctrl-C" | "Ctrl-Z"), _) => return false,
            (Some(name), KeyCode::Char(char)) if !name.starts_with("Ctrl-") => {
                panel.edit_query(|query| query.push(char))
            }
            _ => {}
        }
        true
    }

    /// Pasted text goes to the query, or nowhere.
    pub(super) fn paste(&mut self, text: &str) {
        if let Some(panel) = self.panel.as_mut().filter(|panel| panel.is_typing) {
            panel.edit_query(|query| query.push_str(text));
        }
    }

    pub(super) fn act_in_panel(&mut self, action: Action) {
        let page = self.areas().rows_of_panel().height.into();
        let Some(panel) = &mut self.panel else { return };
        if let Some(row) = panel.cursor.target(action, panel.nodes.len(), page) {
            return panel.move_to(row);
        }
        match (action, panel.current()) {
            (Action::Open | Action::Right, Some(node)) => self.browser.reveal(&self.tree, node),
            (Action::Back | Action::Left, _) => {}
            _ => return,
        }
        if let Some(Panel { query, .. }) = self.panel.take().filter(|panel| !panel.query.is_empty())
        {
            self.last_query = query;
        }
        self.catch_up();
    }
}
