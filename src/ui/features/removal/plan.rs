//! What the remove dialog asks about. Jobs fill it in, one field after the other.

use std::sync::{Arc, atomic::AtomicU64};

use super::targets::{self, Targets};
use crate::{
    duplicates::DuplicateSets,
    remove::{Choice, Going, Saving, Survey},
    system::IS_LINUX,
    threads::Stop,
    trash::{Item, Trashes},
    tree::Node,
    ui::{
        job::{Job, SLOW, Task},
        shared::Context,
    },
};

pub enum Chosen {
    /// The entries, and the searches for duplicates that the removal has to agree with.
    Entries(Choice, Vec<Arc<DuplicateSets>>),
    /// Each with its size, if that is known.
    Trashed(Arc<Vec<(Item, Option<u64>)>>),
}

pub struct Plan {
    pub chosen: Chosen,
    pub is_marked: bool,
    /// The entries of the tree that the dialog lists, and that go.
    pub nodes: Option<Arc<Vec<Node>>>,
    /// The paths of the mount points beyond which matching files stay.
    pub mount_points: Vec<Vec<u8>>,
    pub targets: Option<Arc<Targets>>,
    pub survey: Option<Survey>,
    /// How many items the survey has met so far.
    pub counted: Arc<AtomicU64>,
    listing: Task<(), Going>,
    looking: Task<(), Targets>,
    surveying: Task<(), Survey>,
}

impl Plan {
    pub fn new(chosen: Chosen, is_marked: bool) -> Plan {
        Plan {
            nodes: matches!(chosen, Chosen::Trashed(_)).then(Arc::default),
            chosen,
            is_marked,
            mount_points: Vec::new(),
            targets: None,
            survey: None,
            counted: Arc::default(),
            listing: Task::default(),
            looking: Task::default(),
            surveying: Task::default(),
        }
    }

    /// `None` for items of the trash.
    pub fn choice(&self) -> Option<&Choice> {
        match &self.chosen {
            Chosen::Entries(choice, _) => Some(choice),
            Chosen::Trashed(_) => None,
        }
    }

    /// An entry that was trashed twice would lose its origin.
    pub fn offers_trash(&self) -> bool {
        let targets = self.targets.as_ref();
        IS_LINUX
            && self.choice().is_some()
            && !targets.is_some_and(|targets| targets.are_all_in_trash)
    }

    pub fn saving(&self) -> Option<Saving> {
        self.survey.as_ref()?.saving
    }

    /// Runs three jobs, each when the one before has ended: listing the entries that go, looking
    /// at them on the disk, and surveying what deleting them would free.
    pub fn update(&mut self, cx: &Context) {
        if let (None, Chosen::Entries(choice, _)) = (&self.nodes, &self.chosen)
            && let Some(going) = self.listing.ask((), || list(cx, choice.clone()))
        {
            self.nodes = Some(going.nodes.into());
            self.mount_points = going.mount_points;
        }
        if let (Some(nodes), None) = (&self.nodes, &self.targets) {
            let start = || find_targets(cx, &self.chosen, nodes.clone());
            self.targets = self.looking.ask((), start).map(Arc::new);
        }
        if let (Some(targets), None) = (&self.targets, &self.survey) {
            let start = || {
                let (targets, counted) = (targets.clone(), self.counted.clone());
                cx.jobs.start(SLOW, move |stop| {
                    Survey::take(&targets.list, &targets.scanned, &counted, stop)
                })
            };
            self.survey = self.surveying.ask((), start);
        }
    }
}

fn list(cx: &Context, choice: Choice) -> Job<Going> {
    let tree = cx.model.current().clone();
    // Under a filter the job walks the chosen directories, which may be the whole tree.
    let entries = match tree.filter() {
        Some(_) => tree.recorded().entries,
        None => choice.nodes.len() as u64,
    };
    cx.jobs
        .start(entries, move |stop| choice.going(&tree, stop))
}

fn find_targets(cx: &Context, chosen: &Chosen, nodes: Arc<Vec<Node>>) -> Job<Targets> {
    let (choice, duplicates) = match chosen {
        Chosen::Entries(choice, duplicates) => (choice.clone(), duplicates.clone()),
        Chosen::Trashed(items) => {
            let items = items.clone();
            return cx.jobs.start(items.len() as u64, move |_| {
                targets::of_trashed(items.iter().map(|(item, _)| item))
            });
        }
    };
    let filter = cx.model.filter().cloned();
    let is_in_effect = |text: &String| filter.as_ref().is_some_and(|now| now.text == *text);
    let filter_of_marks = cx.marks.made_under.iter().find(|text| !is_in_effect(text));
    let question = targets::Question {
        tree: cx.model.current().clone(),
        filter_of_marks: filter_of_marks.cloned(),
        settings: cx.settings.clone(),
        choice,
        nodes,
        filter,
        duplicates,
    };
    let home_trash = cx.settings.trash.clone();
    let describe = move |stop: &Stop| targets::of_entries(question, stop);
    let look = move |mut targets: Targets, stop: &Stop| {
        targets::look_at(&mut targets, &Trashes::new(home_trash.as_deref()), stop);
        targets
    };
    let entries = cx.model.current().recorded().entries;
    cx.jobs.start_in_two_steps(entries, describe, look)
}
