//! A question about a tree, which a job answers anew whenever the tree or the question changes.

use crate::ui::{
    job::{Job, Task, drop_elsewhere},
    model::Revision,
};

pub struct Lookup<Question, Answer> {
    task: Task<(Revision, Question), Answer>,
    /// The last answer, and the generation of the tree that its nodes belong to.
    last: Option<(Answer, u64)>,
}

impl<Question, Answer> Default for Lookup<Question, Answer> {
    fn default() -> Self {
        Lookup {
            task: Task::default(),
            last: None,
        }
    }
}

impl<Question: PartialEq, Answer: Send + 'static> Lookup<Question, Answer> {
    /// To be called on each update. `start` runs only if there is something new to ask.
    pub fn ask(
        &mut self,
        revision: Revision,
        question: Question,
        start: impl FnOnce() -> Job<Answer>,
    ) {
        let generation = revision.generation();
        // The nodes in an answer mean nothing in another generation of the tree.
        if let Some(stale) = self.last.take_if(|(_, made_in)| *made_in != generation) {
            drop_elsewhere(stale);
        }
        if let Some(answer) = self.task.ask((revision, question), start) {
            self.last = Some((answer, generation));
        }
    }

    /// The last answer stays until the next has come, for as long as its entries exist.
    pub fn answer(&self) -> Option<&Answer> {
        self.last.as_ref().map(|(answer, _)| answer)
    }

    pub fn is_running(&self) -> bool {
        self.task.is_running()
    }

    pub fn forget_answer(&mut self) {
        self.last = None;
    }

    /// Stops the job, and forgets both question and answer.
    pub fn reset(&mut self) {
        self.task.reset();
        if let Some(last) = self.last.take() {
            drop_elsewhere(last);
        }
    }
}
