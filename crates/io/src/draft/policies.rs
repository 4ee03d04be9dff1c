//! Settles the rules and priorities that columns gave, and adds those of the flags.

use std::collections::HashSet;

use flowbound_model::Demand;
use flowbound_model::limits::MAX_CLASSES;

use super::Draft;
use crate::ReadOptions;
use crate::error::{Fault, Parsed};
use crate::text::quote;

/// What was read from columns and attributes that may have been meant for something else.
#[derive(Debug, Default)]
pub(crate) struct Doubts {
    pub has_avoid: bool,
    pub has_priority: bool,
    /// The first that is no whole number.
    pub odd_priority: Option<String>,
}

impl Draft {
    /// Call it once no more links are dropped. A fault is that of a demand, or of a flag.
    pub fn settle_policies(&mut self, options: &ReadOptions) -> Parsed {
        if self.doubts.has_avoid {
            self.drop_unknown_tags();
        }
        if self.doubts.has_priority {
            self.settle_priorities();
        }
        options.apply_settings(&mut self.settings)?;
        let words = [" a limit from --max-hops", "kept the stated max_hops of"];
        self.apply_limit(options.max_hops, words, |demand| &mut demand.max_hops);
        let words = [" a limit from --max-paths", "kept the stated max_paths of"];
        self.apply_limit(options.max_paths, words, |demand| &mut demand.max_paths);
        if options.weight_by_rate { self.weigh_by_rate() } else { Ok(()) }
    }

    fn drop_unknown_tags(&mut self) {
        let known: HashSet<&String> = self.links.iter().flat_map(|link| &link.tags).collect();
        for demand in &mut self.demands {
            for tag in demand.avoid.extract_if(.., |tag| !known.contains(tag)) {
                self.notes.count_such_as(("ignored", "word", " under avoid that no link has as a tag"), &tag);
            }
        }
    }

    /// All or none are kept: a demand that lost its priority alone would be served first.
    fn settle_priorities(&mut self) {
        let classes = self.demands.iter().map(|demand| demand.priority).collect::<HashSet<_>>().len();
        let reason = match &self.doubts.odd_priority {
            Some(odd) => {
                format!("{} is not a whole number; write 0 for what is served first, and so on", quote(odd))
            }
            None if classes > MAX_CLASSES => {
                format!("there are {classes}; merge them into at most {MAX_CLASSES}")
            }
            None if classes > 1 => {
                return self
                    .notes
                    .say("took the lowest priority number as served first; --field priority= ignores them");
            }
            None => return,
        };
        self.notes.say(format!("ignored every priority, since {reason}"));
        self.demands.iter_mut().for_each(|demand| demand.priority = 0);
    }

    fn apply_limit(
        &mut self,
        limit: Option<u32>,
        [source, kept]: [&'static str; 2],
        field: fn(&mut Demand) -> &mut Option<u32>,
    ) {
        if limit.is_some() {
            let unstated = self.demands.iter_mut().map(field).filter(|own| own.is_none());
            let given = unstated.map(|own| *own = limit).count();
            self.notes.count_many(given, ("gave", "demand", source));
            self.notes.count_many(self.demands.len() - given, (kept, "demand", ""));
        }
    }

    fn weigh_by_rate(&mut self) -> Parsed {
        for (demand, &line) in self.demands.iter_mut().zip(&self.demand_lines) {
            let Some(rate) = demand.rate else {
                let [from, to] = [demand.from, demand.to].map(|end| {
                    let node = &self.nodes[end.index()];
                    quote(node.label.as_ref().unwrap_or(&node.key))
                });
                let advice = "give it one, or leave out the flag";
                return Err(Fault::at(
                    line,
                    format!(
                        "the demand from {from} to {to} has no rate for --weight-by-rate to take; {advice}"
                    ),
                ));
            };
            if demand.weight != 1.0 && demand.weight != rate {
                self.notes.count(("--weight-by-rate replaced the weight of", "demand", ""));
            }
            demand.weight = rate;
        }
        Ok(())
    }
}
