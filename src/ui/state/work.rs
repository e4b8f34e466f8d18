//! What is running in the background.

use std::{collections::BTreeMap, sync::Arc};

use crate::{
    remove::{Method, Plan, Tally},
    tree::{DirId, Intake},
};

#[derive(Default)]
pub struct Scans {
    /// By the number that their events carry.
    pub running: BTreeMap<u32, Intake>,
    pub started: u32,
    pub waiting_for: Option<DirId>,
}

impl Scans {
    pub fn add(&mut self, intake: Intake) {
        self.running.insert(self.started, intake);
        self.started += 1;
    }
}

pub struct Removal {
    pub method: Method,
    pub tally: Arc<Tally>,
    pub plan: Plan,
}
