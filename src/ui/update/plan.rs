//! Fills in the remove dialog, and starts the removal once it has been answered.

use std::sync::Arc;

use super::{all_entries, duplicates, targets};
use crate::{
    remove::{Going, Method, Survey},
    stop::Stop,
    text::cause,
    trash::Trashes,
    ui::{
        job::Task,
        pages,
        state::{App, Chosen, Focus, Targets},
    },
};

#[derive(Default)]
pub struct PlanTasks {
    going: Task<(), Going>,
    targets: Task<(), Targets>,
    survey: Task<(), Survey>,
}

pub fn follow(app: &mut App) {
    if app.focus.plan().is_none() {
        app.upkeep.tasks.plan = PlanTasks::default();
        return;
    }
    list_nodes(app);
    look_at_targets(app);
    survey(app);
    note_warnings(app);
    carry_out_answer(app);
}

fn list_nodes(app: &mut App) {
    let Some(plan) = app.focus.plan_mut().filter(|plan| plan.nodes.is_none()) else {
        return;
    };
    let Chosen::Entries(choice) = plan.chosen.clone() else {
        return;
    };
    let start = || {
        let tree = app.model.current().clone();
        let entries = match tree.filter() {
            Some(_) => all_entries(&app.model),
            None => choice.nodes.len() as u64,
        };
        app.jobs
            .start(entries, move |stop| choice.going(&tree, stop))
    };
    if let Some(going) = app.upkeep.tasks.plan.going.ask((), start) {
        plan.nodes = Some(going.nodes.into());
        plan.mount_points = going.mount_points;
    }
}

fn look_at_targets(app: &mut App) {
    let duplicates = duplicates::binding_results(app);
    let Some(plan) = app.focus.plan_mut().filter(|plan| plan.targets.is_none()) else {
        return;
    };
    let Some(nodes) = plan.nodes.clone() else {
        return;
    };
    let start = || {
        let choice = match plan.chosen.clone() {
            Chosen::Entries(choice) => choice,
            Chosen::Trashed(items) => {
                let count = items.len() as u64;
                return app.jobs.start(count, move |_| targets::of_trashed(&items));
            }
        };
        let filter = app.model.filter().cloned();
        let is_in_effect = |text: &String| filter.as_ref().is_some_and(|now| now.text == *text);
        let filter_of_marks = app.marks.made_under.iter().find(|text| !is_in_effect(text));
        let question = targets::Question {
            tree: app.model.current().clone(),
            filter_of_marks: filter_of_marks.cloned(),
            settings: app.settings.clone(),
            choice,
            nodes,
            filter,
            duplicates,
        };
        let home_trash = app.settings.trash.clone();
        let describe = move |stop: &Stop| targets::of_entries(question, stop);
        let look = move |mut targets: Targets, stop: &Stop| {
            targets::look_at(&mut targets, &Trashes::new(home_trash.as_deref()), stop);
            targets
        };
        app.jobs
            .start_in_two_steps(all_entries(&app.model), describe, look)
    };
    plan.targets = app.upkeep.tasks.plan.targets.ask((), start).map(Arc::new);
}

fn survey(app: &mut App) {
    let Some(plan) = app.focus.plan_mut().filter(|plan| plan.survey.is_none()) else {
        return;
    };
    let Some(targets) = plan.targets.clone() else {
        return;
    };
    let start = || {
        let counted = plan.counted.clone();
        app.jobs.start(u64::MAX, move |stop| {
            Survey::take(&targets.list, &targets.scanned, &counted, stop)
        })
    };
    plan.survey = app.upkeep.tasks.plan.survey.ask((), start);
}

/// An answer that came before a warning is none.
fn note_warnings(app: &mut App) {
    let Some(warnings) = app.focus.plan().map(|plan| pages::warnings(app, plan)) else {
        return;
    };
    let Some(plan) = app.focus.plan_mut() else {
        return;
    };
    let had_answer = plan.answer.is_some();
    if !plan.set_warnings(warnings) {
        return;
    }
    if let Focus::Dialog(dialog) = &mut app.focus {
        dialog.scroll = 0;
    }
    if had_answer {
        app.notify(pages::READ_FIRST);
    }
}

/// Deleting waits for the survey, which may yet find a reason to warn. Trashing can be undone.
fn carry_out_answer(app: &mut App) {
    let Some(plan) = app.focus.plan_mut() else {
        return;
    };
    let Some((nodes, targets)) = plan.nodes.clone().zip(plan.targets.clone()) else {
        return;
    };
    let items = plan.survey.as_ref().map(|survey| survey.items);
    let is_due = |method: &mut Method| *method == Method::Trash || items.is_some();
    let Some(method) = plan.answer.take_if(is_due) else {
        return;
    };
    if method == Method::Trash && !plan.offers_trash() {
        return app.notify("That is in the trash already");
    }
    let uses_marks = plan.is_marked && matches!(plan.chosen, Chosen::Entries(_));
    app.upkeep.tasks.plan = PlanTasks::default();
    app.reset_focus();
    let home_trash = app.settings.trash.clone();
    let work = Box::new(move |tally: &crate::remove::Tally| {
        let trashes = Trashes::new(home_trash.as_deref());
        match method {
            Method::Delete => crate::remove::delete(&targets.list, &trashes, tally),
            _ => crate::remove::trash(&targets.list, &trashes, tally),
        }
    });
    let order = crate::ui::model::Order {
        method,
        nodes,
        items,
        work,
    };
    let started = app.model.start_removal(order, &app.jobs);
    match started {
        Ok(()) if uses_marks => app.marks.clear(),
        Ok(()) => {}
        Err(error) => app.notify(format!("Nothing was removed: {}", cause(&error))),
    }
}

impl PlanTasks {
    pub fn are_running(&self) -> bool {
        self.going.is_running() || self.targets.is_running() || self.survey.is_running()
    }
}
