//! The interface's state, and what each action does to it.

use std::{
    mem::discriminant,
    path::PathBuf,
    process::Command,
    sync::{atomic::Ordering::Relaxed, mpsc::Sender},
};

use crossterm::event::{Event as Input, KeyEvent, KeyEventKind};
use ratatui::layout::Size;

use super::{
    browser::Browser,
    events::Event,
    keys::{self, Action, Keymap},
    marks::Marks,
    mouse::Pointer,
    panel::{Cursor, Page, Panel, Topic},
    removal::Removal,
    scans::Scans,
    views::Areas,
};
use crate::{
    cli::{Settings, View},
    layout::Algorithm,
    look::{ColorBy, Look},
    map::Direction,
    scan::Usage,
    text::plural,
    tree::{Comparison, Measure, Order, Tree},
};

/// What an action needs the terminal or the process for.
pub enum Effect {
    Redraw,
    Suspend,
    Run(Box<Command>),
    Copy(PathBuf),
    Quit,
}

pub struct App {
    pub settings: Settings,
    pub tree: Tree,
    /// When an imported tree was scanned.
    pub taken: Option<i64>,
    pub comparison: Option<Comparison>,
    /// When the older tree of the comparison was scanned.
    pub since: Option<i64>,
    pub has_compared: bool,
    pub scans: Scans,
    /// The tree has changed since the screen was worked out.
    pub behind: bool,
    pub browser: Browser,
    pub panel: Option<Panel>,
    /// With the lines that it is scrolled by.
    pub dialog: Option<(Page, usize)>,
    pub marks: Marks,
    pub removal: Option<Removal>,
    pub freed: u64,
    /// If the root is a mount point: what `df` says, and how much of it the finished scan found.
    pub usage: Option<(Usage, Option<u64>)>,
    pub view: View,
    pub look: Look,
    pub keymap: Keymap,
    pub pointer: Pointer,
    /// Takes the place of the selection's line until the next key.
    pub notice: Option<String>,
    /// For work in the background to report to.
    pub events: Sender<Event>,
    screen: Size,
}

impl App {
    pub fn new(settings: &Settings, events: Sender<Event>) -> App {
        let tree = Tree::new(settings.scan.count_links);
        App {
            settings: settings.clone(),
            browser: Browser::new(&tree, settings),
            tree,
            taken: None,
            comparison: None,
            since: None,
            has_compared: false,
            scans: Scans::default(),
            behind: false,
            panel: None,
            dialog: None,
            marks: Marks::default(),
            removal: None,
            freed: 0,
            usage: None,
            view: settings.view,
            look: settings.look,
            keymap: settings.keymap.clone(),
            pointer: Pointer::default(),
            notice: None,
            events,
            screen: Size::ZERO,
        }
    }

    /// Brings all that is shown up to date with the tree.
    pub fn catch_up(&mut self) {
        (self.behind, self.pointer.named) = (false, None);
        self.scans.waiting_for.take_if(|dir| !self.tree.dir_exists(*dir));
        if !self.shows_changes() {
            self.marks.catch_up(&self.tree);
        }
        if !self.browser.resize(&self.tree, self.areas_for(self.view).map.as_size()) {
            self.browser.lay_out(&self.tree);
        }
        let found = || self.tree.is_finished().then(|| self.tree.disk_on_root_device());
        self.usage = self.settings.usage().map(|usage| (usage, found()));
        self.fill_list();
    }

    pub fn resize(&mut self, screen: Size) {
        self.screen = screen;
        if self.browser.resize(&self.tree, self.areas_for(self.view).map.as_size())
            && let Some(panel) = &self.panel
        {
            self.browser.color(&self.tree, panel.finding.as_ref());
        }
    }

    /// The list takes the place of a map that has no tiles.
    pub fn areas(&self) -> Areas {
        self.areas_for(if self.browser.shown.map.tiles.is_empty() { View::List } else { self.view })
    }

    fn areas_for(&self, view: View) -> Areas {
        Areas::new(
            self.screen,
            view,
            self.panel.is_some() || self.comparison.is_some() && view == View::Both,
            self.browser.color_by != ColorBy::Folder,
        )
    }

    pub fn notify(&mut self, notice: impl Into<String>) {
        self.notice = Some(notice.into());
    }

    pub fn handle(&mut self, input: &Input) -> Option<Effect> {
        match input {
            Input::Key(key) if key.kind != KeyEventKind::Release => return self.handle_key(key),
            Input::Mouse(mouse) => return self.handle_mouse(mouse),
            // The terminal may have cut the screen on its way to the same size.
            Input::Resize(..) => return Some(Effect::Redraw),
            Input::Paste(text) => self.paste(text),
            _ => {}
        }
        None
    }

    fn handle_key(&mut self, key: &KeyEvent) -> Option<Effect> {
        let is_taken = match self.dialog {
            Some((Page::Remove(_), _)) => self.answer(&keys::name(key)?),
            Some(_) => false,
            None => self.type_key(key),
        };
        if is_taken { None } else { self.act(self.keymap.action(key)?) }
    }

    pub fn act(&mut self, action: Action) -> Option<Effect> {
        (self.notice, self.pointer.named) = (None, None);
        if self.panel.as_ref().is_some_and(|panel| panel.is_stale) {
            self.fill_list();
        }
        match action {
            Action::Quit => return Some(Effect::Quit),
            Action::Suspend => return Some(Effect::Suspend),
            Action::Redraw => return Some(Effect::Redraw),
            Action::Help => self.toggle(Page::Help),
            Action::Details => self.toggle(Page::Details),
            _ if self.dialog.is_some() => self.act_in_dialog(action),
            Action::Remove | Action::OpenOutside | Action::Shell | Action::Refresh
                if self.settings.import.is_some() =>
            {
                self.notify("This is a snapshot: nothing can be removed, opened, run or scanned again");
            }
            // A directory's changes are not all that would go with it.
            Action::Remove | Action::Mark | Action::Refresh | Action::Rebuildable | Action::Errors
                if self.shows_changes() =>
            {
                self.notify(format!(
                    "Switch to current sizes for that, with {}",
                    self.keymap.label(&[Action::Facet], 0, self.look.charset)
                ));
            }
            Action::Facet => self.next_facet(),
            Action::Remove | Action::OpenOutside | Action::Shell if self.settings.read_only => {
                self.notify("Read-only: nothing can be removed, opened or run");
            }
            Action::Back if let Some(removal) = &self.removal => removal.tally.stop.store(true, Relaxed),
            Action::Remove | Action::Refresh if self.removal.is_some() => self.notify("Still removing"),
            Action::Remove => {
                self.browser.stay();
                self.ask_to_remove();
            }
            Action::Mark => {
                self.browser.stay();
                self.marks.toggle(&self.chosen());
            }
            Action::Refresh => self.refresh(),
            Action::OpenOutside => self.open_outside(),
            Action::Shell => return self.shell(),
            Action::CopyPath => return self.copy_path(),
            Action::Find => self.toggle_list(Topic::Find),
            Action::Largest => self.toggle_list(Topic::Largest),
            Action::Rebuildable => self.toggle_list(Topic::Rebuildable),
            Action::Errors => self.toggle_list(Topic::Errors),
            _ if self.panel.is_some() => self.act_in_list(action),
            _ => self.act_in_browser(action),
        }
        None
    }

    fn refresh(&mut self) {
        // A list is worked out anew, so it can stay open.
        let panel = self.panel.take();
        self.rescan(self.browser.scope.dir);
        self.panel = panel;
        self.catch_up();
    }

    fn act_in_browser(&mut self, action: Action) {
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

    fn act_in_dialog(&mut self, action: Action) {
        let page = self.areas().body.height.saturating_sub(2).into();
        match &mut self.dialog {
            _ if matches!(action, Action::Back | Action::Open) => self.dialog = None,
            // The view knows how long the page is, and limits this.
            Some((_, scroll)) => *scroll = Cursor::at(*scroll).target(action, usize::MAX / 2, page).unwrap_or(*scroll),
            None => {}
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

    fn toggle(&mut self, page: Page) {
        let is_open = self.dialog.as_ref().is_some_and(|(open, _)| discriminant(open) == discriminant(&page));
        self.dialog = (!is_open).then_some((page, 0));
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
