//! What every command starts from: the settings and the back end that they select.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Context as _;
use vicus_api::App;
use vicus_config::{EsClient, Loaded, Settings};
use vicus_geocoder::{Boosts, Geocoder};
use vicus_importer::{Destination, Gazetteer};
use vicus_index::{Elastic, Embedded, Index};
use vicus_places::Places;
use vicus_text::Lexicon;

use crate::logging;

const DEFAULT_INDEX: &str = "vicus-index";

#[derive(clap::Args)]
#[command(next_help_heading = "Settings and index")]
pub(crate) struct Globals {
    /// The settings file [default: pelias.json in your home folder, if it is there]
    #[arg(long, global = true, env = "PELIAS_CONFIG", value_name = "FILE")]
    config: Option<OsString>,
    /// The embedded index's folder [default: vicus-index, or Elasticsearch if the settings have `esclient`]
    #[arg(long, global = true, value_name = "DIR")]
    index: Option<PathBuf>,
}

pub(crate) struct Context {
    pub(crate) settings: Settings,
    /// The file that they came from.
    pub(crate) settings_file: Option<PathBuf>,
}

/// Pelias names its index twice, so that a new one can be filled while the old one is served.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    /// `api.indexName`
    Read,
    /// `schema.indexName`
    Write,
}

impl Context {
    pub(crate) fn new(Globals { config, index }: Globals) -> anyhow::Result<Self> {
        let settings_file = vicus_config::locate(config.filter(|path| !path.is_empty()).map(PathBuf::from));
        let Loaded { mut settings, warnings } = match &settings_file {
            Some(path) => Settings::load(path)?,
            None => Loaded { settings: Settings::default(), warnings: Vec::new() },
        };
        logging::start(settings.logger.level);
        for warning in warnings {
            tracing::warn!("{warning}");
        }
        settings.vicus.index = index.or(settings.vicus.index);
        Ok(Self { settings, settings_file })
    }

    /// Opens the back end and says which it is. It need not hold an index yet.
    pub(crate) fn open_index(&self, purpose: Purpose) -> anyhow::Result<Arc<dyn Index>> {
        let index: Arc<dyn Index> = match self.node() {
            Some(client) => Arc::new(self.elastic(client, purpose)?),
            None => Arc::new(Embedded::new(self.folder())),
        };
        tracing::info!("Using {}", index.describe());
        Ok(index)
    }

    /// The search node, if the index is on one.
    pub(crate) fn node(&self) -> Option<&EsClient> {
        self.settings.esclient.as_ref().filter(|_| self.settings.vicus.index.is_none())
    }

    /// Where the index is, unless it is on a node.
    pub(crate) fn folder(&self) -> &Path {
        self.settings.vicus.index.as_deref().unwrap_or(Path::new(DEFAULT_INDEX))
    }

    /// Refuses to write over a file that the command reads, or that the settings name.
    pub(crate) fn destination(&self, path: &Path, inputs: &[PathBuf]) -> anyhow::Result<Destination> {
        let Settings { vicus, imports, esclient, .. } = &self.settings;
        let ca_file = esclient.as_ref().and_then(|client| client.ca_file.clone());
        let single = [
            &self.settings_file,
            &vicus.import.rules,
            &vicus.scores.rules,
            &vicus.scores.groups,
            &ca_file,
            &self.settings.later().weights,
        ];
        let lists = [inputs, &vicus.abbreviations, &imports.blacklist.files, &imports.patch.files];
        let inputs = Vec::from_iter(single.into_iter().flatten().chain(lists.into_iter().flatten()).cloned());
        Ok(Destination::new(path, &inputs)?)
    }

    pub(crate) fn elastic(&self, client: &EsClient, purpose: Purpose) -> anyhow::Result<Elastic> {
        let name = match purpose {
            Purpose::Read => &self.settings.api.index_name,
            Purpose::Write => &self.settings.schema.index_name,
        };
        Ok(Elastic::new(client, name, &self.settings)?.with_abbreviations(&self.lexicon()?))
    }

    pub(crate) fn app(&self, index: Arc<dyn Index>) -> anyhow::Result<Arc<App>> {
        let boosts = &self.settings.api.custom_boosts;
        let boosts = Boosts { sources: boosts.source.clone(), layers: boosts.layer.clone() };
        let mut geocoder = Geocoder::new(self.lexicon()?, boosts);
        if let Some(path) = &self.settings.later().weights {
            let weighted = std::fs::read_to_string(path)
                .map_err(|it| it.to_string())
                .and_then(|file| geocoder.with_weights(&file));
            geocoder =
                weighted.map_err(|cause| anyhow::anyhow!("vicus.weights: {}: {cause}", path.display()))?;
        }
        if let Some(gazetteer) = Gazetteer::of(&self.settings)? {
            geocoder =
                geocoder.with_gazetteer(move |point| gazetteer.areas_at(point).map_err(|it| it.to_string()));
        }
        Ok(App::new(&self.settings, index, geocoder, self.places(None, None)?))
    }

    /// A table that is not given is that of the settings, or else the built-in one.
    pub(crate) fn places(&self, rules: Option<&Path>, groups: Option<&Path>) -> anyhow::Result<Places> {
        let tables = &self.settings.vicus.scores;
        Ok(Places::open(rules.or(tables.rules.as_deref()), groups.or(tables.groups.as_deref()))?)
    }

    /// The built-in abbreviations, and those of the settings' files.
    pub(crate) fn lexicon(&self) -> anyhow::Result<Lexicon> {
        let mut lexicon = Lexicon::builtin();
        for path in &self.settings.vicus.abbreviations {
            let name = || format!("abbreviation file {}", path.display());
            lexicon.add(&fs::read_to_string(path).with_context(name)?).with_context(name)?;
        }
        Ok(lexicon)
    }
}
