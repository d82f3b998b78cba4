//! The French Base Adresse Nationale, `adresses-NN.csv`.

use vicus_schema::{Parent, Placetype, Record, layer};

use super::dialect::{Dialect, FIXED, IGNORE, OWN};
use crate::cells::Cells;
use crate::error::Fault;
use crate::parts::{fill, parents};

/// The number of a street or a named place that has no numbered house.
const NO_NUMBER: &str = "99999";

pub(super) const DIALECT: Dialect = Dialect {
    name: "Base Adresse Nationale",
    source: "ban",
    recognises: |has| ["numero", "nomvoie", "codeinsee", "nomcommune"].into_iter().all(has),
    columns: &[
        ("numero", "housenumber"),
        ("nom_voie", "street"),
        ("code_insee", "addendum_ban_code_insee"),
        ("alias", IGNORE),
        ("rep", OWN),
        ("nom_commune", OWN),
        ("nom_ancienne_commune", OWN),
        ("nom_ld", OWN),
    ],
    complete,
    ..FIXED
};

fn complete(cells: Cells<'_>, record: &mut Record) -> Result<(), Fault> {
    let (number, suffix) = (&mut record.address.number, cells.get("rep"));
    if number == NO_NUMBER {
        number.clear();
    } else if !suffix.is_empty() {
        *number = format!("{number} {suffix}");
    }
    fill(&mut record.layer, if number.is_empty() { layer::STREET } else { layer::ADDRESS });

    parents::add_named(record, Placetype::Country, "FR");
    let (code, commune) = (cells.get("codeinsee"), cells.get("nomcommune"));
    let mut add = |placetype, id: &str, name: &str| {
        if !id.is_empty() && !name.is_empty() {
            let source = record.source.clone();
            record.parents.push(Parent {
                placetype,
                id: id.into(),
                name: name.into(),
                abbr: Default::default(),
                source: source.into(),
            });
        }
    };
    // These three cities are listed by arrondissement.
    let cities = [("751", "75056", "Paris"), ("6938", "69123", "Lyon"), ("132", "13055", "Marseille")];
    match cities.into_iter().find(|(prefix, ..)| code.starts_with(prefix)) {
        Some((_, city_code, city)) => {
            add(Placetype::Locality, city_code, city);
            add(Placetype::Borough, code, commune);
        }
        None => add(Placetype::Locality, code, commune),
    }
    parents::add_named(record, Placetype::Borough, cells.get("nomanciennecommune"));
    parents::add_named(record, Placetype::Neighbourhood, cells.get("nomld"));
    Ok(())
}
