//! Sources, layers and gids.

use std::collections::{BTreeMap, BTreeSet};

use vicus_config::Targets;
use vicus_index::Catalog;
use vicus_schema::{Gid, layer};

use super::Cleaner;
use crate::params::items;

type Lists = BTreeMap<String, Vec<String>>;

/// The names that are valid whatever the data holds: Pelias's own, and those of the settings.
pub(in crate::pelias) struct Names {
    layers_by_source: Lists,
    source_aliases: Lists,
    layer_aliases: Lists,
}

impl Names {
    pub(in crate::pelias) fn new(configured: &Targets) -> Self {
        let lists = |usual: &[(&str, &str)], configured: &Lists| {
            let mut lists = Lists::new();
            for (name, words) in usual {
                lists.insert((*name).to_owned(), words.split(' ').map(str::to_owned).collect());
            }
            for (name, words) in configured {
                lists.insert(name.to_lowercase(), words.iter().map(|word| word.to_lowercase()).collect());
            }
            lists
        };
        let coarse = layer::COARSE.join(" ");
        let layers_by_source = [
            ("openstreetmap", "address venue street"),
            ("openaddresses", "address"),
            ("geonames", "country macroregion region county localadmin locality borough neighbourhood venue"),
            ("whosonfirst", &format!("{coarse} venue")),
        ];
        let source_aliases =
            [("osm", "openstreetmap"), ("oa", "openaddresses"), ("gn", "geonames"), ("wof", "whosonfirst")];
        Self {
            layers_by_source: lists(&layers_by_source, &configured.layers_by_source),
            source_aliases: lists(&source_aliases, &configured.source_aliases),
            layer_aliases: lists(&[("coarse", &coarse)], &configured.layer_aliases),
        }
    }

    /// Each source with each of its layers, known or in the data.
    fn pairs<'a>(&'a self, catalog: &'a Catalog) -> impl Iterator<Item = (&'a str, &'a str)> {
        let pair = |source: &'a String| move |layer: &'a String| (source.as_str(), layer.as_str());
        let known =
            self.layers_by_source.iter().flat_map(move |(source, layers)| layers.iter().map(pair(source)));
        let held = catalog.counts.iter().flat_map(move |(source, layers)| layers.keys().map(pair(source)));
        // The geocoder makes streets out of addresses.
        let made = held
            .clone()
            .filter(|&(_, name)| name == layer::ADDRESS)
            .map(|(source, _)| (source, layer::STREET));
        known.chain(held).chain(made)
    }

    /// The choices of source and of layer.
    fn choices<'a>(&'a self, catalog: &'a Catalog) -> [Choices<'a>; 2] {
        let (sources, layers) = self.pairs(catalog).unzip();
        [
            Choices { names: sources, aliases: &self.source_aliases },
            Choices { names: layers, aliases: &self.layer_aliases },
        ]
    }
}

struct Choices<'a> {
    /// With repeats and in no order, since most requests only look one up.
    names: Vec<&'a str>,
    aliases: &'a Lists,
}

impl<'a> Choices<'a> {
    /// What a word stands for. A name in the data comes first, even if it is also an alias.
    fn meanings(&self, word: &str) -> Vec<&'a str> {
        let aliased = self.aliases.get(word).into_iter().flatten().map(String::as_str);
        self.names.iter().copied().find(|&name| name == word).into_iter().chain(aliased).collect()
    }

    fn all(&self) -> BTreeSet<&'a str> {
        self.names.iter().copied().collect()
    }

    fn listed(&self, separator: &str) -> String {
        let words = self.aliases.keys().map(String::as_str).chain(self.all());
        words.collect::<Vec<_>>().join(separator)
    }
}

impl Cleaner<'_> {
    pub(super) fn sources_and_layers(&mut self, catalog: &Catalog) -> (Vec<String>, Vec<String>) {
        if self.get("sources").is_none() && self.get("layers").is_none() {
            return Default::default();
        }
        let names = &self.call.app.pelias.names;
        let [sources, layers] = names.choices(catalog);
        let (layers, sources) = (self.choose("layers", &layers), self.choose("sources", &sources));
        let is_chosen = |(source, layer)| sources.contains(source) && layers.contains(layer);
        if !sources.is_empty() && !layers.is_empty() && !names.pairs(catalog).any(is_chosen) {
            for (source, layer) in
                sources.iter().flat_map(|source| layers.iter().map(move |layer| (source, layer)))
            {
                self.fail(format!(
                    "You have specified both the `sources` and `layers` parameters in a combination that will \
                     return no results: the {source} source has nothing in the {layer} layer"
                ));
            }
        }
        let owned = |names: BTreeSet<&str>| names.into_iter().map(str::to_owned).collect();
        (owned(sources), owned(layers))
    }

    fn choose<'c>(&mut self, param: &'static str, choices: &Choices<'c>) -> BTreeSet<&'c str> {
        let Some(list) = self.list(param).map(str::to_lowercase) else { return BTreeSet::new() };
        let (mut wanted, mut unwanted, errors_before) = (BTreeSet::new(), BTreeSet::new(), self.errors.len());
        if items(&list).next().is_none() {
            self.fail(format!(
                "{param} parameter cannot be an empty string. Valid options: {}",
                choices.listed(",")
            ));
        }
        // Clients such as OpenTripPlanner always send the same layers, whatever the index holds.
        let is_lenient = param == "layers" && items(&list).any(|item| !choices.meanings(item).is_empty());
        for item in items(&list) {
            let (set, word) =
                item.strip_prefix('-').map_or((&mut wanted, item), |word| (&mut unwanted, word));
            let meanings = choices.meanings(word);
            if meanings.is_empty() && is_lenient {
                self.warn(format!("the index has no layer '{word}', so it is ignored"));
            } else if meanings.is_empty() {
                self.fail(format!(
                    "'{word}' is an invalid {param} parameter. Valid options: {}",
                    choices.listed(",")
                ));
            }
            set.extend(meanings);
        }
        if self.errors.len() > errors_before {
            return BTreeSet::new();
        }
        let chosen = &if wanted.is_empty() { choices.all() } else { wanted } - &unwanted;
        if chosen.is_empty() {
            self.fail(format!(
                "{param} contains positive and negative options in a combination that results in an empty list. \
                 Please chose a different combination"
            ));
        }
        self.echo.key(param).value(&chosen);
        chosen
    }

    pub(in crate::pelias) fn ids(&mut self, catalog: &Catalog) -> Vec<Gid> {
        if self.get("ids").unwrap_or_default().split(',').any(|text| text.trim().is_empty()) {
            self.fail("invalid param 'ids': length must be >0");
            return Vec::new();
        }
        let [sources, layers] = self.call.app.pelias.names.choices(catalog);
        let unknown = |word: &str, choices: &Choices<'_>| {
            format!("{word} is invalid. It must be one of these values - [{}]", choices.listed(", "))
        };
        let read = |text: &str| {
            let gid: Gid = text.parse().map_err(|_| {
                format!("id `{text} is invalid: must be of the format source:layer:id for ex: 'geonames:venue:4163334'")
            })?;
            let source =
                *sources.meanings(&gid.source).first().ok_or_else(|| unknown(&gid.source, &sources))?;
            layers
                .names
                .iter()
                .find(|&&name| name == gid.layer)
                .ok_or_else(|| unknown(&gid.layer, &layers))?;
            Ok::<_, String>(Gid { source: source.to_owned(), ..gid })
        };
        let mut gids = Vec::new();
        for text in items(self.list("ids").unwrap_or_default()) {
            match read(text) {
                Ok(gid) if gids.contains(&gid) => {}
                Ok(gid) => gids.push(gid),
                Err(error) => self.fail(error),
            }
        }
        self.echo.key("ids").raw("[");
        for Gid { source, layer, id } in &gids {
            self.echo.raw("{").field("source", source).field("layer", layer).field("id", id).close("}");
        }
        self.echo.close("]");
        gids
    }
}
