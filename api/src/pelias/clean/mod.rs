//! Reads parameters by Pelias's rules. Errors and warnings pile up, and each clean value is echoed.

mod language;
mod space;
mod targets;
mod text;

use vicus_index::{Catalog, Filter};
use vicus_schema::Country;

pub(crate) use self::language::language;
pub(super) use self::targets::Names;
use crate::call::Call;
use crate::json::Json;
use crate::params::{API_KEY, items};

const MAX_LIST_ITEMS: usize = 500;
/// A default for one of these holds only if the settings have all its parts and the request none.
const GROUPS: [(&str, usize); 4] =
    [("focus.point.", 2), ("point.", 2), ("boundary.rect.", 4), ("boundary.circle.l", 2)];

pub(crate) struct Cleaner<'a> {
    pub(super) call: &'a Call,
    defaults: Vec<(&'a str, &'a str)>,
    pub(crate) errors: Vec<String>,
    pub(super) warnings: Vec<String>,
    /// The members of `geocoding.query`.
    pub(super) echo: Json,
    has_coordinate_error: bool,
}

/// How results are shown.
#[derive(Clone, Copy, Default)]
pub(super) struct View {
    /// Two letters, if one was asked for.
    pub(super) language: Option<&'static str>,
    pub(super) has_categories: bool,
    pub(super) is_debug: bool,
}

impl<'a> Cleaner<'a> {
    pub(crate) fn without_defaults(call: &'a Call) -> Self {
        let (errors, warnings, echo) = (Vec::new(), Vec::new(), Json::with_capacity(512));
        Self { call, defaults: Vec::new(), errors, warnings, echo, has_coordinate_error: false }
    }

    pub(super) fn new(call: &'a Call) -> Self {
        let all = &call.app.pelias.defaults;
        let applies = |name: &str| {
            call.route.takes(name)
                && GROUPS.iter().filter(|(group, _)| name.starts_with(group)).all(|&(group, parts)| {
                    all.iter().filter(|(name, _)| name.starts_with(group)).count() == parts
                        && !call.params.names().any(|name| name.starts_with(group))
                })
        };
        let defaults = all.iter().filter(|(name, _)| applies(name)).map(|(name, value)| (&**name, &**value));
        let mut cleaner = Self { defaults: defaults.collect(), ..Self::without_defaults(call) };
        cleaner.check_names();
        cleaner
    }

    fn check_names(&mut self) {
        let call = self.call;
        for name in call.params.names() {
            let (list, message) = match name.split_once('[').filter(|(_, rest)| rest.ends_with(']')) {
                Some((name, "]")) => {
                    (&mut self.errors, format!("'{name}' parameter can only have one value"))
                }
                Some((name, _)) => (&mut self.errors, format!("'{name}' parameter must be a scalar")),
                None if call.params.is_repeated(name) => {
                    (&mut self.errors, format!("'{name}' parameter can only have one value"))
                }
                None if call.route.takes(name) || name == API_KEY && call.grant.is_some() => continue,
                None => (&mut self.warnings, format!("Invalid Parameter: {name}")),
            };
            if !list.contains(&message) {
                list.push(message);
            }
        }
    }

    pub(super) fn get(&self, name: &str) -> Option<&'a str> {
        let default = || self.defaults.iter().find(|(other, _)| *other == name).map(|&(_, value)| value);
        self.call.params.get(name).or_else(default)
    }

    pub(super) fn fail(&mut self, error: impl Into<String>) {
        self.errors.push(error.into());
    }

    pub(super) fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }

    /// A comma list that is within the limit.
    fn list(&mut self, name: &str) -> Option<&'a str> {
        let list = self.get(name)?;
        if list.split(',').count() > MAX_LIST_ITEMS {
            self.fail(format!("'{name}' parameter may have at most {MAX_LIST_ITEMS} items"));
            return None;
        }
        Some(list)
    }

    /// `least_fetched` is the floor of `querySize`, which is echoed only for Pelias's clients.
    pub(super) fn size(&mut self, least_fetched: usize) -> usize {
        let api = &self.call.app.settings.api;
        let asked = self.get("size").and_then(space::numeric_prefix).map(|(size, _)| size.trunc());
        if asked.is_some_and(|size| size > api.max_size as f64) {
            self.warn("out-of-range integer 'size', using MAX_SIZE");
        } else if asked.is_some_and(|size| size < api.min_size as f64) {
            self.warn("out-of-range integer 'size', using MIN_SIZE");
        }
        let size = asked.map_or(api.default_size, |size| size as usize).clamp(api.min_size, api.max_size);
        self.echo.key("size").value(&size).key("querySize").value(&size.saturating_mul(2).max(least_fetched));
        size
    }

    pub(super) fn view(&mut self) -> View {
        let is_private = matches!(self.get("private"), Some("true" | "1"));
        self.echo.key("private").value(&is_private);
        View {
            language: self.language(),
            has_categories: self.get("categories").is_some(),
            is_debug: self.debug(),
        }
    }

    fn debug(&mut self) -> bool {
        let Some(value) = self.get("debug").map(str::to_lowercase) else { return false };
        let level = match value.as_str() {
            "" | "false" | "0" => 0,
            "true" | "1" => 1,
            "elastic" | "2" | "explain" | "3" => 2,
            _ => {
                self.fail(format!("Unknown debug value: {value}"));
                0
            }
        };
        if level > 1 && !self.call.app.settings.api.expose_internal_debug_tools {
            self.fail(format!("Debug level not enabled: {value}"));
        }
        self.echo.key("enableDebug").value(&(level > 0));
        level > 0
    }

    /// Everything but the circle, whose meaning depends on the route.
    pub(crate) fn filter(&mut self, catalog: &Catalog) -> Filter {
        let (sources, layers) = self.sources_and_layers(catalog);
        let (categories, countries, parent_ids) = (self.categories(), self.countries(), self.parent_ids());
        Filter { sources, layers, categories, countries, parent_ids, rect: self.rect(), circle: None }
    }

    fn categories(&mut self) -> Vec<String> {
        let Some(list) = self.list("categories") else { return Vec::new() };
        let categories: Vec<_> = items(list).map(str::to_lowercase).collect();
        if categories.is_empty() {
            self.warn("Categories parameter left blank, showing results from all categories.");
        }
        self.echo.key("categories").value(&categories);
        categories
    }

    fn countries(&mut self) -> Vec<String> {
        let Some(list) = self.list("boundary.country") else { return Vec::new() };
        let mut countries = Vec::new();
        if items(list).next().is_none() {
            self.fail(if list.is_empty() {
                "boundary.country is not a string"
            } else {
                "boundary.country is empty"
            });
        }
        for code in items(list) {
            match Country::from_code(code) {
                Some(country) => countries.push(country.iso3.to_owned()),
                None => self.fail(format!("{code} is not a valid ISO2/ISO3 country code")),
            }
        }
        self.echo.key("boundary.country").value(&countries);
        countries
    }

    fn parent_ids(&mut self) -> Vec<String> {
        let Some(gid) = self.get("boundary.gid").map(str::trim) else { return Vec::new() };
        match gid.splitn(3, ':').nth(2) {
            Some(id) if !gid.split(':').any(str::is_empty) => {
                self.echo.field("boundary.gid", id);
                return vec![id.to_owned()];
            }
            _ if gid.is_empty() => self.fail("boundary.gid is not a string"),
            _ => self.fail(format!("{gid} does not follow source:layer:id format")),
        }
        Vec::new()
    }
}
