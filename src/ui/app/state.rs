//! All that the interface remembers.

mod areas;
mod browser;
mod cursor;
mod display;
mod duplicates;
mod focus;
mod list;
mod marks;
mod plan;
mod query_line;
mod scene;
mod siblings;
mod trash;

use std::{sync::mpsc::Sender, time::Instant};

pub use crate::cli::{ListOrder, Sorting};
pub use areas::Areas;
pub use browser::Browser;
pub use cursor::Cursor;
pub use display::Display;
pub use duplicates::{Duplicates, SMALL_WASTE, SetRow, SetRows};
pub use focus::{Dialog, FilterLine, Focus, Jump, JumpTarget, Page};
pub use list::{Answer, List, Topic};
pub use marks::Marks;
pub use plan::{Chosen, Plan, Targets};
pub use query_line::QueryLine;
use ratatui::layout::{Position, Size};
pub use scene::{Row, Scene, Work};
pub use siblings::Siblings;
pub use trash::TrashList;

use super::{events::Event, job::Jobs, model::Model, update::Upkeep};
use crate::{
    cli::{Settings, keys::Action},
    load::Dated,
    map::Subject,
    style::Look,
    trash::Item,
    tree::{DirId, Facet, Measure, Node, Tree},
};

pub struct App {
    pub settings: Settings,
    pub model: Model,
    pub display: Display,
    pub browser: Browser,
    /// Entries from anywhere in the tree, such as the matches of find.
    pub list: Option<List>,
    /// While it is open, it takes the place of all else.
    pub trash: Option<TrashList>,
    /// What each `t` has moved to the trash, the latest last.
    pub trashed: Vec<Vec<Item>>,
    pub duplicates: Duplicates,
    pub marks: Marks,
    pub focus: Focus,
    /// What the last frame showed. Keys act on this.
    pub scene: Scene,
    pub upkeep: Upkeep,
    pub screen: Size,
    /// Takes the place of the selection's line until the next key.
    pub notice: Option<String>,
    pub last_click: Option<(Position, Instant)>,
    pub last_query: String,
    /// The space that deleting has freed so far.
    pub freed: u64,
    pub quitting: Quitting,
    /// What to say once the terminal has been given back.
    pub last_words: Vec<String>,
    pub jobs: Jobs,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quitting {
    No,
    AfterRemoval,
    Now,
}

impl App {
    pub fn new(settings: &Settings, old: Option<Dated>, events: Sender<Event>) -> App {
        let jobs = Jobs::new(events);
        App {
            settings: settings.clone(),
            model: Model::new(settings, old, &jobs),
            display: Display::new(settings),
            browser: Browser::default(),
            list: None,
            trash: None,
            trashed: Vec::new(),
            duplicates: Duplicates::default(),
            marks: Marks::default(),
            focus: Focus::Browser,
            scene: Scene::new(settings),
            upkeep: Upkeep::default(),
            screen: Size::ZERO,
            notice: None,
            last_click: None,
            last_query: String::new(),
            freed: 0,
            quitting: Quitting::No,
            last_words: Vec::new(),
            jobs,
        }
    }

    /// The tree that is shown.
    pub fn tree(&self) -> &Tree {
        self.model.shown()
    }

    pub fn look(&self) -> Look {
        Look {
            facet: self.model.facet(),
            ..self.settings.look
        }
    }

    /// Whether it is known how much of the used space the scan did not find.
    pub fn knows_gap(&self) -> bool {
        self.scene.is_gap_final && self.model.filter().is_none()
    }

    /// Whether changes are shown or can be, now or once the scan is done.
    pub fn compares(&self) -> bool {
        self.settings.compare.is_some() || self.display.is_watching
    }

    /// The measure that is shown.
    pub fn measure(&self) -> Measure {
        self.scene.sorting.measure
    }

    /// Whether the tree that is shown is one of changes, and not of what is on the disk.
    pub fn shows_changes(&self) -> bool {
        self.model.facet() != Facet::Current
    }

    /// What is highlighted: the cursor's entry if a list is open, and else the selection.
    pub fn highlighted(&self) -> Option<Subject> {
        match &self.list {
            Some(list) => list.current().map(Subject::Entry),
            None if self.scene.is_missing_selected => None,
            None => self.scene.selected.clone(),
        }
    }

    pub fn is_listing(&self, topic: Topic) -> bool {
        self.list.as_ref().is_some_and(|list| list.topic == topic)
    }

    /// The highlighted entry, unless that is a group.
    pub fn highlighted_entry(&self) -> Option<Node> {
        match self.highlighted()? {
            Subject::Entry(node) => Some(node),
            Subject::Group(_) => None,
        }
    }

    /// The directory that paths and shares on the screen start from.
    pub fn base(&self) -> DirId {
        let is_of_whole_tree = self
            .list
            .as_ref()
            .is_some_and(|list| !list.topic.is_below_current_dir());
        if is_of_whole_tree {
            self.tree().root()
        } else {
            self.scene.scope().dir
        }
    }

    /// `None` for a scan.
    pub fn snapshot_time(&self) -> Option<Option<i64>> {
        self.settings.import.is_some().then_some(self.model.taken)
    }

    /// The first key of each action, for a notice or a hint.
    pub fn key_of(&self, actions: &[Action]) -> String {
        self.settings
            .keymap
            .label(actions, 0, self.settings.look.charset)
    }

    pub fn notify(&mut self, notice: impl Into<String>) {
        self.notice = Some(notice.into());
    }

    pub fn open_dialog(&mut self, page: Page) {
        self.focus = Focus::Dialog(Dialog { page, scroll: 0 });
    }

    /// Gives the keys back to the list if one is open, and else to the browser.
    pub fn reset_focus(&mut self) {
        self.focus = if self.trash.is_some() {
            Focus::Trash
        } else if self.list.is_some() {
            Focus::List
        } else {
            Focus::Browser
        };
    }

    pub fn close_list(&mut self) {
        if let Some(list) = self
            .list
            .take()
            .filter(|list| !list.query.text().is_empty())
        {
            self.last_query = list.query.text().to_owned();
        }
        if matches!(self.focus, Focus::List | Focus::Query) {
            self.focus = Focus::Browser;
        }
    }

    pub fn has_quit(&self) -> bool {
        match self.quitting {
            Quitting::No => false,
            Quitting::AfterRemoval => self.model.removal().is_none(),
            Quitting::Now => true,
        }
    }
}
