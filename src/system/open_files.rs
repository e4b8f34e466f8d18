//! Which programs have which files open or mapped.

use std::collections::HashMap;

use super::side;
use crate::{threads::Stop, tree::Inode};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Program {
    pub name: Vec<u8>,
    /// `None` for a loop device, which holds its image open as a program would.
    pub pid: Option<u32>,
}

pub struct LoopDevice {
    pub holder: Program,
    /// As the kernel writes it, so with ` (deleted)` after a path that is gone.
    pub image: Vec<u8>,
    pub length: u64,
}

#[derive(Default)]
pub struct OpenFiles {
    holders: HashMap<Inode, Vec<Program>>,
    /// There may be programs that could not be looked at: those of other users, or outside the
    /// container.
    pub is_partial: bool,
}

impl OpenFiles {
    pub fn read(stop: &Stop) -> OpenFiles {
        let mut holders = HashMap::<Inode, Vec<Program>>::new();
        let is_partial = side::visit_open_files(stop, |program, inode| {
            let holders = holders.entry(inode).or_default();
            // A program's files are visited in a row, so only the last holder can be the same one.
            if holders.last() != Some(program) {
                holders.push(program.clone());
            }
        });
        OpenFiles {
            holders,
            is_partial,
        }
    }

    pub fn holders(&self, inode: Inode) -> &[Program] {
        self.holders.get(&inode).map_or(&[], Vec::as_slice)
    }
}
