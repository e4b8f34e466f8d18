//! Sets a Python environment against the records that pip and uv keep of each package.

use hashbrown::HashMap;
use percent_encoding::percent_decode_str;
use serde_json::Value;

use super::{
    Doubt,
    activators::{ACTIVATORS, check_activators},
    folder::{Folder, is_named, with_slash},
    read::read_if_there,
    requirements::check_required,
};
use crate::{
    text::as_path,
    tree::{Entry, Kind, Measure},
};

/// It says where a package came from, if that was no index.
const ORIGIN: &str = "direct_url.json";
/// It lists the package's files, each with its length.
const RECORD: &str = "RECORD";
/// Python and the makers of environments write these themselves, at any depth.
const UNRECORDED: &[&str] = &["__pycache__", "*.pyc", "_virtualenv.*", "*.virtualenv"];
/// The makers link these into `bin`, with and without a version.
const INTERPRETERS: &[&str] = &["python", "pypy", "𝜋thon"];
/// By the path from the top of the environment. Not every line gives a length.
type Lengths = HashMap<Vec<u8>, Option<u64>>;

/// Checks that the environment holds only what installing the project's packages would put there.
pub fn check_environment(environment: Folder) -> Result<(), Doubt> {
    let mut lengths = Lengths::new();
    let mut packages = Vec::new();
    let lib = environment.subfolder("lib").into_iter();
    for version in lib.flat_map(Folder::subfolders) {
        if let Some(site) = version.subfolder("site-packages") {
            read_records(site, &[b"lib", version.name, site.name], &mut lengths)?;
            // `read_records` has checked the source of each package that names its origin.
            packages.extend(packages_in(site).filter(|package| !package.has_entry(ORIGIN)));
        }
    }
    // The doubt of the first path is reported, so that the same tree gives the same doubt.
    let doubts = unrecorded(environment, &lengths).into_iter();
    if let Some((_, doubt)) = doubts.min_by(|a, b| a.0.cmp(&b.0)) {
        return Err(doubt);
    }
    let bin = environment.subfolder("bin");
    bin.map_or(Ok(()), check_activators)?;
    check_required(environment, &packages)
}

fn packages_in(site: Folder) -> impl Iterator<Item = Folder> {
    site.subfolders()
        .filter(|dir| dir.is_named_as(&["*.dist-info"]))
}

/// Adds the files that the packages in `site` have recorded to `lengths`.
/// `prefix` leads from the top of the environment to `site`.
fn read_records(site: Folder, prefix: &[&[u8]], lengths: &mut Lengths) -> Result<(), Doubt> {
    for package in packages_in(site) {
        check_origin(package)?;
        let record = read_if_there(&package.real_path().join(RECORD));
        let record = record.map_err(|_| Doubt::Unchecked("a package's record"))?;
        let lines = record.split(|byte| b"\r\n".contains(byte));
        for (path, length) in lines.filter_map(parse_line) {
            // A package's commands and data lie outside, as in `../../../bin/tool`.
            let mut names = prefix.to_vec();
            for name in path.split(|&byte| byte == b'/') {
                match name {
                    b".." => _ = names.pop(),
                    _ => names.push(name),
                }
            }
            lengths.insert(names.join(&b'/'), length);
        }
    }
    Ok(())
}

/// The files that are not as the records say, each with its path.
/// The files directly in the environment's top directory are left to `rules::python`.
fn unrecorded(environment: Folder, lengths: &Lengths) -> Vec<(Vec<u8>, Doubt)> {
    let mut doubts = Vec::new();
    let prefix_of = |folder: Folder| with_slash(folder.name);
    let mut folders = Vec::from_iter(environment.subfolders().map(|dir| (dir, prefix_of(dir))));
    while let Some((folder, prefix)) = folders.pop() {
        let needs_no_record = |entry: &Entry| {
            is_named(entry, UNRECORDED)
                || prefix == b"bin/" && (is_named(entry, ACTIVATORS) || is_interpreter(entry.name))
        };
        for entry in folder.entries().filter(|entry| !needs_no_record(entry)) {
            let path = [&prefix, entry.name].concat();
            if let Some(inner) = folder.subfolder_at(&entry) {
                folders.push((inner, with_slash(&path)));
                continue;
            }
            let file = entry.as_leaf().filter(|file| file.kind == Kind::File);
            let length = file.map(|file| file.stat.size(Measure::Apparent));
            match lengths.get(&path) {
                None => doubts.push((path, Doubt::AlsoHolds(entry.name.to_vec()))),
                Some(recorded) if recorded.zip(length).is_some_and(|(old, new)| old != new) => {
                    doubts.push((path, Doubt::Edited(entry.name.to_vec())));
                }
                Some(_) => {}
            }
        }
    }
    doubts
}

/// As `python3.13t`, where `t` stands for free threads.
fn is_interpreter(name: &[u8]) -> bool {
    let is_version = |rest: &[u8]| rest.iter().all(|byte| b"0123456789.t".contains(byte));
    INTERPRETERS.iter().any(|program| {
        name.strip_prefix(program.as_bytes())
            .is_some_and(is_version)
    })
}

/// A line is `path,hash,length`. A path with a comma stands in quotes.
fn parse_line(line: &[u8]) -> Option<(Vec<u8>, Option<u64>)> {
    let mut fields = line.rsplitn(3, |&byte| byte == b',');
    let length = str::from_utf8(fields.next()?).ok()?.parse().ok();
    let _hash = fields.next()?;
    let path = fields.next()?;
    let unquoted = path
        .strip_prefix(b"\"")
        .and_then(|rest| rest.strip_suffix(b"\""));
    Some((unquoted.unwrap_or(path).to_vec(), length))
}

/// A package that was installed from a local path can be installed again only if that path exists.
fn check_origin(package: Folder) -> Result<(), Doubt> {
    if !package.has_entry(ORIGIN) {
        return Ok(());
    }
    let text = read_if_there(&package.real_path().join(ORIGIN)).ok();
    let origin: Option<Value> = text.and_then(|text| serde_json::from_slice(&text).ok());
    let url = origin.as_ref().and_then(|origin| origin["url"].as_str());
    let url = url.ok_or(Doubt::Unchecked("a package's origin"))?;
    let path = url
        .strip_prefix("file://")
        .map(percent_decode_str)
        .map(Vec::from_iter);
    let gone = path.filter(|path| !as_path(path).exists());
    gone.map_or(Ok(()), |path| Err(Doubt::SourceGone(path)))
}
