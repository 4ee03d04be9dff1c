//! From a name to its failure, and from each failure to a name that leads back to it.

use std::collections::BTreeMap;

use super::twins::twins;
use super::{Failure, FailureKind, UnknownFailure};
use crate::{LinkId, NodeId, Problem};

/// What a name stands for.
#[derive(Clone, Debug, PartialEq)]
struct Meaning {
    kind: FailureKind,
    links: Vec<LinkId>,
    node: Option<NodeId>,
}

impl Meaning {
    fn new(kind: FailureKind, links: impl IntoIterator<Item = LinkId>, node: Option<NodeId>) -> Self {
        let mut links = Vec::from_iter(links);
        links.sort_unstable();
        links.dedup();
        Self { kind, links, node }
    }

    fn called(self, name: String) -> Failure {
        Failure { kind: self.kind, name, links: self.links, node: self.node }
    }
}

/// An index of all that can fail in one problem.
pub struct Names<'a> {
    problem: &'a Problem,
    twins: Vec<Option<LinkId>>,
    nodes: BTreeMap<&'a str, NodeId>,
    at_node: Vec<Vec<LinkId>>,
    by_name: BTreeMap<&'a str, Vec<LinkId>>,
    by_risk: BTreeMap<&'a str, Vec<LinkId>>,
    /// For two nodes, the lesser first: the first direction of each cable between them.
    between: BTreeMap<(NodeId, NodeId), Vec<LinkId>>,
}

impl<'a> Names<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let nodes =
            problem.nodes().iter().enumerate().map(|(at, node)| (node.name.as_str(), NodeId::new(at)));
        let mut names = Self {
            problem,
            twins: twins(problem.links()),
            nodes: nodes.collect(),
            at_node: vec![Vec::new(); problem.nodes().len()],
            by_name: BTreeMap::new(),
            by_risk: BTreeMap::new(),
            between: BTreeMap::new(),
        };
        for (index, link) in problem.links().iter().enumerate() {
            let id = LinkId::new(index);
            [link.from, link.to].iter().for_each(|end| names.at_node[end.index()].push(id));
            link.name.iter().for_each(|name| names.by_name.entry(name).or_default().push(id));
            link.risks.iter().for_each(|risk| names.by_risk.entry(risk).or_default().push(id));
            if names.is_first_direction(id) {
                names.between.entry(ordered(link.from, link.to)).or_default().push(id);
            }
        }
        names
    }

    /// Every single failure of one `kind`.
    pub fn all(&self, kind: FailureKind) -> Vec<Failure> {
        let links = (0..self.twins.len()).map(LinkId::new).filter(|link| self.is_first_direction(*link));
        let nodes = (0..).map(NodeId::new).zip(self.problem.nodes());
        match kind {
            FailureKind::Link => {
                links.map(|link| self.christen(self.cables(kind, &[link]), self.names_of(link))).collect()
            }
            FailureKind::Node => {
                nodes.map(|(id, node)| self.christen(self.node(id), vec![node.name.clone()])).collect()
            }
            FailureKind::Risk => (self.by_risk.iter())
                .map(|(risk, links)| self.christen(self.cables(kind, links), vec![(*risk).into()]))
                .collect(),
        }
    }

    pub fn find(&self, name: &str) -> Result<Failure, UnknownFailure> {
        let fault = match &self.meanings(name)[..] {
            [meaning] => return Ok(meaning.clone().called(name.into())),
            [] => "is no link, node or risk; give a link's id, A:B for the links between two nodes, a node or a risk".into(),
            [first, .., last] if first.kind == last.kind => {
                let others = [first, last].map(|it| format!("link:#{}", it.links[0].index()));
                format!("can be read in several ways; give a link by its position, as in {}", others.join(" or "))
            }
            [first, .., last] => {
                let (one, other) = (first.kind, last.kind);
                format!("is both a {one} and a {other}; write {one}:{name} or {other}:{name}")
            }
        };
        Err(UnknownFailure(format!("{name:?} {fault}")))
    }

    /// Gives `meaning` the first of its `names` that means nothing else, with its kind in front if it must.
    fn christen(&self, meaning: Meaning, names: Vec<String>) -> Failure {
        let mut names = names.into_iter().flat_map(|name| [name.clone(), format!("{}:{name}", meaning.kind)]);
        let name = names.find(|name| self.meanings(name) == [meaning.clone()]);
        let name = name.unwrap_or_else(|| format!("link:#{}", meaning.links[0].index()));
        meaning.called(name)
    }

    fn names_of(&self, id: LinkId) -> Vec<String> {
        let link = &self.problem.links()[id.index()];
        let [from, to] = [link.from, link.to].map(|end| &self.problem.nodes()[end.index()].name);
        let place = self.between[&ordered(link.from, link.to)].partition_point(|other| *other <= id);
        link.name.iter().cloned().chain([format!("{from}:{to}"), format!("{from}:{to}#{place}")]).collect()
    }

    /// A kind in front of a name settles what it means, if it then means anything.
    fn meanings(&self, name: &str) -> Vec<Meaning> {
        let prefixed = name.split_once(':').and_then(|(word, rest)| {
            let kind = *FailureKind::ALL.iter().find(|kind| kind.to_string() == word)?;
            let position =
                rest.strip_prefix('#').and_then(|it| it.parse().ok()).filter(|at| *at < self.twins.len());
            Some(match position.filter(|_| kind == FailureKind::Link) {
                Some(at) => vec![self.cables(kind, &[LinkId::new(at)])],
                None => self.meanings_as(kind, rest),
            })
        });
        let plain = || FailureKind::ALL.iter().flat_map(|kind| self.meanings_as(*kind, name)).collect();
        prefixed.filter(|meanings| !meanings.is_empty()).unwrap_or_else(plain)
    }

    fn meanings_as(&self, kind: FailureKind, name: &str) -> Vec<Meaning> {
        let mut meanings: Vec<_> = match kind {
            FailureKind::Node => self.nodes.get(name).map(|node| self.node(*node)).into_iter().collect(),
            FailureKind::Risk => {
                self.by_risk.get(name).map(|links| self.cables(kind, links)).into_iter().collect()
            }
            FailureKind::Link => match self.by_name.get(name) {
                Some(links) => vec![self.cables(kind, links)],
                None => {
                    let numbered = name.rsplit_once('#').into_iter().flat_map(|(ends, place)| {
                        let at = place.parse::<usize>().ok().and_then(|place| place.checked_sub(1));
                        self.joining(ends)
                            .filter_map(move |links| Some(std::slice::from_ref(links.get(at?)?)))
                    });
                    self.joining(name).chain(numbered).map(|links| self.cables(kind, links)).collect()
                }
            },
        };
        meanings.dedup();
        meanings
    }

    /// The cables between the two nodes of `A:B`, for each way to read that: a node's name may have a colon.
    fn joining(&self, ends: &str) -> impl Iterator<Item = &[LinkId]> {
        ends.match_indices(':').filter_map(move |(at, _)| {
            let (one, other) = (self.nodes.get(&ends[..at])?, self.nodes.get(&ends[at + 1..])?);
            Some(&self.between.get(&ordered(*one, *other))?[..])
        })
    }

    fn node(&self, node: NodeId) -> Meaning {
        Meaning::new(FailureKind::Node, self.at_node[node.index()].iter().copied(), Some(node))
    }

    /// `links`, each with its twin.
    fn cables(&self, kind: FailureKind, links: &[LinkId]) -> Meaning {
        Meaning::new(
            kind,
            links.iter().flat_map(|link| [Some(*link), self.twins[link.index()]]).flatten(),
            None,
        )
    }

    fn is_first_direction(&self, link: LinkId) -> bool {
        self.twins[link.index()].is_none_or(|twin| link < twin)
    }
}

fn ordered(one: NodeId, other: NodeId) -> (NodeId, NodeId) {
    (one.min(other), one.max(other))
}
