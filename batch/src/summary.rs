use std::fmt;

use serde::Serialize;

const MAX_WARNINGS: usize = 10;

/// How the rows fared.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Summary {
    /// Found with confidence 1.
    pub exact: u64,
    pub approximate: u64,
    pub missed: u64,
    /// About the first few rows that could not be read.
    pub warnings: Vec<String>,
}

impl Summary {
    pub fn rows(&self) -> u64 {
        self.exact + self.approximate + self.missed
    }

    pub(crate) fn count(&mut self, confidence: Option<f64>, warning: Option<String>) {
        match confidence {
            Some(1.0..) => self.exact += 1,
            Some(_) => self.approximate += 1,
            None => self.missed += 1,
        }
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.extend(warning);
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (rows, Self { exact, approximate, missed, .. }) = (self.rows(), self);
        let noun = if rows == 1 { "row" } else { "rows" };
        write!(f, "{rows} {noun}: {exact} exact, {approximate} approximate, {missed} missed")
    }
}
