//! The words for why an entry is left out.

use crate::tree::Note;

/// Each note, ncdu's word for it, and the word that orthodu adds where that says too little.
pub const REASONS: [(Note, &str, Option<&str>); 6] = [
    (Note::Excluded, "pattern", None),
    (Note::Cache, "pattern", Some("cache")),
    (Note::OtherFs, "otherfs", None),
    (Note::KernelFs, "kernfs", None),
    (Note::Repeated, "frmlnk", None),
    (Note::Loop, "frmlnk", Some("loop")),
];

/// The note for the values of `excluded` and `reason`. `othfs` is another spelling of `otherfs`.
pub fn note_for(word: &[u8], reason: Option<&[u8]>) -> Note {
    let word = if word == b"othfs" { b"otherfs" } else { word };
    let fits = |own: &str| Some(own.as_bytes()) == reason;
    // A row with a word of orthodu's follows the plain one, so the search goes from the end.
    let known = REASONS
        .iter()
        .rfind(|(_, ncdu, own)| ncdu.as_bytes() == word && own.is_none_or(fits));
    known.map_or(Note::Excluded, |&(note, ..)| note)
}
