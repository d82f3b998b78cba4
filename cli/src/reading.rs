//! The flags that say how to read files, for every command that reads places from them.

use std::path::PathBuf;

use vicus_config::Settings;
use vicus_importer::{ReadOptions, TableOptions, TagRules};

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Reading files")]
pub(crate) struct FileFlags {
    /// Read a field from a column given by its header, its number or a path such as `a.b`; or `ignore=HEADER` [repeatable]
    #[arg(long = "column", value_name = "FIELD=HEADER", value_parser = mapping)]
    mappings: Vec<(String, String)>,
    /// The reference system of projected coordinates
    #[arg(long, value_name = "EPSG:N")]
    crs: Option<String>,
    /// The encoding, such as windows-1250 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The workbook's sheet, or the GeoPackage's table [default: the sheet that looks like places; all tables]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// OSMToolset's rule file, to choose OpenStreetMap's points of interest
    #[arg(long, value_name = "FILE")]
    pub(crate) rules: Option<PathBuf>,
}

/// Those, and how to fill in records that are to be imported.
#[derive(clap::Args, Default)]
pub(crate) struct ReadFlags {
    #[command(flatten)]
    pub(crate) file: FileFlags,
    /// Let this column's text find a record too [repeatable]
    #[arg(long, value_name = "HEADER")]
    searchable: Vec<String>,
    /// Keep the columns that have no field, in the addendum of this name
    #[arg(long, value_name = "NAME", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    addendum: Option<String>,
    /// The source of rows that name none [default: csv, or the publisher]
    #[arg(long, value_name = "NAME")]
    source: Option<String>,
    /// The layer of rows that name none [default: venue]
    #[arg(long, value_name = "NAME")]
    layer: Option<String>,
}

fn mapping(text: &str) -> Result<(String, String), &'static str> {
    let (field, header) = text.split_once('=').ok_or("write FIELD=HEADER, as in name=Store")?;
    Ok((field.trim().into(), header.trim().into()))
}

fn as_alias(header: String) -> (String, String) {
    ("alias".to_owned(), header)
}

impl FileFlags {
    /// The flags, over the settings' defaults.
    pub(crate) fn resolve(&self, settings: &Settings) -> anyhow::Result<ReadOptions> {
        let usual = settings.vicus.import.clone();
        Ok(ReadOptions {
            table: TableOptions {
                encoding: self.encoding.clone().or(usual.encoding),
                sheet: self.sheet.clone(),
            },
            columns: self.mappings.clone(),
            usual_columns: usual
                .columns
                .into_iter()
                .chain(usual.searchable.into_iter().map(as_alias))
                .collect(),
            addendum: usual.addendum,
            source: usual.source,
            layer: usual.layer,
            crs: self.crs.clone().or(usual.crs),
            rules: self.rules.clone().or(usual.rules).as_deref().map(TagRules::open).transpose()?,
            only_boundaries: false,
        })
    }
}

impl ReadFlags {
    pub(crate) fn resolve(self, settings: &Settings) -> anyhow::Result<ReadOptions> {
        let mut options = self.file.resolve(settings)?;
        options.columns.extend(self.searchable.into_iter().map(as_alias));
        Ok(ReadOptions {
            addendum: self.addendum.or(options.addendum),
            source: self.source.or(options.source),
            layer: self.layer.or(options.layer),
            ..options
        })
    }
}
