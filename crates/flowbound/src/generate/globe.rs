//! Distances on the globe, and meshes that join neighbours.

use flowbound_model::Position;
use flowbound_model::earth::EARTH_RADIUS_KM;

/// Light covers 200 km of fibre in a millisecond, and fibre runs a quarter further than the crow flies.
const MS_PER_KM: f64 = 1.25 / 200.0;
/// The delay of the equipment at a link's ends.
pub(super) const EQUIPMENT_MS: f64 = 0.05;

/// A point on the unit sphere.
#[derive(Clone, Copy)]
pub(super) struct Point([f64; 3]);

impl Point {
    pub fn at(position: Position) -> Self {
        let (lat, lon) = (position.lat.to_radians(), position.lon.to_radians());
        Self([libm::cos(lat) * libm::cos(lon), libm::cos(lat) * libm::sin(lon), libm::sin(lat)])
    }

    /// The squared chord, which orders pairs as the distance over the surface does.
    pub fn separation(self, other: Self) -> f64 {
        self.0.iter().zip(other.0).map(|(a, b)| (a - b) * (a - b)).sum()
    }

    pub fn kilometres_to(self, other: Self) -> f64 {
        2.0 * EARTH_RADIUS_KM * libm::asin((self.separation(other).sqrt() / 2.0).min(1.0))
    }

    /// The delay of a link over fibre, in ms.
    pub fn fibre_delay_to(self, other: Self) -> f64 {
        EQUIPMENT_MS + MS_PER_KM * self.kilometres_to(other)
    }
}

/// The indices of the `count` points nearest to `target`, nearest first. There are at least that many.
pub(super) fn nearest(points: &[Point], target: Point, count: usize) -> Vec<usize> {
    // Non-negative doubles sort as their bits do, and the index settles ties.
    let mut ranked: Vec<_> = points.iter().map(|point| point.separation(target).to_bits()).zip(0..).collect();
    ranked.select_nth_unstable(count - 1);
    ranked[..count].sort_unstable();
    ranked[..count].iter().map(|&(_, index)| index).collect()
}

/// The position so many kilometres north and east of `origin`. Good for short steps, off the poles.
pub(super) fn offset(origin: Position, north: f64, east: f64) -> Position {
    let parallel_radius = EARTH_RADIUS_KM * libm::cos(origin.lat.to_radians());
    Position {
        lat: origin.lat + (north / EARTH_RADIUS_KM).to_degrees(),
        lon: origin.lon + (east / parallel_radius).to_degrees(),
    }
}

/// Pairs of neighbours, lower index first, that connect all the points and do not cross.
///
/// They are the relative neighbourhood graph, which holds a spanning tree and has a mean degree of
/// about 2.5, and those further edges of the Gabriel graph (degree 4) that `add_spare` accepts.
pub(super) fn mesh(points: &[Point], mut add_spare: impl FnMut() -> bool) -> Vec<(usize, usize)> {
    let mut pairs = Vec::new();
    for (a, here) in points.iter().enumerate() {
        let others = points.iter().enumerate().filter(|&(b, _)| b != a);
        let mut nearest: Vec<_> = others.map(|(b, there)| (here.separation(*there), b)).collect();
        nearest.sort_by(|x, y| x.0.total_cmp(&y.0));
        for (rank, &(direct, b)) in nearest.iter().enumerate().filter(|(_, (_, b))| *b > a) {
            let mut detours =
                nearest[..rank].iter().map(|&(leg, via)| (leg, points[via].separation(points[b])));
            let is_gabriel = detours.clone().all(|(first, second)| first + second >= direct);
            if is_gabriel && (detours.all(|(first, second)| first.max(second) >= direct) || add_spare()) {
                pairs.push((a, b));
            }
        }
    }
    pairs
}
