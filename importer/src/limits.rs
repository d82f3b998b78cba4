//! The stated limits. `docs/import.md` lists them.

const MIB: usize = 1 << 20;

/// A row or a GeoJSON feature. A country's coastline can take tens of megabytes.
pub(crate) const ROW_BYTES: usize = 128 * MIB;
/// An xls, xlsb or ods file, which is read whole.
pub(crate) const WORKBOOK_BYTES: u64 = 64 * MIB as u64;
/// Any cell but a geometry.
pub(crate) const CELL_BYTES: usize = MIB;
/// As many as a spreadsheet has.
pub(crate) const COLUMNS: usize = 16_384;
/// A name, a part of an address or a category.
pub(crate) const TEXT_CHARS: usize = 2_000;
/// A record's names, its categories, and its parents.
pub(crate) const LIST_ITEMS: usize = 2_000;
/// Elasticsearch's limit for a document id, kept on both back ends so that data can move.
pub(crate) const GID_BYTES: usize = 512;
pub(crate) const JSON_DEPTH: usize = 64;

/// Compressed data grows past this only if it is a decompression bomb. Real tables shrink by up to 50 times.
pub(crate) fn most_unpacked(packed: u64) -> u64 {
    packed.saturating_mul(300).saturating_add(32 * MIB as u64)
}

pub(crate) fn unpacks_too_far(packed: u64, unpacked: u64) -> bool {
    unpacked > most_unpacked(packed)
}

pub(crate) const UNPACKS_TOO_FAR: &str =
    "it unpacks past the limit of 32 MiB plus 300 times its own size: if you trust it, unpack it first";
