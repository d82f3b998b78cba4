use vicus_index::{Reader, Result};
use vicus_schema::{Gid, Point, Record};
use vicus_text::Lexicon;

use crate::query::Query;
use crate::search::Search;
use crate::{Answer, Boosts, Options, Structured, made_up, reverse};

/// Answers queries from any index. It keeps nothing from one query to the next.
pub struct Geocoder {
    lexicon: Lexicon,
    boosts: Boosts,
}

impl Default for Geocoder {
    fn default() -> Self {
        Self::new(Lexicon::builtin(), Boosts::default())
    }
}

impl Geocoder {
    pub fn new(lexicon: Lexicon, boosts: Boosts) -> Self {
        Self { lexicon, boosts }
    }

    pub fn search(&self, reader: &dyn Reader, text: &str, options: &Options) -> Result<Answer> {
        Search::run(reader, Query::of_text(&self.lexicon, text, false), options, &self.boosts)
    }

    /// As `search`, for a text whose last word may be unfinished.
    pub fn autocomplete(&self, reader: &dyn Reader, text: &str, options: &Options) -> Result<Answer> {
        Search::run(reader, Query::of_text(&self.lexicon, text, true), options, &self.boosts)
    }

    pub fn structured(&self, reader: &dyn Reader, parts: &Structured, options: &Options) -> Result<Answer> {
        Search::run(reader, Query::of_parts(&self.lexicon, parts), options, &self.boosts)
    }

    /// The records with these gids, in order and with their shapes. It finds whatever a search may give.
    pub fn place(&self, reader: &dyn Reader, gids: &[Gid]) -> Result<Vec<Record>> {
        let mut stored = reader.get(gids)?.into_iter().peekable();
        let find = |gid: &Gid| match stored.next_if(|record| record.gid() == *gid) {
            None => made_up::again(reader, gid).transpose(),
            record => record.map(Ok),
        };
        gids.iter().filter_map(find).collect()
    }

    /// The nearest records, or else the administrative areas that hold the point.
    pub fn reverse(
        &self,
        reader: &dyn Reader,
        point: Point,
        radius_m: Option<f64>,
        options: &Options,
    ) -> Result<Answer> {
        Ok(Answer { matches: reverse::reverse(reader, point, radius_m, options)?, parsed: Vec::new() })
    }

    /// The nearest records.
    pub fn nearby(
        &self,
        reader: &dyn Reader,
        point: Point,
        radius_m: Option<f64>,
        options: &Options,
    ) -> Result<Answer> {
        Ok(Answer { matches: reverse::nearby(reader, point, radius_m, options)?, parsed: Vec::new() })
    }
}
