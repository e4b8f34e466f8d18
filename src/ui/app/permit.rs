//! Says why an action cannot be done just now.

use super::state::App;
use crate::{cli::keys::Action, system::IS_LINUX, ui::shared::Highlighted};

pub fn refusal(app: &App, action: Action) -> Option<&'static str> {
    let cx = &app.cx;
    let allows = cx.settings.allows;
    let may_change_files = action.removes() || action.runs_program();
    let must_wait_for_removal = matches!(
        action,
        Action::Remove | Action::PutBack | Action::Refresh | Action::Physical
    );
    let needs_entry = match action {
        Action::Mark | Action::MarkAll | Action::OpenOutside | Action::CopyPath => true,
        Action::Remove => cx.marks.is_empty(),
        _ => false,
    };
    let is_snapshot = cx.is_snapshot();
    if action.needs_linux() && !IS_LINUX {
        Some("That needs Linux")
    } else if is_snapshot && action == Action::Duplicates {
        Some("This is a snapshot: it has no contents to compare")
    } else if is_snapshot && action == Action::Trash {
        Some("This is a snapshot: it has no trash to list")
    } else if is_snapshot && action == Action::Missing {
        Some("This is a snapshot: it has no file system to ask")
    } else if is_snapshot && (may_change_files || action.scans()) {
        Some("This is a snapshot: nothing can be removed, opened, run or scanned again")
    } else if allows.is_read_only() && may_change_files {
        Some("Read-only: nothing can be removed, opened or run")
    } else if action == Action::Save && !allows.saving {
        Some("Read-only: nothing can be saved")
    } else if !allows.permit(action) {
        Some("A --disable flag has turned that off")
    } else if action == Action::Physical && cx.model.baseline().is_some() {
        Some("Both sides of a comparison must be counted in the same way")
    } else if cx.model.removal().is_some() && must_wait_for_removal {
        Some("Still removing")
    } else if action == Action::Remove && app.filter.is_pending(cx) {
        Some("Still filtering")
    } else if cx.scene.highlighted == Highlighted::MissingSpace && needs_entry {
        Some("This is no file. Its details say what would free it")
    } else {
        None
    }
}
