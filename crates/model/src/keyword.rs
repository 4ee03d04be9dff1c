//! Enums that files and flags spell as one word.

/// A word that names none of an enum's variants.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown {kind} {word:?}; use one of: {choices}")]
pub struct UnknownKeyword {
    pub(crate) kind: &'static str,
    pub(crate) word: String,
    pub(crate) choices: String,
}

macro_rules! keywords {
    ($type:ident as $kind:literal { $($variant:ident => $word:literal),+ $(,)? }) => {
        impl $type {
            /// Every variant. Later releases may add more.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// The word for it in files and on the command line.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $word),+
                }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(self.name())
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::UnknownKeyword;

            fn from_str(word: &str) -> Result<Self, Self::Err> {
                Self::ALL.iter().copied().find(|known| known.name() == word).ok_or_else(|| {
                    $crate::UnknownKeyword { kind: $kind, word: word.to_owned(), choices: [$($word),+].join(", ") }
                })
            }
        }
    };
}

pub(crate) use keywords;
