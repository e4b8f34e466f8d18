//! Ties the removal of duplicates to what their search has found.

use std::{collections::HashMap, sync::Arc};

use crate::{
    duplicates::{DuplicateSets, LocatedSet},
    remove::{Compared, KeptCopy},
    suggest::{Doubt, Host, JudgedSet, judge_copies},
    threads::Stop,
    tree::{Node, NodeSet, Tree},
};

/// What must still hold when duplicates are removed.
#[derive(Default)]
pub struct Conditions {
    pub by_node: HashMap<Node, Compared>,
    /// How many sets would be left without any copy.
    pub last_copies: u64,
    pub doubts: Vec<(Node, Doubt)>,
}

impl Conditions {
    /// The copies are judged anew, since the tree may have changed after they were marked.
    pub fn new(
        results: &[Arc<DuplicateSets>],
        tree: &Tree,
        going: &NodeSet,
        host: &Host,
        stop: &Stop,
    ) -> Conditions {
        let mut conditions = Conditions::default();
        let goes = |node| going.covers(tree, node);
        for found in results {
            let mut sets = found.locate(tree, stop);
            sets.retain(|set| set.nodes.iter().flatten().any(|&node| goes(node)));
            let mut last_copies = 0;
            for set in judge_copies(tree, sets, host, stop) {
                let keeps_copy = conditions.add(&set, goes);
                last_copies += u64::from(!keeps_copy);
            }
            // Several searches may have found the same set, so their counts are not added up.
            conditions.last_copies = conditions.last_copies.max(last_copies);
        }
        // A copy that only lies inside a chosen directory gets no doubt of its own.
        conditions.doubts.retain(|&(node, _)| going.contains(node));
        conditions
    }

    /// For each file of the set that goes, notes the copies that stay, and any doubt about it.
    /// Tells whether a copy stays.
    fn add(&mut self, judged: &JudgedSet, goes: impl Fn(Node) -> bool) -> bool {
        let LocatedSet { set, nodes } = &judged.located;
        // The copy at this index, if one of its names outlasts the removal.
        let staying = |index: usize| {
            let (copy, nodes) = (&set.copies[index], &nodes[index]);
            // Through a bind mount or a symlink, two paths can be one link.
            let names_going = nodes.iter().filter(|&&node| goes(node)).count() as u64;
            let keeps_link = names_going + copy.deleted_links < copy.metadata.links;
            let kept_name = nodes.iter().position(|&node| !goes(node))?;
            keeps_link.then(|| KeptCopy {
                path: copy.paths[kept_name].clone(),
                metadata: copy.metadata,
            })
        };
        // A copy in a trash or a cache is not fit to stay. It counts only if no fit copy stays, and
        // then `Doubt::Stays` warns the user.
        let fit = (0..nodes.len()).filter(|&index| judged.may_stay[index]);
        let mut kept: Vec<_> = fit.filter_map(staying).collect();
        let keeps_fit_copy = !kept.is_empty();
        if !keeps_fit_copy {
            kept = (0..nodes.len()).filter_map(staying).collect();
        }
        let kept = Arc::new(kept);
        for ((copy, nodes), verdict) in set.copies.iter().zip(nodes).zip(&judged.verdicts) {
            // Removing the best copy is no cause for doubt if another fit copy stays. If no copy
            // stays at all, `last_copies` gives the warning.
            let is_moot =
                |doubt: &Doubt| *doubt == Doubt::Stays && (keeps_fit_copy || kept.is_empty());
            let doubt = verdict.doubt().filter(|doubt| !is_moot(doubt));
            for &node in nodes.iter().filter(|&&node| goes(node)) {
                let compared = Compared {
                    metadata: copy.metadata,
                    kept: kept.clone(),
                };
                let is_first_search_with_it = self.by_node.insert(node, compared).is_none();
                if is_first_search_with_it {
                    self.doubts.extend(doubt.map(|doubt| (node, doubt.clone())));
                }
            }
        }
        !kept.is_empty()
    }
}
