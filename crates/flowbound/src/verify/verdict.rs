//! What the verifier found.

use std::fmt::Display;

/// One wrong figure can falsify thousands of others; this many are enough to find it.
const MAX_FAULTS: usize = 20;

/// What [`verify`](crate::verify) found. The wording of its sentences may change between releases.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Verdict {
    faults: Vec<String>,
    fault_count: usize,
    notes: Vec<String>,
    pub(super) proved_bound: Option<f64>,
}

impl Verdict {
    /// Whether no claim was found false or unproved.
    pub fn holds(&self) -> bool {
        self.fault_count == 0
    }

    /// A sentence for each of the first few faults.
    pub fn faults(&self) -> &[String] {
        &self.faults
    }

    /// How many faults there are, listed or not.
    pub fn fault_count(&self) -> usize {
        self.fault_count
    }

    /// What else a reader should know, such as that part of the bound rests on branching.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// A bound that the link prices prove alone; `None` where the solution claims none, or its prices
    /// are unusable. It is infinitely bad where they prove that no flow meets the limits. It is over all
    /// demands, so the bounds of classes do not set it.
    pub fn proved_bound(&self) -> Option<f64> {
        self.proved_bound
    }

    pub(super) fn new() -> Self {
        Self { faults: Vec::new(), fault_count: 0, notes: Vec::new(), proved_bound: None }
    }

    pub(super) fn fault(&mut self, sentence: impl Display) {
        self.fault_count += 1;
        if self.faults.len() < MAX_FAULTS {
            self.faults.push(sentence.to_string());
        }
    }

    /// Runs `check`, and puts `subject` before each sentence that it adds.
    pub(super) fn about<T>(&mut self, subject: impl Display, check: impl FnOnce(&mut Self) -> T) -> T {
        let (faults, notes) = (self.faults.len(), self.notes.len());
        let result = check(self);
        for sentence in self.faults[faults..].iter_mut().chain(&mut self.notes[notes..]) {
            *sentence = format!("{subject}: {sentence}");
        }
        result
    }

    pub(super) fn note(&mut self, sentence: impl Display) {
        self.notes.push(sentence.to_string());
    }
}
