//! From keys to lists of records. An automaton maps each key to the first of its lists, of which it
//! has one for each set of roles. Lists lie in the keys' order, so a prefix's lists are one range.

use std::ops::Range;

use foldhash::HashMap;
use fst::raw::{Fst, Node};
use rayon::slice::ParallelSliceMut;
use smallvec::SmallVec;

use super::postings::{self, Doc, ListBuilder};
use crate::terms::MAX_KEY_CHARS;
use crate::{Roles, Term};

/// Set in the roles of a key's last list.
const LAST_OF_KEY: u8 = 0x80;
/// With two edits allowed, only one may fall among this many first characters, where every branch of
/// the automaton exists and trying them all twice over would cost a millisecond.
const HEAD_CHARS: usize = 3;

/// A key and then its roles.
type Name = SmallVec<[u8; 24]>;

#[derive(Default)]
pub(super) struct DictionaryBuilder {
    lists: HashMap<Name, ListBuilder>,
    name: Vec<u8>,
}

pub(super) struct Built {
    pub keys: [Vec<u8>; 2],
    pub roles: Vec<u8>,
    /// Where each list starts among the postings, and then where the last ends.
    pub starts: Vec<u32>,
    pub lists: Vec<(Name, ListBuilder)>,
}

impl DictionaryBuilder {
    pub(super) fn add(&mut self, key: &[u8], roles: Roles, doc: Doc) {
        self.name.clear();
        self.name.extend_from_slice(key);
        self.name.push(roles.0);
        match self.lists.get_mut(&self.name[..]) {
            Some(list) => postings::append(list, doc),
            None => drop(self.lists.insert(Name::from_slice(&self.name), ListBuilder::from_slice(&[doc]))),
        }
    }

    pub(super) fn lists(&self) -> usize {
        self.lists.len()
    }

    pub(super) fn finish(self) -> fst::Result<Built> {
        fn split(name: &[u8]) -> (&[u8], &[u8]) {
            name.split_at(name.len() - 1)
        }
        fn same_key(a: &(Name, ListBuilder), b: &(Name, ListBuilder)) -> bool {
            split(&a.0).0 == split(&b.0).0
        }
        let mut lists: Vec<_> = self.lists.into_iter().collect();
        lists.par_sort_unstable_by(|a, b| split(&a.0).cmp(&split(&b.0)));
        // Two automata, parted between first bytes, are built side by side.
        let middle = lists.get(lists.len() / 2).map_or(0, |(name, _)| name[0]);
        let (early, late) = lists.split_at(lists.partition_point(|(name, _)| name[0] < middle));
        let automaton = |lists: &[(Name, ListBuilder)], mut number: usize| {
            let mut keys = fst::MapBuilder::memory();
            for of_key in lists.chunk_by(same_key) {
                keys.insert(split(&of_key[0].0).0, number as u64)?;
                number += of_key.len();
            }
            keys.into_inner()
        };
        let keys = rayon::join(|| automaton(early, 0), || automaton(late, early.len()));
        let (mut roles, mut starts, mut end) = (Vec::new(), vec![0], 0);
        for of_key in lists.chunk_by(same_key) {
            for (at, (name, list)) in of_key.iter().enumerate() {
                roles.push(split(name).1[0] | if at + 1 == of_key.len() { LAST_OF_KEY } else { 0 });
                end += list.len() as u32;
                starts.push(end);
            }
        }
        Ok(Built { keys: [keys.0?, keys.1?], roles, starts, lists })
    }
}

pub(super) struct Dictionary<'a> {
    pub keys: [Fst<&'a [u8]>; 2],
    pub roles: &'a [u8],
    pub starts: &'a [u32],
    pub postings: &'a [u32],
}

/// A node of the automaton, and the sum of the outputs on the way to it.
#[derive(Clone, Copy)]
struct State<'f>(Node<'f>, u64);

/// Ranges of lists.
pub(super) type Found = SmallVec<[Range<usize>; 2]>;

impl<'a> Dictionary<'a> {
    pub(super) fn list(&self, number: usize) -> &'a [u32] {
        match self.starts.get(number..number + 2) {
            Some(&[start, end]) => self.postings.get(start as usize..end as usize).unwrap_or_default(),
            _ => &[],
        }
    }

    /// The one list of a key that has no roles.
    pub(super) fn facet(&self, key: &[u8]) -> Option<&'a [u32]> {
        self.first_list(key).map(|number| self.list(number))
    }

    pub(super) fn first_list(&self, key: &[u8]) -> Option<usize> {
        self.keys.iter().find_map(|keys| keys.get(key)).map(|number| number.value() as usize)
    }

    pub(super) fn lists(&self, numbers: Range<usize>, roles: Roles) -> impl Iterator<Item = &'a [u32]> {
        let with_roles = self.roles.get(numbers.clone()).unwrap_or_default().iter().zip(numbers);
        with_roles.filter(move |&(&has, _)| Roles(has).overlaps(roles)).map(|(_, number)| self.list(number))
    }

    /// The lists of the keys that the term's text reaches, whatever their roles.
    pub(super) fn find(&self, term: &Term<'_>) -> Found {
        let key: SmallVec<[char; MAX_KEY_CHARS]> = term.key().take(MAX_KEY_CHARS).collect();
        let mut found = Found::new();
        for keys in self.keys.iter().filter(|_| !key.is_empty()) {
            let search = Search { keys, roles: self.roles, prefix: term.prefix, key: &key };
            search.walk(State(keys.root(), 0), &key, term.edits, &mut found);
        }
        found.sort_unstable_by_key(|range| (range.start, std::cmp::Reverse(range.end)));
        // Ranges are nested or apart.
        found.dedup_by(|inner, outer| inner.end <= outer.end);
        found
    }
}

/// One key's walk through the automaton, trying each edit at each character.
struct Search<'s> {
    keys: &'s Fst<&'s [u8]>,
    roles: &'s [u8],
    key: &'s [char],
    prefix: bool,
}

impl<'s> Search<'s> {
    fn walk(&self, mut state: State<'s>, mut rest: &[char], edits: u8, found: &mut Found) {
        while let Some((&next, after)) = rest.split_first() {
            if edits > 0 {
                self.edit(state, rest, edits, found);
            }
            let Some(reached) = self.step(state, next) else { return };
            (state, rest) = (reached, after);
        }
        self.accept(state, found);
        if edits > 0 && !self.prefix {
            self.edit(state, rest, edits, found);
        }
    }

    fn edit(&self, state: State<'s>, rest: &[char], edits: u8, found: &mut Found) {
        let at = self.key.len() - rest.len();
        let mut go_on = |mut state: State<'s>, mut rest: &[char]| {
            while edits > 1 && self.key.len() - rest.len() < HEAD_CHARS {
                let Some((&next, after)) = rest.split_first() else { break };
                let Some(reached) = self.step(state, next) else { return };
                (state, rest) = (reached, after);
            }
            self.walk(state, rest, edits - 1, found);
        };
        if let [first, after @ ..] = rest {
            go_on(state, after);
            if let [second, after @ ..] = after
                && let Some(swapped) = self.step(state, *second).and_then(|state| self.step(state, *first))
            {
                go_on(swapped, after);
            }
        }
        // A slip stays within its script, so only characters of the neighbour's length are tried.
        let bytes = self.key[at.min(self.key.len() - 1)].len_utf8();
        self.each_character(state, bytes, bytes, &mut |reached| {
            go_on(reached, rest);
            if let [_, after @ ..] = rest {
                go_on(reached, after);
            }
        });
    }

    fn each_character(&self, state: State<'s>, bytes: usize, left: usize, visit: &mut impl FnMut(State<'s>)) {
        let wanted = match (bytes, bytes == left) {
            (_, false) => 0x80..=0xbf,
            (1, _) => b'a'..=b'z',
            (2, _) => 0xc0..=0xdf,
            _ => 0xe0..=0xef,
        };
        for transition in state.0.transitions().filter(|transition| wanted.contains(&transition.inp)) {
            let reached = State(self.keys.node(transition.addr), state.1 + transition.out.value());
            if left == 1 { visit(reached) } else { self.each_character(reached, bytes, left - 1, visit) }
        }
    }

    fn step(&self, state: State<'s>, character: char) -> Option<State<'s>> {
        character
            .encode_utf8(&mut [0; 4])
            .bytes()
            .try_fold(state, |state, byte| Some(self.follow(state, state.0.find_input(byte)?)))
    }

    fn follow(&self, state: State<'s>, transition: usize) -> State<'s> {
        let transition = state.0.transition(transition);
        State(self.keys.node(transition.addr), state.1 + transition.out.value())
    }

    fn accept(&self, state: State<'s>, found: &mut Found) {
        let (mut first, mut last) = (state, state);
        while self.prefix && !first.0.is_final() && !first.0.is_empty() {
            first = self.follow(first, 0);
        }
        while self.prefix && !last.0.is_empty() {
            last = self.follow(last, last.0.len() - 1);
        }
        if first.0.is_final() {
            let number = |state: State<'_>| (state.1 + state.0.final_output().value()) as usize;
            let roles = self.roles.get(number(last)..).unwrap_or_default();
            let more = roles.iter().position(|roles| roles & LAST_OF_KEY != 0).unwrap_or(0);
            found.push(number(first)..number(last) + more + 1);
        }
    }
}
