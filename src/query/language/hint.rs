//! Tells when a filter is valid, but is unlikely to ask what its user meant.

use super::{
    Query, Term, Test,
    name::{Name, Plain},
    pattern::{Pattern, Purpose},
};
use crate::{
    stop::Stop,
    text::escape,
    tree::{DirId, Entry, Tree},
};

impl Query {
    /// The tree must have this query as its filter.
    pub fn hint(&self, filtered: &Tree) -> Option<String> {
        let has_no_match = filtered.dir_entry(DirId::TOP).items() == 0;
        let on_name = |(_, pattern): (&Term, &Pattern)| {
            let on_no_match = has_no_match.then(|| on_no_match(pattern, filtered));
            on_no_match
                .flatten()
                .or_else(|| on_lacking_slash("", pattern, filtered))
        };
        let mut wanted = self.patterns().filter(|(term, _)| !term.is_negated);
        self.false_exception(filtered)
            .or_else(|| wanted.find_map(on_name))
    }

    /// A hint for a term after `!` that does not spare what it seems to.
    pub fn false_exception(&self, tree: &Tree) -> Option<String> {
        let mut exceptions = self.patterns().filter(|(term, _)| term.is_negated);
        exceptions.find_map(|(term, pattern)| {
            on_lacking_quotes(term, tree)
                .or_else(|| on_lacking_slash("!", pattern, tree))
                .or_else(|| on_unknown_dir(pattern, tree))
        })
    }

    /// The one of those hints that even a script should be told, since the filter then selects just
    /// what it was to protect.
    pub fn lacking_quotes(&self, tree: &Tree) -> Option<String> {
        let mut terms = self.terms.iter();
        terms.find_map(|term| on_lacking_quotes(term, tree))
    }

    fn patterns(&self) -> impl Iterator<Item = (&Term, &Pattern)> {
        self.terms.iter().filter_map(|term| match &term.test {
            Test::Name(pattern) => Some((term, pattern)),
            _ => None,
        })
    }
}

fn on_no_match(pattern: &Pattern, tree: &Tree) -> Option<String> {
    if is_list_of_globs(&pattern.text) {
        return Some("to match one name or another, use braces, as in *.{jpg,png}".into());
    }
    if pattern.text.contains(' ') && pattern.text.contains('*') {
        return Some("the words form one name, with its spaces; join them, as in *a*.txt".into());
    }
    let lacking = pattern.dirs.iter().find(|dir| !has_dir(tree, dir))?;
    let similar = Name::new(&lacking.text.to_lowercase(), Plain::Part)?;
    let (_, name) = tree.dir_names().find(|(_, name)| similar.matches(name))?;
    Some(format!(
        "no directory is named exactly {}, but there is {}/",
        escape(lacking.text.as_bytes()),
        escape(name)
    ))
}

/// Such as `*.jpg *.png` or `*.jpg|*.png`, which are taken as one name.
fn is_list_of_globs(text: &str) -> bool {
    let pieces = text.split([' ', '|', ',']);
    pieces.filter(|piece| piece.contains('*')).count() > 1
}

fn on_lacking_slash(sign: &str, pattern: &Pattern, tree: &Tree) -> Option<String> {
    let last = pattern.text.rsplit('/').next()?;
    let name = Name::new(last, Plain::Whole)?;
    let is_meant = !last.is_empty() && !last.starts_with('*') && has_dir(tree, &name);
    is_meant.then(|| {
        let written = quoted_if_needed(&format!("{}/", pattern.text));
        format!("a filter names files; for a directory write {sign}{written}")
    })
}

/// `!My Photos/` is the two terms `!My` and `Photos/`.
fn on_lacking_quotes(term: &Term, tree: &Tree) -> Option<String> {
    let names_an_entry = |text: &&String| {
        let Some(pattern) = Pattern::new(text.trim_end_matches('/'), Purpose::Exception) else {
            return false;
        };
        let mut is_found = false;
        tree.walk_unfiltered(DirId::TOP, &Stop::default(), |entry: &Entry| {
            is_found |= pattern.matches(entry.name, entry.kind)
                && pattern.applies_in(tree, entry.node.parent);
            !is_found
        });
        is_found
    };
    let meant = term.with_next_words.iter().rfind(names_an_entry)?;
    Some(format!(
        "a space ends a term; to spare that, quote it: !{}",
        quoted_if_needed(meant)
    ))
}

fn on_unknown_dir(pattern: &Pattern, tree: &Tree) -> Option<String> {
    let innermost = pattern.dirs.last()?;
    let mut named = tree.dir_names().filter(|(_, name)| innermost.matches(name));
    let is_known = named.any(|(dir, _)| pattern.applies_in(tree, dir))
        || pattern.applies_in(tree, tree.root());
    let text = escape(pattern.text.as_bytes());
    (!is_known).then(|| format!("!{text} spares nothing, as there is no such directory"))
}

fn has_dir(tree: &Tree, wanted: &Name) -> bool {
    let is_below_path = |dir: DirId| tree.parent(dir) != Some(DirId::TOP);
    tree.dir_names()
        .any(|(dir, name)| wanted.matches(name) && is_below_path(dir))
}

fn quoted_if_needed(text: &str) -> String {
    let text = escape(text.as_bytes());
    if text.contains(' ') {
        format!("\"{text}\"")
    } else {
        text
    }
}
