//! Supplies the capacities and delays that a file lacks, or says which flag would.

use super::{Draft, DraftLink, geography};
use crate::ReadOptions;
use crate::error::{Fault, Parsed};
use crate::notes::counted;
use crate::text::quote;

/// Light in fibre.
const KM_PER_MS: f64 = 200.0;

impl Draft {
    pub fn fill_in_figures(&mut self, options: &ReadOptions) -> Parsed {
        self.bound_unlimited_links(options.default_capacity);
        self.weigh_bare_positions(options.default_delay.is_some());
        self.derive_delays();
        self.apply_default(options.default_capacity, "--default-capacity", |link| &mut link.capacity);
        self.apply_default(options.default_delay, "--default-delay", |link| &mut link.delay);
        self.drop_idle_links_without_delay();
        self.refuse_gaps()
    }

    /// A link that carries nothing is not worth a made-up delay.
    fn drop_idle_links_without_delay(&mut self) {
        let count = self.links.len();
        self.links.retain(|link| !link.is_down || link.delay.is_some());
        self.notes.count_many(
            count - self.links.len(),
            ("dropped", "link", " with no capacity and no known delay"),
        );
    }

    fn derive_delays(&mut self) {
        let unplaced = |link: &DraftLink| {
            [link.from, link.to].iter().any(|end| self.nodes[end.index()].position.is_none())
        };
        if self.links.iter().any(|link| link.delay.is_none() && link.km.is_none() && unplaced(link)) {
            let placed = geography::place_among_neighbours(&mut self.nodes, &self.links);
            self.notes
                .count_many(placed, ("placed", "node", " without coordinates among the neighbouring nodes"));
        }
        for link in self.links.iter_mut().filter(|link| link.delay.is_none()) {
            let ends = self.nodes[link.from.index()].position.zip(self.nodes[link.to.index()].position);
            let (km, source) = match (link.km, ends) {
                (Some(km), _) => (km, " from the length, at 200 km/ms"),
                (None, Some((from, to))) => {
                    (geography::great_circle_km(from, to), " from the great-circle distance, at 200 km/ms")
                }
                (None, None) => continue,
            };
            link.delay = Some(km / KM_PER_MS);
            self.notes.count(("took the delay of", "link", source));
        }
    }

    fn apply_default(
        &mut self,
        default: Option<f64>,
        flag: &str,
        figure: fn(&mut DraftLink) -> &mut Option<f64>,
    ) {
        let Some(default) = default else { return };
        let gaps = self.links.iter_mut().map(figure).filter(|figure| figure.is_none());
        let filled = gaps.map(|gap| *gap = Some(default)).count();
        if filled > 0 {
            self.notes.say(format!("used {flag} {default} for {}", counted(filled, "link")));
        }
    }

    /// Names every missing flag at once, so that the next run works.
    fn refuse_gaps(&self) -> Parsed {
        let Some(first) = self.links.iter().find(|link| link.capacity.is_none() || link.delay.is_none())
        else {
            return Ok(());
        };
        let total = counted(self.links.len(), "link");
        let no_capacity = self.links.iter().filter(|link| link.capacity.is_none()).count();
        let no_delay = self.links.iter().filter(|link| link.delay.is_none()).count();
        let mut gaps = Vec::new();
        if no_capacity > 0 {
            let finite = if self.has_unbounded_links { "finite " } else { "" };
            gaps.push(format!(
                "no {finite}capacity on {no_capacity} of {total}: write a number, or pass --default-capacity MBIT_PER_S"
            ));
        }
        if no_delay > 0 {
            let why = if self.has_pixels {
                "the coordinates are a drawing's pixels"
            } else {
                "no length or coordinates give one"
            };
            gaps.push(format!(
                "no delay on {no_delay} of {total}, and {why}: write a number, or pass --default-delay MS"
            ));
        }
        let [from, to] = [first.from, first.to].map(|end| quote(self.nodes[end.index()].name()));
        let field = if no_capacity > 0 { "capacity" } else { "delay" };
        let unread = self.unread_of_links.as_ref().map(|list| {
            format!(". Not understood: {list}; if one holds the {field}, pass --field {field}=NAME")
        });
        let unread = unread.unwrap_or_default();
        Err(Fault::at(first.line, format!("{}. The first is {from} to {to}{unread}", gaps.join("; "))))
    }
}
