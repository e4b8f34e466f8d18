//! The remove dialog. Nothing goes that the user has had no chance to see.

use std::{
    path::Path,
    sync::Arc,
    time::{Duration, Instant},
};

use super::{
    plan::{Chosen, Plan},
    warnings::warnings,
    wording,
};
use crate::{
    cli::keys::Key,
    map::Subject,
    remove::{self, Choice, Method, Tally},
    system::IS_LINUX,
    text::{cut_start, escape_path},
    trash::{Item, Trashes},
    tree::NodeSet,
    ui::{
        model::Confirmed,
        shared::{Content, Context, Dialog, Hint, Modal, Page, RemovalMode, Request, Work, notify},
    },
};

/// A key that comes sooner after a warning was pressed before anyone could have seen it.
const REACTION_TIME: Duration = Duration::from_millis(250);
/// A path in a notice leaves room for what is said of it.
const LONGEST_PATH: usize = 24;
const READ_FIRST: &str = "Nothing was removed. Read the warning, and then answer again";

pub struct Question {
    plan: Plan,
    /// The generation of the tree that the plan's entries belong to.
    generation: u64,
    warnings: Vec<String>,
    /// When the last of them came up, until the user has had the time to see it.
    unseen_since: Option<Instant>,
    /// What the user has said, while the targets are still being looked at.
    answer: Option<Method>,
}

/// The dialog for what is marked, or else for what is highlighted. An error is a notice.
pub fn ask_to_remove(cx: &Context, mode: RemovalMode) -> Result<Box<dyn Modal>, String> {
    if cx.marks.released() > 0 {
        return Err("The marks come back when the scan has finished".into());
    }
    let tree = cx.model.current();
    let is_marked = !cx.marks.is_empty();
    let choice = if is_marked {
        cx.marks.choice()
    } else {
        highlighted(cx, &mode)
    };
    if choice.nodes.is_empty() {
        return Err("There is nothing to remove".into());
    }
    if is_marked && choice.is_hidden(tree) {
        return Err("The filter hides all that is marked, so nothing would be removed".into());
    }
    refuse_path(cx, cx.model.paths.within(tree, &choice.nodes))?;
    let mut searches = cx.marks.searches.clone();
    if let RemovalMode::Duplicates(found) = mode {
        searches.push(found);
    }
    Ok(Question::dialog(
        cx,
        Chosen::Entries(choice, searches),
        is_marked,
    ))
}

pub fn ask_to_empty(
    cx: &Context,
    items: Arc<Vec<(Item, Option<u64>)>>,
    are_marked: bool,
) -> Result<Box<dyn Modal>, String> {
    let mut places = items.iter().map(|(item, _)| item.place());
    refuse_path(cx, places.find_map(|place| cx.model.paths.below(&place)))?;
    Ok(Question::dialog(cx, Chosen::Trashed(items), are_marked))
}

fn highlighted(cx: &Context, mode: &RemovalMode) -> Choice {
    let nodes: Arc<NodeSet> = Arc::new(match cx.highlighted() {
        Some(Subject::Entry(node)) => NodeSet::from_iter([*node]),
        Some(Subject::Group(group)) => {
            let mut rankings = cx.model.rankings();
            rankings
                .nodes(cx.tree(), &group.scope, cx.measure())
                .collect()
        }
        None => NodeSet::default(),
    });
    let whole = matches!(mode, RemovalMode::Whole).then(|| nodes.clone());
    Choice {
        nodes,
        whole: whole.unwrap_or_default(),
    }
}

fn refuse_path(cx: &Context, path: Option<&Path>) -> Result<(), String> {
    let Some(path) = path else {
        return Ok(());
    };
    let path = cut_start(&escape_path(path), LONGEST_PATH, cx.settings.look.charset);
    Err(format!(
        "{path} is a PATH of the scan, and cannot be removed from here"
    ))
}

impl Question {
    fn dialog(cx: &Context, chosen: Chosen, is_marked: bool) -> Box<dyn Modal> {
        Dialog::boxed(Question {
            plan: Plan::new(chosen, is_marked),
            generation: cx.model.revision().generation(),
            warnings: Vec::new(),
            unseen_since: None,
            answer: None,
        })
    }

    /// Notes the answer for `update` to carry out, if the user can have seen what it is about.
    fn take_answer(&mut self, cx: &Context, method: Method) -> Vec<Request> {
        let body = cx.scene.areas.body;
        if self.plan.nodes.is_none() {
            return notify("Still listing what would go");
        }
        if body.height < 3 || body.width < 20 {
            return close_with("Too small to show what would go");
        }
        let is_too_soon = self
            .unseen_since
            .is_some_and(|since| since.elapsed() < REACTION_TIME);
        if is_too_soon {
            // The time starts anew, so that a key that is held down never counts.
            self.unseen_since = Some(Instant::now());
            return notify(READ_FIRST);
        }
        self.answer = Some(method);
        Vec::new()
    }

    /// Brings the warnings up to date. Tells whether a new warning has cancelled the user's answer.
    fn note_warnings(&mut self, cx: &Context) -> bool {
        let warnings = warnings(cx, &self.plan);
        // Warnings are only ever added, so their number tells whether one is new.
        let has_new = warnings.len() > self.warnings.len();
        self.warnings = warnings;
        if has_new {
            self.unseen_since = Some(Instant::now());
        }
        self.unseen_since
            .take_if(|since| since.elapsed() >= REACTION_TIME);
        if !has_new {
            return false;
        }
        // Sharing blocks loses no data, so that answer stands.
        let cancelled = self.answer.take_if(|method| *method != Method::Share);
        cancelled.is_some()
    }

    /// Starts the removal that the user has confirmed. `None` until there is one that may start.
    fn carry_out_answer(&mut self, cx: &Context) -> Option<Vec<Request>> {
        let plan = &self.plan;
        let (nodes, targets) = plan.nodes.clone().zip(plan.targets.clone())?;
        let items = plan.survey.as_ref().map(|survey| survey.items);
        let is_surveyed = items.is_some();
        // The survey may yet find a reason to warn. Only trashing, which can be undone, goes first.
        let method = self
            .answer
            .take_if(|method| *method == Method::Trash || is_surveyed)?;
        if method == Method::Trash && !plan.offers_trash() {
            return Some(notify("That is in the trash already"));
        }
        let home_trash = cx.settings.trash.clone();
        let work = Box::new(move |tally: &Tally| {
            let trashes = Trashes::new(home_trash.as_deref());
            match method {
                Method::Delete => remove::delete(&targets.list, &trashes, tally),
                Method::Share => remove::share(&targets.list, tally),
                _ => remove::trash(&targets.list, &trashes, tally),
            }
        });
        let confirmed = Confirmed {
            method,
            nodes,
            items,
            work,
        };
        let mut requests = vec![Request::CloseModal, Request::Remove(confirmed)];
        // The trash tab has marks of its own, so emptying it leaves the tree's marks alone.
        if plan.is_marked && plan.choice().is_some() {
            requests.push(Request::ClearMarks);
        }
        Some(requests)
    }
}

impl Page for Question {
    fn content(&self, cx: &Context) -> Content {
        Content {
            warnings: self.warnings.clone(),
            ..wording::question(cx, &self.plan, self.answer == Some(Method::Delete))
        }
    }

    fn update(&mut self, cx: &Context) -> Vec<Request> {
        let is_about_tree = self.plan.choice().is_some();
        if is_about_tree && self.generation != cx.model.revision().generation() {
            return close_with("The tree is being scanned again, so nothing was removed");
        }
        self.plan.update(cx);
        if self.note_warnings(cx) {
            return notify(READ_FIRST);
        }
        self.carry_out_answer(cx).unwrap_or_default()
    }

    fn take_key(&mut self, cx: &Context, key: Key) -> Option<Vec<Request>> {
        match key {
            Key::Char('y') => Some(self.take_answer(cx, Method::Delete)),
            Key::Char('t') if !IS_LINUX => {
                Some(notify("The trash needs Linux, so nothing was removed"))
            }
            Key::Char('t') => Some(self.take_answer(cx, Method::Trash)),
            Key::Char('s') if self.plan.saving().is_some() => {
                // Sharing blocks loses no data, so no warning has to be read first.
                self.answer = Some(Method::Share);
                Some(Vec::new())
            }
            Key::Char('s') if self.plan.survey.is_some() => Some(notify(
                "Only a duplicate on btrfs or XFS can share, with a copy that is not marked",
            )),
            _ if key.in_latin() == Key::Char('n') => Some(vec![Request::CloseModal]),
            _ if matches!(key.in_latin(), Key::Char('y' | 't')) => Some(notify(
                "Only a Latin y or t confirms. Switch the keyboard layout",
            )),
            _ => None,
        }
    }

    /// The keys that remove are offered only once a warning has had the time to be seen.
    fn answers(&self) -> Option<Vec<Hint>> {
        let mut hints = vec![Hint::fixed("Enter Esc n", "cancel")];
        hints.extend(self.plan.saving().map(|_| Hint::fixed("s", "share")));
        if self.unseen_since.is_none() {
            let trash = Hint::fixed("t", "move to trash");
            hints.extend(self.plan.offers_trash().then_some(trash));
            hints.push(Hint::fixed("y", "delete for good").as_danger());
        }
        Some(hints)
    }

    fn work(&self) -> Option<Work> {
        self.plan.survey.is_none().then_some(Work::Counting)
    }

    fn asks_about_entries(&self) -> bool {
        true
    }

    fn needs_frames(&self) -> bool {
        self.unseen_since.is_some()
    }
}

fn close_with(notice: &str) -> Vec<Request> {
    vec![Request::CloseModal, Request::Notify(notice.into())]
}

#[cfg(test)]
impl Question {
    /// Stands in for a user who takes the time to read.
    pub fn see_warnings(&mut self) {
        self.unseen_since = None;
    }

    pub fn offered(&self) -> Option<&[crate::tree::Node]> {
        self.plan.nodes.as_deref().map(Vec::as_slice)
    }
}
