//! The flags that say how to read files, for every command that reads places from them.

use std::path::PathBuf;

use vicus_config::Settings;
use vicus_importer::{ReadOptions, TableOptions, TagRules};

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Reading files")]
pub(crate) struct ReadFlags {
    /// Read a field from a column of another name, or `ignore=HEADER` [repeatable]
    #[arg(long = "column", value_name = "FIELD=HEADER", value_parser = mapping)]
    mappings: Vec<(String, String)>,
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
    /// The reference system of projected coordinates
    #[arg(long, value_name = "EPSG:N")]
    crs: Option<String>,
    /// The encoding, such as windows-1250 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The workbook's sheet [default: the one that looks like places]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// OSMToolset's rule file, to choose OpenStreetMap's points of interest
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
}

fn mapping(text: &str) -> Result<(String, String), &'static str> {
    let (field, header) = text.split_once('=').ok_or("write FIELD=HEADER, as in name=Store")?;
    Ok((field.trim().into(), header.trim().into()))
}

impl ReadFlags {
    /// The flags, over the settings' defaults.
    pub(crate) fn resolve(self, settings: &Settings) -> anyhow::Result<ReadOptions> {
        let usual = settings.vicus.import.clone();
        let as_alias = |header| ("alias".to_owned(), header);
        Ok(ReadOptions {
            table: TableOptions { encoding: self.encoding.or(usual.encoding), sheet: self.sheet },
            columns: self.mappings.into_iter().chain(self.searchable.into_iter().map(as_alias)).collect(),
            usual_columns: usual
                .columns
                .into_iter()
                .chain(usual.searchable.into_iter().map(as_alias))
                .collect(),
            addendum: self.addendum.or(usual.addendum),
            source: self.source.or(usual.source),
            layer: self.layer.or(usual.layer),
            crs: self.crs.or(usual.crs),
            rules: self.rules.or(usual.rules).as_deref().map(TagRules::open).transpose()?,
            only_boundaries: false,
        })
    }
}
