//! The normaliser that serves both import and query. It knows nothing of records.

mod fold;
mod lexicon;
mod typo;

pub use fold::{fold, fold_into, fold_joined, is_unspaced, respell_into};
pub use lexicon::{Class, Classes, Form, Lexicon, LexiconError};
pub use typo::{edits_allowed, misspelt_start};
