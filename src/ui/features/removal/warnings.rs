//! What the user must have seen before anything is removed.

use super::{frees::CLOSE_SHARE, plan::Plan, targets::Targets};
use crate::{
    describe::facts,
    remove::Survey,
    suggest::Doubted,
    text::{capitalized, count, cut_start, plural},
    ui::shared::Context,
};

/// So many entries are named in one kind of warning.
const MOST_NAMED: usize = 3;
const LONGEST_PATH: usize = 40;
/// Directories gain a block now and then, and so do logs.
const LEAST_GROWTH: u64 = 64 * 1024;

/// The gravest warnings come first. While a dialog is open, warnings are added but never dropped.
pub fn warnings(cx: &Context, plan: &Plan) -> Vec<String> {
    let mut warnings = Vec::new();
    let are_marks_elsewhere = !cx.marks.holders().any(|dir| dir == cx.dir());
    let removes_marks_in_tree = plan.is_marked && plan.choice().is_some();
    if removes_marks_in_tree && are_marks_elsewhere {
        warnings
            .push("This is what you marked elsewhere. None of it lies in this directory.".into());
    }
    if let Some(targets) = &plan.targets {
        warnings.extend(on_choice(cx, targets));
        warnings.extend(on_doubts(cx, targets));
        warnings.extend(on_left_out(cx, targets, plan.survey.as_ref()));
    }
    if let Some(survey) = &plan.survey {
        warnings.extend(on_survey(cx, survey));
    }
    warnings
}

fn on_choice(cx: &Context, targets: &Targets) -> Vec<String> {
    let mut warnings = Vec::new();
    if targets.last_copies > 0 {
        let sets = plural(targets.last_copies, "set", "sets");
        warnings.push(format!("No copy would remain of {sets} of duplicates."));
    }
    if let Some(hint) = &targets.false_exception {
        warnings.push(capitalized(hint) + ".");
    }
    if let Some(filter) = &targets.filter_of_marks {
        let filter = cx.settings.look.charset.escape(filter.as_bytes());
        warnings.push(format!(
            "A directory was marked under the filter {filter}, which no longer limits what goes."
        ));
    }
    if targets.takes_from_trash {
        warnings.push("This empties a trash, or a part of one. That cannot be put back.".into());
    }
    warnings
}

fn on_doubts(cx: &Context, targets: &Targets) -> Vec<String> {
    let look = &cx.settings.look;
    let describe = |doubted: &Doubted| {
        let doubt = facts::doubt(look, &doubted.doubt);
        let path = short_path(cx, &cx.model.current().path(doubted.example));
        match doubted.count - 1 {
            0 => format!("Look first: {path}: {doubt}"),
            more => format!("Look first: {path} and {} more: {doubt}", count(more)),
        }
    };
    let mut warnings: Vec<_> = targets
        .doubts
        .iter()
        .take(MOST_NAMED)
        .map(describe)
        .collect();
    if targets.doubts.len() > MOST_NAMED {
        let more = targets.doubts[MOST_NAMED..]
            .iter()
            .map(|rest| rest.count)
            .sum();
        warnings.push(format!(
            "Look first at {} too.",
            plural(more, "other", "others")
        ));
    }
    warnings
}

fn on_left_out(cx: &Context, targets: &Targets, survey: Option<&Survey>) -> Option<String> {
    let paths = &targets.scanned.left_out;
    if paths.is_empty() {
        return None;
    }
    let bytes = |survey: &Survey| cx.settings.look.units.bytes(survey.left_out.disk);
    let size = survey.map(|survey| format!(" ({})", bytes(survey)));
    let mut names = list(cx, paths);
    if paths.len() > MOST_NAMED {
        names += &format!(" and {} more", count((paths.len() - MOST_NAMED) as u64));
    }
    let size = size.unwrap_or_default();
    Some(format!("What the scan left out goes too{size}: {names}"))
}

fn on_survey(cx: &Context, survey: &Survey) -> Vec<String> {
    let units = cx.settings.look.units;
    let mut warnings = Vec::new();
    if survey.new.items > 0 {
        let items = plural(survey.new.items, "item", "items");
        let size = units.bytes(survey.new.disk);
        let names = list(cx, &survey.new_paths);
        warnings.push(format!(
            "The scan did not see {items} of this ({size}): {names}"
        ));
    }
    let negligible_growth = LEAST_GROWTH.max(survey.most() / CLOSE_SHARE);
    if survey.growth > negligible_growth {
        let size = units.bytes(survey.growth);
        warnings.push(format!("It has grown by {size} since the scan."));
    }
    if survey.locked_dirs > 0 {
        let dirs = plural(survey.locked_dirs, "directory", "directories");
        warnings.push(format!(
            "{dirs} of yours cannot be read. What is inside goes too."
        ));
    }
    warnings
}

fn list(cx: &Context, paths: &[Vec<u8>]) -> String {
    let named = paths.iter().take(MOST_NAMED);
    let named: Vec<_> = named.map(|path| short_path(cx, path)).collect();
    named.join(", ")
}

/// The path relative to PATH if there is only one PATH, cut to fit a warning.
fn short_path(cx: &Context, path: &[u8]) -> String {
    let tree = cx.model.current();
    let charset = cx.settings.look.charset;
    let below = path.strip_prefix(tree.dir_name(tree.root()));
    // With several PATHs the root's name is empty, and then the path keeps its leading slash.
    let below = below.filter(|below| below.len() < path.len());
    let path = below.map_or(path, |below| below.strip_prefix(b"/").unwrap_or(below));
    cut_start(&charset.escape(path), LONGEST_PATH, charset)
}
