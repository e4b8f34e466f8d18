//! What a report is about: the whole tree, and in a comparison how it changed.

use std::{io, path::PathBuf};

use crate::{
    cli::{Report, Settings},
    describe::{change, facts},
    failure::{Failure, warn},
    load,
    query::classes::Fact,
    style::Look,
    text::{as_path, escape},
    threads::Stop,
    tree::{Baseline, Change, Changes, Facet, Node, Tree},
};

pub struct ReportData {
    pub current: Tree,
    /// When the tree was scanned.
    pub taken: Option<i64>,
    baseline: Option<Baseline>,
    pub changes: Option<Changes>,
    /// The settings' look, with signs if it is changes that are shown.
    pub look: Look,
}

impl ReportData {
    /// Scans or reads the snapshot, and with `--compare` works out the changes.
    pub fn load(settings: &Settings) -> Result<ReportData, Failure> {
        let old = load::old_tree(settings)?;
        let (current, taken) = load::current_tree(settings)?;
        let is_snapshot = settings.import.is_some();
        if let Some(fact) = lacking(&current, settings)
            && is_snapshot
        {
            return Err(Failure::Usage(format!("cannot answer: {fact}")));
        }
        let mut data = ReportData {
            current,
            taken,
            baseline: None,
            changes: None,
            look: settings.look,
        };
        if let Some(old) = old {
            let (old_tree, _) = &old;
            let was_physical = old_tree.recorded().is_physical;
            let is_physical = data.current.recorded().is_physical;
            load::refuse_unlike(was_physical, is_physical, &settings.scan)?;
            let root = data.real_root(settings).unwrap_or_default();
            data.compare(load::baseline(old, &root), settings);
        }
        Ok(data)
    }

    fn compare(&mut self, baseline: Baseline, settings: &Settings) {
        if let Some(notice) = change::other_root(&baseline) {
            warn(notice);
        }
        if let Some(notice) = change::unfilterable(&baseline, settings.filter.as_deref()) {
            warn(notice);
        }
        let old = baseline.tree.clone();
        self.changes = Some(Changes::new(
            old,
            &self.current,
            settings.measure,
            &Stop::default(),
        ));
        self.baseline = Some(baseline);
        self.look.facet = Facet::Grew;
    }

    /// In a comparison, what grew.
    pub fn shown(&self) -> &Tree {
        match &self.changes {
            Some(changes) => &changes.grew,
            None => &self.current,
        }
    }

    /// In a comparison, how these entries of the shown tree changed.
    pub fn changes_of(&self, nodes: &[Node]) -> Option<Vec<Change>> {
        Some(
            self.changes
                .as_ref()?
                .of(&self.current, self.shown(), nodes),
        )
    }

    /// The total, and where it comes from.
    pub fn summary(&self, settings: &Settings) -> String {
        let tree = self.shown();
        let change = self
            .changes
            .as_ref()
            .map(|changes| changes.of_dir(&self.current, tree, tree.root()));
        let total = change::total(
            &self.look,
            &tree.dir_entry(tree.root()),
            change,
            settings.measure,
        );
        summary(
            total,
            change::dates(&self.look, self.taken, self.baseline.as_ref()),
            &self.current,
            settings,
        )
    }

    /// A message for each entry that could not be read.
    pub fn errors(&self) -> Vec<String> {
        let describe =
            |(node, note)| format!("cannot read {}: {note}", escape(&self.current.path(node)));
        self.current.errors().into_iter().map(describe).collect()
    }

    /// The absolute path of a scan's root, or the one that a snapshot records.
    pub fn real_root(&self, settings: &Settings) -> io::Result<PathBuf> {
        let root = as_path(self.current.dir_entry(self.current.root()).name);
        if settings.import.is_some() {
            return Ok(root.to_owned());
        }
        root.canonicalize()
    }
}

/// A total, and all that a reader must know of how it was counted.
pub fn summary(total: String, dates: Vec<String>, tree: &Tree, settings: &Settings) -> String {
    let mut notes = vec![total];
    notes.extend(
        settings
            .filter
            .as_ref()
            .map(|query| facts::filter(&settings.look, query)),
    );
    notes.extend(facts::counting(&settings.scan, tree));
    notes.extend(dates);
    notes.join(settings.look.charset.separator())
}

/// What the filter or the report asks about that the tree does not record.
fn lacking(tree: &Tree, settings: &Settings) -> Option<Fact> {
    let for_filter = settings
        .filter
        .as_ref()
        .and_then(|query| query.lacking_in(tree));
    match settings.report {
        Some(Report::By(by)) => for_filter.or(by.lacking_in(tree)),
        _ => for_filter,
    }
}
