//! The tab that says where the missing space is. Its rows are lines of text.

use crate::{
    cli::keys::Action,
    describe::{facts, missing::explain},
    missing::{Missing, Part, Uncounted},
    text::{capitalized, cause, plural, wrap},
    threads::Stop,
    tree::Node,
    ui::{
        job::SLOW,
        model::Revision,
        panel::{Row, RowKind, Tab},
        shared::{Context, Hint, Lookup, Request, hints},
    },
};

/// A cause is listed if it explains one part in so many of what is missing.
const SMALLEST_SHARE: u64 = 1000;
/// What a row has besides its text: the pointer, the mark, the size and the scrollbar.
const ROW_MARGINS: usize = 12;

#[derive(Default)]
pub struct Causes {
    /// For the removals and the outside changes so far. It holds no entry of the tree.
    missing: Lookup<(u64, u64), Result<Missing, String>>,
    lines: Vec<Line>,
}

struct Line {
    size: Option<u64>,
    text: String,
    is_advice: bool,
}

impl Tab for Causes {
    fn name(&self) -> &'static str {
        "Missing"
    }

    fn update(&mut self, cx: &Context) -> Vec<Request> {
        let tree = cx.model.current();
        let start = || {
            let tree = tree.clone();
            let read = move |stop: &Stop| Uncounted::in_tree(&tree.unfiltered(stop), stop);
            let explain = |uncounted: Uncounted, stop: &Stop| {
                uncounted.explain(stop).map_err(|error| cause(&error))
            };
            cx.jobs.start_in_two_steps(SLOW, read, explain)
        };
        if cx.model.is_settled() {
            let question = (cx.removals, cx.outside_changes);
            self.missing.ask(Revision::default(), question, start);
        } else {
            self.missing.reset();
        }
        self.lines.clear();
        if let Some(Ok(missing)) = self.missing.answer() {
            let cells = usize::from(cx.scene.areas.rows.width).saturating_sub(ROW_MARGINS);
            for line in paragraphs(cx, missing) {
                self.lines.extend(line.wrapped(cells));
            }
        }
        Vec::new()
    }

    fn entries(&self) -> Option<&[Node]> {
        (!self.missing.is_running()).then_some(&[])
    }

    fn total(&self, cx: &Context) -> Vec<String> {
        let look = &cx.settings.look;
        let gap = match self.missing.answer() {
            Some(Ok(missing)) => &missing.gap,
            Some(Err(cause)) => return vec![format!("This cannot be told: {cause}")],
            None if cx.model.is_settled() => return Vec::new(),
            None => return vec!["This can be told when the scan has finished".into()],
        };
        let point = look.charset.escape_path(&gap.mount_point);
        vec![
            format!("{} not found", look.units.bytes(gap.size())),
            format!(
                "df counts {} as used on {point}",
                look.units.bytes(gap.usage.used)
            ),
            format!("the scan found {}", look.units.bytes(gap.found)),
        ]
    }

    fn close(&mut self) {
        *self = Causes::default();
    }

    fn opener(&self) -> Option<Action> {
        Some(Action::Missing)
    }

    fn is_in_strip(&self, _cx: &Context) -> bool {
        false
    }

    fn works_on_changes(&self) -> bool {
        true
    }

    fn len(&self) -> usize {
        self.lines.len()
    }

    fn row(&self, cx: &Context, row: usize) -> Row {
        let line = &self.lines[row];
        let size = line.size.map(|size| cx.settings.look.units.bytes(size));
        Row {
            size: size.unwrap_or_default(),
            path: line.text.clone(),
            kind: if line.is_advice {
                RowKind::Aside
            } else {
                RowKind::Text
            },
            ..Row::default()
        }
    }

    fn hints(&self) -> Vec<Hint> {
        let moving = Hint::new(hints::UP_AND_DOWN, "move");
        vec![moving, hints::BACK, hints::TABS, hints::HELP, hints::QUIT]
    }
}

impl Line {
    /// Breaks the text into lines of this width. Only the first of them keeps the size.
    fn wrapped(mut self, cells: usize) -> Vec<Line> {
        let line = |text: &str| Line {
            size: self.size.take(),
            text: text.to_owned(),
            is_advice: self.is_advice,
        };
        wrap(&self.text, cells)
            .iter()
            .map(AsRef::as_ref)
            .map(line)
            .collect()
    }
}

/// Each cause that matters, with its size and a line of advice, and then notes on the rest.
fn paragraphs(cx: &Context, missing: &Missing) -> Vec<Line> {
    let look = &cx.settings.look;
    let line = |size: Option<u64>, text: &str| Line {
        size,
        text: capitalized(text),
        is_advice: size.is_none(),
    };
    let root = facts::title(cx.tree(), look, cx.tree().root());
    let matters = |part: &&Part| part.size >= missing.gap.size() / SMALLEST_SHARE;
    // The largest parts come first, so those that matter are the first ones.
    let listed = missing.parts.iter().filter(matters).count();
    let mut lines = Vec::new();
    for part in missing.parts.iter().take(listed) {
        let cause = explain(look, &missing.gap, &part.cause, &root);
        lines.push(line(Some(part.size), &cause.what));
        lines.push(line(None, &cause.advice));
    }
    // If PATH is no mount point, nearly all missing space lies outside PATH, the small causes too.
    if missing.parts.len() > listed && missing.gap.is_at_mount_point {
        let more = plural(
            (missing.parts.len() - listed) as u64,
            "smaller part",
            "smaller parts",
        );
        lines.push(line(None, &format!("--missing also lists {more}")));
    }
    let reserved = missing.gap.usage.reserved;
    if reserved > 0 && missing.gap.is_at_mount_point {
        let size = look.units.bytes(reserved);
        let text = format!("another {size} is reserved for root, and is neither used nor free");
        lines.push(line(None, &text));
    }
    lines
}
