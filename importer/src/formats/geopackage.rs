//! GeoPackage: each table of features in an SQLite database.

use rusqlite::types::ValueRef;
use rusqlite::{Connection, OpenFlags};

use super::guard::{damaged, guarded};
use super::sheet::Sheet;
use crate::bytes::input::Input;
use crate::crs::Crs;
use crate::error::Result;
use crate::geometry::wkb;
use crate::limits;

fn open(file: &Input) -> rusqlite::Result<Connection> {
    let database = Connection::open_with_flags(file.path(), OpenFlags::SQLITE_OPEN_READ_ONLY)?;
    // A view may compute without end, so only tables are read.
    database.set_db_config(rusqlite::config::DbConfig::SQLITE_DBCONFIG_ENABLE_VIEW, false)?;
    Ok(database)
}

/// An input for the table that is named, or else for each.
pub(super) fn tables(input: &Input, wanted: Option<&str>) -> Result<Vec<Input>> {
    let file = input.unpacked()?;
    let list = "SELECT table_name FROM gpkg_geometry_columns \
                JOIN sqlite_master ON name = table_name COLLATE NOCASE AND type = 'table' ORDER BY 1";
    let names: Vec<String> = guarded(input, || {
        open(&file)?.prepare(list)?.query_map([], |row| row.get(0))?.collect::<rusqlite::Result<_>>()
    })?;
    let chosen =
        Vec::from_iter(names.iter().filter(|name| wanted.is_none_or(|it| it.eq_ignore_ascii_case(name))));
    let is_one_of_several = chosen.len() > 1;
    let table = |name: &&String| {
        let mut table = file.clone();
        if is_one_of_several {
            table.name = format!("{}/{}", input.name, name.escape_debug()).into();
        }
        (table.size, table.table) = (input.size / chosen.len() as u64, Some((*name).clone()));
        table.is_optional = input.is_optional || is_one_of_several;
        table
    };
    match wanted {
        _ if !chosen.is_empty() => Ok(chosen.iter().map(table).collect()),
        Some(wanted) => Err(input.error(format!("there is no table {wanted:?}, only {names:?}"))),
        None => Err(input.error("this GeoPackage has no table of features")),
    }
}

pub(super) fn read(input: &Input, sheet: &mut Sheet<'_>) -> Result<()> {
    let (table, failed) = (input.table.as_deref().unwrap_or_default(), |cause| damaged(input, cause));
    let database = open(input).map_err(failed)?;
    let about = "SELECT column_name, geometry_type_name, organization, organization_coordsys_id, definition \
                 FROM gpkg_geometry_columns JOIN gpkg_spatial_ref_sys USING (srs_id) WHERE table_name = ?";
    let (geometry, kind, authority, code, definition): (String, String, String, i64, String) =
        database.query_row(about, [table], |row| row.try_into()).map_err(failed)?;
    sheet.declare(input, || Crs::described(&authority, code, &definition))?;
    sheet.heading.has_only_points = kind.ends_with("POINT");

    let mut query =
        database.prepare(&format!("SELECT * FROM \"{}\"", table.replace('"', "\"\""))).map_err(failed)?;
    let names = Vec::from_iter(query.column_names().map(str::to_owned));
    let geometry = names.iter().position(|name| name.eq_ignore_ascii_case(&geometry));
    let others = Vec::from_iter((0..names.len()).filter(|&at| Some(at) != geometry));
    sheet.name_with_geometry(others.iter().map(|&at| names[at].clone()));
    let (mut rows, mut line) = (query.query([]).map_err(failed)?, 0);
    while let Some(row) = rows.next().map_err(failed)? {
        line += 1;
        sheet.row.start(line);
        for &at in others.iter().chain(&geometry) {
            match row.get_ref(at).map_err(failed)? {
                ValueRef::Integer(number) => sheet.row.push(&number.to_string(), true),
                ValueRef::Real(number) if number.is_finite() => sheet.row.push(&number.to_string(), true),
                ValueRef::Text(text) => sheet.row.push(&String::from_utf8_lossy(text), false),
                ValueRef::Blob(blob) if Some(at) == geometry && blob.len() <= limits::ROW_BYTES => {
                    sheet.row.push(&guarded(input, || wkb::to_wkt(blob))?, false);
                }
                _ => sheet.row.push("", false),
            }
        }
        sheet.put()?;
    }
    Ok(())
}
