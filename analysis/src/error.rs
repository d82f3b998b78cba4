use std::fmt::Display;
use std::ops::RangeInclusive;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("{name} must be {expected}, not {value}")]
    OutOfRange { name: &'static str, expected: String, value: String },
    #[error("this would pass the limit of {limit} {unit}: {remedy}")]
    TooMuchWork { limit: u64, unit: &'static str, remedy: &'static str },
    #[error(
        "there are fewer clusters with keywords ({clusters}) than topics ({topics}): ask for fewer topics, or make more clusters with a smaller eps or fewer min points"
    )]
    TooFewClusters { clusters: usize, topics: usize },
}

pub(crate) fn check_range<T: PartialOrd + Display>(
    name: &'static str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<()> {
    let expected = || format!("from {} to {}", range.start(), range.end());
    if range.contains(&value) {
        Ok(())
    } else {
        Err(Error::OutOfRange { name, expected: expected(), value: value.to_string() })
    }
}

pub(crate) fn check_positive(name: &'static str, value: f64) -> Result<()> {
    if value > 0.0 && value.is_finite() {
        return Ok(());
    }
    Err(Error::OutOfRange { name, expected: "a number above 0".to_owned(), value: value.to_string() })
}

pub(crate) fn check_limit(amount: u64, limit: u64, unit: &'static str, remedy: &'static str) -> Result<()> {
    if amount <= limit { Ok(()) } else { Err(Error::TooMuchWork { limit, unit, remedy }) }
}
