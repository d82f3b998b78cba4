//! The query string.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use hyper::StatusCode;
use vicus_schema::Point;

use crate::failure::Failure;
use crate::route::Route;

pub(crate) const API_KEY: &str = "api_key";
const MAX_QUERY_BYTES: usize = 16 << 10;
const MAX_PARAMS: usize = 100;

pub(crate) struct Params(Vec<(String, String)>);

impl From<Vec<(String, String)>> for Params {
    fn from(pairs: Vec<(String, String)>) -> Self {
        Self(pairs)
    }
}

impl Params {
    pub(crate) fn parse(query: &str) -> Result<Self, Failure> {
        let too_long = |message| Err(Failure::new(StatusCode::URI_TOO_LONG, "URI_TOO_LONG", message));
        if query.len() > MAX_QUERY_BYTES {
            return too_long(format!("a query string may have at most {MAX_QUERY_BYTES} bytes"));
        }
        let pairs: Vec<_> =
            form_urlencoded::parse(query.as_bytes()).into_owned().take(MAX_PARAMS + 1).collect();
        if pairs.len() > MAX_PARAMS {
            return too_long(format!("a query string may have at most {MAX_PARAMS} parameters"));
        }
        Ok(Self(pairs))
    }

    /// Refuses a name that the route does not take, or one given twice.
    pub(crate) fn check(&self, route: &Route) -> Result<(), Failure> {
        for name in self.names().filter(|&name| name != API_KEY) {
            if !route.takes(name) {
                let known: Vec<_> = route.each_param().map(|param| param.name).collect();
                let known = if known.is_empty() { "none".to_owned() } else { known.join(", ") };
                return Err(Failure::invalid(format!(
                    "unknown parameter '{name}': this route takes {known}"
                )));
            }
            if self.is_repeated(name) {
                return Err(Failure::invalid(format!("'{name}' parameter can only have one value")));
            }
        }
        Ok(())
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(name, _)| name.as_str())
    }

    pub(crate) fn is_repeated(&self, name: &str) -> bool {
        self.names().filter(|&other| other == name).count() > 1
    }

    pub(crate) fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(other, _)| other == name).map(|(_, value)| value.as_str())
    }

    pub(crate) fn number<T>(&self, name: &str, range: RangeInclusive<T>) -> Result<Option<T>, Failure>
    where
        T: FromStr + PartialOrd + Display,
    {
        let read = |text: &str| {
            text.trim().parse().ok().filter(|number| range.contains(number)).ok_or_else(|| {
                let (least, most) = (range.start(), range.end());
                Failure::invalid(format!("'{name}' must be a number from {least} to {most}, not '{text}'"))
            })
        };
        self.get(name).map(read).transpose()
    }

    /// Off when absent, and on when given with no value.
    pub(crate) fn flag(&self, name: &str) -> Result<bool, Failure> {
        match self.get(name) {
            None | Some("false" | "0") => Ok(false),
            Some("" | "true" | "1") => Ok(true),
            Some(text) => Err(Failure::invalid(format!("'{name}' must be true or false, not '{text}'"))),
        }
    }

    /// The items of a comma list, trimmed, without blank ones.
    pub(crate) fn list(&self, name: &str) -> Vec<String> {
        items(self.get(name).unwrap_or_default()).map(str::to_owned).collect()
    }

    /// `point.lat` and `point.lon`, which must be there and in range.
    pub(crate) fn point(&self) -> Result<Point, Failure> {
        match (self.number("point.lat", -90.0..=90.0)?, self.number("point.lon", -180.0..=180.0)?) {
            (Some(lat), Some(lon)) => Ok(Point { lat, lon }),
            _ => Err(Failure::invalid("parameters point.lat and point.lon must both be specified")),
        }
    }
}

pub(crate) fn items(list: &str) -> impl Iterator<Item = &str> {
    list.split(',').map(str::trim).filter(|item| !item.is_empty())
}

/// The acceptable items of a header such as `de-CH, en;q=0.5`, with their weights.
pub(crate) fn weighted(header: &str) -> impl Iterator<Item = (&str, f32)> {
    let weigh = |item| match str::split_once(item, ';') {
        Some((name, weight)) => (name.trim(), weight.trim().trim_start_matches("q=").parse().unwrap_or(0.0)),
        None => (item, 1.0),
    };
    items(header).map(weigh).filter(|&(_, weight)| weight > 0.0)
}
