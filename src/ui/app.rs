//! The interface's state, and what each action does to it.

use crossterm::event::{Event, KeyEventKind};
use ratatui::layout::Size;

use super::{
    browser::Browser,
    keys::{Action, Keymap},
    mouse::Pointer,
    panel::{Cursor, Page, Panel, Picker},
    views::Areas,
};
use crate::{
    cli::{LAYOUTS, Settings, View, layout_name},
    map::{Direction, paint::Look},
    scan::{Progress, Usage},
    text::plural,
    tree::{DirId, Intake, Measure, Order, Tree},
};

/// What an action needs the terminal or the process for.
#[derive(Debug, PartialEq, Eq)]
pub enum Effect {
    Redraw,
    Suspend,
    Quit,
}

pub struct App {
    pub tree: Tree,
    pub browser: Browser,
    pub panel: Option<Panel>,
    pub view: View,
    pub look: Look,
    pub keymap: Keymap,
    pub pointer: Pointer,
    pub settings: Settings,
    /// If the root is a mount point: what `df` says, and how much of it the finished scan found.
    pub usage: Option<(Usage, Option<u64>)>,
    /// Takes the place of the selection's line until the next key.
    pub notice: Option<String>,
    pub waiting_for: Option<DirId>,
    intake: Intake,
    screen: Size,
    behind: bool,
}

impl App {
    pub fn new(settings: &Settings) -> App {
        let tree = Tree::new(settings.scan.count_links);
        App {
            browser: Browser::new(&tree, settings),
            tree,
            panel: None,
            view: settings.view,
            look: settings.look,
            keymap: Keymap::default(),
            pointer: Pointer::default(),
            settings: settings.clone(),
            usage: None,
            notice: None,
            waiting_for: None,
            intake: Intake::default(),
            screen: Size::ZERO,
            behind: false,
        }
    }

    /// Adds listings to the tree. The screen follows at the next [`App::catch_up`].
    pub fn take_in(&mut self, progress: Progress) {
        progress.listings.into_iter().for_each(|listing| self.intake.add(&mut self.tree, listing));
        self.waiting_for = progress.waiting_for.map(|ticket| self.intake.dir(ticket));
        if self.browser.scope.dir == DirId::TOP {
            self.browser.scope.dir = self.tree.root();
        }
        self.behind = true;
    }

    pub fn is_behind(&self) -> bool {
        self.behind
    }

    pub fn catch_up(&mut self) {
        self.behind = false;
        self.browser.lay_out(&self.tree);
        let found = || self.tree.is_finished().then(|| self.tree.disk_on_root_device());
        self.usage = Usage::of(&self.settings.paths).map(|usage| (usage, found()));
        if let Some(Panel::Errors(picker)) = &mut self.panel {
            picker.nodes = self.tree.errors().into_iter().map(|(node, _)| node).collect();
        }
    }

    pub fn resize(&mut self, screen: Size) {
        self.screen = screen;
        self.browser.resize(&self.tree, Areas::new(screen, self.view).map.as_size());
    }

    /// The list takes the place of a map that has no tiles.
    pub fn areas(&self) -> Areas {
        Areas::new(self.screen, if self.browser.shown.map.tiles.is_empty() { View::List } else { self.view })
    }

    pub fn notify(&mut self, notice: impl Into<String>) {
        self.notice = Some(notice.into());
    }

    pub fn handle(&mut self, event: &Event) -> Option<Effect> {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => self.act(self.keymap.action(key)?),
            Event::Mouse(mouse) => self.handle_mouse(mouse),
            // The terminal may have cut the screen on its way to the same size.
            Event::Resize(..) => Some(Effect::Redraw),
            _ => None,
        }
    }

    pub fn act(&mut self, action: Action) -> Option<Effect> {
        (self.notice, self.pointer.named) = (None, None);
        match action {
            Action::Quit => return Some(Effect::Quit),
            Action::Suspend => return Some(Effect::Suspend),
            Action::Redraw => return Some(Effect::Redraw),
            Action::Help => self.toggle(Page::Help),
            Action::Details => self.toggle(Page::Details),
            Action::Errors => self.toggle_errors(),
            _ if self.panel.is_some() => self.act_in_panel(action),
            _ => self.act_in_browser(action),
        }
        None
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
            Action::Order => self.next_order(),
            Action::Next if browser.selected_group(tree).is_some() => browser.select_row(tree, browser.cursor.row),
            _ => {
                if let Some(row) = browser.cursor.target(action, browser.shown.rows.len(), body.height.into()) {
                    browser.select_row(tree, row);
                }
            }
        }
    }

    fn act_in_panel(&mut self, action: Action) {
        let page = self.areas().body.height.saturating_sub(2).into();
        match (&mut self.panel, action) {
            (Some(Panel::Errors(picker)), Action::Open | Action::Right) => {
                if let Some(&node) = picker.nodes.get(picker.cursor.row) {
                    self.browser.reveal(&self.tree, node);
                }
                self.panel = None;
            }
            (_, Action::Back | Action::Open) => self.panel = None,
            (Some(Panel::Errors(Picker { nodes, cursor })), _) => {
                cursor.place(cursor.target(action, nodes.len(), page).unwrap_or(cursor.row), nodes.len());
            }
            (Some(Panel::Page(_, scroll)), _) => {
                let from = Cursor::at((*scroll).into());
                // The view knows how long the page is, and limits this.
                *scroll = from.target(action, u16::MAX.into(), page).map_or(*scroll, |line| line as u16);
            }
            (None, _) => {}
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
        let is_open = matches!(self.panel, Some(Panel::Page(open, _)) if open == page);
        self.panel = (!is_open).then_some(Panel::Page(page, 0));
    }

    fn toggle_errors(&mut self) {
        if matches!(self.panel, Some(Panel::Errors(_))) {
            self.panel = None;
        } else if self.tree.dir_entry(DirId::TOP).incomplete {
            self.panel = Some(Panel::Errors(Picker { nodes: Vec::new(), cursor: Cursor::default() }));
            self.catch_up();
        } else {
            self.notify("Everything could be read");
        }
    }

    fn next_view(&mut self) {
        let has_room = !Areas::new(self.screen, View::Both).list.is_empty();
        self.view = match self.view {
            View::Both if has_room => View::Map,
            View::Both | View::Map => View::List,
            View::List => View::Both,
        };
        self.resize(self.screen);
    }

    fn next_layout(&mut self) {
        let mut after = LAYOUTS.into_iter().skip_while(|&layout| layout != self.browser.layout);
        self.browser.layout = after.nth(1).unwrap_or(LAYOUTS[0]);
        self.browser.lay_out(&self.tree);
        self.notify(format!("Layout: {}", layout_name(self.browser.layout)));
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
            Measure::Apparent => (Measure::Items, "Counting items"),
            Measure::Items => (Measure::Disk, "Measuring space on disk"),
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
