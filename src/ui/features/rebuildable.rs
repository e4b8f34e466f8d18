//! The tab of build output, caches and trashes below the current directory.

use crate::{
    cli::keys::Action,
    describe::facts,
    map::Subject,
    suggest::{Rebuildable, Verdict, rebuildable},
    text::dated,
    tree::{DirId, Measure, Node},
    ui::{
        panel::{Row, Tab, doubt_of},
        shared::{Context, Lookup, RemovalMode, Request, Status},
    },
};

#[derive(Default)]
pub struct Rebuildables {
    found: Lookup<(DirId, Measure), (Vec<Node>, Vec<Rebuildable>)>,
}

impl Rebuildables {
    fn rows(&self) -> &[Rebuildable] {
        self.found.answer().map_or(&[], |(_, rows)| rows)
    }
}

impl Tab for Rebuildables {
    fn name(&self) -> &'static str {
        "Rebuildable"
    }

    fn update(&mut self, cx: &Context) -> Vec<Request> {
        let (dir, measure) = (cx.dir(), cx.measure());
        let start = || {
            let settings = cx.settings.clone();
            let filter = cx.model.filter().cloned();
            cx.read_tree(move |tree, stop| {
                let whole = tree.unfiltered(stop);
                let rows = rebuildable(
                    &whole,
                    dir,
                    measure,
                    filter.as_deref(),
                    &settings.host(),
                    stop,
                );
                (rows.iter().map(|row| row.node).collect(), rows)
            })
        };
        self.found
            .ask(cx.model.shown_revision(), (dir, measure), start);
        Vec::new()
    }

    fn entries(&self) -> Option<&[Node]> {
        self.found.answer().map(|(nodes, _)| nodes.as_slice())
    }

    fn total(&self, cx: &Context) -> Vec<String> {
        if self.entries().is_some_and(<[Node]>::is_empty) {
            return vec!["No build output or cache here".to_owned()];
        }
        let part = |is_safe: bool, words: &str| {
            let rows = self
                .rows()
                .iter()
                .filter(|row| row.verdict.is_safe() == is_safe);
            let total = rows.map(|row| row.size).reduce(u64::saturating_add)?;
            Some(format!("{} {words}", cx.look().amount(total, cx.measure())))
        };
        let parts = [part(true, "safe"), part(false, "to look at first")];
        parts.into_iter().flatten().collect()
    }

    fn close(&mut self) {
        self.found.reset();
    }

    fn opener(&self) -> Option<Action> {
        Some(Action::Rebuildable)
    }

    fn row(&self, cx: &Context, index: usize) -> Row {
        let found = &self.rows()[index];
        let mut row = Row::of_entry(cx, found.node, cx.dir(), cx.measure());
        if !cx.tree().entry(found.node).pending {
            row.size = cx.look().amount(found.size, cx.measure());
        }
        row.remark = Some(found.evidence.to_owned());
        row.doubt = doubt_of(cx, Some(&found.verdict));
        row.time = facts::age_of(found);
        row
    }

    fn status(&self, cx: &Context, row: usize) -> Option<Status> {
        let found = self.rows().get(row)?;
        let mut facts = vec![cx.look().amount(found.size, cx.measure())];
        facts.extend(doubt_of(cx, Some(&found.verdict)));
        facts.push(found.evidence.to_owned());
        facts.extend(facts::age_of(found));
        Some(Status {
            command: found.command,
            ..Status::of(cx, &Subject::Entry(found.node), cx.dir(), facts)
        })
    }

    fn mode(&self) -> RemovalMode {
        RemovalMode::Whole
    }

    fn verdict(&self, row: usize) -> Option<&Verdict> {
        Some(&self.rows().get(row)?.verdict)
    }

    fn details(&self, row: usize) -> Vec<(&'static str, String)> {
        let found = &self.rows()[row];
        let mut rows = vec![("Evidence", found.evidence.to_owned())];
        // Without a project, `changed` is the time of the newest file, which has its row already.
        if let Some(time) = found.changed.filter(|_| found.has_project) {
            rows.push(("Project", format!("changed {}", dated(time))));
        }
        if let Some(command) = found.command {
            let place = if found.has_project {
                "in the project's directory"
            } else {
                "as the directory's owner"
            };
            rows.push(("Clean with", format!("{command}  (run it {place})")));
        }
        rows
    }
}
