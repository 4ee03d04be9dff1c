//! Bisection over the doubles themselves, so that it needs no tolerance and no finite bracket.

/// Narrows `(low, high)` to two adjacent doubles, keeping `is_low` true at the first and false at the
/// second. The ends are taken on trust.
pub fn boundary(low: f64, high: f64, mut is_low: impl FnMut(f64) -> bool) -> (f64, f64) {
    let float = |rank: i64| f64::from_bits(flip(rank) as u64);
    let (mut low, mut high) = (rank(low), rank(high));
    while low.saturating_add(1) < high {
        let middle = low.midpoint(high);
        *(if is_low(float(middle)) { &mut low } else { &mut high }) = middle;
    }
    (float(low), float(high))
}

/// An integer that sorts as `value` does; adjacent doubles have adjacent ranks.
#[inline]
pub fn rank(value: f64) -> i64 {
    flip(value.to_bits() as i64)
}

/// Reverses the order of negative numbers, whose bits grow as they fall. It is its own inverse.
#[inline]
fn flip(bits: i64) -> i64 {
    bits ^ ((bits >> 63) & i64::MAX)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_a_boundary_of_either_sign_between_the_infinities() {
        for edge in [-3.5, 1e-20, 7e200] {
            assert_eq!(boundary(f64::NEG_INFINITY, f64::INFINITY, |x| x <= edge), (edge, edge.next_up()));
        }
    }
}
