//! Says which words of a query stand for which parts of a record. Rank, probability, match type, confidence
//! and the parsed text all come from this one explanation.
//!
//! Words are linked to a phrase's words (`link`), and links are chained into pieces (`piece`). One or two
//! pieces are the subject, and others say where it is. The words that remain are judged last (`leftover`).

mod elsewhere;
mod house;
mod leftover;
mod link;
mod piece;
mod stands;
mod verdict;

use smallvec::SmallVec;
use vicus_index::{Candidate, Field, Kind};
use vicus_schema::{Placetype, Point};
use vicus_text::Conventions;

pub(crate) use self::elsewhere::NamedPlace;
pub(crate) use self::house::house_in;
pub(crate) use self::leftover::Leftover;
use self::link::{Link, Linker, Phrase};
pub(crate) use self::piece::Piece;
use crate::evidence::{Evidence, Feature, Weights};
use crate::query::{Query, Words, positions};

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
    pub pieces: SmallVec<[Piece; 4]>,
    pub subject_words: Words,
    pub leftover: Leftover,
    pub evidence: Evidence,
    /// What the evidence is worth in the rank.
    pub worth: f32,
}

impl Explanation {
    pub(crate) fn explained(&self) -> Words {
        self.pieces.iter().fold(0, |words, piece| words | piece.words)
    }

    fn has(&self, field: Field) -> bool {
        self.pieces.iter().any(|piece| piece.field == field)
    }

    /// The words that name a town or a district among its parents.
    pub(crate) fn town_words(&self) -> Words {
        let is_its_town = |piece: &&Piece| matches!(piece.field, Field::Parent(level) if is_town(level));
        self.pieces.iter().filter(is_its_town).fold(0, |words, piece| words | piece.words)
    }

    pub(crate) fn names_its_town(&self) -> bool {
        self.town_words() != 0
    }

    fn is_place(&self) -> bool {
        matches!(self.kind, Kind::Place(_)) && self.subject == Subject::Name
    }
}

pub(crate) fn is_town(level: Placetype) -> bool {
    (Placetype::Localadmin..=Placetype::Neighbourhood).contains(&level)
}

/// What explanations need to know of a record, beside its phrases.
#[derive(Clone, Copy)]
pub(crate) struct Facts<'a> {
    kind: Kind,
    point: Point,
    /// Two capitals, or spaces.
    country: [u8; 2],
    number: &'a str,
    postcode: &'a str,
    /// The shortest name of its region, which may be a code.
    region: &'a str,
    has_street: bool,
    has_unit: bool,
    /// A bit for each placetype among its parents.
    levels: u32,
}

impl<'a> Facts<'a> {
    pub(crate) fn of(candidate: &'a Candidate) -> Self {
        let mut facts = Self::new(candidate);
        candidate.profile.phrases().for_each(|(field, text)| facts.note(field, text));
        facts
    }

    fn new(candidate: &Candidate) -> Self {
        let (kind, point) = (candidate.profile.kind(), candidate.point);
        Self {
            kind,
            point,
            country: *b"  ",
            number: "",
            postcode: "",
            region: "",
            has_street: false,
            has_unit: false,
            levels: 0,
        }
    }

    fn note(&mut self, field: Field, text: &'a str) {
        match field {
            Field::Number if self.number.is_empty() => self.number = text,
            Field::Postcode if self.postcode.is_empty() => self.postcode = text,
            Field::Street => self.has_street = true,
            Field::Unit => self.has_unit = true,
            Field::Parent(level) => self.levels |= 1 << level as u32,
            _ => {}
        }
        if field == Field::Parent(Placetype::Region)
            && (self.region.is_empty() || text.len() < self.region.len())
        {
            self.region = text;
        }
        if let (Field::Parent(Placetype::Country), &[a, b]) = (field, text.as_bytes()) {
            self.country = [a, b].map(|letter| letter.to_ascii_uppercase());
        }
    }

    /// Its two-letter code, or nothing.
    pub(crate) fn country(&self) -> &str {
        str::from_utf8(&self.country).unwrap_or_default().trim()
    }

    pub(crate) fn conventions(&self) -> &'static Conventions {
        Conventions::of(self.country())
    }

    fn has_parent(&self, level: Placetype) -> bool {
        self.levels >> level as u32 & 1 == 1
    }
}

/// A record is judged by at most this many of its pieces, the best.
const MOST_PIECES: usize = 48;

pub(crate) struct Explainer<'a> {
    query: &'a Query<'a>,
    weights: &'a Weights,
    places: &'a [NamedPlace],
    linker: Linker<'a>,
    links: Vec<Link>,
    pieces: Vec<Piece>,
}

impl<'a> Explainer<'a> {
    pub(crate) fn new(
        query: &'a Query<'a>,
        weights: &'a Weights,
        edits: u8,
        places: &'a [NamedPlace],
    ) -> Self {
        let (links, pieces) = (Vec::with_capacity(16), Vec::with_capacity(16));
        Self { query, weights, places, linker: Linker::new(query, edits), links, pieces }
    }

    /// Every way in which the query could name a phrase of the record.
    pub(crate) fn pieces<'c>(&mut self, candidate: &'c Candidate) -> (&[Piece], Facts<'c>) {
        let mut facts = Facts::new(candidate);
        self.pieces.clear();
        for (field, text) in candidate.profile.phrases() {
            facts.note(field, text);
            if field == Field::Postcode && self.query.any(self.query.all(), |word| word.is_ending) {
                self.add_pieces(Phrase { text: &with_its_ending(text, candidate), kind: facts.kind, field });
            } else {
                self.add_pieces(Phrase { text, kind: facts.kind, field });
            }
        }
        for piece in &mut self.pieces {
            let mut evidence = Evidence::default();
            piece.testify(self.query, facts.kind, &mut evidence);
            piece.worth = self.weights.rank(&evidence);
        }
        // Many aliases match the same words, and only the best can matter.
        let key = |piece: &Piece| (piece.words, piece.field);
        self.pieces.sort_by(|a, b| key(a).cmp(&key(b)).then(b.worth.total_cmp(&a.worth)));
        self.pieces.dedup_by_key(|piece| key(piece));
        self.pieces.sort_by(|a, b| b.worth.total_cmp(&a.worth));
        self.pieces.truncate(MOST_PIECES);
        (&self.pieces, facts)
    }

    fn add_pieces(&mut self, phrase: Phrase<'_>) {
        self.links.clear();
        self.linker.link(phrase, &mut self.links);
        if !self.links.is_empty() {
            piece::chain(self.query, phrase, &self.links, &mut self.pieces);
        }
    }

    /// The best explanation, if the query could mean this record at all.
    pub(crate) fn explain(&mut self, candidate: &Candidate) -> Option<Explanation> {
        let facts = self.pieces(candidate).1;
        let (query, kind) = (self.query, facts.kind);
        let mut best: Option<Explanation> = None;
        let mut consider = |subject, pieces: &[Piece]| {
            let words = pieces.iter().fold(0, |words, piece| words | piece.words);
            // Once every word is explained, fewer words of the same subject explain nothing better.
            let is_needless = best.as_ref().is_some_and(|best| {
                let is_lesser = words & !best.subject_words == 0 && words != best.subject_words;
                is_lesser && best.is_flawless()
            });
            let next = if is_needless { None } else { self.explain_as(subject, pieces, &facts) };
            if next.as_ref().is_some_and(|next| best.as_ref().is_none_or(|best| next.worth > best.worth)) {
                best = next;
            }
        };
        for &piece in &self.pieces {
            let numbers =
                self.pieces.iter().filter(|it| it.field == Field::Number && it.words & piece.words == 0);
            // A Dutch or British postcode narrows an address to one street, and a village may have no streets.
            let places_houses = match piece.field {
                Field::Street => !piece.is_generic && matches!(kind, Kind::Address | Kind::Venue),
                Field::Postcode => {
                    kind == Kind::Address
                        && piece.is_whole
                        && (!facts.has_street || query.any(piece.words, |word| !word.is_number))
                }
                Field::Parent(level) => kind == Kind::Address && !facts.has_street && is_town(level),
                _ => false,
            };
            numbers
                .filter(|_| places_houses)
                .for_each(|&number| consider(Subject::Address, &[piece, number]));
            match (piece.field, kind) {
                (Field::Name | Field::Alias | Field::Street, Kind::Street) => {
                    consider(Subject::Street, &[piece])
                }
                // An address without a street is named by its number alone.
                (Field::Name, Kind::Address)
                    if !query.any(piece.words, |word| !word.is_number) && !query.is_typing => {}
                (Field::Name | Field::Alias, _) => consider(Subject::Name, &[piece]),
                (Field::Street, _) if places_houses => consider(Subject::Street, &[piece]),
                (Field::Street, Kind::Intersection) => {}
                // A house may have a name in place of a number.
                (Field::Number, Kind::Address)
                    if query.is_typing && piece.words == query.all()
                        || !facts.number.contains(char::is_numeric) && piece.is_whole =>
                {
                    consider(Subject::Name, &[piece]);
                }
                (Field::Category, _) => consider(Subject::Category, &[piece]),
                (Field::Postcode, _) => consider(Subject::Postcode, &[piece]),
                _ => {}
            }
        }
        best
    }

    fn explain_as(&self, subject: Subject, pieces: &[Piece], facts: &Facts<'_>) -> Option<Explanation> {
        let (query, mut evidence) = (self.query, Evidence::default());
        if let [street, number] = pieces
            && !house::testify(query, facts.conventions(), (street, number), facts.number, &mut evidence)
        {
            return None;
        }
        testify_subject(query, subject, &pieces[0], facts.kind, &mut evidence);
        let subject_words = pieces.iter().fold(0, |words, piece| words | piece.words);
        let (kind, pieces, leftover) = (facts.kind, pieces.into(), Leftover::default());
        let mut it = Explanation { kind, subject, pieces, subject_words, leftover, evidence, worth: 0.0 };
        self.add_context(&mut it);
        it.pieces.iter().for_each(|piece| piece.testify(query, kind, &mut it.evidence));
        leftover::settle(&mut it, query, facts, self.places);
        it.worth = self.weights.rank(&it.evidence);
        stands::stands(&it, query).then_some(it)
    }

    /// Gives the remaining words to the pieces that gain most by them.
    fn add_context(&self, it: &mut Explanation) {
        let mut taken = it.subject_words;
        while taken != self.query.all() {
            let options = self.pieces.iter().filter(|piece| piece.words & taken == 0).filter_map(|piece| {
                // `Mongolia` is not short for Inner Mongolia.
                let is_another = |place: &NamedPlace| place.words == piece.words && place.is_firm;
                let feature = context_feature(it, piece)
                    .filter(|_| piece.missing < 0.3 || !self.places.iter().any(is_another))?;
                Some((piece, feature, piece.worth + self.weights.of(feature).0))
            });
            // A unit's words weigh almost nothing, and are worth explaining all the same.
            let options = options.filter(|option| option.2 > 0.0 || option.0.field == Field::Unit);
            let Some((&piece, feature, _)) = options.max_by(|a, b| a.2.total_cmp(&b.2)) else { break };
            it.evidence.add(feature, !matches!(piece.field, Field::Unit | Field::Postcode));
            it.evidence.add(
                Feature::PlaceFirst,
                matches!(piece.field, Field::Parent(_)) && piece.words < it.subject_words,
            );
            it.pieces.push(piece);
            taken |= piece.words;
        }
    }
}

/// The postcode with any letters that folding took for an ordinal's ending.
fn with_its_ending(folded: &str, candidate: &Candidate) -> String {
    let record = folded.ends_with(|c: char| c.is_ascii_digit()).then(|| candidate.record().ok()).flatten();
    let postcode = record.map(|record| record.address.postcode.to_lowercase()).unwrap_or_default();
    let ending = postcode.rsplit(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
    [folded, " ", ending].concat().trim_end().to_owned()
}

fn testify_subject(query: &Query<'_>, subject: Subject, name: &Piece, kind: Kind, evidence: &mut Evidence) {
    use Feature::*;
    let feature = match (subject, kind) {
        (Subject::Address, _) => House,
        (Subject::Street, _) => Street,
        (Subject::Category, _) => Category,
        (Subject::Postcode, _) => PostcodeOnly,
        (Subject::Name, Kind::Place(level)) => match level {
            _ if level <= Placetype::Dependency => Country,
            _ if is_town(level) || level == Placetype::Postalcode => Town,
            _ => Region,
        },
        (Subject::Name, _) => Venue,
    };
    let words = || positions(name.words).map(|at| &query.words[at]);
    evidence.add(Base, true);
    evidence.add(feature, true);
    evidence.add(Word, subject == Subject::Postcode);
    evidence.add(RareWord, words().map(|word| word.weight * word.rarity).sum::<f32>().min(2.0));
    evidence.add(HouseByArea, subject == Subject::Address && name.field != Field::Street);
    evidence.add(HouseOfVenue, subject == Subject::Address && kind != Kind::Address);
    evidence.add(StreetOfHouse, subject == Subject::Street && kind != Kind::Street);
    evidence.add(NumberUnfinished, name.field == Field::Number && query.is_typing);
    let is_short = words().map(|word| word.text.len()).sum::<usize>() <= 3;
    evidence.add(ShortName, matches!(feature, Town | Region | Country) && is_short && !query.is_typing);
}

/// What it means that the piece says where the subject is, if it may.
fn context_feature(it: &Explanation, piece: &Piece) -> Option<Feature> {
    let is_record = matches!(it.subject, Subject::Name | Subject::Address | Subject::Category);
    let is_repeat = it.has(piece.field);
    match piece.field {
        _ if piece.is_generic => None,
        Field::Parent(_) if is_repeat => Some(Feature::Repeated),
        Field::Parent(level) if is_town(level) => Some(Feature::InTown),
        Field::Parent(level) if level <= Placetype::Dependency => Some(Feature::InCountry),
        Field::Parent(_) => Some(Feature::InRegion),
        // `Singapore, Singapore`, or a name in two languages.
        Field::Name | Field::Alias if it.subject == Subject::Name && piece.is_whole => {
            Some(Feature::Repeated)
        }
        Field::Name | Field::Alias => None,
        _ if is_repeat => None,
        Field::Postcode => Some(Feature::Postcode),
        Field::Street | Field::CrossStreet | Field::Category => is_record.then_some(Feature::OtherDetail),
        Field::Number => (is_record && it.has(Field::Street) && piece.is_whole && !piece.joins_digits)
            .then_some(Feature::OtherDetail),
        Field::Unit => (is_record && it.has(Field::Number)).then_some(Feature::OtherDetail),
    }
}
