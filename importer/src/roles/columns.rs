//! The roles of one file's columns, and those that its headers alone give.

use vicus_schema::Placetype;

use crate::cells::Header;
use crate::crs::Crs;
use crate::error::{Error, Result};
use crate::field::{self, Field};
use crate::formats::Heading;
use crate::options::ReadOptions;
use crate::publishers::{self, Dialect, IGNORE, OWN, PLAIN, export};
use crate::rejects;
use crate::row::Row;

/// The headers that only Pelias's layout has. Those of the addenda and languages start so too.
const PELIAS_ONLY: [&str; 4] = ["namejson", "categoryjson", "parentjson", "addendumjson"];
const PELIAS_TOO: &str = "id hash source layer layerid name lat lon number housenumber street crossstreet postcode \
                          postalcode zipcode popularity category";

/// Why a column has its role, the surest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Basis {
    User,
    /// With its place in the publisher's list.
    Publisher(usize),
    /// With its place among the field's standard headers.
    Standard(usize),
    Guess,
}

#[derive(Clone, Debug)]
pub(crate) struct Role {
    pub column: usize,
    pub field: Field,
    pub basis: Basis,
}

pub(crate) struct Columns {
    pub header: Header,
    pub dialect: &'static Dialect,
    /// In the order in which they apply.
    pub roles: Vec<Role>,
    /// The columns that the dialect reads by itself.
    pub own: Vec<usize>,
    /// Those that the user or the dialect leaves out, and which of them the user does.
    closed: Vec<(usize, bool)>,
    /// The nested columns that are read.
    pub nested: Vec<usize>,
    /// The format's own geometry.
    pub geometry: Option<usize>,
    /// What is doubtful, each with the flag that settles it.
    pub doubts: Vec<String>,
    /// The columns whose lesser roles rest on a part of their headers, or on their values alone.
    pub(super) less_sure: Vec<usize>,
    /// Whether it is in Pelias's layout, and so is taken word for word.
    pub is_pelias: bool,
    /// Whether the first release read such a file, so that no new role may change its gids.
    pub keeps_gids: bool,
    /// Whether that release also made their ids of its address lines.
    pub hashes_lines: bool,
    /// What its rows are, if it is a list of towns, postcodes or the like.
    pub listed: Option<Placetype>,
    /// Whether its places lie round 0, 0, so that this is a position and not a way to give none.
    pub is_round_zero: bool,
    /// Whether its coordinates are far from degrees, and nothing names their system.
    pub lacks_crs: bool,
    /// The system that its values show, if they are degrees with no decimal mark.
    pub crs: Option<Crs>,
}

/// A target of the user's mapping. `None` ignores the column.
pub(crate) fn target(name: &str) -> Result<Option<Field>> {
    match Field::of_header(name) {
        None if name != IGNORE => {
            Err(Error::Option(format!("{name:?} is not a field: use {}", Field::choices())))
        }
        found => Ok(found.map(|(field, _)| field)),
    }
}

impl Columns {
    pub(super) fn by_headers(
        header: Header,
        heading: &Heading,
        first: Option<&Row>,
        options: &ReadOptions,
    ) -> Result<Self> {
        let mut columns = Self {
            dialect: publishers::dialect_of(&header.keys, first.filter(|_| heading.is_numbered)),
            header,
            roles: Vec::new(),
            own: Vec::new(),
            closed: Vec::new(),
            nested: Vec::new(),
            geometry: heading.geometry,
            doubts: Vec::new(),
            less_sure: Vec::new(),
            is_pelias: false,
            keeps_gids: false,
            hashes_lines: false,
            listed: None,
            is_round_zero: false,
            lacks_crs: false,
            crs: None,
        };
        (0..columns.header.names.len()).try_for_each(|column| columns.add_by_header(column))?;
        // A `title` is the name only for want of a `name`.
        let best_name = columns
            .roles
            .iter()
            .filter(|it| it.field == Field::Name(None))
            .map(|it| it.basis)
            .filter(|it| matches!(it, Basis::Standard(_)))
            .min();
        columns
            .roles
            .retain(|it| it.field != Field::Name(None) || best_name.is_none_or(|best| it.basis <= best));
        if !heading.was_read
            && let Some(own) = heading.geometry
        {
            columns.roles.retain(|it| it.field != Field::Geometry || it.column == own);
        }
        columns.add_users(options)?;

        let is_named = columns.roles.iter().any(|it| {
            matches!(it.field, Field::Name(_) | Field::Street | Field::Address)
                && !columns.header.is_nested(it.column)
        });
        columns.keeps_gids = heading.was_read && !heading.is_numbered && is_named && columns.has_position();
        columns.hashes_lines = columns.keeps_gids && columns.has(&Field::Address) && !columns.has(&Field::Id);
        if columns.keeps_gids && columns.dialect.was_plain {
            columns.roles.retain(|it| it.field != Field::Id || !matches!(it.basis, Basis::Publisher(_)));
        }
        let is_csv_export =
            columns.is_export() && columns.header.keys.iter().any(|key| key == export::SHAPE_COLUMN);
        columns.header.is_guarded =
            is_csv_export || heading.names.iter().any(|name| rejects::is_own_column(name));
        Ok(columns)
    }

    fn add_by_header(&mut self, column: usize) -> Result<()> {
        let (name, key) = (&self.header.names[column], &self.header.keys[column]);
        let mapped =
            self.dialect.columns.iter().enumerate().find(|(_, (header, _))| field::key(header) == *key);
        match mapped {
            Some((_, (_, OWN))) => self.own.push(column),
            Some((rank, (_, meaning))) => match target(meaning)? {
                Some(field) => self.roles.push(Role { column, field, basis: Basis::Publisher(rank) }),
                None => self.closed.push((column, false)),
            },
            None if rejects::is_own_column(name)
                || (self.dialect.reads)(name) && Field::of_header(name).is_none() =>
            {
                self.own.push(column)
            }
            None => self.roles.extend(Field::of_header(name).map(|(field, rank)| Role {
                column,
                field,
                basis: Basis::Standard(rank),
            })),
        }
        Ok(())
    }

    fn add_users(&mut self, options: &ReadOptions) -> Result<()> {
        let meaning = |name: &str| target(name).ok().flatten().filter(|field| *field != Field::Alias);
        let is_overruled = |name: &str| {
            meaning(name).is_some()
                && options.columns.iter().any(|(other, _)| meaning(other) == meaning(name))
        };
        let usual = options.usual_columns.iter().filter(|(name, _)| !is_overruled(name));
        for (name, written) in options.columns.iter().chain(usual) {
            let (Some(column), field) = (self.header.find(written), target(name)?) else { continue };
            if self
                .roles
                .iter()
                .any(|it| (it.column, Some(&it.field), it.basis) == (column, field.as_ref(), Basis::User))
            {
                continue;
            } else if field != Some(Field::Alias) {
                self.roles.retain(|it| {
                    it.basis == Basis::User || it.column != column && Some(&it.field) != field.as_ref()
                });
            }
            self.closed.extend(field.is_none().then_some((column, true)));
            self.roles.extend(field.map(|field| Role { column, field, basis: Basis::User }));
        }
        Ok(())
    }

    /// Takes the columns that came after the sample. They count by their headers alone.
    pub(crate) fn grow(&mut self, heading: &Heading, options: &ReadOptions) -> Result<()> {
        let (known, roles) = (self.header.names.len(), self.roles.len());
        self.header.add_cells(&heading.names);
        (known..self.header.names.len()).try_for_each(|column| self.add_by_header(column))?;
        for late in self.roles.split_off(roles) {
            let is_rival = matches!(late.field, Field::Name(None))
                && late.basis > Basis::Standard(0)
                && self.has(&late.field);
            let needs_values = matches!(late.field, Field::Source | Field::Layer) && !self.is_pelias;
            let is_users = self.roles.iter().any(|it| it.basis == Basis::User && it.field == late.field);
            self.roles.extend((!is_rival && !needs_values && !is_users).then_some(late));
        }
        self.geometry = heading
            .geometry
            .and_then(|cell| (0..self.header.names.len()).find(|&at| self.header.cell(at) == cell));
        self.add_users(options)?;
        self.finish(options);
        Ok(())
    }

    pub(super) fn finish(&mut self, options: &ReadOptions) {
        if let Some(namespace) = &options.addendum {
            let is_kept = |&column: &usize| {
                let is_used = self.roles.iter().any(|it| {
                    it.column == column
                        && (it.basis < Basis::Guess && it.field != Field::Alias
                            || it.basis != Basis::User && it.field.is_position()
                            || matches!(it.field, Field::AddendumValue(..)))
                });
                !is_used
                    && (self.dialect.was_plain || !self.own.contains(&column))
                    && !self.closed.contains(&(column, true))
                    && !self.header.is_nested(column)
                    && !self.header.names[column].is_empty()
            };
            let kept = |column: usize| Role {
                column,
                field: Field::AddendumValue(namespace.clone(), self.header.names[column].clone()),
                basis: Basis::User,
            };
            let kept = Vec::from_iter((0..self.header.names.len()).filter(is_kept).map(kept));
            self.roles.extend(kept);
        }
        let keys = &self.header.keys;
        self.roles.sort_by_key(|it| match (&it.field, it.basis) {
            (Field::StreetPrefix | Field::StreetSuffix | Field::NumberSuffix, _) => {
                (it.field.order(), Basis::User, it.column)
            }
            (_, Basis::Standard(_)) => (it.field.order(), it.basis, keys[it.column].len()),
            _ => (it.field.order(), it.basis, 0),
        });
        self.nested = self
            .roles
            .iter()
            .map(|it| it.column)
            .chain(self.own.clone())
            .filter(|&at| self.header.is_nested(at))
            .collect();
        self.nested.sort_unstable();
    }

    pub(crate) fn role(&self, wanted: &Field) -> Option<&Role> {
        self.roles.iter().filter(|it| it.field == *wanted).min_by_key(|it| it.basis)
    }

    pub(crate) fn of(&self, wanted: &Field) -> Option<usize> {
        self.role(wanted).map(|it| it.column)
    }

    pub(crate) fn has(&self, wanted: &Field) -> bool {
        self.role(wanted).is_some()
    }

    pub(crate) fn has_name(&self) -> bool {
        self.roles.iter().any(|it| it.field.is_name())
    }

    /// In a column of its own, or within an address line.
    pub(super) fn has_street(&self) -> bool {
        self.has(&Field::Street) || self.has(&Field::Address)
    }

    pub(crate) fn has_position(&self) -> bool {
        self.has(&Field::Lat) && self.has(&Field::Lon)
            || [Field::LatLon, Field::LonLat, Field::Geometry].iter().any(|it| self.has(it))
    }

    pub(crate) fn is_export(&self) -> bool {
        self.dialect.name == export::DIALECT.name
    }

    /// Whether nothing has spoken for or against the column yet.
    pub(super) fn is_free(&self, column: usize) -> bool {
        let is_read = self
            .roles
            .iter()
            .any(|it| it.column == column && (it.field != Field::Alias || it.basis != Basis::User));
        !is_read && !self.own.contains(&column) && self.closed.iter().all(|it| it.0 != column)
    }

    pub(super) fn guess(&mut self, column: usize, field: Field) {
        self.roles.push(Role { column, field, basis: Basis::Guess });
    }

    /// Whether it has Pelias's headers, and one that an everyday file would not.
    pub(super) fn has_pelias_layout(&self) -> bool {
        let keys = || self.header.keys.iter().filter(|key| !key.is_empty());
        let is_own = |key: &&String| PELIAS_ONLY.iter().any(|own| key.starts_with(own));
        let is_known = |key: &String| {
            PELIAS_TOO.split(' ').any(|it| it == key) || key.len() == 6 && key.starts_with("name")
        };
        let (has_source, has_layer) = (self.has(&Field::Source), self.has(&Field::Layer));
        ["lat", "lon"].iter().all(|wanted| keys().any(|key| key == wanted))
            && (keys().any(|key| is_own(&key))
                || has_source && has_layer
                || (has_source || has_layer) && keys().all(is_known))
    }

    /// The source of rows that name none.
    pub(crate) fn source<'a>(&self, options: &'a ReadOptions) -> &'a str {
        let own = if self.keeps_gids && self.dialect.was_plain { PLAIN.source } else { self.dialect.source };
        // Boundaries have a source of their own, or a new edition of the places would remove them.
        options.source.as_deref().unwrap_or(if options.only_boundaries && own == PLAIN.source {
            "boundaries"
        } else {
            own
        })
    }

    /// The columns that nothing is read from. Of nested ones, only the cell that holds them is named.
    pub(crate) fn left_out(&self) -> impl Iterator<Item = usize> {
        let read = Vec::from_iter(
            self.roles.iter().map(|it| it.column).chain(self.own.clone()).map(|it| self.header.cell(it)),
        );
        (0..self.header.names.len())
            .filter(move |&at| !self.header.is_nested(at) && !read.contains(&self.header.cell(at)))
    }

    /// The flag that gives the column this role, as a shell takes it.
    pub(crate) fn flag(&self, field: &str, column: usize) -> String {
        let name = &self.header.names[column];
        let is_plain = name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '.' | ':' | '-'));
        match field::position(&self.header.names, name.trim()) {
            Some(found) if found == column && is_plain && !name.is_empty() => {
                format!("--column {field}={name}")
            }
            Some(found)
                if found == column
                    && !name.is_empty()
                    && !name.contains(|c: char| c == '\'' || c.is_control()) =>
            {
                format!("--column '{field}={name}'")
            }
            _ => format!("--column {field}={}", column + 1),
        }
    }
}
