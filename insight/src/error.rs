pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Analysis(#[from] vicus_analysis::Error),
    #[error(transparent)]
    Index(#[from] vicus_index::Error),
    #[error(transparent)]
    File(#[from] vicus_importer::Error),
    #[error(
        "the selection holds more than the limit of {limit} places: choose a smaller area, or fewer layers or categories"
    )]
    TooManyPlaces { limit: usize },
    #[error(
        "the instances would fill {rows} rows, past the limit of {limit}: use a smaller distance or k, or a higher theta"
    )]
    TooManyRows { rows: u64, limit: u64 },
    #[error(
        "none of the {places} places has a category: add a `category` column, or name yours with --column category=HEADER"
    )]
    NoCategories { places: usize },
    #[error("no category has {0} places: lower --min-places")]
    OnlyRareCategories(usize),
    #[error("no place has a locality, so none can be mined apart")]
    NoLocalities,
    #[error("'{0}' is not a field on a plane: use x, y, id or category")]
    NoPlaneField(String),
    #[error("no place has the category '{0}': write it whole, as in amenity:cafe")]
    UnknownCategory(String),
    #[error("{file} has no {what}")]
    Lacking { file: String, what: String },
    #[error(
        "clusters cannot be stored as the layer '{0}': choose a word of letters and digits that no kind of place or address has, such as district"
    )]
    UnfitLayer(String),
    #[error("shape must be hull, discs or local-hulls, not '{0}'")]
    UnknownShape(String),
    #[error("the index refused {count} records, the first being {gid}: {reason}")]
    Refused { count: usize, gid: String, reason: String },
    #[error("the stored rules cannot be read ({0}): run `vicus colocate` again")]
    DamagedRules(serde_json::Error),
}

/// Commits a change, and fails if any record was refused.
pub(crate) fn commit(writer: Box<dyn vicus_index::Writer + '_>) -> Result<()> {
    let refused = writer.commit()?.refused;
    let count = refused.len();
    refused
        .into_iter()
        .next()
        .map_or(Ok(()), |first| Err(Error::Refused { count, gid: first.gid, reason: first.reason }))
}
