//! Numbers as a page holds them.

/// Rounds to six significant digits: more than a page shows, and a third of the bytes of all of them.
pub(crate) fn short(figure: f64) -> f64 {
    format!("{figure:.5e}").parse().unwrap_or(figure)
}
