//! Sets a Python environment against the records that pip and uv keep of each package.

use hashbrown::HashMap;
use percent_encoding::percent_decode_str;
use serde_json::Value;

use super::{
    Doubt,
    folder::{Folder, is_named},
    read::read_if_there,
};
use crate::{
    text::as_path,
    tree::{Kind, Measure},
};

/// It says where a package came from, if that was no index.
const ORIGIN: &str = "direct_url.json";
/// It lists the package's files, each with its length.
const RECORD: &str = "RECORD";
/// Python and the makers of environments write these themselves.
const UNRECORDED: &[&str] = &["__pycache__", "*.pyc", "_virtualenv.*", "*.virtualenv"];

/// By the path from `site-packages`. Not every line gives a length.
type Lengths = HashMap<Vec<u8>, Option<u64>>;

pub fn check_environment(environment: Folder) -> Result<(), Doubt> {
    let lib = environment.subfolder("lib").into_iter();
    let versions = lib.flat_map(Folder::subfolders);
    let mut sites = versions.filter_map(|version| version.subfolder("site-packages"));
    sites.try_for_each(check_site)
}

fn check_site(site: Folder) -> Result<(), Doubt> {
    let mut lengths = Lengths::new();
    for package in site
        .subfolders()
        .filter(|dir| dir.is_named_as(&["*.dist-info"]))
    {
        check_origin(package)?;
        let record = read_if_there(&package.real_path().join(RECORD));
        let record = record.map_err(|_| Doubt::Unchecked("a package's record"))?;
        lengths.extend(
            record
                .split(|byte| b"\r\n".contains(byte))
                .filter_map(parse_line),
        );
    }
    // Of several doubts it is the one of the first path, so the same tree gives the same one.
    let mut doubts = Vec::new();
    let mut folders = vec![(site, Vec::new())];
    while let Some((folder, way)) = folders.pop() {
        for entry in folder
            .entries()
            .filter(|entry| !is_named(entry, UNRECORDED))
        {
            let path = [&way, entry.name].concat();
            if let Some(inner) = folder.subfolder_at(&entry) {
                folders.push((inner, [&path[..], b"/"].concat()));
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
    let first = doubts.into_iter().min_by(|a, b| a.0.cmp(&b.0));
    first.map_or(Ok(()), |(_, doubt)| Err(doubt))
}

/// A line is `path,hash,length`. A path with a comma stands in quotes.
fn parse_line(line: &[u8]) -> Option<(Vec<u8>, Option<u64>)> {
    let mut fields = line.rsplitn(3, |&byte| byte == b',');
    let length = str::from_utf8(fields.next()?).ok()?.parse().ok();
    let path = fields.nth(1)?;
    let unquoted = path
        .strip_prefix(b"\"")
        .and_then(|rest| rest.strip_suffix(b"\""));
    Some((unquoted.unwrap_or(path).to_vec(), length))
}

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
