//! One entry of a list, on as many lines as the list gives it.

use ratatui::{buffer::Buffer, layout::Rect, style::Style};

use super::{SELECTED, mark_sign};
use crate::{
    describe::facts,
    style::Look,
    text::{Charset, cut_end, cut_name, cut_start, width},
    tree::Measure,
    ui::state::{App, Focus, List, SetRow},
    widgets::{PLAIN, Pen, faint},
};

/// A remark is left out where the path would get fewer cells.
const SHORTEST_PATH: usize = 12;
/// The same for a remark beside an age. The status line has the evidence too.
const SHORTEST_PATH_WITH_AGE: usize = 20;
/// The width of "contents 11 months old".
const AGE_WIDTH: usize = 22;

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
        let tree = app.tree();
        let look = &app.look();
        let entry = tree.entry(list.answer.nodes[index]);
        let reasons = &list.answer.reasons;
        let is_current = index == list.cursor.row;
        let pointer = if is_current {
            look.charset.pointer()
        } else {
            " "
        };
        let mark = mark_sign(app, &entry).unwrap_or(" ");
        let measure = list.topic.measure(app.measure());
        let mut size = look.size(&entry, measure);
        let mut remark = facts::remark(&entry);
        let mut bracket = ["", ""];
        if let Some(reason) = reasons.get(index) {
            remark = Some(reason.evidence.to_owned());
        } else if let Some(row) = list.answer.duplicates.rows.get(index) {
            // A spare link counts nothing, but the file has a size.
            let stat = tree.stat(entry.node);
            size = look.units.bytes(if measure == Measure::Disk {
                stat.disk
            } else {
                stat.length
            });
            remark = duplicate_remark(look, row);
            bracket = bracket_of(row, look.charset);
        }
        let is_selected = is_current && !matches!(app.focus, Focus::Query);
        EntryText {
            start: format!("{pointer}{mark}{}{size:>8} ", bracket[0]),
            bracket_below: bracket[1],
            way: facts::way(tree, look, app.base(), entry.node),
            name: look.name(&entry),
            remark,
            age: reasons.get(index).and_then(facts::age_of),
            has_age_column: app.scene.window.clone().any(|row| {
                reasons
                    .get(row)
                    .is_some_and(|reason| reason.changed.is_some())
            }),
            style: if is_selected { SELECTED } else { PLAIN },
            charset: look.charset,
        }
    }

    fn draw_on_one_line(&self, buffer: &mut Buffer, area: Rect) {
        let mut pen = Pen::new(buffer, area);
        pen.write(&self.start, self.style);
        let mut shortest_path = SHORTEST_PATH;
        if self.has_age_column && AGE_WIDTH + 2 + SHORTEST_PATH_WITH_AGE <= pen.room() {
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
        let remark_width = self.remark.as_deref().map_or(0, |remark| width(remark) + 2);
        self.indent(&mut pen, width(&self.way) + remark_width);
        self.write_remark(&mut pen, SHORTEST_PATH);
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

        for (below, text) in [(1, &self.remark), (2, &self.age)] {
            let text = text.as_deref().unwrap_or_default();
            let mut pen = Pen::new(buffer, line(area, below));
            self.indent(&mut pen, AGE_WIDTH);
            pen.write(&cut_end(text, pen.room(), self.charset), self.lesser());
            self.fill(&mut pen);
        }
    }

    fn path(&self) -> String {
        format!("{}{}", self.way, self.name)
    }

    fn lesser(&self) -> Style {
        faint(self.style).not_bold()
    }

    fn write_remark(&self, pen: &mut Pen, shortest_path: usize) {
        if let Some(remark) = &self.remark
            && width(remark) + 2 + shortest_path <= pen.room()
        {
            pen.write_right(&format!("  {remark}"), faint(self.style));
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
        Charset::Ascii => ["/", "|", "\\"],
    };
    if row.starts_set {
        [top, side]
    } else if row.ends_set {
        [bottom, " "]
    } else {
        [side, side]
    }
}

fn duplicate_remark(look: &Look, row: &SetRow) -> Option<String> {
    if row.starts_set {
        Some(format!("{} wasted", look.units.bytes(row.wasted)))
    } else if !row.starts_copy {
        Some("hard link".into())
    } else {
        row.is_reflink.then(|| "reflink".into())
    }
}
