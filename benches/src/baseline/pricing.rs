//! Finds each commodity's best path under the master's prices, and the Lagrangian bound that they prove.

use flowbound::{LinkId, NodeId};
use rayon::prelude::*;

use super::graph::{Graph, Tree};
use super::labels::LabelSearch;
use super::master::{LP_TOLERANCE, Prices};
use super::scaled::{Column, Scaled};

/// What pricing learnt about one commodity.
struct Quote {
    commodity: usize,
    /// No path has a lower priced cost.
    cost: f64,
    /// A path that improves the master.
    links: Option<Vec<LinkId>>,
}

pub struct Pricing<'a> {
    scaled: &'a Scaled<'a>,
    forward: Graph,
    backward: Graph,
}

impl<'a> Pricing<'a> {
    pub fn new(scaled: &'a Scaled<'a>) -> Self {
        Self { scaled, forward: Graph::forward(scaled.problem), backward: Graph::backward(scaled.problem) }
    }

    /// Each commodity's fastest path, where it may use it.
    pub fn fastest_columns(&self) -> Vec<Column> {
        let Scaled { by_source, commodities, .. } = self.scaled;
        let of_source = |group: &Vec<usize>| {
            let mut tree = Tree::new(&self.forward);
            tree.grow_fastest(&self.forward, commodities[group[0]].from);
            let usable =
                |index: &&usize| tree.at(commodities[**index].to).delay <= commodities[**index].allowance;
            let column = |&commodity: &usize| Column {
                commodity,
                links: tree.links_from(commodities[commodity].to).collect(),
            };
            group.iter().filter(usable).map(column).collect::<Vec<_>>()
        };
        by_source.par_iter().flat_map_iter(of_source).collect()
    }

    /// The columns that improve the master, and a cost that no flow is below.
    pub fn price(&self, prices: &Prices) -> (Vec<Column>, f64) {
        let groups = self.scaled.by_source.par_iter();
        let quotes: Vec<_> = groups.flat_map_iter(|group| self.quote_source(group, prices)).collect();
        let bound = self.bound(&quotes, prices);
        let column = |Quote { commodity, links, .. }| Some(Column { commodity, links: links? });
        (quotes.into_iter().filter_map(column).collect(), bound)
    }

    /// Commodities with one source and one price on delay share a tree.
    fn quote_source(&self, group: &[usize], prices: &Prices) -> Vec<Quote> {
        let commodities = &self.scaled.commodities;
        let source = commodities[group[0]].from;
        let per_ms = |index: usize| commodities[index].delay_cost + prices.delays[index];
        let mut group = group.to_vec();
        group.sort_by(|&a, &b| per_ms(a).total_cmp(&per_ms(b)));

        let (mut cheapest, mut fastest, mut quotes) = (Tree::new(&self.forward), None, Vec::new());
        for sharers in group.chunk_by(|&a, &b| per_ms(a) == per_ms(b)) {
            let (first, per_ms) = (&commodities[sharers[0]], per_ms(sharers[0]));
            // A label search needs the whole tree.
            let only_target = (sharers.len() == 1 && first.allowance == f64::MAX).then_some(first.to);
            cheapest.grow(&self.forward, source, only_target, |_, hop| {
                prices.links[hop.link.index()] + per_ms * hop.delay
            });
            quotes.extend(sharers.iter().map(|&index| self.quote(index, prices, &cheapest, &mut fastest)));
        }
        quotes
    }

    fn quote(&self, index: usize, prices: &Prices, cheapest: &Tree, fastest: &mut Option<Tree>) -> Quote {
        let commodity = &self.scaled.commodities[index];
        let credit = commodity.worth + prices.delays[index] * commodity.average_limit.unwrap_or(0.0);
        let budget = credit + prices.demands[index] - LP_TOLERANCE;
        let reach = cheapest.at(commodity.to);
        let (price, links) = if reach.cost >= budget {
            (reach.cost, None)
        } else if reach.delay <= commodity.allowance {
            (reach.cost, Some(cheapest.links_from(commodity.to).collect()))
        } else {
            let source = commodity.from;
            let fastest = fastest.get_or_insert_with(|| self.fastest_tree(source));
            let search = LabelSearch {
                backward: &self.backward,
                link_prices: &prices.links,
                source,
                cheapest,
                fastest,
            };
            let found = search.run(commodity.to, commodity.allowance, budget);
            found.map_or((budget, None), |(price, links)| (price, Some(links)))
        };
        Quote { commodity: index, cost: price - credit, links }
    }

    fn fastest_tree(&self, source: NodeId) -> Tree {
        let mut tree = Tree::new(&self.forward);
        tree.grow_fastest(&self.forward, source);
        tree
    }

    fn bound(&self, quotes: &[Quote], prices: &Prices) -> f64 {
        let least_cost = |quote: &Quote| {
            let commodity = &self.scaled.commodities[quote.commodity];
            let rate = if quote.cost < 0.0 { commodity.most } else { commodity.least };
            if rate > 0.0 { rate * quote.cost } else { 0.0 }
        };
        let routing: f64 = quotes.iter().map(least_cost).sum();
        let rent: f64 =
            prices.links.iter().zip(&self.scaled.capacities).map(|(price, room)| price * room).sum();
        match self.scaled.congestion_cost {
            Some(cost) if rent > 0.0 => cost * routing / rent,
            Some(_) => 0.0,
            None => routing - rent,
        }
    }
}
