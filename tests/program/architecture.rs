//! The order of the folders, as the architecture page gives it.

use std::{fs, path::Path};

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
