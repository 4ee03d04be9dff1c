//! Settles the shared risks that columns and attributes gave.

use std::collections::{HashMap, HashSet};

use super::{Draft, tag_bytes};
use crate::error::Parsed;
use crate::text::quote;

impl Draft {
    /// A space parts two risks, unless the file has a name with a space in it. The whole file is read one
    /// way, or `Rhine bridge` alone would miss the one in `Rhine bridge; A4 tunnel`.
    pub fn settle_risks(&mut self) -> Parsed {
        let keeps_spaces = self.links.iter().any(|link| link.listed_risks.has_spaced_name);
        let tally = match keeps_spaces {
            true => ("took", "risk", " with a space in it as one name; put a semicolon between two risks"),
            false => ("split", "list", " of risks at spaces; put quotes round a name that has one"),
        };
        for index in 0..self.links.len() {
            let phrases = std::mem::take(&mut self.links[index].listed_risks.phrases);
            if phrases.is_empty() {
                continue;
            }
            for phrase in phrases.iter().filter(|phrase| phrase.contains(' ')) {
                self.notes.count_such_as(tally, phrase);
            }
            let names = phrases.iter().flat_map(|phrase| phrase.split(|c| c == ' ' && !keeps_spaces));
            let mut seen = HashSet::new();
            let risks: Vec<_> = names.filter(|name| seen.insert(*name)).map(str::to_owned).collect();
            self.spend(self.links[index].line, tag_bytes(&risks).saturating_sub(tag_bytes(&phrases)))?;
            self.links[index].risks = risks;
        }
        self.note_lookalike_risks();
        Ok(())
    }

    /// A slip splits a group in two, and hides the failure of the whole.
    fn note_lookalike_risks(&mut self) {
        let mut seen = HashMap::new();
        let mut risks = self.links.iter().flat_map(|link| link.risks.iter().map(|risk| (risk, link.line)));
        let pair = risks.find_map(|(risk, line)| {
            let outline = risk.to_lowercase().replace([' ', '-', '_', '.'], "");
            Some((*seen.entry(outline).or_insert((risk, line)), (risk, line))).filter(|it| it.0.0 != risk)
        });
        if let Some(((first, first_line), (second, second_line))) = pair {
            self.notes.say(format!(
                "kept apart risks whose names differ only in case, spacing or punctuation, first {} (line {first_line}) and \
                 {} (line {second_line}); if they are one risk, write them alike",
                quote(first),
                quote(second),
            ));
        }
    }
}
