//! Finds the file, reads it, and reports what is wrong with it.

use std::path::{Path, PathBuf};
use std::{env, fs};

use config::{Config, ConfigError, File, FileFormat, ValueKind};

use crate::{Settings, later};

#[derive(Debug, thiserror::Error)]
#[error("settings file {}: {cause}", path.display())]
pub struct Error {
    path: PathBuf,
    cause: String,
}

#[derive(Debug)]
pub struct Loaded {
    pub settings: Settings,
    /// A sentence for each key that looks misspelt.
    pub warnings: Vec<String>,
}

/// The file that was named, else `pelias.json` in the home folder if it is there.
pub fn locate(named: Option<PathBuf>) -> Option<PathBuf> {
    named.or_else(|| Some(env::home_dir()?.join("pelias.json")).filter(|path| path.is_file()))
}

impl Settings {
    pub fn load(path: &Path) -> Result<Loaded, Error> {
        let text = fs::read_to_string(path).map_err(|error| error.to_string());
        text.and_then(|text| parse(&text)).map_err(|cause| Error { path: path.to_owned(), cause })
    }

    fn check(&self) -> Result<(), &'static str> {
        let (api, server) = (&self.api, &self.vicus.server);
        let rules = [
            (api.min_size >= 1, "`api.minSize` must be at least 1"),
            (api.min_size <= api.max_size, "`api.minSize` must not be above `api.maxSize`"),
            (self.dbclient.batch_size >= 1, "`dbclient.batchSize` must be at least 1"),
            (
                self.esclient.as_ref().is_none_or(|es| !es.hosts.is_empty()),
                "`esclient.hosts` must name a host",
            ),
            (server.client_timeout_ms >= 1, "`vicus.server.clientTimeout` must be at least 1"),
            (server.max_connections >= 1, "`vicus.server.maxConnections` must be at least 1"),
            (server.max_requests >= 1, "`vicus.server.maxRequests` must be at least 1"),
            (
                self.vicus.token_secret.as_ref().is_none_or(|secret| secret.expose().len() >= 32),
                "`vicus.tokenSecret` must have at least 32 characters",
            ),
        ];
        rules.into_iter().find(|(holds, _)| !holds).map_or(Ok(()), |(_, rule)| Err(rule))
    }
}

fn parse(text: &str) -> Result<Loaded, String> {
    let file = File::from_str(text.trim_start_matches('\u{feff}'), FileFormat::Json);
    let config = Config::builder().add_source(file).build().map_err(describe)?;
    let mut warnings = Vec::new();
    let note = |path: serde_ignored::Path<'_>| warnings.extend(warning(&path.to_string().replace(".?", "")));
    let mut settings: Settings = serde_ignored::deserialize(as_released(&config), note).map_err(describe)?;
    *settings.later_mut() = config.try_deserialize::<later::Written>().map_err(describe)?.into();
    settings.check()?;
    warnings.sort();
    Ok(Loaded { settings, warnings })
}

/// Without the later keys of the `vicus` section, which refuses any key that it has no field for.
fn as_released(config: &Config) -> Config {
    let mut config = config.clone();
    if let ValueKind::Table(sections) = &mut config.cache.kind
        && let Some(ValueKind::Table(own)) = sections.get_mut("vicus").map(|section| &mut section.kind)
    {
        own.retain(|key, _| !later::OWN_KEYS.contains(&key.as_str()));
    }
    config
}

/// Leaves out the offending value, which may be a secret.
fn describe(error: ConfigError) -> String {
    match error {
        ConfigError::Type { key: Some(key), expected, .. } => format!("`{key}` must be {expected}"),
        ConfigError::At { key: Some(key), error, .. } => {
            let error = error.to_string();
            match error.strip_prefix("invalid type").and_then(|rest| rest.rsplit_once(", expected ")) {
                Some((_, expected)) => format!("`{key}` must be {expected}"),
                None => format!("in `{key}`: {error}"),
            }
        }
        error => error.to_string(),
    }
}

/// Sections that other Pelias tools fill, with the keys that vicus reads there.
const SHARED: [(&str, &str); 5] = [
    ("", "api dbclient elasticsearch esclient imports logger schema services vicus"),
    ("imports", "adminLookup blacklist csv patch services whosonfirst"),
    ("imports.services", "pip"),
    ("imports.whosonfirst", "datapath"),
    ("services", "pip spatial"),
];

/// Keys of Pelias's that change nothing here, or that only [`Later`](crate::Later) reads.
const UNUSED: [(&str, &str); 11] = [
    (
        "api",
        "autocomplete feature host pipService relativeScores requestRetries \
         serveCompareFrontend services textAnalyzer trackTotalHits",
    ),
    ("api.targets", "auto_discover auto_discover_required canonical_sources csv"),
    ("dbclient", "statFrequency"),
    ("esclient", "apiVersion keepAlive log maxRetries maxSockets"),
    ("esclient.host", "env"),
    ("esclient.ssl", "ciphers secureProtocol"),
    ("esclient.hosts", "env"),
    (
        "imports.adminLookup",
        "maxConcurrentReqs maxConcurrentRequests missingMetafilesAreFatal postalCitiesDataPath useEndonyms \
         usePostalCities",
    ),
    ("imports.csv", "adminLookup deduplicate"),
    ("logger", "colorize json timestamp"),
    ("schema", "typeName"),
];

/// What to say about a key that nothing read.
fn warning(path: &str) -> Option<String> {
    let (section, key) = path.rsplit_once('.').unwrap_or(("", path));
    let section = section.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    let keys_in = |table: &[(&str, &'static str)]| {
        table.iter().find(|(name, _)| *name == section).map(|(_, keys)| keys.split(' '))
    };
    if key == "keys" {
        return Some(format!("unknown setting `{path}`: did you mean `vicus.keys`?"));
    }
    if let Some(mut ours) = keys_in(&SHARED) {
        let is_near = |ours: &&str| strsim::osa_distance(&ours.to_lowercase(), &key.to_lowercase()) <= 1;
        return ours.find(is_near).map(|ours| format!("unknown setting `{path}`: did you mean `{ours}`?"));
    }
    let is_unused = keys_in(&UNUSED).is_some_and(|mut keys| keys.any(|unused| unused == key));
    (!is_unused).then(|| format!("unknown setting `{path}` is ignored"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Scope;

    #[test]
    fn a_file_for_a_whole_pelias_stack_loads_without_a_warning() {
        let Loaded { settings, warnings } = parse(
            r#"{"logger": {"level": "info", "timestamp": false},
                "esclient": {"apiVersion": "7.5", "requestTimeout": "9000",
                             "hosts": [{"host": "search", "env": "development"}]},
                "elasticsearch": {"settings": {"index": {"number_of_shards": "1"}}},
                "acceptance-tests": {"endpoints": {"docker": "http://api:4000/v1/"}},
                "api": {"services": {"pip": {"url": "http://pip:4200"}}, "targets": {"csv": ["address"]},
                        "accessLog": false, "defaultParameters": {"focus.point.lat": 45.52}},
                "imports": {"adminLookup": {"enabled": false, "usePostalCities": true},
                            "openstreetmap": {"import": [{"filename": "a.osm.pbf"}]},
                            "whosonfirst": {"datapath": "/data/wof", "importPlace": ["1"]},
                            "services": {"pip": {"url": "http://pip:4200"}},
                            "csv": {"datapath": "/data/csv", "files": [], "deduplicate": false}}}"#,
        )
        .unwrap();
        assert_eq!(warnings, [""; 0]);
        assert_eq!(settings.pip_service().unwrap().url, "http://pip:4200");
        let esclient = settings.esclient.unwrap();
        assert_eq!(
            (esclient.hosts[0].url.as_str(), esclient.request_timeout_ms),
            ("http://search:9200", 9000)
        );
        assert_eq!(settings.elasticsearch.settings["index"]["number_of_shards"], "1");
        assert_eq!(settings.api.default_parameters["focus.point.lat"], 45.52);
        assert_eq!(settings.imports.csv.datapath.unwrap(), Path::new("/data/csv"));
        assert!(!settings.imports.admin_lookup.enabled);
    }

    #[test]
    fn only_an_esclient_section_selects_elasticsearch() {
        assert!(parse("\u{feff}{}").unwrap().settings.esclient.is_none());
        let esclient = parse(r#"{"esclient": {}}"#).unwrap().settings.esclient.unwrap();
        assert_eq!(esclient.hosts[0].url, "http://localhost:9200");
    }

    #[test]
    fn hosts_keep_their_credentials_apart() {
        let hosts =
            r#"["https://ann:p%40ss@one/es/", {"host": "::1", "port": "9", "path": "/p", "auth": "a:b"}]"#;
        let settings = parse(&format!(r#"{{"esclient": {{"hosts": {hosts}}}}}"#)).unwrap().settings;
        assert!(!format!("{settings:?}").contains("ann"));
        let hosts = settings.esclient.unwrap().hosts;
        let read: Vec<_> =
            hosts.iter().map(|h| (h.url.as_str(), h.auth.as_ref().unwrap().expose())).collect();
        assert_eq!(read, [("https://one/es", "ann:p@ss"), ("http://[::1]:9/p", "a:b")]);
    }

    #[test]
    fn esclient_takes_every_form_of_pelias() {
        for (section, url) in [
            (r#""host": "es:9201""#, "http://es:9201"),
            (r#""host": ["es:9201"], "hosts": ["other"]"#, "http://es:9201"),
            (r#""host": {"host": "es", "protocol": "https:", "env": "x"}"#, "https://es:9200"),
            (r#""hosts": "https://es/p/""#, "https://es/p"),
            (r#""hosts": {"hostname": "es", "pathname": "/p", "port": 1}"#, "http://es:1/p"),
            (r#""hosts": [{"host": "es:9201"}]"#, "http://es:9201"),
        ] {
            let text = format!(r#"{{"esclient": {{{section}, "httpAuth": "a:b"}}}}"#);
            let Loaded { settings, warnings } = parse(&text).unwrap();
            let [host] = &settings.esclient.as_ref().unwrap().hosts[..] else { panic!("{section}") };
            assert_eq!((&*host.url, host.auth.as_ref().unwrap().expose(), warnings.len()), (url, "a:b", 0));
            assert_eq!(settings.later().connections[0].url, url);
        }
    }

    #[test]
    fn a_hosts_own_ssl_wins_and_certificates_are_checked_unless_told() {
        let text = r#"{"esclient": {"ssl": {"ca": ["a", "b"]}, "hosts": [
            "one", {"ssl": {"ca": "c", "rejectUnauthorized": false}, "headers": {"X-Tenant": "hunter2"}}]}}"#;
        let settings = parse(text).unwrap().settings;
        let [one, two] = &settings.later().connections[..] else { panic!() };
        assert_eq!((one.authorities.len(), one.trusts_anyone), (2, false));
        assert_eq!((two.authorities.len(), two.trusts_anyone), (1, true));
        assert_eq!(two.headers["X-Tenant"].expose(), "hunter2");
        assert!(!format!("{settings:?}").contains("hunter2"));
    }

    #[test]
    fn misspelt_keys_in_pelias_sections_warn() {
        let text = r#"{"api": {"maxSise": 5}, "esclient": {"hosts": [{"prot": 1}]}, "imports": {"cvs": {}}, "keys": []}"#;
        assert_eq!(
            parse(text).unwrap().warnings,
            [
                "unknown setting `api.maxSise` is ignored",
                "unknown setting `esclient.hosts.0.prot` is ignored",
                "unknown setting `imports.cvs`: did you mean `csv`?",
                "unknown setting `keys`: did you mean `vicus.keys`?",
            ]
        );
    }

    #[test]
    fn errors_name_the_key_and_hide_secrets() {
        for (text, cause) in [
            (r#"{"vicus": {"kyes": []}}"#, "`kyes`"),
            (r#"{"imports": {"csv": {"datapth": "x"}}}"#, "`datapath`"),
            (r#"{"vicus": {"keys": "hunter2"}}"#, "vicus.keys"),
            (r#"{"vicus": {"keys": [{"key": "hunter2", "scopes": ["all"]}]}}"#, "places:read"),
            (r#"{"vicus": {"keys": [""]}}"#, "a key must be"),
            (r#"{"api": {"maxSize": "many"}}"#, "api.maxSize"),
            (r#"{"api": {"minSize": 50}}"#, "api.minSize"),
            ("{\n\"api\": }", "line 2"),
        ] {
            let error = parse(text).unwrap_err();
            assert!(error.contains(cause) && !error.contains("hunter2"), "{text}: {error}");
        }
    }

    #[test]
    fn a_bare_key_has_every_scope() {
        let text = r#"{"vicus": {"keys": ["a", {"key": "b", "scopes": ["tiles:read"], "dailyLimit": 5}]}}"#;
        let keys = parse(text).unwrap().settings.vicus.keys;
        assert_eq!((&keys[0].scopes[..], keys[0].daily_limit), (&Scope::ALL[..], None));
        assert_eq!((&keys[1].scopes[..], keys[1].daily_limit), (&[Scope::Tiles][..], Some(5)));
    }
}
