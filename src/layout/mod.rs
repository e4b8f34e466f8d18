//! Turns a weighted tree into polygons, after de Berg, Speckmann and van der Weele, *Treemaps with Bounded Aspect
//! Ratio*. It knows nothing of files or terminals.

mod binary;
mod frame;
mod orthoconvex;
mod space;
#[cfg(test)]
pub(crate) mod tests;
mod tree;
mod treemap;

pub(crate) use space::{Crowded, Space};
pub use tree::Tree;
pub use treemap::{Point, Treemap};

/// Lays the tree out on `width` × `height` cells, with every corner between whole cells.
pub(crate) fn on_grid(tree: &Tree, width: u16, height: u16, cell_aspect: f64) -> Result<Treemap, Crowded> {
    let canvas = frame::Frame::canvas(width.into(), height.into());
    orthoconvex::lay_out(&tree.index(), canvas, Space::Grid { cell_aspect })
}
