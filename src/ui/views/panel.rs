//! A list of entries from anywhere in the tree.

use ratatui::buffer::Buffer;

use super::list::{SELECTED, scrollbar};
use crate::{
    map::paint::Marked,
    screen::{FAINT, PLAIN, Pen, STRONG, facts, faint},
    text::{count, cut_start, plural, width},
    ui::state::{App, Areas, Topic},
};

pub fn draw(app: &mut App, buffer: &mut Buffer, areas: &Areas) {
    let (base, among) = (
        app.base(),
        app.look
            .facet
            .verb()
            .map_or(String::new(), |verb| format!(" among what {verb}")),
    );
    let App {
        tree,
        look,
        browser,
        marks,
        panel: Some(panel),
        ..
    } = app
    else {
        return;
    };
    let (area, rows) = (areas.rows_of_panel(), panel.nodes.len());
    let measure = panel.measure(browser.measure);
    let total = |size| format!("{}{}", look.charset.separator(), look.amount(size, measure));
    let sum = || {
        panel.nodes.iter().fold(0_u64, |sum, &node| {
            sum.saturating_add(tree.entry(node).size(measure))
        })
    };
    let (title, summary) = match (panel.topic, &panel.finding) {
        (Topic::Errors, _) => (
            "Could not be read".into(),
            plural(rows as u64, "entry", "entries"),
        ),
        (Topic::Marks, _) => (
            "Marked".into(),
            plural(marks.nodes.len() as u64, "entry", "entries"),
        ),
        (Topic::Largest, _) => (
            "Largest files".into(),
            plural(rows as u64, "file", "files") + &total(sum()),
        ),
        (Topic::Rebuildable, _) => (
            "Rebuildable".into(),
            plural(rows as u64, "directory", "directories") + &total(sum()),
        ),
        (Topic::Find, finding) => (
            format!("Find: {}", look.charset.escape(panel.query.as_bytes())),
            finding
                .as_ref()
                .map_or("part of a name, a glob, or dir/name".into(), |finding| {
                    let listed = (finding.count > rows as u64)
                        .then(|| format!(", largest {} listed", count(rows as u64)));
                    plural(finding.count, "match", "matches")
                        + &among
                        + &total(finding.total)
                        + &listed.unwrap_or_default()
                }),
        ),
    };
    if area != areas.list {
        let mut pen = Pen::new(buffer, areas.list);
        pen.write(" ", PLAIN)
            .write(&title, STRONG)
            .write(" ", if panel.is_typing { SELECTED } else { PLAIN });
        pen.write(" ", PLAIN).write(&summary, FAINT);
    }
    let marked = Marked::new(tree, &marks.nodes);
    let window = panel.cursor.window(rows, area.height.into());
    for (index, row) in window
        .clone()
        .zip(scrollbar(buffer, area, &window, rows, look.charset).rows())
    {
        let (entry, mut pen) = (tree.entry(panel.nodes[index]), Pen::new(buffer, row));
        let is_current = index == panel.cursor.row;
        let style = if is_current && !panel.is_typing {
            SELECTED
        } else {
            PLAIN
        };
        pen.write(
            if is_current {
                look.charset.pointer()
            } else {
                " "
            },
            style,
        )
        .write(marked.sign(&entry, look.charset).unwrap_or(" "), style);
        pen.write(&format!("{:>8} ", look.size(&entry, measure)), style);
        let remark = panel
            .evidence
            .get(index)
            .cloned()
            .or_else(|| facts::remark(&entry));
        let remark = remark
            .map(|remark| format!("  {remark}"))
            .filter(|remark| width(remark) + 12 <= pen.room());
        pen.write_right(&remark.unwrap_or_default(), faint(style));
        let path = facts::way(tree, look, base, entry.node) + &look.name(&entry);
        pen.write(&cut_start(&path, pen.room(), look.charset), style);
        pen.write(&" ".repeat(pen.room()), style);
    }
}
