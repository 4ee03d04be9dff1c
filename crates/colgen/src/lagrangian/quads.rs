//! The rows that shifts move, packed for sweeping.

/// The rows in a [`Quad`], and the number of idle rows that follow the real ones to pad it.
pub const QUAD: usize = 4;

/// The number of a row, in as few bits as a round's rows allow. On a large problem a sweep waits on memory.
pub trait RowNumber: Copy {
    fn new(row: u32) -> Self;
    fn index(self) -> usize;
}

impl RowNumber for u16 {
    fn new(row: u32) -> Self {
        row as Self
    }

    fn index(self) -> usize {
        usize::from(self)
    }
}

impl RowNumber for u32 {
    fn new(row: u32) -> Self {
        row
    }

    fn index(self) -> usize {
        self as usize
    }
}

/// Rows whose loads change by the same `share` of each unit shifted. Sweeping four at a time spares most
/// of the branches, and lets the additions overlap.
#[derive(Clone, Copy, Debug)]
pub struct Quad<Row> {
    pub rows: [Row; QUAD],
    /// Single precision is enough to steer by: loads are updated from the flows, not from this.
    pub share: f32,
}

impl<Row: RowNumber> Quad<Row> {
    /// Appends `rows` to `quads`, padded with those from `first_idle` on.
    #[inline]
    pub fn pack(rows: &[u32], share: f32, first_idle: u32, quads: &mut Vec<Self>) {
        let (whole, rest) = rows.as_chunks::<QUAD>();
        quads.extend(whole.iter().map(|rows| Self { rows: rows.map(Row::new), share }));
        if !rest.is_empty() {
            let row = |lane: usize| Row::new(rest.get(lane).copied().unwrap_or(first_idle + lane as u32));
            quads.push(Self { rows: std::array::from_fn(row), share });
        }
    }

    /// The sum of a `figure` over the rows.
    #[inline(always)]
    pub fn sum(&self, figure: impl Fn(usize) -> f64) -> f64 {
        let [a, b, c, d] = self.rows;
        (figure(a.index()) + figure(b.index())) + (figure(c.index()) + figure(d.index()))
    }
}

/// One shard's quads.
#[derive(Debug)]
pub enum Quads {
    Narrow(Vec<Quad<u16>>),
    Wide(Vec<Quad<u32>>),
}

impl Default for Quads {
    fn default() -> Self {
        Self::Narrow(Vec::new())
    }
}

impl Quads {
    /// Empties them, for so many `rows` with the idle ones.
    pub fn clear(&mut self, rows: usize) {
        match (&mut *self, rows <= 1 << u16::BITS) {
            (Self::Narrow(quads), true) => quads.clear(),
            (Self::Wide(quads), false) => quads.clear(),
            (_, true) => *self = Self::Narrow(Vec::new()),
            (_, false) => *self = Self::Wide(Vec::new()),
        }
    }

    pub fn shrink_to_fit(&mut self) {
        match self {
            Self::Narrow(quads) => quads.shrink_to_fit(),
            Self::Wide(quads) => quads.shrink_to_fit(),
        }
    }

    /// The rows in them all.
    pub fn terms(&self) -> usize {
        match self {
            Self::Narrow(quads) => QUAD * quads.len(),
            Self::Wide(quads) => QUAD * quads.len(),
        }
    }
}
