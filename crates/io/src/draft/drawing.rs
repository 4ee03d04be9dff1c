//! Tells the positions in a drawing from degrees, where a file gives a bare x and y.

use super::Draft;

/// Open sea lies this far round (0, 0), where layouts put their nodes.
const SEA_DEGREES: f64 = 4.5;
/// A layout is centred on the origin to within this share of its size.
const CENTRED: f64 = 1e-3;
/// A sketch on small axes stays this close to the origin, but so does a network in Ghana.
const SKETCH_DEGREES: f64 = 10.0;
/// No survey gives degrees so finely, but a layout's arithmetic does.
const SURVEYED_STEPS: f64 = 1e9;

impl Draft {
    fn coordinates(&self) -> impl Iterator<Item = f64> {
        self.nodes.iter().filter_map(|node| node.position).flat_map(|at| [at.lon, at.lat])
    }

    /// Forgets all coordinates if `known_pixels`, or if they cannot be degrees.
    pub fn forget_drawing_coordinates(&mut self, known_pixels: bool) {
        let positions = || self.nodes.iter().filter_map(|node| node.position);
        let size = self.coordinates().fold(0.0, |size, value| value.abs().max(size));
        let sums = positions().fold([0.0; 2], |sums, at| [sums[0] + at.lon, sums[1] + at.lat]);
        let is_centred = sums.iter().all(|sum| sum.abs() <= CENTRED * size);
        let is_on_globe = positions().all(|at| at.lat.abs() <= 90.0 && at.lon.abs() <= 180.0);
        if known_pixels || !is_on_globe || size <= SEA_DEGREES || is_centred {
            self.forget_coordinates();
        }
    }

    /// Before delays are derived from bare positions: those that look drawn yield to a delay that the user
    /// gave, and the others are owned up to. Lengths beside them are the mark of a map.
    pub(super) fn weigh_bare_positions(&mut self, has_default_delay: bool) {
        let is_needed = self.links.iter().any(|link| link.delay.or(link.km).is_none());
        if !self.has_bare_positions || !is_needed || self.coordinates().next().is_none() {
            return;
        }
        let is_computed = |value: f64| (value * SURVEYED_STEPS).round() / SURVEYED_STEPS != value;
        let looks_drawn = self.coordinates().all(|value| (2.0 * value).fract() == 0.0)
            || self.coordinates().all(|value| value.abs() <= SKETCH_DEGREES)
            || self.coordinates().all(is_computed);
        if has_default_delay && looks_drawn && self.links.iter().all(|link| link.km.is_none()) {
            self.forget_coordinates();
        } else {
            self.notes.say(
                "took pos as longitude and latitude in degrees; if it is a drawing's, pass --field pos=",
            );
        }
    }

    fn forget_coordinates(&mut self) {
        for _ in self.nodes.iter_mut().filter_map(|node| node.position.take()) {
            self.notes.count((
                "ignored the coordinates of",
                "node",
                ": they are a drawing's pixels, not degrees",
            ));
            self.has_pixels = true;
        }
    }
}
