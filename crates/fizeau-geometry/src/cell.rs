//! Apollonius cells, and the two ways of finding them.

use rustc_hash::FxHashSet;

use crate::differences::Site;
use crate::graph::read_tiles;
use crate::survey::Suspects;
use crate::tracer::trace_cells;
use crate::tree::Tree;
use crate::vector::Vector;

/// A corner of a cell, with the edge that leaves it anticlockwise.
#[derive(Clone, Copy)]
pub(crate) struct Corner {
    /// From the site's centre.
    pub offset: Vector,
    pub distance: f64,
    /// The next neighbour's offset and excess radius; `None` where the cell is cut off.
    pub neighbour: Option<(Vector, f64)>,
}

/// A use for cells.
pub(crate) trait CellReader: Sync {
    type Output: Send;

    /// An empty output, for about so many cells.
    fn output_for(&self, cells: usize) -> Self::Output;

    /// Where the tracer cuts the site's cell off; `None` skips the cell.
    fn cap_distance(&self, site: &Site) -> Option<f64>;

    /// `corners` is empty when the cell holds its whole cap.
    fn read(&self, index: usize, site: &Site, corners: &[Corner], output: &mut Self::Output);
}

/// Reads the suspects' cells from the graph or, where that is in doubt, from the tracer.
/// They are true within `rim` of the origin, and their runs do not depend on the number of threads.
pub(crate) fn read_cells<R: CellReader>(
    tree: Tree,
    rim: f64,
    suspects: &Suspects,
    reader: &R,
) -> Vec<R::Output> {
    let (mut outputs, mut unread) = (Vec::new(), FxHashSet::default());
    for tile in read_tiles(&tree, rim, suspects, reader) {
        match tile {
            Ok(output) => outputs.push(output),
            Err(span) => unread
                .extend(span.filter(|&index| suspects.contains(index)).map(|index| tree.sites[index].pair)),
        }
    }
    if !unread.is_empty() {
        let tree = tree.visible();
        let suspects = Suspects::among(
            &tree,
            (0..tree.sites.len()).filter(|&index| unread.contains(&tree.sites[index].pair)),
        );
        outputs.extend(trace_cells(&tree, &suspects, reader));
    }
    outputs
}
