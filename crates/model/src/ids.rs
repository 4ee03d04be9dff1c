//! Typed positions in a problem's lists.

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The id at a zero-based position. One past every size limit is refused where it is used.
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(if index > u32::MAX as usize { u32::MAX } else { index as u32 })
            }

            /// The zero-based position, in input order.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id! {
    /// A position in [`Problem::nodes`](crate::Problem::nodes).
    NodeId
}
id! {
    /// A position in [`Problem::links`](crate::Problem::links). Links are directed.
    LinkId
}
id! {
    /// A position in [`Problem::demands`](crate::Problem::demands).
    DemandId
}
