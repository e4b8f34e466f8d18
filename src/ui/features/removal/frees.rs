//! What deleting would free, and why it is not more, in sentences.

use crate::{
    describe::missing,
    remove::{Fate, Saving, Survey},
    style::Look,
    text::plural,
};

/// Bounds that lie within one part in so many of each other are given as one figure.
pub const CLOSE_SHARE: u64 = 50;

pub fn headline(look: &Look, survey: &Survey) -> String {
    let items = plural(survey.items, "item", "items");
    let uncertain = survey.most() - survey.least();
    let negligible = survey.most() / CLOSE_SHARE;
    let least = look.units.bytes(survey.least());
    let most = look.units.bytes(survey.most());
    if survey.items == 0 {
        "Nothing of this can be removed.".to_owned()
    } else if survey.locked_dirs > 0 {
        format!("Deleting at least {items} frees at least {least}.")
    } else if survey.most() == 0 {
        format!("Deleting {items} frees nothing.")
    } else if uncertain <= negligible || least == most {
        format!("Deleting {items} frees {least}.")
    } else if survey.least() <= negligible {
        format!("Deleting {items} frees at most {most}.")
    } else {
        format!("Deleting {items} frees at least {least} and at most {most}.")
    }
}

pub fn by_sharing(look: &Look, saving: Saving) -> String {
    let frees = if saving.most - saving.least <= saving.most / CLOSE_SHARE {
        look.units.bytes(saving.least)
    } else {
        format!("at most {}", look.units.bytes(saving.most))
    };
    format!("s shares their blocks instead. That frees {frees}, and every file stays.")
}

/// Why space stays in use, and what could not be found out.
pub fn reasons(look: &Look, survey: &Survey) -> Vec<String> {
    let on_disk = survey.on_disk();
    let mut reasons = Vec::new();
    if survey.forbidden > 0 {
        let items = plural(survey.forbidden, "item", "items");
        let size = look.units.bytes(survey.space_with(Fate::Forbidden));
        reasons.push(if survey.is_read_only {
            format!(
                "The file system or snapshot is read-only, so {items} ({size}) will stay. A \
                    snapshot of btrfs goes with snapper or btrfs subvolume delete."
            )
        } else {
            format!("You have no permission to delete {items} ({size}).")
        });
    }
    for (&fate, &bytes) in &survey.space {
        let is_negligible = fate.is_uncertain() && bytes <= on_disk / CLOSE_SHARE / 4;
        if !is_negligible {
            reasons.extend(reason(look, survey, fate, bytes));
        }
    }
    reasons
}

fn reason(look: &Look, survey: &Survey, fate: Fate, bytes: u64) -> Option<String> {
    let size = look.units.bytes(bytes);
    Some(match fate {
        Fate::Freed | Fate::Forbidden => return None,
        Fate::Open => format!(
            "{size} stays in use until it is closed by {}.",
            programs(look, survey)
        ),
        Fate::OpenUnseen => format!(
            "{size} stays in use until it is closed by a program of another user or container."
        ),
        Fate::Linked => format!("{size} stays in use, through hard links elsewhere."),
        Fate::Shared => {
            format!("{size} stays in use, shared with a reflinked copy or a snapshot.")
        }
        Fate::LowerLayer => format!(
            "{size} lies in a lower layer of the overlay. Deleting it frees nothing, and trashing \
                it takes space."
        ),
        Fate::SharedInside => format!(
            "{size} is shared among these files, and stays in use if another copy or a snapshot \
                has it too."
        ),
        Fate::Packed => format!("{size} is compressed or packed, so less than that comes back."),
        Fate::UnknownLayer => {
            format!("{size} may lie in a lower layer of the overlay, where it frees nothing.")
        }
        Fate::UnknownSharing => {
            format!("{size} could not be checked for snapshots and copies that share it.")
        }
        Fate::PerhapsOpen => {
            format!("{size} could not be checked for programs that have it open.")
        }
    })
}

/// Names the programs that hold files open, first the ones that hold the most.
fn programs(look: &Look, survey: &Survey) -> String {
    let mut holders = Vec::from_iter(&survey.holders);
    holders.sort_by_key(|&(_, &bytes)| std::cmp::Reverse(bytes));
    missing::programs(look, holders.into_iter().map(|(program, _)| program))
}
