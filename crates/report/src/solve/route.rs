//! Spells a path in about one character a link.
//!
//! A link is its rank among the links that leave its node, in base 32, least significant digit first.
//! `answer.js` reads it back.

use flowbound_model::{LinkId, Problem};

const BASE: usize = 32;
/// A rank's last digit is counted from this character, and its other digits from the next one.
/// Neither range holds a character that JSON or HTML would escape.
const LAST_DIGIT_ZERO: u8 = b']';
const EARLIER_DIGIT_ZERO: u8 = 0xC0;

pub(super) struct RouteWriter {
    ranks: Vec<usize>,
}

impl RouteWriter {
    pub fn new(problem: &Problem) -> Self {
        let mut leaving = vec![0; problem.nodes().len()];
        let ranks = problem.links().iter().map(|link| {
            leaving[link.from.index()] += 1;
            leaving[link.from.index()] - 1
        });
        Self { ranks: ranks.collect() }
    }

    pub fn spell(&self, links: &[LinkId]) -> String {
        let mut text = String::with_capacity(links.len());
        for link in links {
            let mut rank = self.ranks[link.index()];
            while rank >= BASE {
                text.push(char::from(EARLIER_DIGIT_ZERO + (rank % BASE) as u8));
                rank /= BASE;
            }
            text.push(char::from(LAST_DIGIT_ZERO + rank as u8));
        }
        text
    }
}
