//! The keys that came after the first release.
//!
//! Programs may build or match the released sections field by field, so those can take no new field.
//! Later keys are read into [`Later`] instead, wherever they stand in the file.

use std::path::PathBuf;

use serde::Deserialize;

use crate::esclient::{Connection, Written as EsClient};
use crate::{Service, Settings};

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Later {
    /// `api.services.pip`, or the older `api.pipService`: where coarse reverse asks for areas.
    pub api_pip: Option<Service>,
    /// How to reach each host of `esclient`.
    pub connections: Vec<Connection>,
    /// `imports.adminLookup.postalCitiesDataPath`, unless `usePostalCities` is false.
    pub postal_cities: Option<PathBuf>,
    /// `vicus.weights`: a file of weights to use in place of the built-in ones.
    pub weights: Option<PathBuf>,
}

impl Settings {
    pub fn later(&self) -> &Later {
        &self.imports.csv.later
    }

    pub fn later_mut(&mut self) -> &mut Later {
        &mut self.imports.csv.later
    }
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Written {
    api: Api,
    esclient: EsClient,
    imports: Imports,
    vicus: Own,
}

pub(crate) const OWN_KEYS: [&str; 1] = ["weights"];

#[derive(Default, Deserialize)]
#[serde(default)]
struct Own {
    weights: Option<PathBuf>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Api {
    services: ApiServices,
    pip_service: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct ApiServices {
    pip: Option<Service>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Imports {
    admin_lookup: AdminLookup,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct AdminLookup {
    use_postal_cities: Option<bool>,
    postal_cities_data_path: Option<PathBuf>,
}

impl From<Written> for Later {
    fn from(Written { api, esclient, imports, vicus }: Written) -> Self {
        let AdminLookup { use_postal_cities, postal_cities_data_path: folder } = imports.admin_lookup;
        let older = Service { url: api.pip_service, ..Service::default() };
        Self {
            api_pip: api.services.pip.into_iter().chain([older]).find(|service| !service.url.is_empty()),
            connections: esclient.connections(),
            weights: vicus.weights.filter(|it| !it.as_os_str().is_empty()),
            postal_cities: folder.filter(|it| use_postal_cities != Some(false) && !it.as_os_str().is_empty()),
        }
    }
}
