//! The town that the post knows a postcode by, which need not be the one that holds the address.
//!
//! The files are Pelias's: `USA.tsv` and perhaps `USA.override.tsv`, with a postcode, a Who's on First
//! id, a name, an abbreviation, a placetype and a weight on each line.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::path::{Path, PathBuf};
use std::{fs, io};

use foldhash::{HashMap, HashSet};
use vicus_schema::{Parent, Placetype, Record};

use crate::publishers::whosonfirst::SOURCE;
use crate::{Error, Result};

const ZIP_COUNTRIES: [&str; 6] = ["USA", "ASM", "GUM", "MNP", "PRI", "VIR"];

/// The places of each postcode, the weightiest first.
type Table = HashMap<String, Vec<(u64, Parent)>>;

pub(crate) struct PostalCities {
    folder: PathBuf,
    /// By country, each read when its first record comes.
    tables: HashMap<String, Table>,
}

impl PostalCities {
    pub(crate) fn new(folder: &Path) -> Self {
        Self { folder: folder.to_owned(), tables: HashMap::default() }
    }

    /// Shows the postal city as the record's borough or town. The one that it had still finds it.
    pub(crate) fn apply(&mut self, record: &mut Record) -> Result<()> {
        let country = record.parent(Placetype::Dependency).or(record.parent(Placetype::Country));
        let is_code = |code: &String| code.len() == 3 && code.bytes().all(|byte| byte.is_ascii_uppercase());
        let country = country.map(|country| str::to_uppercase(&country.abbr)).filter(is_code);
        let Some(country) = country.filter(|_| !record.address.postcode.is_empty()) else { return Ok(()) };
        let postcode = plain(&record.address.postcode, &country);
        let table = match self.tables.entry(country) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let table = read(&self.folder, new.key())?;
                new.insert(table)
            }
        };
        let places = table.get(&postcode).into_iter().flatten().map(|(_, place)| place);
        let has_borough = places.clone().any(|place| place.placetype == Placetype::Borough);
        let placetype = if has_borough { Placetype::Borough } else { Placetype::Locality };
        for place in places.filter(|place| place.placetype == placetype).rev() {
            record.parents.retain(|own| own.placetype != placetype || own.id != place.id);
            let first = record.parents.iter().take_while(|own| own.placetype < placetype).count();
            record.parents.insert(first, place.clone());
        }
        Ok(())
    }
}

/// Without spaces, and without what may surround a ZIP code, as in `CA 94610-2737`.
fn plain(postcode: &str, country: &str) -> String {
    if ZIP_COUNTRIES.contains(&country) {
        return postcode.chars().skip_while(|c| !c.is_ascii_digit()).take(5).collect();
    }
    postcode.to_uppercase().replace(char::is_whitespace, "")
}

fn read(folder: &Path, country: &str) -> Result<Table> {
    let (mut table, mut disabled) = (Table::default(), HashSet::default());
    for (ending, usual_weight) in [("tsv", 0), ("override.tsv", u64::MAX)] {
        let path = folder.join(format!("{country}.{ending}"));
        let text = match fs::read_to_string(&path) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => continue,
            text => text.map_err(|cause| Error::file(path.display(), cause))?,
        };
        for (number, line) in (1..).zip(text.trim_start_matches('\u{feff}').lines()) {
            let mut cells = line.split('#').next().unwrap_or_default().split('\t').map(str::trim);
            match [(); 6].map(|()| cells.next().unwrap_or_default()) {
                ["", "", "", ..] => {}
                ["", ..] | [_, "", ..] | [_, _, "", ..] => {
                    tracing::warn!(
                        "{}:{number}: skipped, as it needs a postcode, an id and a name, with tabs between",
                        path.display()
                    );
                }
                // Several towns share this postcode, so the boundaries know best.
                [postcode, "-", "-", ..] => drop(disabled.insert(plain(postcode, country))),
                [postcode, id, name, abbr, placetype, weight] => {
                    let Some(placetype) = Placetype::from_name(placetype) else { continue };
                    let [id, name, abbr, source] = [id, name, abbr, SOURCE].map(Into::into);
                    let place = (
                        weight.parse().unwrap_or(usual_weight),
                        Parent { placetype, id, name, abbr, source },
                    );
                    table.entry(plain(postcode, country)).or_default().push(place);
                }
            }
        }
    }
    table.retain(|postcode, _| !disabled.contains(postcode));
    table.values_mut().for_each(|places| places.sort_by_key(|(weight, _)| Reverse(*weight)));
    Ok(table)
}
