//! One entry of a list, on as many lines as the list gives it.

use ratatui::{buffer::Buffer, layout::Rect, style::Style};

use super::{SELECTED, mark_sign};
use crate::{
    describe::facts,
    style::Look,
    suggest::{Doubt, Rebuildable, Verdict},
    text::{Charset, cut_end, cut_name, cut_start, plural, width},
    tree::Node,
    ui::state::{App, Focus, List, SMALL_WASTE, SetRow, SetRows},
    widgets::{PLAIN, Pen, faint},
};

/// A remark is left out where the path would get fewer cells.
const SHORTEST_PATH: usize = 12;
/// The same for a remark beside an age. The status line has the evidence too.
const SHORTEST_PATH_WITH_AGE: usize = 20;
/// The width of "contents 11 months old".
const AGE_WIDTH: usize = 22;
const LOOK_FIRST: &str = "look first: ";
/// What most reasons to look first take, with those words.
const DOUBT_WIDTH: usize = 36;

struct EntryText {
    /// The pointer, the mark and the size.
    start: String,
    /// What a later line has of the bracket around a set of duplicates.
    bracket_below: &'static str,
    way: String,
    name: String,
    remark: Option<String>,
    age: Option<String>,
    /// Whether any row of the list may have an age, so that all leave room for one.
    has_age_column: bool,
    style: Style,
    remark_style: Style,
    charset: Charset,
}

pub fn draw(app: &App, list: &List, index: usize, buffer: &mut Buffer, area: Rect) {
    let row = EntryText::new(app, list, index);
    match area.height {
        1 => row.draw_on_one_line(buffer, area),
        2 => row.draw_on_two_lines(buffer, area),
        _ => row.draw_on_three_lines(buffer, area),
    }
}

impl EntryText {
    fn new(app: &App, list: &List, index: usize) -> EntryText {
        let look = &app.look();
        let is_current = index == list.cursor.row;
        let is_selected = is_current && !matches!(app.focus, Focus::Query);
        let style = if is_selected { SELECTED } else { PLAIN };
        let pointer = if is_current {
            look.charset.pointer()
        } else {
            " "
        };
        let has_age = |row| {
            let rebuildable = list.answer.rebuildable.get(row);
            rebuildable.is_some_and(|row: &Rebuildable| row.changed.is_some())
        };
        let mut text = EntryText {
            start: pointer.to_owned(),
            bracket_below: "",
            way: String::new(),
            name: String::new(),
            remark: None,
            age: None,
            has_age_column: app.scene.window.clone().any(has_age),
            style,
            remark_style: faint(style).not_bold(),
            charset: look.charset,
        };
        match list.answer.nodes.get(index) {
            Some(&node) => text.describe_entry(app, list, index, node),
            None => text.describe_folded_sets(look, &list.answer.duplicates),
        }
        text
    }

    fn describe_entry(&mut self, app: &App, list: &List, index: usize, node: Node) {
        let tree = app.tree();
        let look = &app.look();
        let entry = tree.entry(node);
        let measure = list.topic.measure(app.measure());
        let mut size = match list.answer.sizes.get(index) {
            Some(&size) if !entry.pending => look.amount(size, measure),
            _ => look.size(&entry, measure),
        };
        let mut bracket = "";
        self.remark = facts::remark(&entry);
        if let Some(row) = list.answer.rebuildable.get(index) {
            self.remark = Some(row.evidence.to_owned());
            self.age = facts::age_of(row);
        } else if let Some(row) = list.answer.duplicates.rows.get(index) {
            // A spare link counts nothing, but the file has a size.
            size = look.units.bytes(tree.stat(node).size(measure));
            self.remark = duplicate_remark(look, row, app.marks.nodes().contains(node));
            [bracket, self.bracket_below] = bracket_of(row, look.charset);
        }
        let doubt = list.answer.verdict(index).and_then(Verdict::doubt);
        if let Some(doubt) = doubt.filter(|&doubt| *doubt != Doubt::Stays) {
            self.remark = Some(format!("{LOOK_FIRST}{}", facts::doubt(look, doubt)));
            if self.style == PLAIN {
                self.remark_style = look.caution();
            }
        }
        let mark = mark_sign(app, &entry).unwrap_or(" ");
        self.start += &format!("{mark}{bracket}{size:>8} ");
        self.way = facts::way(tree, look, app.base(), node);
        self.name = look.name(&entry);
    }

    fn describe_folded_sets(&mut self, look: &Look, sets: &SetRows) {
        self.start += &format!(" +{:>8} ", look.units.bytes(sets.folded_waste));
        self.name = plural(sets.folded_sets, "small set", "small sets");
        self.remark = Some(format!("under {} each", look.units.bytes(SMALL_WASTE)));
    }

    fn draw_on_one_line(&self, buffer: &mut Buffer, area: Rect) {
        let mut pen = Pen::new(buffer, area);
        pen.write(&self.start, self.style);
        // A reason to look first matters more than an age, and is longer than any evidence.
        let is_doubt = self
            .remark
            .as_ref()
            .is_some_and(|text| text.starts_with(LOOK_FIRST));
        let beside_age = SHORTEST_PATH_WITH_AGE + if is_doubt { DOUBT_WIDTH } else { 0 };
        let mut shortest_path = SHORTEST_PATH;
        if self.has_age_column && AGE_WIDTH + 2 + beside_age <= pen.room() {
            let age = self.age.as_deref().unwrap_or_default();
            pen.write_right(&format!("  {age:AGE_WIDTH$}"), faint(self.style));
            shortest_path = SHORTEST_PATH_WITH_AGE;
        }
        self.write_remark(&mut pen, shortest_path);
        pen.write(
            &cut_start(&self.path(), pen.room(), self.charset),
            self.style,
        );
        self.fill(&mut pen);
    }

    /// The directory and the remark stand below the name.
    fn draw_on_two_lines(&self, buffer: &mut Buffer, area: Rect) {
        let mut pen = Pen::new(buffer, area);
        pen.write(&self.start, self.style);
        pen.write(
            &cut_name(&self.name, pen.room(), self.charset),
            self.style.bold(),
        );
        self.fill(&mut pen);

        let mut pen = Pen::new(buffer, line(area, 1));
        self.indent(&mut pen, usize::MAX);
        self.write_remark(&mut pen, SHORTEST_PATH.min(width(&self.way)));
        pen.write(
            &cut_start(&self.way, pen.room(), self.charset),
            self.lesser(),
        );
        self.fill(&mut pen);
    }

    /// The evidence and the age stand below the path.
    fn draw_on_three_lines(&self, buffer: &mut Buffer, area: Rect) {
        let mut pen = Pen::new(buffer, area);
        pen.write(&self.start, self.style);
        pen.write(
            &cut_start(&self.path(), pen.room(), self.charset),
            self.style.bold(),
        );
        self.fill(&mut pen);

        let mut pen = Pen::new(buffer, line(area, 1));
        self.indent(&mut pen, AGE_WIDTH + 2);
        let remark = self.remark_within(pen.room()).unwrap_or_default();
        pen.write(&remark, self.remark_style);
        self.fill(&mut pen);

        let mut pen = Pen::new(buffer, line(area, 2));
        self.indent(&mut pen, AGE_WIDTH + 2);
        let age = self.age.as_deref().unwrap_or_default();
        pen.write(&cut_end(age, pen.room(), self.charset), self.lesser());
        self.fill(&mut pen);
    }

    fn path(&self) -> String {
        format!("{}{}", self.way, self.name)
    }

    fn lesser(&self) -> Style {
        faint(self.style).not_bold()
    }

    fn write_remark(&self, pen: &mut Pen, shortest_path: usize) {
        let room = pen.room().saturating_sub(shortest_path + 2);
        if let Some(remark) = self.remark_within(room) {
            pen.write_right(&format!("  {remark}"), self.remark_style);
        }
    }

    /// A reason to look first is never left out. Where it is too long, a sign stands for those
    /// words.
    fn remark_within(&self, cells: usize) -> Option<String> {
        let remark = self.remark.as_ref()?;
        if width(remark) <= cells {
            return Some(remark.clone());
        }
        match remark.strip_prefix(LOOK_FIRST) {
            Some(doubt) => Some(cut_end(&format!("! {doubt}"), cells.max(1), self.charset)),
            None => Some(remark.split_once(self.charset.separator())?.0.to_owned()),
        }
    }

    /// A later line starts below the name, or as near to that as leaves its text whole.
    fn indent(&self, pen: &mut Pen, text_width: usize) {
        let cells = pen
            .room()
            .saturating_sub(text_width)
            .clamp(4, width(&self.start));
        pen.write(
            &format!("  {:1$}", self.bracket_below, cells - 2),
            self.style,
        );
    }

    fn fill(&self, pen: &mut Pen) {
        pen.write(&" ".repeat(pen.room()), self.style);
    }
}

fn line(area: Rect, below: u16) -> Rect {
    Rect {
        y: area.y + below,
        height: 1,
        ..area
    }
}

/// For the first line of a row, and for the others.
fn bracket_of(row: &SetRow, charset: Charset) -> [&'static str; 2] {
    let [top, side, bottom] = match charset {
        Charset::Unicode | Charset::Console => ["┌", "│", "└"],
        Charset::Ascii | Charset::Wide => ["/", "|", "\\"],
    };
    if row.starts_set {
        [top, side]
    } else if row.ends_set {
        [bottom, " "]
    } else {
        [side, side]
    }
}

fn duplicate_remark(look: &Look, row: &SetRow, is_marked: bool) -> Option<String> {
    let wasted = format!("{} wasted", look.units.bytes(row.wasted));
    if row.starts_set && is_marked {
        Some(wasted)
    } else if row.starts_set {
        Some(format!("stays{}{wasted}", look.charset.separator()))
    } else if !row.starts_copy {
        Some("hard link".into())
    } else if !row.verdict.is_safe() && !is_marked {
        Some("stays, on another disk".into())
    } else {
        row.is_reflink.then(|| "reflink".into())
    }
}
