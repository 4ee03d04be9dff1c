//! How close the demands' rates are to those of a reference.

/// The geometric mean over demands of min(r, r*) / max(r, r*), in which two zeros count as 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fairness {
    /// Over all demands, so that one lone zero makes it 0.
    pub overall: f64,
    /// How many demands have nothing on one side and something on the other.
    pub lone_zeros: usize,
    /// Over the other demands, if there are any.
    pub of_the_rest: Option<f64>,
}

impl Fairness {
    /// Both lists have one rate for each demand.
    pub fn of(rates: &[f64], reference: &[f64]) -> Self {
        let closeness = |(&a, &b): (&f64, &f64)| if a == b { 1.0 } else { a.min(b) / a.max(b) };
        let logs: Vec<f64> =
            rates.iter().zip(reference).map(closeness).filter(|it| *it > 0.0).map(f64::ln).collect();
        let lone_zeros = rates.len() - logs.len();
        let of_the_rest = (!logs.is_empty()).then(|| (logs.iter().sum::<f64>() / logs.len() as f64).exp());
        Self {
            overall: if lone_zeros > 0 { 0.0 } else { of_the_rest.unwrap_or(1.0) },
            lone_zeros,
            of_the_rest,
        }
    }
}
