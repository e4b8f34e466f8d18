//! Reads a whole image without a kernel, for the fuzzer and the tests.

use std::collections::HashSet;

use super::{
    geometry::Geometry,
    tables::{Buffers, Tables},
};
use crate::tree::Kind;

/// The inode of the top directory.
const ROOT: u32 = 2;

/// Lists all that can be reached from the top of an image, and tells how many names that was.
pub fn count_names(image: &[u8]) -> usize {
    let device = image.to_vec();
    let Ok(geometry) = Geometry::read(&device) else {
        return 0;
    };
    let tables = Tables::new(Box::new(device), geometry, i64::MAX);
    let mut buffers = Buffers::default();
    let mut listed = HashSet::from([ROOT]);
    let mut stack = vec![ROOT];
    let mut names = 0;
    while let Some(dir) = stack.pop() {
        let visit = |name: &[u8], ino| {
            assert!(!name.is_empty() && !name.contains(&b'/'));
            names += 1;
            if tables.inode(ino).is_ok_and(|inode| inode.kind == Kind::Dir) && listed.insert(ino) {
                stack.push(ino);
            }
            Ok(())
        };
        _ = tables
            .open_dir(dir, &mut buffers)
            .and_then(|dir| dir.list(visit));
    }
    names
}
