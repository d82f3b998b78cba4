use std::panic::{AssertUnwindSafe, RefUnwindSafe, UnwindSafe};

use vicus_index::{Error, Reader, Result};
use vicus_schema::{Gid, Point, Record};
use vicus_text::Lexicon;

use crate::evidence::Weights;
use crate::query::{Query, point_in};
use crate::search::Search;
use crate::{Answer, Ask, Assessed, Assessment, Boosts, MatchType, Options, Structured, made_up, reverse};

/// Answers queries from any index. It keeps nothing from one query to the next.
pub struct Geocoder {
    lexicon: Lexicon,
    pub(crate) boosts: Boosts,
    pub(crate) weights: Weights,
    gazetteer: Option<Box<dyn Fn(Point) -> reverse::Areas + Send + Sync + UnwindSafe + RefUnwindSafe>>,
}

impl Default for Geocoder {
    fn default() -> Self {
        Self::new(Lexicon::builtin(), Boosts::default())
    }
}

impl Geocoder {
    pub fn new(lexicon: Lexicon, boosts: Boosts) -> Self {
        Self { lexicon, boosts, weights: Weights::default(), gazetteer: None }
    }

    /// Takes the weights that a file lists, in the form of the built-in one. An error names its line.
    pub fn with_weights(self, file: &str) -> Result<Self, String> {
        Ok(Self { weights: self.weights.overlaid(file)?, ..self })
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
        Ok(self.assess(reader, Ask::Search(text), options)?.answer)
    }

    /// As `search`, for a text whose last word may be unfinished.
    pub fn autocomplete(&self, reader: &dyn Reader, text: &str, options: &Options) -> Result<Answer> {
        Ok(self.assess(reader, Ask::Autocomplete(text), options)?.answer)
    }

    pub fn structured(&self, reader: &dyn Reader, parts: &Structured, options: &Options) -> Result<Answer> {
        Ok(self.assess(reader, Ask::Structured(parts), options)?.answer)
    }

    /// As those three, with each match's probability and any warnings.
    pub fn assess(&self, reader: &dyn Reader, ask: Ask<'_>, options: &Options) -> Result<Assessed> {
        let query = match ask {
            Ask::Search(text) | Ask::Autocomplete(text) => match point_in(text) {
                Some(point) => return at_point(reader, point, options),
                None => Query::of_text(&self.lexicon, text, matches!(ask, Ask::Autocomplete(_))),
            },
            Ask::Structured(parts) => Query::of_parts(&self.lexicon, parts),
        };
        Search::run(self, reader, query, options)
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

/// What is at a position that was pasted as text. The gazetteer is not asked, since it may block.
fn at_point(reader: &dyn Reader, point: Point, options: &Options) -> Result<Assessed> {
    /// A record this far from the position is as likely as not to be the place meant.
    const EVEN_ODDS_M: f64 = 50.0;
    let (mut matches, warning) = reverse::reverse(reader, point, None, options, || Ok::<_, Error>(None))?;
    let (mut assessments, mut unclaimed) = (Vec::new(), 1.0);
    for found in &mut matches {
        found.match_type = Some(if found.confidence >= 1.0 { MatchType::Exact } else { MatchType::Fallback });
        let chance = unclaimed / (1.0 + (point.metres_to(found.record.point) / EVEN_ODDS_M).powi(2));
        assessments.push(Assessment::new(chance as f32, assessments.len()));
        unclaimed -= chance;
    }
    let parsed = vec![("coordinates", format!("{:.6},{:.6}", point.lat, point.lon))];
    Ok(Assessed { answer: Answer { matches, parsed }, assessments, warnings: Vec::from_iter(warning) })
}
