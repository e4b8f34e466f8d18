//! Looks for additions to the scripts that activate a Python environment.

use super::{
    Doubt,
    folder::{Folder, is_named},
    read::read_if_there,
};
use crate::text::as_path;

/// The makers of environments write these into `bin`, all in one go.
pub const ACTIVATORS: &[&str] = &["activate*", "Activate.ps1", "deactivate*", "pydoc.bat"];
/// How the last line of `activate` starts.
const USUAL_ENDS: &[&str] = &["fi", "hash -r"];
/// How sh, fish and csh give a variable to programs.
const SETTERS: &[&str] = &["export ", "set -gx ", "set -x ", "setenv "];
/// How the names start that the makers set.
#[rustfmt::skip]
const USUAL_VARIABLES: &[&str] = &[
    "PATH", "PKG_CONFIG_PATH", "PS1", "PYTHONHOME", "SCRIPT_PATH", "TCL_LIBRARY", "TK_LIBRARY",
    "VIRTUAL_ENV", "_OLD_", "alias deactivate", "alias pydoc",
];
const SECONDS_OF_ONE_GO: i64 = 2;

/// Checks that no script was edited. People add settings and secrets to the one for their shell.
pub fn check_activators(bin: Folder) -> Result<(), Doubt> {
    let activators = bin.entries().filter(|entry| is_named(entry, ACTIVATORS));
    let times = Vec::from_iter(activators.filter_map(|entry| Some((entry.newest()?, entry.name))));
    // The scripts are written in one go, so one that is much newer than another has been edited.
    if let (Some(&(earliest, _)), Some(&(latest, name))) = (times.iter().min(), times.iter().max())
        && latest.saturating_sub(earliest) > SECONDS_OF_ONE_GO
    {
        return Err(Doubt::Edited(name.to_vec()));
    }
    // A set-up script may edit them within that time, so their text is checked too.
    let mut names = Vec::from_iter(times.iter().map(|&(_, name)| name));
    names.sort_unstable();
    for name in names {
        let script = read_if_there(&bin.real_path().join(as_path(name)));
        let script = script.map_err(|_| Doubt::Unchecked("a script that activates it"))?;
        if has_addition(name, &String::from_utf8_lossy(&script)) {
            return Err(Doubt::Edited(name.to_vec()));
        }
    }
    Ok(())
}

fn has_addition(name: &[u8], script: &str) -> bool {
    let mut lines = script.lines().map(str::trim);
    let last = lines.clone().rfind(|line| !line.is_empty());
    let has_other_end = last.is_some_and(|last| !starts_with_any(last, USUAL_ENDS));
    let is_appended_to = name == b"activate" && has_other_end;
    is_appended_to || lines.any(sets_own_variable)
}

fn sets_own_variable(line: &str) -> bool {
    let assignment = SETTERS.iter().find_map(|setter| line.strip_prefix(setter));
    assignment.is_some_and(|assignment| !starts_with_any(assignment, USUAL_VARIABLES))
}

fn starts_with_any(text: &str, starts: &[&str]) -> bool {
    starts.iter().any(|start| text.starts_with(start))
}
