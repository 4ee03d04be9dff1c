//! Flows whose paths live in an arena, so that copying and trimming one moves no links.

use bumpalo::Bump;
use smallvec::SmallVec;

use crate::{LinkId, Path, Routing};

/// Owns the links of many paths, and frees them at once.
#[derive(Debug, Default)]
pub struct PathArena(Bump);

impl PathArena {
    /// Frees every path, and keeps the memory.
    pub fn clear(&mut self) {
        self.0.reset();
    }

    /// Copies a path's links into the arena.
    pub fn store(&self, links: &[LinkId]) -> &[LinkId] {
        self.0.alloc_slice_copy(links)
    }

    /// Copies a demand's paths into the arena, in their order.
    pub fn store_routing(&self, routing: &Routing) -> PathList<'_> {
        let store =
            |path: &Path| PathFlow { rate: path.rate, delay: path.delay, links: self.store(&path.links) };
        routing.paths.iter().map(store).collect()
    }
}

/// Traffic on one path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PathFlow<'arena> {
    /// Mbit/s.
    pub rate: f64,
    /// The sum of the links' delays.
    pub delay: f64,
    /// From the source to the destination.
    pub links: &'arena [LinkId],
}

/// One demand's paths. Few demands have more than two.
pub type PathList<'arena> = SmallVec<[PathFlow<'arena>; 2]>;

/// Copies a path list out of its arena.
pub fn to_routing(paths: &[PathFlow<'_>]) -> Routing {
    Routing::new(paths.iter().map(|path| Path::new(path.rate, path.delay, path.links.to_vec())).collect())
}
