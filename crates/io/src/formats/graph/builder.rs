//! Adds a graph's nodes and links to a draft, whatever their syntax.

use flowbound_model::Position;

use super::attributes::{Attributes, Reach};
use super::settings::Settings;
use crate::draft::{Draft, DraftLink, DraftNode};
use crate::error::{Line, Parsed};
use crate::fields::{FigureReader, Glossary, Heading, Kind, Record, Role, direction};
use crate::{Direction, ReadOptions};

/// Which ends of a drawn edge have an arrowhead.
#[derive(Clone, Copy, Default)]
pub(super) struct Arrows {
    pub at_source: bool,
    pub at_target: bool,
}

/// Takes the graph's own attributes and its nodes, then `start_links`, then its links.
pub(super) struct Builder<'o> {
    pub nodes: Attributes<'o>,
    pub links: Attributes<'o>,
    own: Attributes<'o>,
    /// The units that the graph states for its links, and for its demands if it has any.
    units: Vec<(Kind, Record<'static>)>,
    settings: Settings,
    pub figures: FigureReader,
    options: &'o ReadOptions,
    /// The links of a directed graph that an attribute makes two-way.
    marked: Vec<usize>,
}

impl<'o> Builder<'o> {
    pub fn new(options: &'o ReadOptions, has_demands: bool) -> Self {
        let attributes = |kind| Attributes::new(Glossary::new(kind, options));
        let kinds = [Kind::Link].into_iter().chain(has_demands.then_some(Kind::Demand));
        Self {
            nodes: attributes(Kind::Node),
            links: attributes(Kind::Link),
            own: attributes(Kind::Link),
            units: kinds.map(|kind| (kind, Record::new(1))).collect(),
            settings: Settings::default(),
            figures: FigureReader::new(options),
            options,
            marked: Vec::new(),
        }
    }

    pub fn attributes(&mut self, kind: Kind) -> &mut Attributes<'o> {
        if kind == Kind::Node { &mut self.nodes } else { &mut self.links }
    }

    /// Takes an attribute of the whole graph. Only settings are read, and units, nested or not.
    pub fn describe(&mut self, line: Line, name: &str, text: &str) -> Parsed {
        let mut is_read = self.settings.take(name, text.trim());
        for (kind, record) in &mut self.units {
            if let Some(heading) = Heading::parse(*kind, name).filter(|heading| heading.role.is_unit()) {
                record.line = line;
                record.offer(heading, text.to_owned())?;
                is_read = true;
            }
        }
        if !is_read {
            self.own.meet(name, Reach::Nested, text.trim());
        }
        Ok(())
    }

    pub fn add_node(&mut self, id: &str, record: &Record<'_>, draft: &mut Draft) -> Parsed {
        self.nodes.credit(record);
        let mut node = DraftNode::new(record.line, id);
        self.figures.describe_node(record, &mut node, &mut draft.notes)?;
        if node.position.is_none() && record.text(Role::Pos).is_some() {
            node.position = x_and_y(record);
            draft.has_bare_positions |= node.position.is_some();
            if node.position.is_none() {
                draft.notes.count(("ignored", "position", " not of the form [lon, lat]"));
            }
        }
        draft.add_node(node).map(drop)
    }

    pub fn start_links(&mut self, draft: &mut Draft) {
        if draft.has_bare_positions {
            draft.forget_drawing_coordinates(false);
        }
        self.figures.units.adopt(&self.units[0].1, &mut draft.notes);
    }

    /// `link` has the graph's direction. The edge's attributes outweigh that, and failing those its arrows do.
    pub fn add_link(
        &mut self,
        mut link: DraftLink,
        record: &Record<'_>,
        arrows: Option<Arrows>,
        draft: &mut Draft,
    ) -> Parsed {
        self.links.credit(record);
        let own_name = link.name.take();
        self.figures.describe_link(record, &mut link, &mut draft.notes)?;
        link.name = link.name.or(own_name);
        if arrows.is_some_and(|arrows| arrows.at_source && !arrows.at_target) {
            draft.notes.count(("turned", "link", " round, to follow the arrow"));
            (link.from, link.to) = (link.to, link.from);
        }
        if self.options.direction.is_none() && link.from != link.to {
            self.orient(&mut link, record, arrows, draft);
        }
        draft.add_link(link)
    }

    fn orient(
        &mut self,
        link: &mut DraftLink,
        record: &Record<'_>,
        arrows: Option<Arrows>,
        draft: &mut Draft,
    ) {
        let stated = direction(record).unwrap_or_else(|_| {
            let word = record.text(Role::Duplex).or(record.text(Role::Directed)).unwrap_or_default();
            draft.notes.count_such_as(
                ("ignored the direction of", "link", ", which is neither one-way nor two-way"),
                word,
            );
            None
        });
        let drawn =
            arrows.map(|it| if it.at_source == it.at_target { Direction::TwoWay } else { Direction::OneWay });
        let remark = match (stated, drawn) {
            _ if stated.or(drawn).is_none_or(|own| Some(own) == link.direction) => return,
            (Some(Direction::TwoWay), _) if link.direction.is_some() => {
                link.direction = stated;
                return self.marked.push(draft.links().len());
            }
            (Some(Direction::TwoWay), _) => " as two-way, as an attribute says",
            (Some(Direction::OneWay), _) => " as one-way, as an attribute says",
            (None, Some(Direction::OneWay)) => " with one arrow as one-way",
            (None, _) => " with no arrow, or one at each end, as two-way",
        };
        draft.notes.count(("took", "link", remark));
        link.direction = stated.or(drawn);
    }

    /// Returns the reader for the graph's own demands.
    pub fn finish(self, draft: &mut Draft) -> FigureReader {
        self.settings.apply(draft);
        draft.pair_up_links(&self.marked);
        draft.unread_of_links = self.links.account("link attribute", draft);
        self.nodes.account("node attribute", draft);
        self.own.account("graph attribute", draft);
        let mut figures = FigureReader::new(self.options);
        if let Some((_, units)) = self.units.get(1) {
            figures.units.adopt(units, &mut draft.notes);
        }
        figures
    }
}

/// `[6, 50]`, `(6, 50)`, `6,50!` as Graphviz pins a node, or a value for each as GML writes a list.
fn x_and_y(record: &Record<'_>) -> Option<Position> {
    let is_gap = |c: char| c.is_whitespace() || "[](),!".contains(c);
    let words = record.texts(Role::Pos).flat_map(|text| text.split(is_gap)).filter(|word| !word.is_empty());
    let mut numbers = words.map(|word| word.parse().ok().filter(|number: &f64| number.is_finite()));
    match [numbers.next(), numbers.next(), numbers.next()] {
        [Some(lon), Some(lat), None] => Some(Position { lat: lat?, lon: lon? }),
        _ => None,
    }
}
