//! Says which words of a query stand for which parts of a record, and at what cost. Rank, match type,
//! confidence and the parsed text all come from this one explanation.

pub(crate) mod cost;
mod leftover;
mod link;
mod piece;
mod verdict;

use smallvec::SmallVec;
use vicus_index::{Candidate, Field, Kind};
use vicus_schema::Placetype;

use self::cost::{Cost, doubt, nudge};
pub(crate) use self::leftover::{Leftover, NamedPlace};
use self::link::{Link, Linker};
pub(crate) use self::piece::Piece;
use crate::query::{Query, Words, extent, span};

/// What about the record the query asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    Name,
    Address,
    /// The record itself if it is a street, else the street that it is on.
    Street,
    Category,
    Postcode,
}

#[derive(Clone, Debug)]
pub(crate) struct Explanation {
    pub kind: Kind,
    pub subject: Subject,
    /// The subject's pieces, and then those that say where it is.
    pub pieces: SmallVec<[Piece; 6]>,
    pub subject_words: Words,
    pub leftover: Leftover,
    pub cost: Cost,
}

impl Explanation {
    pub(crate) fn explained(&self) -> Words {
        self.pieces.iter().fold(0, |words, piece| words | piece.words)
    }

    fn has(&self, field: Field) -> bool {
        self.pieces.iter().any(|piece| piece.field == field)
    }
}

/// Each part of a record is weighed in at most this many of its pieces, the best.
const MOST_PIECES: usize = 48;

pub(crate) struct Explainer<'a> {
    query: &'a Query<'a>,
    places: &'a [NamedPlace],
    linker: Linker<'a>,
    links: Vec<Link>,
    pieces: Vec<Piece>,
}

impl<'a> Explainer<'a> {
    pub(crate) fn new(query: &'a Query<'a>, edits: u8, places: &'a [NamedPlace]) -> Self {
        let (links, pieces) = (Vec::with_capacity(16), Vec::with_capacity(32));
        Self { query, places, linker: Linker::new(query, edits), links, pieces }
    }

    /// Every way in which the query could name a phrase of the record.
    pub(crate) fn pieces(&mut self, candidate: &Candidate) -> &[Piece] {
        let kind = candidate.profile.kind();
        self.pieces.clear();
        for (field, phrase) in candidate.profile.phrases() {
            self.links.clear();
            self.linker.link(phrase, kind, field, &mut self.links);
            if !self.links.is_empty() {
                piece::chain(self.query, phrase, kind, field, &self.links, &mut self.pieces);
            }
        }
        if self.pieces.len() > MOST_PIECES {
            // Many aliases match the same words, and only the cheapest can matter.
            let key = |piece: &Piece| (piece.words, piece.field);
            self.pieces.sort_by(|a, b| key(a).cmp(&key(b)).then(a.cost.total().total_cmp(&b.cost.total())));
            self.pieces.dedup_by_key(|piece| key(piece));
            self.pieces.sort_by(|a, b| gain(self.query, b).total_cmp(&gain(self.query, a)));
            self.pieces.truncate(MOST_PIECES);
        }
        &self.pieces
    }

    /// The cheapest explanation, if the query could mean this record at all.
    pub(crate) fn explain(&mut self, candidate: &Candidate) -> Option<Explanation> {
        self.pieces(candidate);
        let kind = candidate.profile.kind();
        let mut best: Option<Explanation> = None;
        let mut consider = |subject, pieces: &[Piece], extra: Cost| {
            let cost = pieces.iter().fold(extra, |sum, piece| sum + piece.cost);
            let to_beat = best.as_ref().map_or(f32::INFINITY, |best| best.cost.total());
            if cost.total() < to_beat {
                let subject_words = pieces.iter().fold(0, |words, piece| words | piece.words);
                let leftover = Leftover::default();
                let mut next =
                    Explanation { kind, subject, pieces: pieces.into(), subject_words, leftover, cost };
                self.add_context(&mut next);
                if leftover::settle(&mut next, self.query, candidate, self.places)
                    && next.cost.total() < to_beat
                {
                    best = Some(next);
                }
            }
        };
        // Longer pieces come later, and make the shorter ones needless to finish.
        for &piece in self.pieces.iter().rev() {
            match (piece.field, kind) {
                (Field::Name | Field::Alias | Field::Street, Kind::Street) => {
                    consider(Subject::Street, &[piece], cost::FREE)
                }
                (Field::Name | Field::Alias, _) => consider(Subject::Name, &[piece], standing(kind)),
                (Field::Street, Kind::Address | Kind::Venue) if !piece.is_generic => {
                    for &number in self.pieces.iter().filter(|other| other.field == Field::Number) {
                        if let Some(apart) = self.distance(piece.words, number.words) {
                            let venue = nudge(if kind == Kind::Venue { 0.06 } else { 0.0 });
                            consider(Subject::Address, &[piece, number], apart + venue);
                        }
                    }
                    consider(Subject::Street, &[piece], nudge(0.04));
                }
                (Field::Number, Kind::Address) if self.query.is_typing && piece.words == self.query.all() => {
                    consider(Subject::Name, &[piece], nudge(0.2));
                }
                (Field::Category, _) => consider(Subject::Category, &[piece], doubt(0.15)),
                (Field::Postcode, _) => {
                    // Postcodes with letters, as the Dutch and the British are, narrow an address to one street.
                    let has_letters = self.query.select(piece.words, |word| !word.is_number) != 0;
                    if kind == Kind::Address && piece.is_whole && has_letters {
                        let is_number =
                            |it: &&Piece| it.field == Field::Number && it.words & piece.words == 0;
                        for &number in self.pieces.iter().filter(is_number) {
                            consider(Subject::Address, &[piece, number], doubt(0.1));
                        }
                    }
                    consider(Subject::Postcode, &[piece], nudge(0.5));
                }
                _ => {}
            }
        }
        best
    }

    /// The price of what stands between a street and its number, or `None` if they cannot belong together.
    fn distance(&self, street: Words, number: Words) -> Option<Cost> {
        let both = extent(street | number);
        let between = span(both.clone()) & !street & !number;
        let is_parted = self.query.words[both.start].segment != self.query.words[both.end - 1].segment;
        let strangers = self.query.select(between, |word| !word.is_slight() && !word.continues_number);
        let is_unit = self.query.words[extent(number).start].is_unit;
        match strangers {
            _ if street & number != 0 => None,
            0 => Some(nudge(0.01 * between.count_ones() as f32) + doubt(if is_unit { 0.3 } else { 0.0 })),
            _ if is_parted && self.query.select(strangers, |word| word.is_telling()) != 0 => Some(doubt(0.7)),
            _ => Some(doubt(0.1)),
        }
    }

    /// Gives the remaining words to the pieces that gain most by them.
    fn add_context(&self, explanation: &mut Explanation) {
        let mut taken = explanation.subject_words;
        while taken != self.query.all() {
            let options = self.pieces.iter().filter(|piece| piece.words & taken == 0).filter_map(|piece| {
                let extra = context_cost(explanation, piece)?;
                Some((piece, extra, gain(self.query, piece) - extra.total()))
            });
            let Some((&piece, extra, _)) =
                options.filter(|option| option.2 > 0.0).max_by(|a, b| a.2.total_cmp(&b.2))
            else {
                break;
            };
            let is_early = matches!(piece.field, Field::Parent(_)) && piece.words < explanation.subject_words;
            explanation.cost += piece.cost + extra + nudge(if is_early { 0.03 } else { 0.0 });
            explanation.pieces.push(piece);
            taken |= piece.words;
        }
    }
}

fn gain(query: &Query<'_>, piece: &Piece) -> f32 {
    // The constant lets a unit or a state's code be matched, though leaving it out would cost little.
    cost::UNEXPLAINED * query.weight(piece.words) + 0.03 - piece.cost.total()
}

/// Among namesakes of one size, a bare name means the town.
fn standing(kind: Kind) -> Cost {
    nudge(match kind {
        Kind::Place(
            Placetype::Locality | Placetype::Country | Placetype::Dependency | Placetype::Postalcode,
        ) => 0.0,
        Kind::Place(Placetype::Borough | Placetype::Neighbourhood) | Kind::Venue => 0.005,
        _ => 0.03,
    })
}

/// What it costs beside its own price to let the piece say where the subject is, if it may.
fn context_cost(explanation: &Explanation, piece: &Piece) -> Option<Cost> {
    let is_record = matches!(explanation.subject, Subject::Name | Subject::Address | Subject::Category);
    let is_repeat = explanation.has(piece.field);
    match piece.field {
        _ if piece.is_generic => None,
        Field::Parent(_) => Some(nudge(if is_repeat { 0.1 } else { 0.0 })),
        // `Singapore, Singapore`, or a name in two languages.
        Field::Name | Field::Alias if explanation.subject == Subject::Name && piece.is_whole => {
            Some(nudge(0.2))
        }
        Field::Name | Field::Alias => None,
        _ if is_repeat => None,
        Field::Postcode => Some(cost::FREE),
        Field::Street | Field::CrossStreet | Field::Category => is_record.then_some(nudge(0.03)),
        Field::Number => (is_record && explanation.has(Field::Street)).then_some(cost::FREE),
        Field::Unit => (is_record && explanation.has(Field::Number)).then_some(cost::FREE),
    }
}
