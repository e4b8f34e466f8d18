//! One item: a CBOR map with numbers as keys.

use minicbor::{Decoder, data::Type, decode::Error};

use super::blocks::Reference;
use crate::{snapshot::item::Fields, tree::Note};

// The keys.
const TYPE: u64 = 0;
const NAME: u64 = 1;
const PREVIOUS: u64 = 2;
const LENGTH: u64 = 3;
const DISK: u64 = 4;
const DEV: u64 = 5;
const READ_ERROR: u64 = 6;
const LAST_ENTRY: u64 = 12;
const INO: u64 = 13;
const LINKS: u64 = 14;
const OWNER: u64 = 15;
const MODE: u64 = 17;
const MTIME: u64 = 18;

// The values of `TYPE`. Any other below 0 is left out, and any other above is no regular file.
const DIR: i64 = 0;
const FILE: i64 = 1;
const HARD_LINK: i64 = 3;
const UNREADABLE: i64 = -1;
const OTHER_FS: i64 = -3;
const KERNEL_FS: i64 = -4;

#[derive(Default)]
pub struct CborItem<'a> {
    pub name: &'a [u8],
    pub item: Fields,
    pub is_dir: bool,
    pub previous: Option<Reference>,
    pub last_entry: Option<Reference>,
    /// In bytes.
    pub length: usize,
}

impl<'a> CborItem<'a> {
    /// Decodes the item at the start of these bytes, which lie at this place.
    pub fn decode(bytes: &'a [u8], place: Reference) -> Result<CborItem<'a>, String> {
        let mut record = CborItem::default();
        let mut decoder = Decoder::new(bytes);
        match record.read_map(&mut decoder, place) {
            Ok(()) => Ok(CborItem {
                length: decoder.position(),
                ..record
            }),
            Err(error) if error.is_end_of_input() => {
                Err("an item runs past the end of its block".to_owned())
            }
            Err(error) => Err(format!("an item is damaged ({error})")),
        }
    }

    fn read_map(&mut self, decoder: &mut Decoder<'a>, place: Reference) -> Result<(), Error> {
        // A map that does not state its number of pairs ends at a break.
        let pairs = decoder.map()?;
        for _ in 0..pairs.unwrap_or(u64::MAX) {
            if pairs.is_none() && decoder.datatype()? == Type::Break {
                break;
            }
            self.read_pair(decoder, place)?;
        }
        Ok(())
    }

    fn read_pair(&mut self, decoder: &mut Decoder<'a>, place: Reference) -> Result<(), Error> {
        let item = &mut self.item;
        match decoder.u64()? {
            TYPE => self.set_type(decoder.i64()?),
            NAME if decoder.datatype()? == Type::String => self.name = decoder.str()?.as_bytes(),
            NAME => self.name = decoder.bytes()?,
            PREVIOUS => self.previous = Some(read_reference(decoder, place)?),
            LAST_ENTRY => self.last_entry = Some(read_reference(decoder, place)?),
            LENGTH => item.stat.length = decoder.u64()?,
            DISK => item.stat.disk = decoder.u64()?,
            DEV => item.dev = Some(decoder.u64()?),
            // The value `false` means that only something below this directory was unreadable.
            READ_ERROR => item.note = item.note.or(decoder.bool()?.then_some(Note::Unreadable(0))),
            INO => item.ino = decoder.u64()?,
            LINKS => item.links = decoder.u64()?,
            OWNER => item.stat.owner = decoder.u64()?.try_into().ok(),
            MODE => item.mode = decoder.u64()?,
            MTIME => item.stat.mtime = Some(i128::from(decoder.int()?) as i64),
            _ => decoder.skip()?,
        }
        Ok(())
    }

    fn set_type(&mut self, number: i64) {
        self.is_dir = matches!(number, DIR | OTHER_FS | KERNEL_FS);
        match number {
            DIR | FILE => {}
            HARD_LINK => self.item.is_linked = true,
            UNREADABLE => self.item.note = Some(Note::Unreadable(0)),
            OTHER_FS => self.item.note = Some(Note::OtherFs),
            KERNEL_FS => self.item.note = Some(Note::KernelFs),
            ..0 => self.item.note = Some(Note::Excluded),
            _ => self.item.is_special = true,
        }
    }
}

/// A negative number counts back from the item's own place, within its block.
fn read_reference(decoder: &mut Decoder, place: Reference) -> Result<Reference, Error> {
    let number = i128::from(decoder.int()?);
    if let Ok(absolute) = u64::try_from(number) {
        return Ok(Reference::from(absolute));
    }
    let offset = usize::try_from(place.offset as i128 + number);
    let offset = offset.map_err(|_| Error::message("a reference points before its block"))?;
    Ok(Reference { offset, ..place })
}
