//! Enums that files and flags spell as one word.

/// A word that names no algorithm, objective, format, unit or the like.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown {kind} {word:?}; use one of: {choices}")]
pub struct UnknownKeyword {
    kind: &'static str,
    word: String,
    choices: String,
}

/// Refuses `word` as a `kind`. It is no method, so that it stays out of the public API.
pub fn unknown(kind: &'static str, word: &str, choices: &str) -> UnknownKeyword {
    UnknownKeyword { kind, word: word.to_owned(), choices: choices.to_owned() }
}

/// Spells each of an enum's variants as a word, which parses in any letter case.
#[macro_export]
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
                let found = Self::ALL.iter().copied().find(|known| known.name().eq_ignore_ascii_case(word));
                found.ok_or_else(|| $crate::keyword::unknown($kind, word, &[$($word),+].join(", ")))
            }
        }
    };
}
