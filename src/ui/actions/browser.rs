//! Moving about in the map and the list.

use crate::{
    cli::keys::Action,
    map::Direction,
    ui::state::{App, Areas, Page},
};

impl App {
    pub(super) fn act_in_browser(&mut self, action: Action) {
        let Areas { map, body, .. } = self.areas();
        let (tree, browser, has_map) = (&self.tree, &mut self.browser, !map.is_empty());
        match action {
            Action::Left if has_map => browser.step(tree, Direction::Left),
            Action::Right if has_map => browser.step(tree, Direction::Right),
            Action::Up if has_map => browser.step(tree, Direction::Up),
            Action::Down if has_map => browser.step(tree, Direction::Down),
            Action::Open | Action::Right => self.open(action == Action::Open),
            Action::Back | Action::Left => _ = browser.up(tree),
            Action::Next if browser.selected_group(tree).is_some() => {
                browser.select_row(tree, browser.cursor.row)
            }
            _ => {
                if let Some(row) =
                    browser
                        .cursor
                        .target(action, browser.shown.rows.len(), body.height.into())
                {
                    browser.select_row(tree, row);
                }
            }
        }
    }

    fn open(&mut self, or_details: bool) {
        let (tree, browser) = (&self.tree, &mut self.browser);
        if let Some(group) = browser.selected_group(tree) {
            return browser.enter(tree, group.scope.clone());
        }
        match browser
            .selected_entry(tree)
            .map(|node| tree.entry(node).dir)
        {
            Some(Some(dir)) => browser.enter_dir(tree, dir),
            Some(None) if or_details => self.toggle(Page::Details),
            _ => {}
        }
    }
}
