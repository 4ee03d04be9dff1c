//! A grid that wraps round both ways.

use super::sketch::{Sketch, wrapped_grid};

pub(super) fn sketch(nodes: usize) -> Sketch {
    let rows = nodes.isqrt();
    let columns = nodes / rows;
    let mut sketch = Sketch::numbered(rows * columns);
    sketch.join_equally(wrapped_grid(rows, columns));
    sketch
}
