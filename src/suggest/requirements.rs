//! Tells whether a project would install each package of its Python environment again. One that was
//! added by hand may have come from anywhere.

use std::{fs, path::Path};

use hashbrown::HashSet;

use super::{Doubt, folder::Folder, read::read_if_there};
use crate::text::decode;

/// The makers of environments install these unasked.
const SEEDS: [&str; 4] = ["pip", "setuptools", "wheel", "pkg-resources"];

/// Checks that each package is named in a file of the project, or is needed by another package.
/// Each package is a directory such as `six-1.16.0.dist-info`.
pub fn check_required(environment: Folder, packages: &[Folder]) -> Result<(), Doubt> {
    let mut wanted = HashSet::from_iter(SEEDS.map(String::from));
    let project = environment.real_path().with_file_name("");
    let files = fs::read_dir(project).into_iter().flatten().flatten();
    for file in files.filter(|file| may_list_packages(&file.file_name().to_string_lossy())) {
        wanted.extend(words(&text_of(&file.path())));
    }
    let first_unwanted = |wanted: &HashSet<String>| {
        let names = packages.iter().map(|package| name_of(package.name));
        names.filter(|name| !wanted.contains(name)).min()
    };
    // Most lock files name all packages, which spares reading what each package needs.
    if first_unwanted(&wanted).is_none() {
        return Ok(());
    }
    for package in packages {
        let facts = text_of(&package.real_path().join("METADATA"));
        let needs = facts
            .lines()
            .filter_map(|line| line.strip_prefix("Requires-Dist:"));
        wanted.extend(needs.filter_map(|need| words(need).next()));
    }
    first_unwanted(&wanted).map_or(Ok(()), |name| Err(Doubt::NotInLock(name.into_bytes())))
}

fn may_list_packages(name: &str) -> bool {
    let endings = [".lock", ".toml", "setup.py", "setup.cfg"];
    endings.iter().any(|ending| name.ends_with(ending))
        || name.contains("requirements") && name.ends_with(".txt")
}

/// It is empty if the file cannot be read.
fn text_of(path: &Path) -> String {
    let bytes = read_if_there(path).unwrap_or_default();
    decode(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into_owned())
}

fn words(text: &str) -> impl Iterator<Item = String> {
    let words = text.split(|char: char| !char.is_ascii_alphanumeric() && !"-_.".contains(char));
    words.filter(|word| !word.is_empty()).map(normalized)
}

fn name_of(dir: &[u8]) -> String {
    let dir = String::from_utf8_lossy(dir);
    let name = dir.trim_end_matches(".dist-info").split('-').next();
    normalized(name.unwrap_or_default())
}

/// Python takes names that differ only in case, or in `-`, `_` and `.`, for the same.
fn normalized(name: &str) -> String {
    name.to_ascii_lowercase().replace(['_', '.'], "-")
}
