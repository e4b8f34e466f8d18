//! Tells when a filter is valid, but is unlikely to ask what its user meant.

use super::{Query, Test};
use crate::{
    text::escape,
    tree::{DirId, Tree},
};

impl Query {
    /// The tree must have this query as its filter.
    pub fn hint(&self, filtered: &Tree) -> Option<String> {
        let has_no_match = filtered.dir_entry(DirId::TOP).items() == 0;
        for term in &self.terms {
            let Test::Name(pattern) = &term.test else {
                continue;
            };
            if has_no_match && is_list_of_globs(&pattern.text) {
                return Some("to match one name or another, use braces, as in *.{jpg,png}".into());
            }
            if has_no_match && pattern.text.contains(' ') && pattern.text.contains('*') {
                return Some(
                    "the words form one name, with its spaces; join them, as in *a*.txt".into(),
                );
            }
            let is_one_name = !pattern.text.contains(['*', '/']);
            if is_one_name && filtered.has_dir_named(pattern.text.as_bytes()) {
                let name = escape(pattern.text.as_bytes());
                let sign = if term.is_negated { "!" } else { "" };
                return Some(format!(
                    "a filter names files; for a directory write {sign}{name}/"
                ));
            }
        }
        None
    }
}

/// Such as `*.jpg *.png` or `*.jpg|*.png`, which are taken as one name.
fn is_list_of_globs(text: &str) -> bool {
    let pieces = text.split([' ', '|', ',']);
    pieces.filter(|piece| piece.contains('*')).count() > 1
}
