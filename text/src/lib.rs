//! How places and addresses are written: folding, abbreviations, numbers and countries' conventions.
//! It serves both import and query, and knows nothing of records.

mod conventions;
mod fold;
mod lexicon;
mod mojibake;
mod number;
mod typo;
mod variants;
mod world;

pub use conventions::{Conventions, Pair};
pub use fold::{fold, fold_into, fold_joined, is_unspaced, respell_into};
pub use lexicon::{Class, Classes, Form, Lexicon, LexiconError, Role};
pub use mojibake::repair_mojibake;
pub use number::{parse_coordinate, parse_count, parse_decimal};
pub use typo::{edits_allowed, misspelt_start};
pub use variants::{figures, value_of_figures, variants};
pub use world::Territory;
