//! Which columns say what to look up, and what a row's cells make.

use vicus_importer::{Row, Table, parse_point};
use vicus_schema::Point;

use crate::Error;

const AREAS: [&str; 7] =
    ["neighbourhood", "borough", "postcode", "locality", "localadmin", "region", "country"];

pub(crate) enum Columns {
    /// The user's choice, joined as it is.
    Text(Vec<usize>),
    Address {
        name: Option<usize>,
        number: Vec<usize>,
        street: Vec<usize>,
        line: Option<usize>,
        unit: Option<usize>,
        areas: Vec<usize>,
    },
    /// The latitude and the longitude, which may share a cell.
    Point(Vec<usize>),
}

pub(crate) enum Query {
    Text(String),
    Point(Point),
    Blank,
    /// With the reason.
    Unreadable(String),
}

impl Columns {
    pub(crate) fn choose(table: &Table, named: &[String], is_reverse: bool) -> Result<Self, Error> {
        let named = named.iter().map(|name| table.column(name)).collect::<Result<Vec<_>, _>>()?;
        let (columns, wanted) = match (is_reverse, named.len()) {
            (true, 0) => (Self::of_points(table), "hold the latitude and the longitude"),
            (true, count) => {
                ((count <= 2).then_some(Self::Point(named)), "are the latitude and the longitude")
            }
            (false, 0) => (Self::of_addresses(table), "to look up"),
            (false, _) => return Ok(Self::Text(named)),
        };
        columns.ok_or_else(|| {
            let has_points = !is_reverse && Self::of_points(table).is_some();
            let or_reverse = if has_points { ", or ask for `reverse`" } else { "" };
            let header = table.header().join(", ").replace(char::is_control, " ");
            Error::Columns(format!(
                "cannot tell which columns {wanted}: name them in `columns`{or_reverse}. The first line, as the header, has {header}"
            ))
        })
    }

    pub(crate) fn of_points(table: &Table) -> Option<Self> {
        match (table.find("lat"), table.find("lon")) {
            (Some(lat), Some(lon)) => Some(Self::Point(vec![lat, lon])),
            _ => Some(Self::Point(vec![table.find("lat_lon").or_else(|| table.find("wkt"))?])),
        }
    }

    fn of_addresses(table: &Table) -> Option<Self> {
        let find =
            |meanings: &[&str]| meanings.iter().filter_map(|meaning| table.find(meaning)).collect::<Vec<_>>();
        let street = [
            table.find_all("street_prefix"),
            find(&["street"]),
            table.find_all("street_suffix"),
            find(&["cross_street"]),
        ]
        .concat();
        let line = table.find("address");
        let has_street = !street.is_empty() || line.is_some();
        let number = if has_street { find(&["housenumber", "number_suffix"]) } else { Vec::new() };
        let (name, areas) = (table.find("name"), find(&AREAS));
        let whole = ["query", "text", "q", "search", "location", "place"]
            .iter()
            .find_map(|name| table.column(name).ok());
        match whole.or((table.header().len() == 1).then_some(0)) {
            Some(whole) if !has_street => Some(Self::Text(
                [whole].into_iter().chain(areas.into_iter().filter(|&area| area != whole)).collect(),
            )),
            _ if name.is_none() && !has_street && areas.is_empty() => None,
            _ => Some(Self::Address { name, number, street, line, unit: table.find("unit"), areas }),
        }
    }

    pub(crate) fn used(&self) -> Vec<usize> {
        match self {
            Self::Text(columns) | Self::Point(columns) => columns.clone(),
            Self::Address { name, number, street, line, unit, areas } => name
                .iter()
                .filter(|_| street.is_empty() && line.is_none())
                .chain(number)
                .chain(street)
                .chain(line)
                .chain(unit)
                .chain(areas)
                .copied()
                .collect(),
        }
    }

    pub(crate) fn query(&self, row: &Row) -> Query {
        let join = |columns: &[usize], between: &str| {
            joined(columns.iter().map(|&column| row.value(column)), between)
        };
        let cell = |column: &Option<usize>| column.map_or("", |column| row.value(column));
        let text = match self {
            Self::Text(columns) => join(columns, ", "),
            Self::Address { name, number, street, line, unit, areas } => {
                let street = house(&join(number, " "), &join(street, " "), cell(line));
                // Beside a street, a name is as likely a customer's as a place's, and would only mislead.
                let subject = if street.is_empty() { cell(name) } else { &street };
                let unit = cell(unit);
                let unit = if unit.starts_with(char::is_numeric) { &format!("unit {unit}") } else { unit };
                joined([subject, unit, &join(areas, ", ")].into_iter(), ", ")
            }
            Self::Point(columns) => return point(columns.iter().map(|&column| row.get(column)).collect()),
        };
        if text.is_empty() { Query::Blank } else { Query::Text(text) }
    }
}

fn joined<'a>(parts: impl Iterator<Item = &'a str>, between: &str) -> String {
    parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(between)
}

/// The number and street, from their own cells or else from a whole line.
fn house(number: &str, street: &str, line: &str) -> String {
    // A data frame writes 12 as `12.0`.
    let number = number.strip_suffix(".0").unwrap_or(number);
    let has_own_parts = !street.is_empty() && (!number.is_empty() || line.is_empty());
    // Beside a line that has its own, a `number` is more often a row's than a house's.
    if !has_own_parts && (line.is_empty() || line.contains(char::is_numeric)) {
        return line.into();
    }
    joined([number, if has_own_parts { street } else { line }].into_iter(), " ")
}

fn point(cells: Vec<&str>) -> Query {
    match parse_point(&cells) {
        None if cells.iter().all(|cell| cell.is_empty()) => Query::Blank,
        Some(point) => Query::Point(point),
        None => {
            let shown: String = cells.join(" ").chars().take(60).collect();
            Query::Unreadable(format!("{shown:?} is not a latitude and then a longitude"))
        }
    }
}

#[cfg(test)]
mod tests {
    use vicus_importer::TableOptions;

    use super::*;

    fn queries(csv: &'static str, named: &[&str], is_reverse: bool) -> Result<Vec<String>, Error> {
        let table = Table::from_reader("t", csv.as_bytes(), &TableOptions::default())?;
        let named: Vec<_> = named.iter().map(|name| name.to_string()).collect();
        let columns = Columns::choose(&table, &named, is_reverse)?;
        let show = |row: Row| match columns.query(&row) {
            Query::Text(text) | Query::Unreadable(text) => text,
            Query::Point(Point { lat, lon }) => format!("{lat} {lon}"),
            Query::Blank => String::new(),
        };
        table.map(|row| Ok(show(row?))).collect()
    }

    #[test]
    fn everyday_headers_make_an_address() {
        let csv = "Name,City,Street,Number,Apt,Zip\nAnn Lee,Ely,Oak Rd,7,2,CB7\nThe Mill,Ely,,,,\n";
        assert_eq!(queries(csv, &[], false).unwrap(), ["7 Oak Rd, unit 2, CB7, Ely", "The Mill, Ely"]);
        assert_eq!(queries(csv, &["name", "city"], false).unwrap(), ["Ann Lee, Ely", "The Mill, Ely"]);
        assert_eq!(queries("number,address\n1,7 Oak Rd\n2,\n", &[], false).unwrap(), ["7 Oak Rd", ""]);
        let mixed = "housenumber,street,address\n7,,Oak Rd\n,,7 Oak Rd\n7.0,Oak Rd,\n,Oak Rd,7 Oak Rd\n";
        assert_eq!(queries(mixed, &[], false).unwrap(), ["7 Oak Rd"; 4]);
        let flags = "Customer,Address,Active,Paid\nAnn,9 Bay St,N,Y\nBob,7 Oak Rd,Y,Y\n";
        assert_eq!(queries(flags, &[], false).unwrap(), ["9 Bay St", "7 Oak Rd"]);
        let split =
            "Kunde,HausNr,St_PreDir,St_Name,St_Type,Gemeinde\nAnn,7,N,Oak,Rd,Ely\nBob,9,NULL,Bay,St,#N/A\n";
        assert_eq!(queries(split, &[], false).unwrap(), ["7 N Oak Rd, Ely", "9 Bay St"]);
        assert_eq!(queries("osoite\nTie 7\n", &[], false).unwrap(), ["Tie 7"]);
        assert_eq!(queries("name,query\nAnn,Ely\n", &[], false).unwrap(), ["Ely"]);
    }

    #[test]
    fn points_come_from_two_cells_or_one() {
        let read = queries("lng;latitude\n24,9;60,1\n1;91\n", &[], true).unwrap();
        assert_eq!(read, ["60.1 24.9", "\"91 1\" is not a latitude and then a longitude"]);
        assert_eq!(queries("id,gps\n1,\"-33.5, 151\"\n", &[], true).unwrap(), ["-33.5 151"]);
        let read = queries("id;gps\n1;[24.9,60.1]\n2;24.9e 60.1n\n", &[], true).unwrap();
        assert_eq!(read, ["60.1 24.9", "\"24.9e 60.1n\" is not a latitude and then a longitude"]);
    }

    #[test]
    fn a_table_that_does_not_say_gets_a_hint() {
        let error = queries("lat,lon\n1,2\n", &[], false).unwrap_err().to_string();
        assert!(error.contains("`reverse`") && error.contains("lat, lon"), "{error}");
        assert!(queries("a,b\n1,2\n", &["c"], false).unwrap_err().to_string().contains("no column \"c\""));
    }
}
