//! Results that are not in the index. Each one's id holds that of the record it was made from, so that
//! it can be made again.

use vicus_index::{Candidate, Filter, Reader, Result};
use vicus_schema::{Address, Gid, Placetype, Point, Record, layer};

use crate::interpolate::locate;

const STREET: &str = "/street";
const POSTCODE: &str = "/postalcode";
const INTERPOLATED: &str = "/interpolated/";

/// The street that a record is on.
pub(crate) fn street(record: Record) -> Record {
    let Record { source, id, point, address, mut parents, .. } = record;
    // A street may pass through several of the finest areas.
    parents.retain(|parent| parent.placetype < Placetype::Neighbourhood);
    Record {
        source,
        layer: layer::STREET.into(),
        id: id + STREET,
        point,
        names: vec![address.street.clone()],
        address: Address { street: address.street, ..Address::default() },
        parents,
        ..Record::default()
    }
}

/// The postcode that a record is in.
pub(crate) fn postcode(record: Record) -> Record {
    let (id, postcode) = ([&record.id, POSTCODE].concat(), record.address.postcode.clone());
    Record {
        layer: Placetype::Postalcode.name().into(),
        id,
        names: vec![postcode.clone()],
        address: Address { postcode, ..Address::default() },
        ..street(record)
    }
}

/// Another number on the neighbour's street.
pub(crate) fn address(neighbour: Record, number: String, point: Point) -> Record {
    let Record { source, id, address: Address { street, postcode, .. }, parents, .. } = neighbour;
    Record {
        source,
        layer: layer::ADDRESS.into(),
        id: [&id, INTERPOLATED, &number.replace(' ', "_")].concat(),
        point,
        names: vec![format!("{number} {street}")],
        address: Address { number, street, postcode, ..Address::default() },
        parents,
        ..Record::default()
    }
}

/// The result that has this gid, if it is a made-up one.
pub(crate) fn again(reader: &dyn Reader, gid: &Gid) -> Result<Option<Record>> {
    let on_a_street = |id| origin(reader, &gid.source, id, |it| !it.street.is_empty());
    if let Some(id) = gid.id.strip_suffix(POSTCODE).filter(|_| gid.layer == Placetype::Postalcode.name()) {
        return Ok(origin(reader, &gid.source, id, |it| !it.postcode.is_empty())?.map(postcode));
    }
    match (gid.layer.as_str(), gid.id.strip_suffix(STREET), gid.id.rsplit_once(INTERPOLATED)) {
        (layer::STREET, Some(id), _) => Ok(on_a_street(id)?.map(street)),
        (layer::ADDRESS, _, Some((id, number))) => {
            let Some(neighbour) = on_a_street(id)? else { return Ok(None) };
            let number = number.replace('_', " ");
            let found = locate(reader, &Filter::default(), &Candidate::from(neighbour.clone()), &number)?;
            Ok(found.filter(|it| it.is_interpolated).map(|it| address(neighbour, number, it.point)))
        }
        _ => Ok(None),
    }
}

/// The source's record with this id and such an address, on any layer.
fn origin(reader: &dyn Reader, source: &str, id: &str, test: fn(&Address) -> bool) -> Result<Option<Record>> {
    let layers = reader.catalog().counts.get(source).into_iter().flat_map(|layers| layers.keys());
    let gid = |layer: &String| Gid { source: source.into(), layer: layer.clone(), id: id.into() };
    let found = reader.get(&layers.map(gid).collect::<Vec<_>>())?;
    Ok(found.into_iter().find(|record| test(&record.address)))
}
