//! Carries out what the features ask for.

use std::io;

use super::{
    state::{App, Quitting},
    trees,
};
use crate::{
    cli::{Sorting, View, keys::Action},
    map::Subject,
    text::cause,
    tree::{DirId, Facet, Node, Rankings, Scope},
    ui::{
        features::{filter::FilterLine, outside, removal},
        job::drop_elsewhere,
        panel::TabId,
        shared::{Context, Highlighted, Modal, RemovalMode, Request},
    },
};

/// Carries out all the requests but `Run`. Gives the action of the last `Run`, for the caller to
/// run.
pub fn carry_out(app: &mut App, requests: Vec<Request>) -> Option<Action> {
    let passed_on = requests
        .into_iter()
        .filter_map(|request| carry_out_one(app, request));
    passed_on.last()
}

fn carry_out_one(app: &mut App, request: Request) -> Option<Action> {
    let cx = &mut app.cx;
    match request {
        Request::Run(action) => return Some(action),
        Request::Notify(notice) => app.notify(notice),
        Request::Advise(advice) => _ = app.notice.get_or_insert(advice),
        Request::CloseModal => app.modal = None,
        Request::CloseTab => close_tab(app),
        Request::WithdrawTab(action) => {
            if app.panel.opened_by(action) == Some(app.panel.open_id()) {
                close_tab(app);
            }
        }
        Request::OfferTab(action) => {
            let is_free = !app.is_listing() && app.modal.is_none();
            if let Some(id) = app.panel.opened_by(action).filter(|_| is_free) {
                open_tab(app, id);
            }
        }

        Request::Select(subject) => {
            cx.place
                .select(cx.model.shown(), &cx.scene.scope, Some(&subject))
        }
        Request::SelectMissing(is_selected) => cx.place.selects_missing = is_selected,
        Request::Reveal(node) => {
            cx.place.reveal(cx.model.shown(), node);
            close_tab(app);
        }

        Request::Display(display) => cx.display = display,
        Request::Sort(sorting, rankings) => sort(cx, sorting, rankings),
        Request::Filter(text) => app.filter.want(&text),
        Request::ReopenFilter { text, problem } => {
            let line = FilterLine::new(&text, app.panel.last_query(), Some(problem));
            app.modal = Some(Box::new(line));
        }
        Request::Refresh(dir) => {
            cx.outside_changes += 1;
            cx.model.refresh(dir);
        }
        Request::Replace(replacement) => trees::replace(app, *replacement),

        Request::Mark(nodes, mode) => mark(app, nodes, mode),
        Request::MarkScope(scope) => mark_scope(app, &scope),
        Request::ClearMarks => cx.marks.clear(),
        Request::AskToRemove(mode) => {
            stay(cx);
            let dialog = removal::ask_to_remove(cx, mode);
            open_or_refuse(app, dialog);
        }
        Request::AskToEmpty { items, are_marked } => {
            let dialog = removal::ask_to_empty(cx, items, are_marked);
            open_or_refuse(app, dialog);
        }
        Request::Remove(confirmed) => {
            if let Err(error) = cx.model.start_removal(confirmed, &cx.jobs) {
                app.notify(format!("Nothing was moved or removed: {}", cause(&error)));
            }
        }

        Request::Effect(effect) => app.effect = Some(effect),
        Request::Quit => {
            if let Some(removal) = cx.model.removal() {
                removal.tally.stop.request();
            }
            app.quitting = Quitting::AfterRemoval;
        }
    }
    None
}

pub fn return_from_shell(app: &mut App, dir: DirId, ran: io::Result<()>) {
    app.cx.outside_changes += 1;
    let requests = outside::return_from_shell(&app.cx, dir, ran);
    carry_out(app, requests);
}

/// From now on the selection stays on what is highlighted, whatever a scan finds.
pub fn stay(cx: &mut Context) {
    if cx.scene.highlighted != Highlighted::MissingSpace {
        let selected = cx.scene.selected.as_ref();
        cx.place.select(cx.model.shown(), &cx.scene.scope, selected);
    }
}

pub fn open_tab(app: &mut App, id: TabId) {
    app.panel.open(id);
    app.is_outline_opened = id == TabId::Outline && app.cx.display.view != View::List;
    if app.needs_current_tree() {
        app.cx.display.facet = Facet::Current;
    }
}

pub fn close_tab(app: &mut App) {
    app.panel.open(TabId::Outline);
    app.is_outline_opened = false;
}

fn open_or_refuse(app: &mut App, dialog: Result<Box<dyn Modal>, String>) {
    match dialog {
        Ok(dialog) => app.modal = Some(dialog),
        Err(refusal) => app.notify(refusal),
    }
}

fn sort(cx: &mut Context, sorting: Sorting, rankings: Option<Rankings>) {
    // Groups and rankings go by size, so neither holds in a new measure.
    let has_new_measure = sorting.measure != cx.measure();
    if has_new_measure {
        cx.place.forget_measure();
    }
    if let Some(rankings) = rankings.or(has_new_measure.then(Rankings::default)) {
        drop_elsewhere(std::mem::replace(&mut *cx.model.rankings(), rankings));
    }
    cx.scene.sorting = sorting;
}

const NO_MARK_ON_PATH: &str = "A PATH of the scan cannot be marked";

fn mark(app: &mut App, mut nodes: Vec<Node>, mode: RemovalMode) {
    if nodes.iter().any(|node| node.parent == DirId::TOP) {
        nodes.retain(|node| node.parent != DirId::TOP);
        app.notify(NO_MARK_ON_PATH);
    }
    let cx = &mut app.cx;
    let filter = cx.model.filter().map(|query| query.text.as_str());
    cx.marks
        .toggle(cx.model.current(), nodes.iter().copied(), mode, filter);
    stay(cx);
}

fn mark_scope(app: &mut App, scope: &Scope) {
    if scope.dir == DirId::TOP {
        return app.notify(NO_MARK_ON_PATH);
    }
    let cx = &mut app.cx;
    let (tree, measure) = (cx.model.current(), cx.measure());
    let filter = cx.model.filter().map(|query| query.text.as_str());
    cx.marks.toggle(
        tree,
        cx.model.rankings().nodes(tree, scope, measure),
        RemovalMode::Plain,
        filter,
    );
    stay(cx);
}

/// The request to mark what is highlighted on the map or in the outline, or all its siblings too.
pub fn marking(cx: &Context, with_siblings: bool) -> Vec<Request> {
    Vec::from_iter(cx.highlighted().map(|subject| match subject {
        _ if with_siblings => Request::MarkScope(cx.scene.scope.around(subject.first())),
        Subject::Entry(node) => Request::Mark(vec![*node], RemovalMode::Plain),
        Subject::Group(group) => Request::MarkScope(group.scope.clone()),
    }))
}
