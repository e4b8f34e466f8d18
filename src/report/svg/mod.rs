//! `--svg`: the map as a picture.

mod labels;

use std::io::{self, Write};

use ratatui::style::Color;

use super::request;
use crate::{
    cli::Settings,
    describe::{change, facts},
    layout::Point,
    map::{Coloring, Depth, Form, Map, Request, geometry::area},
    style::{Colors, Look, Role, Swatch},
    text::{Charset, cut_start},
    tree::{Scope, Tree},
};

const DEFAULT_CANVAS: [u16; 2] = [1600, 900];
/// The picture is drawn at this area and scaled, so that text and borders keep their proportions on
/// any canvas.
const AREA: f64 = 1600.0 * 900.0;
const DARK: &str = "#121317";
const HEADER: f64 = 44.0;
/// The width of the gap around a tile, by the number of frames around it. The last also serves all
/// deeper ones.
const GAPS: [f64; 5] = [4.0, 2.6, 1.8, 1.1, 0.6];
/// A tile with less area has the narrowest gap.
const SMALL_TILE: f64 = 600.0;
/// The width of a frame's outline.
const OUTLINE: f64 = 2.0;
/// A character of a monospaced font is at most this wide, for its size.
const ADVANCE: f64 = 0.61;
const PADDING: f64 = 7.0;
const TITLE_FONT: f64 = 20.0;
/// Keeps the file small however deep the tree is.
const LONGEST_TOOLTIP: usize = 200;

struct Picture<'a> {
    tree: &'a Tree,
    map: Map,
    coloring: Coloring,
    look: Look,
}

/// Writes a whole SVG document: title, map and legend. `summary` follows the path in the title.
pub fn write(
    out: &mut impl Write,
    tree: &Tree,
    scope: Scope,
    summary: &str,
    settings: &Settings,
) -> io::Result<()> {
    let [canvas_width, canvas_height] = settings.canvas.unwrap_or(DEFAULT_CANVAS).map(f64::from);
    let zoom = (canvas_width * canvas_height / AREA).sqrt();
    let [width, height] = [canvas_width / zoom, canvas_height / zoom];
    // A picture has room for every level, and limits only its headings.
    let depth = Depth::Levels(settings.depth.unwrap_or(usize::MAX));
    // `Map::for_picture` sets a canvas of its own, so none is given here.
    let request = Request {
        depth,
        scope,
        ..request(tree, settings, [0, 0])
    };
    let map = Map::for_picture(tree, request, [width, height]);
    let look = Look {
        colors: Colors::True,
        charset: Charset::Unicode,
        ..settings.look
    };
    let coloring = Coloring::new(tree, &map, &look, settings.color_by);
    let picture = Picture {
        tree,
        map,
        coloring,
        look,
    };

    let legend_height = if picture.coloring.legend.is_empty() {
        0.0
    } else {
        HEADER
    };
    let full_height = HEADER + height + legend_height;
    write!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{:.0}" "#,
        canvas_width,
        (full_height * zoom).ceil()
    )?;
    write!(out, r#"viewBox="0 -{HEADER} {width:.1} {full_height:.1}" "#)?;
    writeln!(
        out,
        r#"font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" stroke-linejoin="round">"#
    )?;
    writeln!(
        out,
        r#"<rect y="-{HEADER}" width="{width:.1}" height="{full_height:.1}" fill="{DARK}"/>"#
    )?;
    picture.write_title(out, summary, width)?;
    picture.write_legend(out, width, height)?;
    picture.write_leaves(out)?;
    // What is drawn over the leaves must not keep the pointer from their tooltips.
    writeln!(out, r#"<g pointer-events="none">"#)?;
    picture.write_mesh(out)?;
    picture.write_borders(out)?;
    for leaf in picture.map.leaves() {
        picture.write_leaf_label(out, leaf)?;
    }
    writeln!(out, "</g>\n</svg>")
}

impl Picture<'_> {
    fn swatch(&self, tile: usize) -> Swatch {
        let color = self.coloring.tiles[tile];
        self.look.swatch(color.tint, color.role)
    }

    /// The path and the summary above the map. If the map has no tiles, a line below says why.
    fn write_title(&self, out: &mut impl Write, summary: &str, width: f64) -> io::Result<()> {
        let Picture { tree, look, .. } = self;
        let dir = self.map.request.scope.dir;
        let characters = (width / (TITLE_FONT * ADVANCE)) as usize;
        let room = characters.saturating_sub(crate::text::width(summary) + 4);
        let title = xml(&cut_start(
            &facts::title(tree, look, dir),
            room,
            look.charset,
        ));
        write!(
            out,
            r##"<text x="10" y="-15" font-size="{TITLE_FONT}" fill="#fff">"##
        )?;
        write!(out, r#"<tspan font-weight="bold">{title}</tspan>"#)?;
        writeln!(
            out,
            r##"<tspan dx="20" fill="#b4b8c2">{}</tspan></text>"##,
            xml(summary)
        )?;
        if let Some(statement) = change::statement(look, tree, dir)
            && self.map.tiles.is_empty()
        {
            write_text(
                out,
                [4.0, 30.0],
                TITLE_FONT,
                Color::Rgb(255, 255, 255),
                "normal",
                &statement,
            )?;
        }
        Ok(())
    }

    /// A row of equally wide boxes, one for each class, with its name and its total.
    fn write_legend(&self, out: &mut impl Write, width: f64, top: f64) -> io::Result<()> {
        let step = (width / self.coloring.legend.len() as f64).min(220.0);
        for (index, class) in self.coloring.legend.iter().enumerate() {
            let Swatch { fill, ink, .. } = self.look.swatch(class.tint, Role::Class(0));
            let x = index as f64 * step;
            let place = format!(
                r#"x="{:.1}" y="{:.1}" width="{:.1}""#,
                x + 2.0,
                top + 8.0,
                step - 4.0
            );
            write!(out, r#"<rect {place} height="28" fill="{fill}"/>"#)?;
            let text = format!(
                "{} {}",
                class.name,
                self.look.amount(class.total, self.map.request.measure)
            );
            let font = (step / 13.0).round().min(15.0);
            let baseline = top + 27.0;
            write_text(out, [x, baseline], font, ink, "normal", &text)?;
        }
        Ok(())
    }

    /// Fills each leaf, and gives it a tooltip of two lines: its path and its size.
    fn write_leaves(&self, out: &mut impl Write) -> io::Result<()> {
        for leaf in self.map.leaves() {
            let dir = facts::title(
                self.tree,
                &self.look,
                self.map.tiles[leaf].subject.first().parent,
            );
            let path = format!("{}/{}", dir.trim_end_matches('/'), self.name(leaf));
            let tooltip = format!(
                "{}&#10;{}",
                xml(&cut_start(&path, LONGEST_TOOLTIP, self.look.charset)),
                self.size(leaf)
            );
            let fill = self.swatch(leaf).fill;
            writeln!(
                out,
                r#"<path d="{}" fill="{fill}"><title>{tooltip}</title></path>"#,
                self.outline(leaf)
            )?;
        }
        Ok(())
    }

    /// Lays a fine grid over each leaf that stands for many entries, so it is not taken for a file.
    fn write_mesh(&self, out: &mut impl Write) -> io::Result<()> {
        let has_entries = |&leaf: &usize| {
            let tile = &self.map.tiles[leaf];
            tile.is_group() || self.tree.entry(tile.subject.first()).has_entries()
        };
        let leaves = self.map.leaves().filter(has_entries);
        let outlines: String = leaves.map(|leaf| self.outline(leaf)).collect();
        write!(
            out,
            r#"<pattern id="mesh" width="3" height="3" patternUnits="userSpaceOnUse">"#
        )?;
        writeln!(
            out,
            r#"<path d="M0 0H3V1H1V3H0Z" fill="{DARK}" opacity="0.3"/></pattern>"#
        )?;
        writeln!(out, r#"<path d="{outlines}" fill="url(#mesh)"/>"#)
    }

    /// Headings, outlines and gaps, from the deepest up, so that the outermost shows where several
    /// end together.
    fn write_borders(&self, out: &mut impl Write) -> io::Result<()> {
        for (gap_index, gap) in GAPS.iter().enumerate().rev() {
            let mut outlines = String::new();
            for (index, tile) in self.map.tiles.iter().enumerate() {
                let is_small = area(&tile.outline) < SMALL_TILE;
                let narrowest = GAPS.len() - 1;
                let own_gap_index = if is_small {
                    narrowest
                } else {
                    tile.nesting.min(narrowest)
                };
                // A folded directory shares the heading of its subdirectory's frame.
                if tile.form == Form::Folded || own_gap_index != gap_index {
                    continue;
                }
                let outline = self.outline(index);
                if tile.heading.is_some() {
                    self.write_frame_line(out, index, &outline)?;
                    self.write_heading(out, index)?;
                }
                outlines += &outline;
            }
            writeln!(
                out,
                r#"<path d="{outlines}" fill="none" stroke="{DARK}" stroke-width="{gap}"/>"#
            )?;
        }
        Ok(())
    }

    /// The coloured line along the inside of a frame's `outline`.
    fn write_frame_line(
        &self,
        out: &mut impl Write,
        frame: usize,
        outline: &str,
    ) -> io::Result<()> {
        // The outer half of the stroke is clipped away, and the gap covers some of the rest.
        write!(
            out,
            r#"<clipPath id="f{frame}"><path d="{outline}"/></clipPath>"#
        )?;
        let stroke = format!(
            r#"stroke="{}" stroke-width="{}""#,
            self.swatch(frame).line,
            GAPS[0] + 2.0 * OUTLINE
        );
        writeln!(
            out,
            r#"<path d="{outline}" fill="none" {stroke} clip-path="url(#f{frame})"/>"#
        )
    }

    fn name(&self, tile: usize) -> String {
        self.map.tiles[tile].subject.name(self.tree, &self.look)
    }

    fn size(&self, tile: usize) -> String {
        self.look
            .amount(self.map.tiles[tile].size, self.map.request.measure)
    }

    /// A tile's outline as SVG path data.
    fn outline(&self, tile: usize) -> String {
        let corners: Vec<_> = self.map.tiles[tile]
            .outline
            .iter()
            .map(|[x, y]| format!("{x:.1} {y:.1}"))
            .collect();
        if corners.is_empty() {
            String::new()
        } else {
            format!("M{}Z", corners.join(" "))
        }
    }
}

fn write_text(
    out: &mut impl Write,
    [x, y]: Point,
    font: f64,
    color: Color,
    weight: &str,
    text: &str,
) -> io::Result<()> {
    write!(
        out,
        r#"<text x="{:.1}" y="{y:.1}" font-size="{font}" fill="{color}""#,
        x + PADDING
    )?;
    if weight != "normal" {
        write!(out, r#" font-weight="{weight}""#)?;
    }
    writeln!(out, ">{}</text>", xml(text))
}

/// For text between tags. Escaped names hold no character that XML forbids.
fn xml(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
