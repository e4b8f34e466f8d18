//! Scans a directory again, and says when that is done and what has changed.

use std::cmp::Ordering;

use crate::{
    describe::change::signed,
    map::Subject,
    text::plural,
    tree::{DirId, Facet, Measure},
    ui::shared::{Context, Request, notify},
};

#[derive(Default)]
pub struct Refresh {
    is_running: bool,
    /// `None` if the tree was not complete, so that a difference would mean nothing.
    before: Option<Totals>,
}

struct Totals {
    measure: Measure,
    size: u64,
    items: u64,
    removals: u64,
    filter: Option<String>,
}

impl Refresh {
    /// Scans the highlighted directory again, or the current one. The current directory cannot be
    /// highlighted itself, so any entry that lies directly in it stands for it.
    pub fn start(&mut self, cx: &Context, is_listing: bool) -> Vec<Request> {
        if !self.is_running {
            self.is_running = true;
            let measure = cx.measure().in_bytes();
            self.before = cx.model.is_settled().then(|| Totals::of(cx, measure));
        }
        let is_nested = |subject: &Subject| subject.first().parent != cx.dir();
        let dir = match cx.highlighted() {
            Some(subject) if !is_listing && is_nested(subject) => cx.highlighted_dir(),
            _ => cx.dir(),
        };
        let mut requests = vec![
            Request::Refresh(dir),
            Request::Display(cx.display.with_facet(Facet::Current)),
        ];
        if cx.shows_changes() {
            requests.extend(notify("Switched to current sizes, to scan again"));
        }
        requests
    }

    pub fn update(&mut self, cx: &Context) -> Vec<Request> {
        if !self.is_running || !cx.model.is_settled() {
            return Vec::new();
        }
        self.is_running = false;
        let change = self.before.take().and_then(|before| before.change(cx));
        let change = change
            .map(|change| format!(": {change}"))
            .unwrap_or_default();
        vec![Request::Advise(format!("Scanned again{change}"))]
    }
}

impl Totals {
    fn of(cx: &Context, measure: Measure) -> Totals {
        let all = cx.model.current().dir_entry(DirId::TOP);
        Totals {
            measure,
            size: all.size(measure),
            items: all.items(),
            removals: cx.removals,
            filter: cx.model.filter().map(|query| query.text.clone()),
        }
    }

    fn change(&self, cx: &Context) -> Option<String> {
        let now = Totals::of(cx, self.measure);
        // A removal or another filter changes the totals too, so the difference would mislead.
        if now.removals != self.removals || now.filter != self.filter {
            return None;
        }
        let size = signed(
            &cx.settings.look,
            i128::from(now.size) - i128::from(self.size),
        );
        let items = plural(now.items.abs_diff(self.items), "item", "items");
        Some(match now.items.cmp(&self.items) {
            Ordering::Greater => format!("{size}, and {items} more"),
            Ordering::Less => format!("{size}, and {items} fewer"),
            Ordering::Equal if now.size != self.size => size,
            Ordering::Equal => "the totals have not changed".to_owned(),
        })
    }
}
