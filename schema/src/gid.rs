use std::fmt;
use std::str::FromStr;

/// A record's identity, written `source:layer:id`. The id keeps its case and may hold colons.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Gid {
    pub source: String,
    pub layer: String,
    pub id: String,
}

#[derive(Debug, thiserror::Error)]
#[error("'{0}' is not a gid: write it as source:layer:id")]
pub struct GidError(String);

impl FromStr for Gid {
    type Err = GidError;

    fn from_str(text: &str) -> Result<Self, GidError> {
        match text.splitn(3, ':').collect::<Vec<_>>()[..] {
            [source, layer, id] if !source.is_empty() && !layer.is_empty() && !id.is_empty() => {
                Ok(Self { source: source.to_lowercase(), layer: layer.to_lowercase(), id: id.to_owned() })
            }
            _ => Err(GidError(text.to_owned())),
        }
    }
}

impl fmt::Display for Gid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.source, self.layer, self.id)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_id_keeps_case_and_colons() {
        assert_eq!("Fleet:Depot:D:7".parse::<Gid>().unwrap().to_string(), "fleet:depot:D:7");
    }

    #[test]
    fn every_part_is_required() {
        for text in ["", "a:b", "a::c", ":b:c", "a:b:"] {
            assert!(text.parse::<Gid>().is_err(), "{text}");
        }
    }
}
