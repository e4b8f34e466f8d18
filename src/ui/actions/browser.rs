//! Moving about, and choosing what the map and the list show.

use crate::{
    cli::{View, keys::Action},
    layout::Algorithm,
    look::ColorBy,
    map::Direction,
    text::plural,
    tree::{Measure, Order},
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
            Action::View => self.next_view(),
            Action::FewerLevels | Action::MoreLevels => self.change_depth(action == Action::MoreLevels),
            Action::Layout => self.next_layout(),
            Action::Measure => self.next_measure(),
            Action::ColorBy => self.next_coloring(),
            Action::Order => self.next_order(),
            Action::Next if browser.selected_group(tree).is_some() => browser.select_row(tree, browser.cursor.row),
            _ => {
                if let Some(row) = browser.cursor.target(action, browser.shown.rows.len(), body.height.into()) {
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
        match browser.selected_entry(tree).map(|node| tree.entry(node).dir) {
            Some(Some(dir)) => browser.enter_dir(tree, dir),
            Some(None) if or_details => self.toggle(Page::Details),
            _ => {}
        }
    }

    fn next_coloring(&mut self) {
        let (color_by, name) = match self.browser.color_by {
            ColorBy::Folder => (ColorBy::Type, "file type"),
            ColorBy::Type => (ColorBy::Age, "age"),
            ColorBy::Age => (ColorBy::Folder, "folder"),
        };
        self.browser.color_by = color_by;
        self.catch_up();
        self.notify(format!("Colour by {name}"));
    }

    fn next_view(&mut self) {
        let has_room = !self.areas_for(View::Both).list.is_empty();
        self.view = match self.view {
            View::Both if has_room => View::Map,
            View::Both | View::Map => View::List,
            View::List => View::Both,
        };
        self.resize(self.screen);
    }

    fn next_layout(&mut self) {
        let mut after = Algorithm::ALL.into_iter().skip_while(|&layout| layout != self.browser.layout);
        self.browser.layout = after.nth(1).unwrap_or(Algorithm::ALL[0]);
        self.browser.lay_out(&self.tree);
        self.notify(format!("Layout: {}", self.browser.layout.name()));
    }

    fn change_depth(&mut self, more: bool) {
        let browser = &mut self.browser;
        let levels = browser.shown.map.levels();
        browser.depth = if more { browser.depth.saturating_add(1) } else { levels.saturating_sub(1).max(1) };
        browser.lay_out(&self.tree);
        if browser.shown.map.levels() < browser.depth && more {
            browser.depth = usize::MAX;
            return self.notify("Showing as many levels as fit");
        }
        let levels = plural(browser.depth as u64, "level", "levels");
        self.notify(format!("Showing {levels}"));
    }

    fn next_measure(&mut self) {
        let (measure, notice) = match self.browser.measure {
            Measure::Disk => (Measure::Apparent, "Measuring apparent size"),
            Measure::Apparent if !self.shows_changes() => (Measure::Items, "Counting items"),
            _ => (Measure::Disk, "Measuring space on disk"),
        };
        self.browser.set_measure(&self.tree, measure);
        self.notify(notice);
    }

    fn next_order(&mut self) {
        let (order, name) = match self.browser.order {
            None => (Some(Order::Name), "name"),
            Some(Order::Name) => (Some(Order::Largest(Measure::Items)), "items"),
            Some(Order::Largest(_)) => (Some(Order::Oldest), "age, oldest first"),
            Some(Order::Oldest) => (None, "size"),
        };
        self.browser.order = order;
        self.browser.lay_out(&self.tree);
        self.notify(format!("List ordered by {name}"));
    }
}
