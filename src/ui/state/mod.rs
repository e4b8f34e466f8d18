//! All that a frame is drawn from.

mod areas;
mod browser;
mod cursor;
mod dialog;
mod marks;
mod panel;
mod work;

use std::{sync::mpsc::Sender, time::Instant};

pub use areas::Areas;
pub use browser::{Browser, Shown};
pub use cursor::Cursor;
pub use dialog::{Dialog, Page};
use marks::Marks;
pub use panel::{Panel, Topic};
use ratatui::layout::{Position, Size};
use walkdir::cursor::Dir;
pub use work::{Removal, Scans};

use super::events::Event;
use crate::{
    cli::{Settings, View, keys::Action},
    look::{ColorBy, Look},
    map::Subject,
    scan::{Usage, is_tagged_cache},
    text::{as_path, plural},
    tree::{Comparison, DirId, Facet, Node, Tree},
};

#[derive(Default)]
pub struct Pointer {
    /// The deepest tile under the last click, and its size.
    pub named: Option<(Subject, u64)>,
    pub last_click: Option<(Position, Instant)>,
}

pub struct App {
    pub settings: Settings,
    pub tree: Tree,
    /// When an imported tree was scanned.
    pub taken: Option<i64>,
    pub comparison: Option<Comparison>,
    pub scans: Scans,
    /// The tree has changed since the screen was worked out.
    pub is_behind: bool,
    pub browser: Browser,
    pub panel: Option<Panel>,
    pub dialog: Option<Dialog>,
    pub marks: Marks,
    pub removal: Option<Removal>,
    pub freed: u64,
    /// If the root is a mount point: what `df` says, and how much of it the finished scan found.
    pub usage: Option<(Usage, Option<u64>)>,
    pub view: View,
    pub look: Look,
    pub pointer: Pointer,
    /// What was last looked for.
    pub last_query: String,
    /// Takes the place of the selection's line until the next key.
    pub notice: Option<String>,
    /// For work in the background to report to.
    pub events: Sender<Event>,
    pub screen: Size,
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
            scans: Scans::default(),
            is_behind: false,
            panel: None,
            dialog: None,
            marks: Marks::default(),
            removal: None,
            freed: 0,
            usage: None,
            view: settings.view,
            look: settings.look,
            pointer: Pointer::default(),
            last_query: String::new(),
            notice: None,
            events,
            screen: Size::ZERO,
        }
    }

    /// Brings all that is shown up to date with the tree.
    pub fn catch_up(&mut self) {
        (self.is_behind, self.pointer.named) = (false, None);
        self.scans
            .waiting_for
            .take_if(|dir| !self.tree.dir_exists(*dir));
        if !self.shows_changes()
            && let dropped @ 1.. = self.marks.catch_up(&self.tree)
        {
            self.notify(format!(
                "Dropped {} on what is gone or was replaced",
                plural(dropped as u64, "mark", "marks")
            ));
        }
        if !self
            .browser
            .resize(&self.tree, self.areas_for(self.view).map.as_size())
        {
            self.browser.lay_out(&self.tree);
        }
        let found = || {
            self.tree
                .is_finished()
                .then(|| self.tree.disk_on_root_device())
        };
        self.usage = self.settings.usage().map(|usage| (usage, found()));
        self.fill_panel();
    }

    /// Keeps marks, selection and cursor by name, for the entries below a directory are about to be replaced.
    pub fn put_aside(&mut self, dir: DirId) {
        self.marks.put_aside(&self.tree, dir);
        self.browser.put_aside(&self.tree, dir);
        self.panel
            .iter_mut()
            .for_each(|panel| panel.put_aside(&self.tree));
    }

    pub fn resize(&mut self, screen: Size) {
        self.screen = screen;
        if self
            .browser
            .resize(&self.tree, self.areas_for(self.view).map.as_size())
        {
            self.light_matches();
        }
    }

    /// For a change to the map alone, which leaves the panel's answer as it is.
    pub fn lay_out(&mut self) {
        self.browser.lay_out(&self.tree);
        self.light_matches();
    }

    fn light_matches(&mut self) {
        if let Some(finding) = self.panel.as_ref().and_then(|panel| panel.finding.as_ref()) {
            self.browser.color(&self.tree, Some(finding));
        }
    }

    /// The list takes the place of a map that has no tiles.
    pub fn areas(&self) -> Areas {
        self.areas_for(if self.browser.shown.map.tiles.is_empty() {
            View::List
        } else {
            self.view
        })
    }

    pub fn areas_for(&self, view: View) -> Areas {
        let entries = || {
            self.tree
                .entries(self.browser.scope.dir)
                .take(self.screen.height.into())
                .count() as u16
        };
        let wide_list = match self.panel {
            Some(_) => Some(u16::MAX),
            None => (self.comparison.is_some() && view == View::Both).then(entries),
        };
        Areas::new(
            self.screen,
            view,
            wide_list,
            self.browser.color_by != ColorBy::Folder,
        )
    }

    /// The first key of an action, for a notice or hint.
    pub fn key_of(&self, actions: &[Action]) -> String {
        self.settings.keymap.label(actions, 0, self.look.charset)
    }

    pub fn notify(&mut self, notice: impl Into<String>) {
        self.notice = Some(notice.into());
    }

    /// Whether the tree that is shown is one of changes, and not of what is on the disk.
    pub fn shows_changes(&self) -> bool {
        self.look.facet != Facet::Current
    }

    /// The comparison, if it has figures for what is shown.
    pub fn finished_comparison(&self) -> Option<&Comparison> {
        self.comparison.as_ref().filter(|comparison| {
            self.tree.is_finished() && comparison.measure == Some(self.browser.measure)
        })
    }

    /// The directory that paths and shares on the screen start from.
    pub fn base(&self) -> DirId {
        let is_of_whole_tree = self
            .panel
            .as_ref()
            .is_some_and(|panel| !matches!(panel.topic, Topic::Largest | Topic::Rebuildable));
        if is_of_whole_tree {
            self.tree.root()
        } else {
            self.browser.scope.dir
        }
    }

    /// `None` for a scan.
    pub fn snapshot_time(&self) -> Option<Option<i64>> {
        self.settings.import.is_some().then_some(self.taken)
    }

    /// Asks the panel's question again, and lights its matches on the map.
    pub fn fill_panel(&mut self) {
        let App {
            tree,
            browser,
            panel: Some(panel),
            settings,
            marks,
            ..
        } = self
        else {
            return;
        };
        let has_tag = |node| {
            settings.import.is_none()
                && Dir::open(as_path(&tree.path(node))).is_ok_and(|dir| is_tagged_cache(&dir))
        };
        panel.fill(
            tree,
            browser.scope.dir,
            browser.measure,
            &marks.nodes,
            has_tag,
        );
        browser.color(tree, panel.finding.as_ref());
    }

    /// All the entries of the panel, or else of the list.
    pub fn listed(&self) -> Vec<Node> {
        let rows = || {
            self.browser
                .shown
                .rows
                .nodes()
                .filter(|&node| self.tree.exists(node))
                .collect()
        };
        self.panel
            .as_ref()
            .map_or_else(rows, |panel| panel.nodes.clone())
    }

    /// The entries that the selection or the panel's cursor stands for.
    pub fn chosen(&self) -> Vec<Node> {
        let App { tree, browser, .. } = self;
        match (&self.panel, browser.selected_entry(tree)) {
            (Some(panel), _) => panel.current().into_iter().collect(),
            (None, Some(node)) => vec![node],
            (None, None) => browser.selected_tile(tree).map_or_else(Vec::new, |top| {
                browser.shown.map.tiles[top]
                    .subject
                    .nodes(tree, browser.measure)
            }),
        }
    }
}
