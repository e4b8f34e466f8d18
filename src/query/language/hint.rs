//! Tells when a filter is valid, but is unlikely to ask what its user meant.

use super::{
    Query, Term, Test,
    name::{Name, Plain},
    parse,
    pattern::{Pattern, Purpose},
};
use crate::{
    text::{Units, escape},
    threads::Stop,
    tree::{DirId, Entry, Tree},
};

impl Query {
    /// The tree must have this query as its filter.
    pub fn hint(&self, filtered: &Tree) -> Option<String> {
        self.misreading(filtered).or_else(|| self.guess(filtered))
    }

    /// The hint for a term that was perhaps meant otherwise.
    pub fn guess(&self, filtered: &Tree) -> Option<String> {
        let has_no_match = is_empty(filtered);
        let on_name = |(_, pattern): (&Term, &Pattern)| {
            if has_no_match && let Some(hint) = on_no_match(pattern, filtered) {
                return Some(hint);
            }
            on_lacking_slash("", pattern, filtered)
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
                .or_else(|| on_unknown_key(pattern))
                .or_else(|| on_lacking_slash("!", pattern, tree))
                .or_else(|| on_unknown_dir(pattern, tree))
        })
    }

    /// The hint for a term that was clearly misread. Even a script gets this hint, since the filter
    /// then selects nothing, or selects the very files that the term was to protect.
    pub fn misreading(&self, filtered: &Tree) -> Option<String> {
        self.patterns().find_map(|(term, pattern)| {
            // A name that looks like `key:value` was meant as a name if it has selected files.
            let may_be_misread = term.is_negated || is_empty(filtered);
            on_lacking_quotes(term, filtered)
                .or_else(|| on_unknown_key(pattern).filter(|_| may_be_misread))
        })
    }

    /// A hint that a query's sizes are in powers of 1024, if sizes are shown in powers of 1000.
    pub fn on_units(&self, units: Units) -> Option<String> {
        let is_si = matches!(units, Units::Si | Units::Du { kilo: 1000 });
        let size = self.terms.iter().find(|term| term.has_ambiguous_unit);
        size.filter(|_| is_si).map(|size| {
            format!(
                "a query's sizes are powers of 1024 even with --si, so this counts files {}",
                size.words
            )
        })
    }

    fn patterns(&self) -> impl Iterator<Item = (&Term, &Pattern)> {
        self.terms.iter().filter_map(|term| match &term.test {
            Test::Name(pattern) => Some((term, pattern)),
            _ => None,
        })
    }
}

fn is_empty(filtered: &Tree) -> bool {
    filtered.dir_entry(DirId::TOP).items() == 0
}

/// A hint for a name that looks like a term of another tool, such as `group:root` or `atime>1y`.
fn on_unknown_key(pattern: &Pattern) -> Option<String> {
    let looks_keyed = |word: &&str| {
        let (key, operator, value) = parse::split(word);
        let is_word = key.len() > 1 && key.bytes().all(|byte| byte.is_ascii_alphabetic());
        is_word && !operator.is_empty() && !value.is_empty()
    };
    let word = escape(pattern.text.split(' ').find(looks_keyed)?.as_bytes());
    Some(format!(
        "{word} was taken as a name; the keys are size, age, owner and type"
    ))
}

/// A guess at why a name matched no file.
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

/// A hint for `logs` where there is a directory `logs/`. `sign` is the term's `!`, or is empty.
fn on_lacking_slash(sign: &str, pattern: &Pattern, tree: &Tree) -> Option<String> {
    let last = pattern.text.rsplit('/').next()?;
    let name = Name::new(last, Plain::Whole)?;
    let means_dir = !last.is_empty() && !last.starts_with('*') && has_dir(tree, &name);
    means_dir.then(|| {
        let written = quoted_if_needed(&format!("{}/", pattern.text));
        format!("a filter names files; for a directory write {sign}{written}")
    })
}

/// A hint for `!My Photos/`, which is the two terms `!My` and `Photos/`, if the tree has an entry
/// that the words name together. The longest such name is offered.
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

/// A hint for an exception whose directories are nowhere in the tree.
fn on_unknown_dir(pattern: &Pattern, tree: &Tree) -> Option<String> {
    let innermost = pattern.dirs.last()?;
    let mut named = tree.dir_names().filter(|(_, name)| innermost.matches(name));
    // The second case is a pattern that names the PATH itself, or a directory above it.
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
