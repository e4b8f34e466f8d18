//! Which parts may use which, as the architecture page gives it.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

use regex::Regex;

fn source(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(entries) => entries
            .map(|entry| source(&entry.unwrap().path()))
            .collect(),
        Err(_) => fs::read_to_string(path).unwrap(),
    }
}

#[test]
fn each_part_of_src_uses_only_those_above_it_in_the_table() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = source(&root.join("docs/architecture.md"));
    let parts: Vec<_> = page
        .lines()
        .filter_map(|line| Some(line.strip_prefix("| `src/")?.split_once('`')?.0))
        .collect();
    assert_eq!(
        parts.len(),
        fs::read_dir(root.join("src")).unwrap().count(),
        "the table must list all of src"
    );
    let imports = parts.iter().map(|part| {
        let name = part.trim_end_matches(".rs");
        Regex::new(&format!(
            r"crate::(\{{([^;{{}}]*(\{{[^;]*\}})?,)*[ \n]*)?{name}[:,;}}]"
        ))
        .unwrap()
    });
    let imports: Vec<Regex> = imports.collect();
    for (index, part) in parts.iter().enumerate() {
        let text = source(&root.join("src").join(part));
        for (later, import) in parts.iter().zip(&imports).skip(index + 1) {
            assert!(!import.is_match(&text), "{part} uses {later}");
        }
    }
}

/// The files of `ui/` without its tests, each by its module path such as `app::keys`.
fn ui_modules() -> BTreeMap<String, String> {
    let top = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/ui");
    let mut modules = BTreeMap::new();
    let mut paths = vec![top.clone()];
    while let Some(path) = paths.pop() {
        if path.is_dir() && !path.ends_with("tests") {
            paths.extend(
                fs::read_dir(&path)
                    .unwrap()
                    .map(|entry| entry.unwrap().path()),
            );
        } else if path.is_file() {
            let name = Path::new("ui").join(path.strip_prefix(&top).unwrap());
            let name = name
                .to_str()
                .unwrap()
                .trim_end_matches(".rs")
                .trim_end_matches("/mod");
            let text = source(&path);
            let code = text.split("\nmod tests {").next().unwrap();
            modules.insert(name.replace('/', "::"), code.to_owned());
        }
    }
    modules
}

/// Every path in some code, with the braces of `use` multiplied out.
fn paths_in(code: &str) -> Vec<String> {
    let code = Regex::new("//.*").unwrap().replace_all(code, "");
    let token = Regex::new(r"([a-zA-Z0-9_]+::)+\{|[a-zA-Z0-9_]+(::[a-zA-Z0-9_]+)*|[{}]").unwrap();
    let mut prefixes: Vec<&str> = Vec::new();
    let mut paths = Vec::new();
    for token in token.find_iter(&code).map(|token| token.as_str()) {
        match token.strip_suffix('{') {
            Some(prefix) => prefixes.push(prefix),
            None if token == "}" => _ = prefixes.pop(),
            None => paths.push(prefixes.concat() + token),
        }
    }
    paths
}

/// For each file of `ui/`, the others that it names.
fn ui_imports() -> BTreeMap<String, BTreeSet<String>> {
    let modules = ui_modules();
    let resolve = |from: &str, path: &str| {
        let mut parts: Vec<&str> = from.split("::").collect();
        for part in path.split("::") {
            match part {
                "crate" => parts.clear(),
                "super" => _ = parts.pop(),
                _ => parts.push(part),
            }
        }
        let starts = (1..=parts.len())
            .rev()
            .map(|length| parts[..length].join("::"));
        starts.into_iter().find(|start| modules.contains_key(start))
    };
    let imports_of = |(name, code): (&String, &String)| {
        let paths = paths_in(code)
            .into_iter()
            .filter(|path| path.contains("::"));
        let named = paths.filter_map(|path| resolve(name, &path));
        (name.clone(), named.filter(|other| other != name).collect())
    };
    modules.iter().map(imports_of).collect()
}

#[test]
fn no_files_of_the_interface_import_each_other_in_a_circle() {
    let mut left = ui_imports();
    assert!(left["ui::app::keys"].contains("ui::app::commands"));
    assert!(left["ui::features::largest"].contains("ui::panel"));
    // A file that imports none of those that are left is in no circle.
    let is_free = |left: &BTreeMap<String, BTreeSet<String>>, name: &String| {
        !left[name].iter().any(|other| left.contains_key(other))
    };
    while let Some(free) = left.keys().find(|name| is_free(&left, name)).cloned() {
        left.remove(&free);
    }
    assert!(left.is_empty(), "{left:#?}");
}

#[test]
fn no_feature_uses_another_or_the_core() {
    let feature_of = |name: &str| {
        let inner = name.strip_prefix("ui::features::")?;
        inner.split("::").next().map(str::to_owned)
    };
    let imports = ui_imports();
    let features = imports
        .iter()
        .filter(|(name, _)| feature_of(name).is_some());
    assert!(features.clone().count() > 20);
    for (name, others) in features {
        for other in others {
            let is_foreign =
                other.starts_with("ui::features") && feature_of(other) != feature_of(name);
            assert!(
                !is_foreign && !other.starts_with("ui::app"),
                "{name} uses {other}"
            );
        }
    }
}
