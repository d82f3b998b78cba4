//! Reads a query as a request for a kind of place, such as `vegan restaurants near the station`.

use std::sync::LazyLock;

use foldhash::HashMap;
use vicus_schema::Record;
use vicus_text::{Role, fold, fold_joined};

use crate::query::{Query, Slot, Words, extent, singular, span};

/// The most words in a request, and in one of its phrases.
const LONGEST_REQUEST: usize = 14;
const LONGEST_PHRASE: usize = 7;
/// Plural endings of the languages that the tables have, beside English.
const PLURALS: [&str; 7] = ["n", "en", "er", "ar", "or", "t", "e"];

/// By folded phrase, the start of its line: the categories, and perhaps a quality.
static KINDS: LazyLock<HashMap<String, &str>> = LazyLock::new(|| {
    let lines = |file: &'static str| {
        file.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once('|'))
    };
    // The last line with a phrase wins, and a word for both a café and a coffee shop means any café.
    let (narrow, broad): (Vec<_>, Vec<_>) =
        lines(include_str!("../data/kinds-translated.txt")).partition(|(kind, _)| kind.contains('+'));
    (narrow.into_iter().chain(broad).chain(lines(include_str!("../data/kinds.txt"))))
        .flat_map(|(kind, phrases)| phrases.split('|').map(move |phrase| (fold_joined(phrase), kind)))
        .collect()
});

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Wanted {
    /// Their short names.
    pub categories: Vec<String>,
    /// A cuisine, a diet or a religion.
    pub quality: Option<&'static str>,
}

impl Wanted {
    fn of(kind: &'static str) -> Self {
        let (categories, quality) =
            kind.split_once(" +").map_or((kind, None), |(all, quality)| (all, Some(quality)));
        // A user's own file is likelier to say `fast food` than `fast_food`.
        let spellings = |name: &'static str| {
            [name.to_owned()].into_iter().chain(name.contains('_').then(|| name.replace('_', " ")))
        };
        Self { categories: categories.split(' ').flat_map(spellings).collect(), quality }
    }

    /// Whether a record of one of the categories has the quality too.
    pub(crate) fn fits(&self, record: &Record) -> bool {
        let Some(quality) = self.quality else { return true };
        let says =
            |text: &str| format!(" {} ", fold(text)).contains(&format!(" {}", quality.replace('_', " ")));
        let has_tag = |json: &String| {
            let tags: serde_json::Map<_, _> = serde_json::from_str(json).unwrap_or_default();
            tags.iter().any(|(key, value)| match (key.as_str(), value.as_str().unwrap_or_default()) {
                ("cuisine" | "religion" | "sport", value) => says(value),
                (key, value) => key.strip_prefix("diet:") == Some(quality) && matches!(value, "yes" | "only"),
            })
        };
        says(record.name())
            || record.categories.iter().any(|it| says(it))
            || record.addenda.values().filter(|json| json.contains(quality)).any(has_tag)
    }
}

#[derive(Debug)]
pub(crate) struct Request {
    /// Each is tried only if those before it find nothing.
    pub wanted: Vec<Wanted>,
    pub kind: Words,
    /// The words that say where, if any do.
    pub place: Words,
    /// Whether it can hardly be a name, as `Park Hotel` can.
    pub is_plain: bool,
}

impl Request {
    pub(crate) fn of(query: &Query<'_>) -> Option<Self> {
        if query.words.len() > LONGEST_REQUEST || query.words[0].slot != Slot::Any {
            return None;
        }
        let plays =
            |role| move |words| query.lexicon.look_up(&query.joined(words)).0.plays(role).then_some(());
        let mut words = query.all();
        while let Some((wish, ())) =
            longest(words, true, plays(Role::Wish)).or_else(|| longest(words, false, plays(Role::Wish)))
        {
            words &= !wish;
        }
        let near = |rest| longest(rest, true, plays(Role::Near)).map_or(0, |near| near.0);
        if let Some((mut kind, mut wanted)) = longest(words, true, |words| look_up(query, words)) {
            // `vegan cafe` is a café, and `sushi bar` may be no bar.
            let second = longest(words & !kind, true, |words| look_up(query, words))
                .filter(|_| wanted[0].quality.is_some());
            if let Some((more, second)) = second {
                wanted.insert(0, Wanted { quality: wanted[0].quality, ..second[0].clone() });
                kind |= more;
            } else if let Some((more, ())) = longest(words & !kind, true, |words| {
                plays(Role::Premises)(words).or_else(|| {
                    query
                        .lexicon
                        .look_up(&singular(&query.joined(words))?)
                        .0
                        .plays(Role::Premises)
                        .then_some(())
                })
            }) {
                kind |= more;
            }
            let near = near(words & !kind);
            let place = words & !kind & !near;
            return Some(Self { wanted, kind, place, is_plain: near != 0 || place == 0 });
        }
        // A category of the user's own.
        let start = extent(words.max(1)).start;
        let own =
            (1..=2).map(|length| span(start..start + length) & words).find(|&kind| near(words & !kind) != 0);
        if let Some(kind) = own {
            let place = words & !kind & !near(words & !kind);
            return (place != 0).then(|| Self {
                wanted: vec![as_typed(query, kind)],
                kind,
                place,
                is_plain: true,
            });
        }
        let (kind, wanted) = longest(words, false, |words| look_up(query, words))?;
        Some(Self { wanted, kind, place: words & !kind, is_plain: false })
    }
}

/// The longest phrase at the start or at the end of the words for which `read` gives something.
fn longest<T>(words: Words, at_start: bool, read: impl Fn(Words) -> Option<T>) -> Option<(Words, T)> {
    let run = if words == 0 { 0..0 } else { extent(words) };
    (1..=run.len().min(LONGEST_PHRASE)).rev().find_map(|length| {
        let phrase = span(if at_start { run.start..run.start + length } else { run.end - length..run.end });
        Some((phrase, read(phrase)?))
    })
}

fn look_up(query: &Query<'_>, words: Words) -> Option<Vec<Wanted>> {
    let key = Some(words)
        .filter(|&words| !query.any(words, |word| word.is_number))
        .map(|words| query.joined(words))?;
    let stems = PLURALS.iter().filter_map(|ending| key.strip_suffix(ending)).filter(|stem| stem.len() > 5);
    let kind = KINDS
        .get(&key)
        .or_else(|| KINDS.get(&singular(&key)?))
        .or_else(|| stems.filter_map(|stem| KINDS.get(stem)).next())?;
    Some(vec![Wanted::of(kind), as_typed(query, words)])
}

fn as_typed(query: &Query<'_>, words: Words) -> Wanted {
    let typed = query.text(words);
    let names = singular(&typed).into_iter().chain([typed]);
    Wanted { categories: names.flat_map(|name| [name.replace(' ', "_"), name]).collect(), quality: None }
}
