//! The normaliser that serves both import and query. It knows nothing of records.

mod fold;

pub use fold::{fold, fold_into, is_unspaced, respell_into};
