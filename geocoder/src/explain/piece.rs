//! Chains a phrase's links into the ways that the query could be naming it, in whole or in part.

use vicus_index::{Field, Kind};
use vicus_text::Role;

use super::link::{Link, Phrase};
use crate::evidence::{Evidence, Feature};
use crate::query::{How, Query, Words, extent, is_street_kind, span, weight_of};

/// Words of the query that stand for one phrase of a record.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub field: Field,
    pub words: Words,
    /// The phrase's words that they stand for.
    pub(super) covered: Words,
    /// Whether no word of the phrase is left out.
    pub is_whole: bool,
    /// Whether it has only words such as `street` and `the`.
    pub is_generic: bool,
    /// The share of the phrase that is left out, and the share that may yet be typed.
    pub missing: f32,
    to_come: f32,
    pub(super) lacks: Lacks,
    pub(super) joins_digits: bool,
    /// The weight of the query's words that it passes over.
    skipped: f32,
    reorderings: u8,
    commas: u8,
    /// How many links there are of each [`How`], and how many of their typos are risky or easy.
    links: [u8; How::NAMES.len()],
    risky: u8,
    easy: u8,
    /// The four bits of each word's [`How`].
    hows: [Words; 4],
    /// What its evidence is worth in the rank.
    pub worth: f32,
}

/// The sorts of word that are left out of a phrase.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Lacks {
    pub name: bool,
    pub street_kind: bool,
    pub direction: bool,
}

impl Piece {
    fn new(field: Field) -> Self {
        Self {
            field,
            words: 0,
            covered: 0,
            is_whole: true,
            is_generic: false,
            missing: 0.0,
            to_come: 0.0,
            lacks: Lacks::default(),
            joins_digits: false,
            skipped: 0.0,
            reorderings: 0,
            commas: 0,
            links: Default::default(),
            risky: 0,
            easy: 0,
            hows: [0; 4],
            worth: 0.0,
        }
    }

    pub(crate) fn how(&self, word: usize) -> &'static str {
        How::NAMES[(0..4).map(|bit| ((self.hows[bit] >> word & 1) as usize) << bit).sum::<usize>()]
    }

    pub(crate) fn count(&self, how: How) -> u8 {
        self.links[how as usize]
    }

    pub(crate) fn edits(&self) -> u8 {
        self.count(How::OneEdit) + 2 * self.count(How::TwoEdits)
    }

    /// Whether the query has the phrase as it stands, or as far as it is typed.
    pub(crate) fn is_plain(&self) -> bool {
        self.missing == 0.0 && self.skipped == 0.0 && self.edits() + self.reorderings + self.commas == 0
    }

    fn take(&mut self, link: &Link) {
        let words = span(link.typed.clone());
        self.words |= words;
        self.covered |= span(link.meant.clone());
        self.joins_digits |= link.joins_digits;
        self.risky += u8::from(link.is_risky);
        self.easy += u8::from(link.is_easy);
        self.links[link.how as usize] += 1;
        (0..4).filter(|bit| link.how as usize >> bit & 1 == 1).for_each(|bit| self.hows[bit] |= words);
    }

    /// Adds what it says for and against the record, whatever part it plays.
    pub(super) fn testify(&self, query: &Query<'_>, kind: Kind, evidence: &mut Evidence) {
        use Feature::*;
        let respelt = [How::Respaced, How::Respelt, How::Abbreviated, How::OtherName, How::Prefix];
        let is_name = matches!(self.field, Field::Name | Field::Alias);
        if self.field == Field::Postcode {
            evidence.add(Postcode, self.is_whole);
            evidence.add(FinePostcode, self.is_whole && query.any(self.words, |word| !word.is_number));
            evidence.add(ClosePostcode, if self.is_whole { 0.0 } else { 1.0 - self.missing });
            return;
        }
        evidence.add(Word, query.weight(self.words));
        evidence.add(Respelt, respelt.map(|how| self.count(how)).iter().sum::<u8>());
        evidence.add(Shortened, self.count(How::Shortened));
        evidence.add(OneEdit, self.count(How::OneEdit));
        evidence.add(TwoEdits, self.count(How::TwoEdits));
        evidence.add(RiskyEdit, self.risky);
        evidence.add(EasyEdit, self.easy);
        evidence
            .add(if matches!(kind, Kind::Place(_)) { PlaceAlias } else { Alias }, self.field == Field::Alias);
        evidence.add(Unfinished, self.to_come);
        evidence.add(
            NumberUnfinished,
            self.count(How::Prefix) > 0 && query.words[extent(self.words).end - 1].is_number,
        );
        evidence.add(WordInside, self.skipped);
        evidence.add(Reordered, self.reorderings);
        evidence.add(CommaInside, self.commas);
        evidence.add(NumberJoined, self.joins_digits);
        if self.missing > 0.0 && !matches!(self.field, Field::Number | Field::Unit) {
            let is_street =
                matches!(self.field, Field::Street | Field::CrossStreet) || is_name && kind == Kind::Street;
            let missing = if is_street {
                StreetMissing
            } else if is_name {
                NameMissing
            } else {
                AreaMissing
            };
            // Whoever is still typing often starts in the middle of a name.
            let is_open = query.is_typing && extent(self.words).end == query.words.len();
            evidence.add(missing, if is_open { self.missing / 2.0 } else { self.missing });
            evidence.add(Part, missing != AreaMissing && !is_open);
        }
    }
}

/// A chain passes over at most this many words of the query at a time.
const LONGEST_GAP: usize = 2;

pub(super) fn chain(query: &Query<'_>, phrase: Phrase<'_>, links: &[Link], out: &mut Vec<Piece>) {
    let continues = |a: &Link, b: &Link| a.typed.end == b.typed.start && a.meant.end == b.meant.start;
    let segment = |word: usize| query.words[word].segment;
    let length = (1 + phrase.text.bytes().filter(|&byte| byte == b' ').count()).min(64);
    // A link that carries on from a sure one starts nothing better, unless a comma parts them.
    let starts = links.iter().filter(|link| {
        !links.iter().any(|before| {
            continues(before, link)
                && before.how < How::Shortened
                && !query.words[before.typed.start].is_number
                && segment(before.typed.start) == segment(link.typed.start)
        })
    });
    for first in starts.take(24) {
        let (mut piece, mut link) = (Piece::new(phrase.field), first);
        loop {
            piece.take(link);
            let is_open = query.is_typing && link.typed.end == query.words.len();
            out.extend(measured(query, piece, phrase.text, length, is_open));
            let steps = links.iter().filter_map(|next| {
                let gap = next.typed.start.checked_sub(link.typed.end).filter(|&gap| gap <= LONGEST_GAP)?;
                let is_parted =
                    query.words[next.typed.start].clause != query.words[link.typed.end - 1].clause;
                let passed = next.meant.start.checked_sub(link.meant.end);
                // `Tverskaya ulitsa` is `ulitsa Tverskaya`, but numbers mean what their order says.
                let is_ordered = matches!(phrase.field, Field::Number | Field::Postcode);
                let is_refused = span(next.meant.clone()) & piece.covered != 0
                    || is_parted && (gap, passed) != (0, Some(0))
                    || is_ordered && passed.is_none()
                    || phrase.field == Field::Postcode && (gap, passed) != (0, Some(0));
                (!is_refused)
                    .then_some((next, (gap, next.how >= How::Shortened, passed.is_none(), next.how, passed)))
            });
            let Some((next, (.., passed))) = steps.min_by_key(|step| step.1) else { break };
            piece.skipped += query.weight(span(link.typed.end..next.typed.start));
            piece.commas += u8::from(segment(next.typed.start) != segment(link.typed.end - 1));
            piece.reorderings +=
                u8::from(passed.is_none()) * if query.words[next.typed.start].is_number { 3 } else { 1 };
            link = next;
        }
    }
}

/// Notes the phrase's words that the query leaves out, or refuses the piece.
fn measured(
    query: &Query<'_>,
    mut piece: Piece,
    phrase: &str,
    length: usize,
    is_open: bool,
) -> Option<Piece> {
    // An initial says something only beside a word in full.
    let shortened = u32::from(piece.count(How::Shortened));
    if shortened == piece.words.count_ones() {
        return None;
    }
    if piece.covered == span(0..length) && shortened == 0 {
        return Some(piece);
    }
    piece.is_whole = piece.covered == span(0..length);
    let (mut given, mut missing, mut to_come, mut telling) = (0.0, 0.0, 0.0, 0);
    for (at, word) in phrase.split(' ').take(length).enumerate() {
        let classes = query.lexicon.look_up(word).0;
        let weight = weight_of(word, classes);
        match piece.covered >> at {
            rest if rest & 1 == 1 => (given, telling) = (given + weight, telling + u32::from(weight >= 0.5)),
            0 if is_open => to_come += weight,
            _ => {
                missing += weight;
                piece.lacks.name |= weight >= 0.5;
                piece.lacks.street_kind |= is_street_kind(word, classes);
                piece.lacks.direction |= classes.plays(Role::Direction);
            }
        }
    }
    let is_begun = missing == 0.0;
    let telling = telling + u32::from(piece.field == Field::Postcode && piece.words.count_ones() > 1);
    let is_named = shortened == 0 && telling > 0
        || shortened > 0 && query.any(piece.words, |word| word.is_telling() && !word.is_shortened);
    piece.is_generic = !(is_named || is_open && is_begun);
    (piece.missing, piece.to_come) = (missing / (given + missing), to_come / (given + missing + to_come));
    let is_refused = match piece.field {
        _ if is_begun => false,
        Field::Name | Field::Alias | Field::Street | Field::CrossStreet => false,
        Field::Postcode => piece.covered & 1 == 0 || piece.is_generic,
        _ => piece.is_generic,
    };
    (!is_refused).then_some(piece)
}
