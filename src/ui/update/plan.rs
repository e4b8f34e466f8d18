//! Fills in the remove dialog, and starts the removal once it has been answered.

use std::sync::Arc;

use super::{
    all_entries,
    duplicates::{self, Conditions},
};
use crate::{
    duplicates::Found,
    remove::{Count, Method, Survey, Target, entries_to_remove},
    stop::Stop,
    text::cause,
    trash::Trashes,
    tree::{Node, Tree},
    ui::{
        job::{Job, Task},
        state::{App, Chosen, Targets},
    },
};

#[derive(Default)]
pub struct PlanTasks {
    nodes: Task<(), Vec<Node>>,
    targets: Task<(), Targets>,
    survey: Task<(), Survey>,
}

pub fn follow(app: &mut App) {
    if app.focus.plan().is_none() || app.upkeep.is_editing {
        app.upkeep.tasks.plan = PlanTasks::default();
        return;
    }
    list_nodes(app);
    look_at_targets(app);
    carry_out_answer(app);
    survey(app);
}

fn list_nodes(app: &mut App) {
    let Some(plan) = app.focus.plan_mut().filter(|plan| plan.nodes.is_none()) else {
        return;
    };
    let Chosen::Entries(chosen) = plan.chosen.clone() else {
        return;
    };
    let start = || {
        let tree = app.model.current().clone();
        let entries = match tree.filter() {
            Some(_) => all_entries(&app.model),
            None => chosen.len() as u64,
        };
        Job::start(&app.events, entries, move |stop| {
            entries_to_remove(&tree, &chosen, stop)
        })
    };
    plan.nodes = app.upkeep.tasks.plan.nodes.ask((), start).map(Arc::new);
}

fn look_at_targets(app: &mut App) {
    let results = duplicates::binding_results(app);
    let Some(plan) = app.focus.plan_mut().filter(|plan| plan.targets.is_none()) else {
        return;
    };
    let Some(nodes) = plan.nodes.clone() else {
        return;
    };
    let start = || {
        let tree = app.model.current().clone();
        let chosen = plan.chosen.clone();
        let home_trash = app.settings.trash.clone();
        let entries = if results.is_empty() {
            nodes.len() as u64
        } else {
            all_entries(&app.model)
        };
        let describe = move |stop: &Stop| describe(&tree, &nodes, &results, stop);
        let look = move |mut targets: Targets, stop: &Stop| {
            Target::look_at(&mut targets.list, stop);
            if let Chosen::Trashed(items) = chosen {
                targets.list.extend(items.iter().map(Target::of_trashed));
            }
            let trashes = Trashes::new(home_trash.as_deref());
            let is_in_trash = |target: &Target| trashes.holding(&target.real_path()).is_some();
            targets.are_all_in_trash = targets.list.iter().all(is_in_trash);
            let is_trash =
                |target: &Target| target.is_dir() && trashes.is_trash(&target.real_path());
            targets.has_trash = targets.list.iter().any(is_trash);
            targets
        };
        Job::start_with_tree(&app.events, entries, describe, look)
    };
    plan.targets = app.upkeep.tasks.plan.targets.ask((), start).map(Arc::new);
    // An answer that came before the warning is none.
    if plan
        .targets
        .as_ref()
        .is_some_and(|targets| targets.last_copies > 0)
    {
        plan.answer = None;
    }
}

fn describe(tree: &Tree, nodes: &[Node], results: &[Arc<Found>], stop: &Stop) -> Targets {
    let mut targets = Targets::default();
    targets.list = Target::of_nodes(tree, nodes);
    if !results.is_empty() {
        let chosen = nodes.iter().copied().collect();
        let mut conditions = Conditions::new(results, tree, &chosen, stop);
        for (target, node) in targets.list.iter_mut().zip(nodes) {
            target.compared = conditions.by_node.remove(node);
        }
        targets.last_copies = conditions.last_copies;
    }
    targets
}

fn carry_out_answer(app: &mut App) {
    let Some(plan) = app.focus.plan_mut() else {
        return;
    };
    let Some((nodes, targets)) = plan.nodes.clone().zip(plan.targets.clone()) else {
        return;
    };
    let Some(method) = plan.answer.take() else {
        return;
    };
    if method == Method::Trash && !plan.offers_trash() {
        return app.notify("That is in the trash already");
    }
    let items = plan.survey.as_ref().map(|survey| survey.items);
    app.upkeep.tasks.plan = PlanTasks::default();
    app.reset_focus();
    let home_trash = app.settings.trash.clone();
    if let Err(error) = app
        .model
        .start_removal(method, nodes, targets, items, home_trash)
    {
        app.notify(format!("Nothing was removed: {}", cause(&error)));
    }
}

fn survey(app: &mut App) {
    let Some(plan) = app.focus.plan_mut().filter(|plan| plan.survey.is_none()) else {
        return;
    };
    let Some((nodes, targets)) = plan.nodes.clone().zip(plan.targets.clone()) else {
        return;
    };
    let start = || {
        let tree = app.model.current().clone();
        let counted = plan.counted.clone();
        Job::start_with_tree(
            &app.events,
            u64::MAX,
            move |stop| scanned(&tree, &nodes, stop),
            move |scanned, stop| Survey::take(&targets.list, &scanned, &counted, stop),
        )
    };
    plan.survey = app.upkeep.tasks.plan.survey.ask((), start);
}

fn scanned(tree: &Tree, nodes: &[Node], stop: &Stop) -> Vec<Count> {
    let unstopped = nodes.iter().take_while(|_| !stop.is_requested());
    unstopped
        .map(|&node| Count::scanned(tree, node, stop))
        .collect()
}

impl PlanTasks {
    pub fn are_running(&self) -> bool {
        self.nodes.is_running() || self.targets.is_running() || self.survey.is_running()
    }
}
