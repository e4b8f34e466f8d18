//! Reads an export. A directory is an array of its own object and its entries, and anything else is
//! an object.

use std::{io, mem};

use super::{reasons::note_for, scanner::Scanner};
use crate::{
    snapshot::{assemble::Assembler, item::Fields, source::Input},
    tree::Note,
};

/// What gdu counts for a directory that is empty.
const EMPTY_DIR: u64 = 4096;

pub struct Reader {
    json: Scanner,
    pub taken: Option<i64>,
    is_physical: bool,
    /// gdu gives a directory the sizes of all that is in it.
    is_by_gdu: bool,
    /// The name of the entry that was read last.
    name: Vec<u8>,
}

/// The members of an entry's object.
#[derive(Default)]
struct Members {
    item: Fields,
    /// Only gdu writes it, beside a directory's totals.
    items: Option<u64>,
    is_unreadable: bool,
    errno: u8,
    excluded: Option<Vec<u8>>,
    reason: Option<Vec<u8>>,
}

impl Reader {
    /// Reads up to the root's object.
    /// An export is `[major, minor, {header}, [{root}, entries...]]`.
    pub fn new(source: Input) -> io::Result<Reader> {
        let mut json = Scanner::new(source);
        json.expect(b'[')?;
        refuse_array(&mut json)?;
        let major = json.number()?;
        if major != 1 {
            return Err(json.error(format!(
                "it has format version {major}, and only 1 is known,"
            )));
        }
        json.expect(b',')?;
        let _minor = json.number()?;
        json.expect(b',')?;

        let mut taken = None;
        let mut is_by_gdu = false;
        let mut is_physical = false;
        json.object(|json| {
            let is_string = json.peek()? == b'"';
            match json.text.as_slice() {
                b"timestamp" => taken = Some(json.time()?),
                b"progname" if is_string => is_by_gdu = json.string()? == b"gdu",
                b"physical" => is_physical = json.is_true()?,
                _ => json.skip()?,
            }
            Ok(())
        })?;
        json.expect(b',')?;
        json.expect(b'[')?;
        Ok(Reader {
            json,
            taken,
            is_physical,
            is_by_gdu,
            name: Vec::new(),
        })
    }

    /// Hands the root and all entries below it to the assembler, unless its receiver goes away.
    pub fn run(mut self, mut assembler: Assembler) -> io::Result<()> {
        assembler.is_physical = self.is_physical;
        self.enter_dir(&mut assembler)?;
        while assembler.wants_more() {
            if !self.json.has_more(b']')? {
                assembler.leave().map_err(|what| self.json.error(what))?;
            } else if self.json.eat(b'[')? {
                self.enter_dir(&mut assembler)?;
            } else {
                let file = self.members()?.item;
                assembler
                    .add_file(&self.name, &file)
                    .map_err(|what| self.json.error(what))?;
            }
        }
        if assembler.has_receiver() {
            // Whatever follows the root in the outermost array is ignored.
            while self.json.has_more(b']')? {
                self.json.skip()?;
            }
            self.json.end()?;
            assembler.finish();
        }
        Ok(())
    }

    /// Reads the object that follows a directory's `[`, and enters the directory.
    fn enter_dir(&mut self, assembler: &mut Assembler) -> io::Result<()> {
        refuse_array(&mut self.json)?;
        let Members {
            item: mut dir,
            items,
            ..
        } = self.members()?;
        let sizes_are_totals = self.is_by_gdu || items.is_some();
        if sizes_are_totals {
            let has_entries = self.json.peek()? != b']';
            take_totals(&mut dir, items.unwrap_or(1), has_entries);
        }
        assembler
            .enter(&self.name, &dir)
            .map_err(|what| self.json.error(what))
    }

    /// Reads an entry's object, and leaves its name in `name`.
    #[inline]
    fn members(&mut self) -> io::Result<Members> {
        let Reader { json, name, .. } = self;
        let mut members = Members::default();
        name.clear();
        // `eat_exactly` passes no blanks, so `peek` does that first.
        json.peek()?;
        // The first branch is a short cut for the usual order of keys.
        if json.eat_exactly(br#"{"name":"#) {
            json.string()?;
            mem::swap(name, &mut json.text);
            read_usual_members(json, &mut members.item)?;
            let has_more = json.has_more(b'}')?;
            json.members(has_more, |json| members.read_one(json, name))?;
        } else {
            json.object(|json| members.read_one(json, name))?;
        }
        if let Some(word) = &members.excluded {
            members.item.note = Some(note_for(word, members.reason.as_deref()));
        } else if members.is_unreadable {
            members.item.note = Some(Note::Unreadable(members.errno));
        }
        Ok(members)
    }
}

impl Members {
    /// Reads the value whose key was read last.
    fn read_one(&mut self, json: &mut Scanner, name: &mut Vec<u8>) -> io::Result<()> {
        let item = &mut self.item;
        match json.text.as_slice() {
            b"name" => json.string()?.clone_into(name),
            b"asize" => item.stat.length = json.number()?,
            b"dsize" => item.stat.disk = json.number()?,
            b"mtime" => item.stat.mtime = Some(json.time()?),
            b"uid" => item.stat.owner = json.number()?.try_into().ok(),
            b"dev" => item.dev = Some(json.number()?),
            b"ino" => item.ino = json.number()?,
            b"nlink" => item.links = json.number()?,
            b"hlnkc" => item.is_linked = json.is_true()?,
            b"notreg" => item.is_special = json.is_true()?,
            b"mode" => item.mode = json.number()?,
            b"items" => self.items = Some(json.number()?),
            b"read_error" => self.is_unreadable = json.is_true()?,
            b"errno" => self.errno = json.number()?.try_into().unwrap_or(0),
            b"excluded" => self.excluded = Some(json.string()?.to_vec()),
            b"reason" => self.reason = Some(json.string()?.to_vec()),
            _ => json.skip()?,
        }
        Ok(())
    }
}

/// Nearly every entry has these keys in this order after its name, and taking them whole is faster.
#[inline]
fn read_usual_members(json: &mut Scanner, item: &mut Fields) -> io::Result<()> {
    item.stat.length = json.number_after(br#","asize":"#)?.unwrap_or(0);
    item.stat.disk = json.number_after(br#","dsize":"#)?.unwrap_or(0);
    item.stat.owner = json
        .number_after(br#","uid":"#)?
        .and_then(|id| id.try_into().ok());
    json.number_after(br#","gid":"#)?;
    item.mode = json.number_after(br#","mode":"#)?.unwrap_or(0);
    if json.eat_exactly(br#","mtime":"#) {
        item.stat.mtime = Some(json.time()?);
    }
    Ok(())
}

/// Corrects a directory whose sizes are the totals of all that is in it. The totals are kept if the
/// snapshot leaves out the entries. Else they are set to 0, since the entries would count twice.
fn take_totals(dir: &mut Fields, items: u64, has_entries: bool) {
    let holds_something = items > 1 || dir.stat.disk.max(dir.stat.length) > EMPTY_DIR;
    if holds_something && !has_entries {
        dir.unlisted_items = items.clamp(1, u32::MAX.into()) as u32;
        dir.note = dir.note.or(Some(Note::Unlisted));
    } else {
        dir.stat.disk = 0;
        dir.stat.length = 0;
    }
}

/// Fails if an array comes next. The array is skipped first, so that one that is nested too deeply
/// gives the error about that limit instead.
fn refuse_array(json: &mut Scanner) -> io::Result<()> {
    if json.peek()? != b'[' {
        return Ok(());
    }
    let error = json.error("it is no ncdu export: unexpected [");
    json.skip()?;
    Err(error)
}
