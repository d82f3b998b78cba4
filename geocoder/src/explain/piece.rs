//! Chains a phrase's links into the ways that the query could be naming it, in whole or in part.

use vicus_index::{Field, Kind};

use super::cost::{self, Cost, doubt, nudge};
use super::link::Link;
use crate::query::{How, Query, Words, span, weight_of};

/// Words of the query that stand for one phrase of a record.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub field: Field,
    pub words: Words,
    pub cost: Cost,
    /// Whether no word of the phrase is left out.
    pub is_whole: bool,
    /// Whether it has only words such as `street` and `the`.
    pub is_generic: bool,
    /// The three bits of each word's [`How`].
    hows: [Words; 3],
}

impl Piece {
    pub(crate) fn how(&self, word: usize) -> &'static str {
        How::NAMES[(0..3).map(|bit| ((self.hows[bit] >> word & 1) as usize) << bit).sum::<usize>()]
    }

    pub(crate) fn edited(&self) -> Words {
        self.hows[1] & self.hows[2]
    }

    fn take(&mut self, link: &Link) {
        let words = span(link.typed.clone());
        self.words |= words;
        self.cost += link.cost;
        (0..3).filter(|bit| link.how as usize >> bit & 1 == 1).for_each(|bit| self.hows[bit] |= words);
    }
}

/// A chain passes over at most this many words of the query at a time.
const LONGEST_GAP: usize = 2;

pub(super) fn chain(
    query: &Query<'_>,
    phrase: &str,
    kind: Kind,
    field: Field,
    links: &[Link],
    out: &mut Vec<Piece>,
) {
    let continues = |a: &Link, b: &Link| a.typed.end == b.typed.start && a.meant.end == b.meant.start;
    let segment = |word: usize| query.words[word].segment;
    let length = (1 + phrase.bytes().filter(|&byte| byte == b' ').count()).min(64);
    // A link that carries on from an exact one starts nothing better, unless a comma parts them.
    let starts = links.iter().filter(|link| {
        !links.iter().any(|before| {
            continues(before, link)
                && before.cost.doubt == 0.0
                && !query.words[before.typed.start].is_number
                && segment(before.typed.start) == segment(link.typed.start)
        })
    });
    for first in starts.take(24) {
        let mut piece =
            Piece { field, words: 0, cost: cost::FREE, is_whole: true, is_generic: false, hows: [0; 3] };
        let (mut link, mut covered) = (first, 0);
        loop {
            piece.take(link);
            covered |= span(link.meant.clone());
            let is_open = query.is_typing && link.typed.end == query.words.len();
            out.extend(priced(query, piece, phrase, kind, covered, length, is_open));
            let steps = links.iter().filter_map(|next| {
                let gap = next.typed.start.checked_sub(link.typed.end).filter(|&gap| gap <= LONGEST_GAP)?;
                let crosses_comma = segment(next.typed.start) != segment(link.typed.end - 1);
                let skipped = query.weight(span(link.typed.end..next.typed.start));
                let step = match next.meant.start.checked_sub(link.meant.end) {
                    _ if span(next.meant.clone()) & covered != 0 => return None,
                    Some(0) if gap == 0 => nudge(if crosses_comma { 0.15 } else { 0.0 }),
                    _ if crosses_comma => return None,
                    Some(passed) => nudge(0.001 * passed as f32) + doubt(0.25 * skipped),
                    None if matches!(field, Field::Number | Field::Postcode) => return None,
                    // `Tverskaya ulitsa` is `ulitsa Tverskaya`, but numbers mean what their order says.
                    None => doubt(
                        0.25 * skipped + if query.words[next.typed.start].is_number { 0.25 } else { 0.1 },
                    ),
                };
                Some((next, step, gap as f32 + (step + next.cost).total()))
            });
            let Some((next, step, _)) = steps.min_by(|a, b| a.2.total_cmp(&b.2)) else { break };
            piece.cost += step;
            link = next;
        }
    }
}

/// Adds the price of the phrase's words that the query leaves out, or refuses the piece.
fn priced(
    query: &Query<'_>,
    mut piece: Piece,
    phrase: &str,
    kind: Kind,
    covered: Words,
    length: usize,
    is_open: bool,
) -> Option<Piece> {
    if piece.field == Field::Alias {
        // A city has hundreds of aliases, some of which are another town's own name.
        piece.cost += nudge(if matches!(kind, Kind::Place(_)) { 0.05 } else { 0.01 });
    }
    if covered == span(0..length) {
        return Some(piece);
    }
    piece.is_whole = false;
    let (mut given, mut missing, mut to_come, mut heaviest, mut misses_number) =
        (0.0, 0.0, 0.0, 0.0f32, false);
    for (at, word) in phrase.split(' ').take(length).enumerate() {
        let weight = weight_of(word, query.lexicon.look_up(word).0);
        match covered >> at {
            rest if rest & 1 == 1 => (given, heaviest) = (given + weight, heaviest.max(weight)),
            0 if is_open => to_come += weight,
            _ => {
                missing += weight;
                misses_number |= word.starts_with(|c: char| c.is_ascii_digit());
            }
        }
    }
    let (share, is_begun) = (missing / (given + missing), missing == 0.0);
    piece.is_generic = heaviest < 0.5 && !(is_open && is_begun);
    piece.cost += nudge(0.05 * to_come / (given + missing + to_come));
    piece.cost += match piece.field {
        _ if is_begun => nudge(0.01),
        Field::Name | Field::Alias | Field::Street | Field::CrossStreet if is_open => {
            doubt(0.05 + 0.2 * share)
        }
        Field::Name | Field::Alias if kind != Kind::Street => doubt(0.12 + 0.5 * share),
        Field::Name | Field::Alias | Field::Street | Field::CrossStreet => doubt(0.12 + 0.8 * share),
        _ if piece.is_generic => return None,
        Field::Parent(_) => doubt(0.04 + 0.3 * share),
        // `12` is a part of `12-14`, but `12a` is the house next door.
        Field::Number => doubt(if misses_number { 0.25 } else { 0.4 }),
        Field::Unit => nudge(0.01),
        Field::Postcode if covered & 1 == 1 => doubt(0.05),
        Field::Category => doubt(0.2),
        Field::Postcode => return None,
    };
    Some(piece)
}
