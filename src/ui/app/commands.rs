//! What each action does, unless a modal or a tab has taken it.

use std::time::Duration;

use super::{
    requests::{close_tab, marking, open_tab, stay},
    state::{App, Quitting},
};
use crate::{
    cli::keys::Action,
    map::{Direction, Subject},
    style::ColorBy,
    ui::{
        features::{
            above, details::Details, filter::FilterLine, help::Help, outline::move_among_siblings,
            outside, removal::Quit, save::Save, view,
        },
        panel::TabId,
        shared::{Context, Dialog, Highlighted, RemovalMode, Request, Work},
    },
};

/// A key that is held down starts to repeat within this time. X11 waits longest, for 660 ms.
const REPEAT_DELAY: Duration = Duration::from_millis(700);

/// Does what an action does wherever the focus is. Gives the requests that follow from it.
pub fn run(app: &mut App, action: Action) -> Vec<Request> {
    let cx = &app.cx;
    if let Some(id) = app.panel.opened_by(action) {
        toggle_tab(app, id);
        return Vec::new();
    }
    let is_on_map = !app.is_listing() && !cx.scene.has_plain_list;
    match action {
        Action::Remove => return vec![Request::AskToRemove(RemovalMode::Plain)],
        Action::Mark | Action::MarkAll => return marking(cx, action == Action::MarkAll),
        Action::PutBack => return vec![app.undo.undo()],
        Action::Refresh => return app.refresh.start(cx, app.panel.tab().is_some()),
        Action::Physical => app.cx.model.switch_physical(),
        Action::Save => app.modal = Some(Box::new(Save::new(cx))),
        Action::OpenOutside => return outside::open(cx),
        Action::Shell => return outside::shell(cx),
        Action::CopyPath => return outside::copy_path(cx),
        Action::Changes => return app.comparison.next_facet(cx),
        // From the map, the first step is into the panel.
        Action::PreviousTab | Action::NextTab if is_on_map => open_tab(app, TabId::Outline),
        Action::PreviousTab => open_tab(app, app.panel.neighbour(cx, -1)),
        Action::NextTab => open_tab(app, app.panel.neighbour(cx, 1)),
        Action::Jump => {
            close_tab(app);
            app.map.start_jump();
        }
        Action::Filter => {
            let line = FilterLine::new(app.filter.wanted(), app.panel.last_query(), None);
            app.modal = Some(Box::new(line));
        }
        Action::Details if cx.scene.highlighted == Highlighted::MissingSpace => {
            return vec![Request::Run(Action::Missing)];
        }
        Action::Details => {
            app.modal = Some(Dialog::boxed(Details::new(app.panel.details(cx))));
            stay(&mut app.cx);
        }
        Action::Help => app.modal = Some(Dialog::boxed(Help)),
        // A user who is already waiting to quit is not asked again.
        Action::Quit => match Quit::question(cx).filter(|_| app.quitting == Quitting::No) {
            Some(question) => app.modal = Some(Dialog::boxed(question)),
            None => app.quitting = Quitting::Now,
        },
        _ => {
            let requests = view::act(cx, action, app.map.map(), app.is_listing());
            if action == Action::View {
                app.is_outline_opened = false;
            }
            return requests;
        }
    }
    Vec::new()
}

/// The actions that move on the map and in the outline.
pub fn browse(app: &mut App, action: Action) -> Vec<Request> {
    let cx = &mut app.cx;
    let is_on_map = !cx.scene.has_plain_list;
    let is_on_missing = cx.scene.highlighted == Highlighted::MissingSpace;
    let mut step = |direction| {
        stay(cx);
        app.map.step(cx, direction)
    };
    match action {
        Action::Left if is_on_map => step(Direction::Left),
        Action::Right if is_on_map => step(Direction::Right),
        Action::Up if is_on_map => step(Direction::Up),
        Action::Down if is_on_map => step(Direction::Down),
        Action::Next | Action::Previous if is_on_missing => vec![Request::SelectMissing(false)],
        Action::Up
        | Action::Down
        | Action::Next
        | Action::Previous
        | Action::PageDown
        | Action::PageUp
        | Action::First
        | Action::Last => move_among_siblings(cx, action),
        Action::Open | Action::Right => {
            let is_handled = zoom(cx);
            let shows_details = !is_handled && action == Action::Open;
            Vec::from_iter(shows_details.then_some(Request::Run(Action::Details)))
        }
        Action::Back if app.is_outline_opened => vec![Request::CloseTab],
        Action::Back => go_back(cx),
        Action::Parent if cx.is_at_top() => {
            let key_may_be_held = app
                .last_up_key
                .is_some_and(|time| time.elapsed() < REPEAT_DELAY);
            app.above.go(cx, key_may_be_held)
        }
        Action::Parent | Action::Left => go_up(cx),
        _ => vec![Request::Run(action)],
    }
}

/// Returns to the view before the last zoom, or else goes up. At the top it removes the filter, and
/// unlike the key for going up, it never leaves PATH.
fn go_back(cx: &mut Context) -> Vec<Request> {
    if cx.is_at_top() && cx.model.filter().is_some() {
        return vec![
            Request::Filter(String::new()),
            Request::Notify("Removed the filter".into()),
        ];
    }
    if cx.place.go_back(cx.model.shown()) {
        return Vec::new();
    }
    go_up(cx)
}

pub fn go_up(cx: &mut Context) -> Vec<Request> {
    if cx.is_at_top() {
        return above::at_top(cx);
    }
    cx.place
        .go_up(cx.model.shown(), &cx.scene.scope, cx.scene.largest);
    Vec::new()
}

/// Stops a removal, or the work that the user is waiting for. False if there is neither.
pub fn stop_work(app: &mut App) -> bool {
    if let Some(removal) = app.cx.model.removal() {
        removal.tally.stop.request();
        return true;
    }
    let Some(work) = app.work() else {
        return false;
    };
    let cx = &mut app.cx;
    match work {
        Work::Counting => app.modal = None,
        Work::Listing => close_tab(app),
        Work::Coloring => cx.display.color_by = ColorBy::Folder,
        Work::Sorting => cx.display.sorting = cx.scene.sorting,
        Work::Filtering => app.filter.give_up(cx),
        Work::Comparing => {
            app.comparison.stop();
            cx.display.sorting = cx.scene.sorting;
            cx.display.facet = cx.model.facet();
        }
    }
    app.notify("Stopped");
    true
}

fn toggle_tab(app: &mut App, id: TabId) {
    if app.panel.open_id() == id {
        close_tab(app);
    } else {
        open_tab(app, id);
    }
}

/// Zooms into what is highlighted. False on a file or on the tile for missing space, which have
/// only details to show.
fn zoom(cx: &mut Context) -> bool {
    stay(cx);
    let tree = cx.model.shown();
    match cx.highlighted().cloned() {
        Some(Subject::Group(group)) => cx.place.enter_group(tree, &cx.scene.scope, &group.scope),
        Some(Subject::Entry(node)) => match tree.entry(node).dir {
            Some(dir) => cx.place.enter_dir(tree, dir),
            None => return false,
        },
        None => return cx.scene.highlighted == Highlighted::Nothing,
    }
    true
}
