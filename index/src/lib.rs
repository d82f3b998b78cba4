//! Stores records and recalls candidates. A back end knows nothing of ranking or file formats.

mod backend;
#[cfg(test)]
mod behaviour;
mod candidate;
mod catalog;
mod copy;
mod elastic;
mod embedded;
mod error;
mod filter;
pub mod prior;
mod profile;
mod recall;
mod terms;

pub use backend::{Index, Origin, Outcome, Reader, Refusal, Writer};
pub use candidate::Candidate;
pub use catalog::{Catalog, DERIVED_SOURCE};
pub use copy::copy;
pub use elastic::Elastic;
pub use embedded::{Embedded, Recovery};
pub use error::{Error, Result};
pub use filter::{Circle, Filter};
pub use profile::{Field, Kind, Profile};
pub use recall::{Clause, Recall, Roles, Term};
