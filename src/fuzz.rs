//! What the fuzzers in `fuzz/` call. Whatever the input, each must end soon and without a panic.

use std::io::{self, Cursor};

pub use crate::ext4::count_names as ext4;
use crate::{
    query::{Query, as_filter},
    snapshot::{self, Compression},
    threads::Stop,
    tree::{Intake, Measure, Tree},
};

const SMALL_TREE: &str =
    r#"[1,2,{},[{"name":"/r","uid":0},[{"name":"lib"},{"name":"a.so","asize":9,"mtime":5}]]]"#;

/// A snapshot of any format. One that is read must be whole, and must survive being written and
/// read again.
pub fn snapshot(bytes: &[u8]) {
    let Ok(tree) = import(bytes) else {
        return;
    };
    assert!(tree.is_finished());
    let mut written = Vec::new();
    let root = tree.dir_entry(tree.root()).name;
    let exported = snapshot::export(&mut written, Compression::None, &tree, root, 0);
    assert!(exported.and_then(|()| import(&written)).is_ok());
}

/// A whole binary snapshot, or else the content of a block whose first item is the root. A fuzzer
/// could not make the compression and the index around that.
pub fn binary(bytes: &[u8]) {
    if bytes.starts_with(b"\xbfncdu") {
        snapshot(bytes)
    } else {
        binary_block(bytes)
    }
}

/// Builds a file around one block, in the layout that `snapshot/binary/blocks.rs` describes.
fn binary_block(block: &[u8]) {
    const SIGNATURE: &[u8] = b"\xbfncduEX1";
    const DATA: u32 = 0;
    const INDEX: u32 = 1;
    let framed = |kind: u32, content: &[u8]| {
        let word = (kind << 28 | (content.len() as u32 + 8)).to_be_bytes();
        [&word, content, &word].concat()
    };
    let packed = zstd::bulk::compress(block, 1).unwrap_or_default();
    let (block_number, root_item) = (0_u32.to_be_bytes(), 0_u64.to_be_bytes());
    let data = framed(DATA, &[&block_number[..], &packed[..]].concat());
    let place = (SIGNATURE.len() as u64) << 24 | data.len() as u64;
    let index = framed(INDEX, &[place.to_be_bytes(), root_item].concat());
    snapshot(&[SIGNATURE, &data[..], &index].concat());
}

pub fn query(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    _ = Query::for_find(&text, Measure::Disk);
    if let (Ok(query), Ok(tree)) = (
        Query::for_filter(&text, Measure::Apparent),
        import(SMALL_TREE.as_bytes()),
    ) {
        let filtered = tree.filtered(as_filter(query.as_ref()), &Stop::default());
        let kept = filtered.dir_entry(filtered.root()).items();
        // A filter counts files only, and the tree has one. An empty query is no filter.
        match query {
            Some(_) => assert!(kept <= 1),
            None => assert_eq!(kept, tree.dir_entry(tree.root()).items()),
        }
    }
}

fn import(bytes: &[u8]) -> io::Result<Tree> {
    let (count_links, filter) = (false, None);
    let mut tree = Tree::new(count_links, filter);
    let mut intake = Intake::default();
    snapshot::Reader::new(Box::new(Cursor::new(bytes.to_vec())))?.run(|progress| {
        intake.add(&mut tree, &progress.batch);
        true
    })?;
    Ok(tree)
}

#[cfg(test)]
mod tests {
    use std::{fs, path::Path};

    use super::*;

    /// The inputs that the fuzzers start from, and those with which they once found a fault.
    #[test]
    fn the_kept_inputs_are_harmless() {
        let targets = [
            ("json", snapshot as fn(&[u8])),
            ("binary", binary),
            ("query", query),
        ];
        for (name, target) in targets {
            let dir = Path::new(env!("CARGO_MANIFEST_DIR"))
                .join("fuzz/inputs")
                .join(name);
            let inputs: Vec<_> = fs::read_dir(dir).unwrap().collect();
            assert!(!inputs.is_empty());
            for input in inputs {
                target(&fs::read(input.unwrap().path()).unwrap());
            }
        }
    }
}
