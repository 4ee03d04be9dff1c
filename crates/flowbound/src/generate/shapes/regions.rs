//! Where generated networks have their nodes.

use std::f64::consts::TAU;

use flowbound_model::Position;

use crate::generate::dice::Dice;
use crate::generate::globe;

/// A disc of land near a city.
pub(super) struct Region {
    /// The city's airport code, which starts each node's name.
    pub code: &'static str,
    /// Inland of a coastal city, so that few nodes fall in the sea.
    pub centre: Position,
    pub radius_km: f64,
    /// Its share of the nodes, relative to the other regions.
    pub size: f64,
}

impl Region {
    /// A random place in it.
    pub fn scatter(&self, dice: &mut Dice) -> Position {
        let (reach, bearing) = (self.radius_km * dice.unit().sqrt(), TAU * dice.unit());
        globe::offset(self.centre, reach * libm::cos(bearing), reach * libm::sin(bearing))
    }
}

const fn region(code: &'static str, lat: f64, lon: f64, radius_km: f64, size: f64) -> Region {
    Region { code, centre: Position { lat, lon }, radius_km, size }
}

/// For the shapes that cover one stretch of land. It is small enough that the slack in a delay limit lets
/// traffic take the long way round a ring.
pub(super) const HEARTLAND: Region = region("mci", 39.3, -94.7, 500.0, 1.0);

/// In the order in which a growing network reaches them: the first few already span the globe.
pub(super) const REGIONS: &[Region] = &[
    region("nyc", 40.9, -76.0, 500.0, 3.0),
    region("fra", 49.6, 9.5, 650.0, 3.0),
    region("tyo", 36.1, 138.6, 200.0, 2.0),
    region("sfo", 38.2, -119.6, 550.0, 2.0),
    region("sin", 3.6, 102.2, 170.0, 1.0),
    region("sao", -21.8, -47.8, 900.0, 2.0),
    region("bom", 19.2, 76.2, 800.0, 2.0),
    region("syd", -33.0, 148.2, 650.0, 1.0),
    region("jnb", -26.6, 27.6, 900.0, 1.0),
    region("chi", 40.6, -88.6, 700.0, 2.0),
    region("lon", 52.5, -1.4, 200.0, 2.0),
    region("hkg", 25.0, 112.8, 650.0, 2.0),
    region("dfw", 32.6, -97.4, 900.0, 2.0),
    region("dxb", 23.4, 52.0, 900.0, 1.0),
    region("mad", 40.2, -4.0, 450.0, 1.0),
    region("sea", 46.4, -120.4, 700.0, 1.0),
    region("los", 9.4, 6.4, 900.0, 1.0),
    region("bog", 5.2, -73.6, 900.0, 1.0),
    region("pek", 38.6, 115.0, 900.0, 2.0),
    region("sto", 59.6, 14.8, 300.0, 1.0),
    region("atl", 33.4, -84.2, 700.0, 2.0),
    region("ist", 39.2, 31.6, 400.0, 1.0),
    region("bue", -33.6, -61.4, 900.0, 1.0),
    region("del", 28.2, 77.6, 800.0, 2.0),
    region("nbo", -1.4, 36.2, 900.0, 1.0),
    region("mex", 20.6, -100.4, 500.0, 1.0),
    region("waw", 51.6, 21.4, 650.0, 1.0),
    region("bkk", 15.8, 102.0, 700.0, 1.0),
    region("cai", 28.8, 30.4, 500.0, 1.0),
    region("den", 39.8, -105.0, 800.0, 1.0),
    region("par", 46.8, 2.2, 500.0, 2.0),
    region("sel", 36.5, 127.9, 150.0, 1.0),
    region("jkt", -7.1, 108.6, 110.0, 1.0),
    region("sha", 30.6, 117.6, 600.0, 2.0),
    region("yto", 45.8, -77.4, 400.0, 1.0),
    region("scl", -33.6, -69.6, 500.0, 1.0),
    region("per", -30.8, 118.6, 550.0, 1.0),
    region("buh", 45.2, 23.6, 550.0, 1.0),
    region("blr", 13.2, 77.6, 400.0, 1.0),
    region("phx", 33.6, -111.6, 700.0, 1.0),
    region("cas", 32.2, -5.8, 450.0, 1.0),
    region("for", -7.2, -39.8, 650.0, 1.0),
    region("ala", 42.4, 73.6, 900.0, 1.0),
    region("lim", -10.8, -74.6, 650.0, 1.0),
    region("mow", 55.6, 37.6, 850.0, 1.0),
    region("ctu", 30.2, 105.2, 700.0, 1.0),
    region("yyc", 52.0, -112.6, 650.0, 1.0),
    region("fih", -4.8, 16.6, 900.0, 1.0),
];
