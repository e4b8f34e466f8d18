//! Treemaps with bounded aspect ratio, for any weighted tree.
//!
//! These are the constructions of de Berg, Speckmann and van der Weele, *Treemaps with Bounded
//! Aspect Ratio*, with the usual squarified treemap to compare them to.
//!
//! ```
//! use orthodu::layout::{Algorithm, Tree, lay_out};
//!
//! let mut tree = Tree::new();
//! let videos = tree.add(Tree::ROOT, 0);
//! tree.add(videos, 700);
//! tree.add(videos, 290);
//! let notes = tree.add(Tree::ROOT, 10);
//!
//! let treemap = lay_out(&tree, Algorithm::Orthoconvex, 100.0, 100.0)?;
//! for node in [videos, notes] {
//!     println!("{:?}", treemap.region(node));
//! }
//! // With rectangles alone, the notes would be a sliver. Here they are a rectangle in the
//! // corner of an L.
//! assert_eq!(treemap.region(videos).len(), 6);
//! # Ok::<(), orthodu::layout::Error>(())
//! ```

mod binary;
mod convex;
mod frame;
mod orthoconvex;
mod partition;
mod polygon;
mod single_level;
mod space;
mod squarified;
#[cfg(test)]
pub(crate) mod tests;
mod tree;
mod treemap;

use frame::Frame;
use space::Space;
pub(crate) use space::{Crowded, Grid};
pub use tree::Tree;
pub use treemap::{Point, Treemap};

/// A way to divide the canvas.
///
/// The bounds hold from a square canvas. A region's aspect ratio is the area of its enclosing
/// axis-parallel square over its own area, except for [`Convex`](Algorithm::Convex), where it is
/// its squared diameter over its area.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Leaves are rectangles within aspect ratio 8, or L- and S-shapes within 32. Other nodes are
    /// orthoconvex, within 64.
    #[default]
    Orthoconvex,
    /// Rectangles and L-shapes within 2 + 2√3/3 ≈ 3.15, for the root's children only. Deeper nodes
    /// get no region.
    SingleLevel,
    /// Convex polygons, whose aspect ratio grows in proportion to their depth.
    Convex,
    /// Rectangles, with no bound.
    Squarified,
}

impl Algorithm {
    pub(crate) const ALL: [Algorithm; 4] = [
        Algorithm::Orthoconvex,
        Algorithm::SingleLevel,
        Algorithm::Convex,
        Algorithm::Squarified,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Algorithm::Orthoconvex => "orthoconvex",
            Algorithm::SingleLevel => "single-level",
            Algorithm::Convex => "convex",
            Algorithm::Squarified => "squarified",
        }
    }
}

/// Why there is no treemap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The width or the height is not a number from 10⁻¹⁰⁰ to 10¹⁰⁰.
    #[error("the width and height of the canvas must be from 1e-100 to 1e100")]
    Canvas,
    /// This node was added to a parent that did not exist yet.
    #[error("node {0} was added to a parent that did not exist")]
    UnknownParent(usize),
    /// The tree has more than 2³⁰ nodes.
    #[error("the tree has more than 2^30 nodes")]
    TooManyNodes,
}

/// Gives each node a region of the canvas, with an area in proportion to its weight. Children
/// partition their parent.
///
/// The root always gets the whole canvas, even if it has no children or no weight. Any other node
/// of weight 0 gets no region. Weights may add up to more than `u64::MAX`. A region too thin for an
/// `f64` to tell its sides apart may come out flat or empty. Nothing recurses, so a tree can be of
/// any depth.
///
/// # Errors
///
/// If the canvas or the tree is invalid, as [`Error`] describes.
pub fn lay_out(
    tree: &Tree,
    algorithm: Algorithm,
    width: f64,
    height: f64,
) -> Result<Treemap, Error> {
    if ![width, height]
        .iter()
        .all(|side| (1e-100..=1e100).contains(side))
    {
        return Err(Error::Canvas);
    }
    tree.check()?;
    // Only a grid can be crowded.
    run(tree, algorithm, Frame::canvas(width, height), Space::Plane).map_err(|_| Error::Canvas)
}

/// Lays a valid tree out on `width` × `height` cells. Corners lie between whole cells, except those
/// of convex regions.
pub(crate) fn on_grid(
    tree: &Tree,
    algorithm: Algorithm,
    [width, height]: [u16; 2],
    grid: Grid,
) -> Result<Treemap, Crowded> {
    let width = f64::from(width);
    let height = f64::from(height);
    if algorithm != Algorithm::Convex {
        return run(
            tree,
            algorithm,
            Frame::canvas(width, height),
            Space::Grid(grid),
        );
    }
    // Convex regions are laid out in the plane, on the canvas as it looks, and scaled back to rows.
    let mut treemap = run(
        tree,
        algorithm,
        Frame::canvas(width, height * grid.cell_aspect),
        Space::Plane,
    )?;
    treemap.squash(grid.cell_aspect);
    Ok(treemap)
}

fn run(tree: &Tree, algorithm: Algorithm, canvas: Frame, space: Space) -> Result<Treemap, Crowded> {
    let mut tree = tree.index();
    // The orthoconvex bounds hold in any order. On the grid the caller's order is kept, so that a
    // map can put the tiles that group small entries last.
    let keeps_order = algorithm == Algorithm::Orthoconvex && space != Space::Plane;
    if !keeps_order {
        tree.sort_children();
    }
    match algorithm {
        Algorithm::Orthoconvex => orthoconvex::lay_out(&tree, canvas, space, |_| ()),
        Algorithm::SingleLevel => single_level::lay_out(&tree, canvas, space),
        Algorithm::Convex => Ok(convex::lay_out(&tree, canvas)),
        Algorithm::Squarified => squarified::lay_out(&tree, canvas, space),
    }
}
