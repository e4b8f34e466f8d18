//! All that a feature may read. Only the core changes it.

use std::sync::{Arc, mpsc::Sender};

use super::{
    display::Display,
    marks::Marks,
    place::Place,
    scene::{Highlighted, Scene},
    siblings::Siblings,
};
use crate::{
    cli::{Settings, keys::Action},
    graphics::Graphics,
    load::Dated,
    map::Subject,
    missing::Gap,
    style::Look,
    threads::Stop,
    tree::{Change, DirId, Facet, Measure, Node, Scope, Tree},
    ui::{
        events::Event,
        job::{Job, Jobs},
        model::Model,
    },
};

pub struct Context {
    pub settings: Settings,
    /// How the terminal takes pictures, if it does.
    pub graphics: Option<Graphics>,
    pub model: Model,
    pub jobs: Jobs,
    pub display: Display,
    pub place: Place,
    pub marks: Marks,
    /// What the last frame showed. Keys act on this.
    pub scene: Scene,
    /// How many removals have ended.
    pub removals: u64,
    /// How often files may have changed in ways that the tree does not show, as in a shell.
    pub outside_changes: u64,
    /// How often duplicates have been made to share their blocks.
    pub sharings: u64,
}

impl Context {
    pub fn new(settings: &Settings, old: Option<Dated>, events: Sender<Event>) -> Context {
        let jobs = Jobs::new(events);
        Context {
            settings: settings.clone(),
            graphics: None,
            model: Model::new(settings, old, &jobs),
            jobs,
            display: Display::new(settings),
            place: Place::default(),
            marks: Marks::default(),
            scene: Scene::new(settings.sorting),
            removals: 0,
            outside_changes: 0,
            sharings: 0,
        }
    }

    /// The tree that is shown.
    pub fn tree(&self) -> &Tree {
        self.model.shown()
    }

    /// The current directory.
    pub fn dir(&self) -> DirId {
        self.scene.scope.dir
    }

    pub fn is_at_top(&self) -> bool {
        self.scene.scope == Scope::whole(self.tree().root())
    }

    pub fn look(&self) -> Look {
        Look {
            facet: self.model.facet(),
            ..self.settings.look
        }
    }

    /// `None` unless the map can be drawn in pixels. Their labels need shades of colour.
    pub fn usable_graphics(&self) -> Option<Graphics> {
        self.graphics.filter(|_| self.settings.look.has_shades())
    }

    /// The measure that is shown.
    pub fn measure(&self) -> Measure {
        self.scene.sorting.measure
    }

    pub fn is_snapshot(&self) -> bool {
        self.settings.import.is_some()
    }

    /// Whether changes are shown or can be, now or once the scan is done.
    pub fn compares(&self) -> bool {
        self.settings.compare.is_some() || self.display.is_watching
    }

    /// Whether the tree that is shown is one of changes, and not of what is on the disk.
    pub fn shows_changes(&self) -> bool {
        self.model.facet() != Facet::Current
    }

    /// How these entries of the shown tree changed, if a comparison is up to date.
    pub fn changes_of(&self, nodes: &[Node]) -> Option<Vec<Change>> {
        let is_up_to_date = self.scene.change.is_some();
        let changes = self.model.changes().filter(|_| is_up_to_date)?;
        Some(changes.of(self.model.current(), self.tree(), nodes))
    }

    pub fn highlighted(&self) -> Option<&Subject> {
        match &self.scene.highlighted {
            Highlighted::Subject(subject) => Some(subject),
            Highlighted::Nothing | Highlighted::MissingSpace => None,
        }
    }

    /// The highlighted entry, unless that is a group.
    pub fn highlighted_entry(&self) -> Option<Node> {
        match self.highlighted()? {
            Subject::Entry(node) => Some(*node),
            Subject::Group(_) => None,
        }
    }

    /// The directory that is highlighted, or else the one that holds what is.
    pub fn highlighted_dir(&self) -> DirId {
        match self.highlighted() {
            Some(Subject::Entry(node)) => self.tree().entry(*node).dir.unwrap_or(node.parent),
            Some(Subject::Group(group)) => group.scope.dir,
            None => self.dir(),
        }
    }

    /// What `df` says, if it is also known how much of that the scan did not find.
    pub fn known_gap(&self) -> Option<&Gap> {
        let space = self.scene.space.as_ref()?;
        (space.is_of_whole_scan && self.model.filter().is_none()).then_some(&space.gap)
    }

    /// A scope's entries in the order of the lists. It borrows the rankings until it is dropped.
    pub fn siblings(&self, scope: &Scope) -> Siblings<'_> {
        Siblings::new(
            self.tree(),
            self.model.rankings(),
            scope,
            self.scene.sorting,
        )
    }

    /// The first key of an action, for a notice.
    pub fn key_of(&self, action: Action) -> String {
        let charset = self.settings.look.charset;
        self.settings.keymap.label(&[action], 0, charset)
    }

    /// Starts a job that may read all of the shown tree.
    pub fn read_tree<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Arc<Tree>, &Stop) -> T + Send + 'static,
    ) -> Job<T> {
        let tree = self.model.shown().clone();
        let entries = tree.recorded().entries;
        self.jobs.start(entries, move |stop| work(&tree, stop))
    }
}
