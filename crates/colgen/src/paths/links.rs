//! A path's links as an arena holds them: in one 16-bit word each where they all fit, and otherwise in two.
//!
//! Paths are most of a large solve's memory, and few networks have more than 65,536 links.

use flowbound_model::LinkId;

/// The unit of storage.
pub type Word = u16;

/// The links of one path, from its source. A path has only one form, so equal paths compare equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Links<'a> {
    Narrow(&'a [Word]),
    Wide(&'a [[Word; 2]]),
}

/// The two words of a link or another figure, low one first.
pub fn split(figure: u32) -> [Word; 2] {
    [figure as Word, (figure >> Word::BITS) as Word]
}

/// Undoes [`split`].
#[inline(always)]
pub fn join([low, high]: [Word; 2]) -> u32 {
    u32::from(low) | u32::from(high) << Word::BITS
}

impl Links<'_> {
    /// Appends `links` to `words`, and says whether they are wide.
    pub fn encode(links: &[LinkId], words: &mut Vec<Word>) -> bool {
        let is_wide = links.iter().fold(0, |bits, link| bits | link.index()) > usize::from(Word::MAX);
        match is_wide {
            true => words.extend(links.iter().flat_map(|link| split(link.index() as u32))),
            false => words.extend(links.iter().map(|link| link.index() as Word)),
        }
        is_wide
    }

    /// Calls `visitor` with the position of each link. It is quicker than [`iter`](Self::iter) on short paths.
    #[inline(always)]
    pub fn visit(self, mut visitor: impl FnMut(usize)) {
        match self {
            Self::Narrow(links) => links.iter().for_each(|link| visitor(usize::from(*link))),
            Self::Wide(links) => links.iter().for_each(|link| visitor(join(*link) as usize)),
        }
    }

    /// Each link.
    #[inline]
    pub fn iter(self) -> impl Iterator<Item = LinkId> + Clone {
        let (narrow, wide) = match self {
            Self::Narrow(links) => (links, &[][..]),
            Self::Wide(links) => (&[][..], links),
        };
        let narrow = narrow.iter().map(|link| LinkId::new(usize::from(*link)));
        narrow.chain(wide.iter().map(|link| LinkId::new(join(*link) as usize)))
    }

    pub fn to_vec(self) -> Vec<LinkId> {
        self.iter().collect()
    }

    /// Whether they are just these `links`.
    pub fn are(self, links: &[LinkId]) -> bool {
        self.iter().eq(links.iter().copied())
    }

    /// The sum of their `prices`.
    #[inline]
    pub fn price(self, prices: &[f64]) -> f64 {
        match self {
            Self::Narrow(links) => sum(links, |link| prices[usize::from(link)]),
            Self::Wide(links) => sum(links, |link| prices[join(link) as usize]),
        }
    }

    /// Two paths, less links that both begin or end with.
    #[inline]
    pub fn where_apart(self, other: Self) -> [Self; 2] {
        match (self, other) {
            (Self::Narrow(ours), Self::Narrow(theirs)) => middles(ours, theirs).map(Self::Narrow),
            (Self::Wide(ours), Self::Wide(theirs)) => middles(ours, theirs).map(Self::Wide),
            _ => [self, other],
        }
    }
}

#[inline(always)]
fn sum<Link: Copy>(links: &[Link], price: impl Fn(Link) -> f64) -> f64 {
    // Separate sums keep the adder busy while each waits for the last.
    let (quads, rest) = links.as_chunks::<4>();
    let mut sums = [0.0; 4];
    for quad in quads {
        sums = std::array::from_fn(|lane| sums[lane] + price(quad[lane]));
    }
    rest.iter().fold((sums[0] + sums[1]) + (sums[2] + sums[3]), |sum, link| sum + price(*link))
}

#[inline(always)]
fn middles<'a, Link: PartialEq>(ours: &'a [Link], theirs: &'a [Link]) -> [&'a [Link]; 2] {
    let head = ours.iter().zip(theirs).take_while(|(a, b)| a == b).count();
    let tail = ours[head..].iter().rev().zip(theirs[head..].iter().rev()).take_while(|(a, b)| a == b).count();
    [ours, theirs].map(|links| &links[head..links.len() - tail])
}
