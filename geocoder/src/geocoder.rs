use std::panic::{AssertUnwindSafe, RefUnwindSafe, UnwindSafe};

use vicus_index::{Error, Reader, Result};
use vicus_schema::{Gid, Point, Record};
use vicus_text::Lexicon;

use crate::query::Query;
use crate::search::Search;
use crate::{Answer, Boosts, Options, Structured, made_up, reverse};

/// Answers queries from any index. It keeps nothing from one query to the next.
pub struct Geocoder {
    lexicon: Lexicon,
    boosts: Boosts,
    gazetteer: Option<Box<dyn Fn(Point) -> reverse::Areas + Send + Sync + UnwindSafe + RefUnwindSafe>>,
}

impl Default for Geocoder {
    fn default() -> Self {
        Self::new(Lexicon::builtin(), Boosts::default())
    }
}

impl Geocoder {
    pub fn new(lexicon: Lexicon, boosts: Boosts) -> Self {
        Self { lexicon, boosts, gazetteer: None }
    }

    /// Where the index has no polygon that holds a point, reverse geocoding asks `areas_at`. It gives the
    /// areas that hold the point, the finest first, or says why it cannot.
    pub fn with_gazetteer(
        self,
        areas_at: impl Fn(Point) -> Result<Vec<Record>, String> + Send + Sync + 'static,
    ) -> Self {
        let areas_at = AssertUnwindSafe(areas_at);
        Self { gazetteer: Some(Box::new(move |point| (*areas_at)(point))), ..self }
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
        self.reverse_with_warning(reader, point, radius_m, options, || Ok(())).map(|(answer, _)| answer)
    }

    /// As `reverse`, with a warning if areas had to be guessed from their centres. `before_waiting` is
    /// called before the gazetteer, which may block, and can call the query off.
    pub fn reverse_with_warning<E: From<Error>>(
        &self,
        reader: &dyn Reader,
        point: Point,
        radius_m: Option<f64>,
        options: &Options,
        before_waiting: impl FnOnce() -> Result<(), E>,
    ) -> Result<(Answer, Option<String>), E> {
        let ask =
            || self.gazetteer.as_ref().map(|areas_at| before_waiting().map(|()| areas_at(point))).transpose();
        let (matches, warning) = reverse::reverse(reader, point, radius_m, options, ask)?;
        Ok((Answer { matches, parsed: Vec::new() }, warning))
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
