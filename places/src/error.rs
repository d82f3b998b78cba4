use crate::groups::MOST_GROUPS;

/// A fault in the table of groups or the attractiveness rules.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Table(#[from] vicus_importer::Error),
    #[error(
        "{file}:{line}: '{group}' is one group too many: a table may have {MOST_GROUPS}, with the eight standard ones"
    )]
    TooManyGroups { file: String, line: u64, group: String },
    #[error("{file}: the rule for {tag} needs a group, an influence and a range above zero")]
    IncompleteRule { file: String, tag: String },
}
