//! Going above PATH: its parent directory becomes the PATH, and only what is new is scanned.

use std::{
    fs,
    path::{Path, PathBuf},
};

use crate::{
    cli::keys::Action,
    describe::facts,
    text::cause,
    ui::{
        job::Task,
        model::Replacement,
        shared::{Context, Request, notify},
    },
};

#[derive(Default)]
pub struct Above {
    /// The PATH stays until it is known that this directory can be read.
    wanted: Option<PathBuf>,
    check: Task<PathBuf, Result<(), String>>,
}

impl Above {
    /// Asks to go above PATH, unless the key `may_be_held` down from going up to PATH.
    pub fn go(&mut self, cx: &Context, may_be_held: bool) -> Vec<Request> {
        match parent(cx) {
            Ok(parent) if !may_be_held => self.wanted = Some(parent.to_owned()),
            _ => return at_top(cx),
        }
        Vec::new()
    }

    /// Checks that the wanted directory can be read, and then makes it the PATH.
    pub fn update(&mut self, cx: &Context) -> Vec<Request> {
        // The new scan reuses the current tree, so the pending edits must reach that tree first.
        let Some(wanted) = self.wanted.clone().filter(|_| !cx.model.has_edits()) else {
            return Vec::new();
        };
        let start = || {
            let path = wanted.clone();
            cx.jobs.start(1, move |_| {
                fs::read_dir(path).map(drop).map_err(|error| cause(&error))
            })
        };
        let Some(checked) = self.check.ask(wanted.clone(), start) else {
            return Vec::new();
        };
        *self = Above::default();
        match checked {
            Err(cause) => notify(format!(
                "Cannot read {}: {cause}",
                facts::of_path(&cx.settings.look, &wanted)
            )),
            // Something that forbids going up may have begun during the check.
            Ok(()) if parent(cx) != Ok(&wanted) => at_top(cx),
            Ok(()) => vec![Request::replace(Replacement::Above(wanted))],
        }
    }
}

/// Says which key goes further up, or why none does.
pub fn at_top(cx: &Context) -> Vec<Request> {
    let key = cx.key_of(Action::Parent);
    notify(match parent(cx) {
        Err(reason) => format!("This is the top: {reason}"),
        Ok(_) if key.is_empty() => "This is the top".to_owned(),
        Ok(parent) => format!(
            "This is the top. {key} goes on up, and scans {}",
            facts::of_path(&cx.settings.look, parent)
        ),
    })
}

/// The directory above PATH, or the reason why the user cannot go there.
fn parent(cx: &Context) -> Result<&Path, &'static str> {
    let settings = &cx.settings;
    let space = cx.scene.space.as_ref();
    let is_at_mount_point = space.is_some_and(|space| space.gap.is_at_mount_point);
    if cx.is_snapshot() {
        return Err("a snapshot has nothing above it");
    } else if cx.model.paths.typed.len() > 1 {
        return Err("several PATHs have no one directory above them");
    }
    let path = cx
        .model
        .paths
        .first_real()
        .ok_or("its place is not known")?;
    let parent = path.parent().ok_or("nothing lies above /")?;
    #[cfg(test)]
    if !settings
        .highest_path
        .as_ref()
        .is_some_and(|highest| parent.starts_with(highest))
    {
        return Err("the test ends here");
    }
    if settings.compare.is_some() {
        Err("a comparison stays in its directory")
    } else if !settings.allows.refreshing {
        Err("--disable-refresh allows no further scan")
    } else if settings.scan.one_file_system && is_at_mount_point {
        Err("-x keeps the scan on this file system")
    } else if cx.model.removal().is_some() {
        Err("a removal is still running")
    } else {
        Ok(parent)
    }
}
