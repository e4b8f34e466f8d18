//! The tab of what is marked, and the total of that for the top line.

mod total;

use std::cmp::Reverse;

pub use total::Total;

use crate::{
    cli::keys::Action,
    text::plural,
    tree::{DirId, Measure, Node},
    ui::{
        panel::{Row, Tab},
        shared::{Context, Lookup, Request},
    },
};

#[derive(Default)]
pub struct Marked {
    /// For a revision of the marks.
    listed: Lookup<(u64, Measure), Listed>,
}

struct Listed {
    /// The largest first.
    nodes: Vec<Node>,
    /// For each marked entry, the size of what a removal would take of it.
    sizes: Vec<u64>,
    total: u64,
}

impl Tab for Marked {
    fn name(&self) -> &'static str {
        "Marked"
    }

    fn update(&mut self, cx: &Context) -> Vec<Request> {
        let measure = cx.measure();
        let start = || {
            let (tree, choice) = (cx.model.current().clone(), cx.marks.choice());
            cx.jobs.start(choice.nodes.len() as u64, move |stop| {
                let mut sized = choice.sized(&tree, measure, stop);
                sized.sort_by_key(|&(node, size)| (Reverse(size), node));
                let (nodes, sizes) = sized.into_iter().unzip();
                let total = choice.size(&tree, measure, stop);
                Listed {
                    nodes,
                    sizes,
                    total,
                }
            })
        };
        self.listed
            .ask(cx.model.revision(), (cx.marks.revision, measure), start);
        Vec::new()
    }

    fn entries(&self) -> Option<&[Node]> {
        Some(&self.listed.answer()?.nodes)
    }

    fn total(&self, cx: &Context) -> Vec<String> {
        match self.listed.answer() {
            None => Vec::new(),
            Some(listed) if listed.nodes.is_empty() => vec!["Nothing is marked".to_owned()],
            Some(listed) => vec![
                plural(listed.nodes.len() as u64, "entry", "entries"),
                cx.look().amount(listed.total, cx.measure()),
            ],
        }
    }

    fn close(&mut self) {
        self.listed.reset();
    }

    fn opener(&self) -> Option<Action> {
        Some(Action::Marks)
    }

    fn base(&self, cx: &Context) -> DirId {
        cx.tree().root()
    }

    fn row(&self, cx: &Context, index: usize) -> Row {
        let Some(listed) = self.listed.answer() else {
            return Row::default();
        };
        let node = listed.nodes[index];
        let mut row = Row::of_entry(cx, node, self.base(cx), cx.measure());
        if !cx.tree().entry(node).pending {
            row.size = cx.look().amount(listed.sizes[index], cx.measure());
        }
        row
    }
}
