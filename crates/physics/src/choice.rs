//! Choices that a scenario makes by a word, such as the method for the roll period.

/// The words that a key may hold.
pub trait Choice: Copy + 'static {
    const ALL: &'static [Self];

    /// As it is written in a scenario.
    fn word(self) -> &'static str;
}

/// Declares an enum, with the word for each of its variants.
///
/// The variants take no documentation, which would change the shape of the scenario's schema.
#[macro_export]
macro_rules! choice {
    ($(#[$about:meta])* pub enum $name:ident { $($variant:ident = $word:literal,)+ }) => {
        $(#[$about])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        #[derive(serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
        pub enum $name {
            $(#[serde(rename = $word)] $variant,)+
        }

        impl $crate::choice::Choice for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];

            fn word(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)+
                }
            }
        }
    };
}
