//! The binary export of ncdu 2.
//!
//! Items lie in compressed blocks, and refer to each other by block and offset. A directory refers
//! to its last entry, and each entry to the one before it. An index at the end of the file tells
//! where the blocks are.

mod blocks;
mod record;
#[cfg(test)]
mod tests;

use std::io;

use blocks::{Blocks, Reference};
use record::CborItem;

use super::{assemble::Assembler, source::Input};

pub struct Reader {
    blocks: Blocks,
    root: Reference,
}

impl Reader {
    pub fn new(source: Input) -> io::Result<Reader> {
        let (blocks, root) = Blocks::read(source)?;
        Ok(Reader { blocks, root })
    }

    /// Hands all items to the assembler, depth first, unless its receiver goes away.
    pub fn run(mut self, mut assembler: Assembler) -> io::Result<()> {
        // For each directory that has been entered, the entry to go on with after it.
        let mut later = Vec::new();
        // This is `None` when the open directory has no more entries.
        let mut next = Some(self.root);
        // The item that was read last is kept only to say where an error lies.
        let mut last = self.root;
        loop {
            let step = match next {
                Some(reference) => self.add(reference, &mut later, &mut assembler),
                None => assembler.leave().map(|()| later.pop().flatten()),
            };
            let current = next.unwrap_or(last);
            next = step.map_err(|what| self.blocks.error(&what, current, last))?;
            last = current;
            if !assembler.wants_more() {
                break;
            }
        }
        if assembler.has_receiver() {
            assembler.finish();
        }
        Ok(())
    }

    /// Adds one item, and returns the item to read next. Entries are linked from last to first, so
    /// that is a directory's last entry, or the entry before a file.
    fn add(
        &mut self,
        reference: Reference,
        later: &mut Vec<Option<Reference>>,
        assembler: &mut Assembler,
    ) -> Result<Option<Reference>, String> {
        let record = CborItem::decode(self.blocks.visit(reference)?, reference)?;
        let length = record.length;
        let next = if record.is_dir {
            assembler.enter(record.name, &record.item)?;
            later.push(record.previous);
            record.last_entry
        } else if later.is_empty() {
            return Err("its root is no directory".to_owned());
        } else {
            assembler.add_file(record.name, &record.item)?;
            record.previous
        };
        self.blocks.note_read(length);
        Ok(next)
    }
}
