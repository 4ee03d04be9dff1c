//! The sphere on which a [`Position`](crate::Position) lies.

/// The mean radius.
pub const EARTH_RADIUS_KM: f64 = 6371.0;
