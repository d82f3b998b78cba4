//! Each line uses one public item of commit 8bf182c with all its types. Written from that commit's
//! rustdoc output, and never edited.

fn vicus_analysis() {
    { fn f(it: vicus_analysis::colocation::Gap) { let vicus_analysis::colocation::Gap { instance, nearest } = it; let _: vicus_analysis::colocation::Instance = instance; let _: Option<f64> = nearest; } }
    { fn f(it: vicus_analysis::colocation::Gap) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq) {} is(it) } }
    { fn f(a: &[vicus_schema::Point], b: &[Vec<u32>], c: &[u32], d: vicus_analysis::Space, e: f64) -> vicus_analysis::Result<Vec<vicus_analysis::colocation::Gap>> { vicus_analysis::colocation::gaps(a, b, c, d, e) } }
    { fn f(it: vicus_analysis::colocation::Significance) { let vicus_analysis::colocation::Significance { p_value, q_value } = it; let _: f64 = p_value; let _: f64 = q_value; } }
    { fn f(it: vicus_analysis::colocation::Significance) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq) {} is(it) } }
    { fn f(it: vicus_analysis::colocation::Parameters) { let vicus_analysis::colocation::Parameters { space, distance, k, theta, alpha } = it; let _: vicus_analysis::Space = space; let _: f64 = distance; let _: usize = k; let _: f64 = theta; let _: f64 = alpha; } }
    { fn f(a: &vicus_analysis::colocation::Parameters) -> vicus_analysis::Result<()> { vicus_analysis::colocation::Parameters::check(a) } }
    { fn f(it: vicus_analysis::colocation::Parameters) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq) {} is(it) } }
    { fn f(it: vicus_analysis::colocation::Instance) { let vicus_analysis::colocation::Instance { place, category } = it; let _: u32 = place; let _: u32 = category; } }
    { fn f(it: vicus_analysis::colocation::Instance) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq) {} is(it) } }
    { fn f(it: vicus_analysis::colocation::Level) { let vicus_analysis::colocation::Level { size, candidates, patterns, rules, rows } = it; let _: usize = size; let _: u64 = candidates; let _: u64 = patterns; let _: u64 = rules; let _: u64 = rows; } }
    { fn f(it: vicus_analysis::colocation::Level) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + Default + PartialEq + Eq) {} is(it) } }
    { fn f(it: vicus_analysis::colocation::Pattern) { let vicus_analysis::colocation::Pattern { rows, rules, .. } = it; let _: u64 = rows; let _: Vec<vicus_analysis::colocation::Rule> = rules; } }
    { fn f(a: &vicus_analysis::colocation::Pattern) -> &[u32] { vicus_analysis::colocation::Pattern::categories(a) } }
    { fn f(a: &vicus_analysis::colocation::Pattern) -> f64 { vicus_analysis::colocation::Pattern::participation_index(a) } }
    { fn f(a: &vicus_analysis::colocation::Pattern) -> impl Iterator<Item = usize> { vicus_analysis::colocation::Pattern::participants(a) } }
    { fn f(it: vicus_analysis::colocation::Pattern) { fn is(_: impl Send + Sync) {} is(it) } }
    { fn f(it: vicus_analysis::colocation::Rule) { let vicus_analysis::colocation::Rule { consequent, probability } = it; let _: u32 = consequent; let _: f64 = probability; } }
    { fn f(it: vicus_analysis::colocation::Rule) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq) {} is(it) } }
    { fn f(it: vicus_analysis::colocation::Mined) { let vicus_analysis::colocation::Mined { levels, patterns, .. } = it; let _: Vec<vicus_analysis::colocation::Level> = levels; let _: Vec<vicus_analysis::colocation::Pattern> = patterns; } }
    { fn f(a: &vicus_analysis::colocation::Mined, b: u32, c: u64) -> vicus_analysis::Result<Vec<vicus_analysis::colocation::Significance>> { vicus_analysis::colocation::Mined::significance(a, b, c) } }
    { fn f(a: &vicus_analysis::colocation::Mined, b: u32) -> usize { vicus_analysis::colocation::Mined::total(a, b) } }
    { fn f(a: &vicus_analysis::colocation::Mined) -> u64 { vicus_analysis::colocation::Mined::neighbour_pairs(a) } }
    { fn f(a: &vicus_analysis::colocation::Mined, b: &vicus_analysis::colocation::Pattern) -> impl Iterator<Item = vicus_analysis::colocation::Instance> { vicus_analysis::colocation::Mined::participants(a, b) } }
    { fn f<E>(a: &vicus_analysis::colocation::Mined, b: &vicus_analysis::colocation::Pattern, c: impl FnMut(&[u32]) -> vicus_analysis::Result<(), E>) -> vicus_analysis::Result<(), E> { vicus_analysis::colocation::Mined::rows(a, b, c) } }
    { fn f(it: vicus_analysis::colocation::Mined) { fn is(_: impl Send + Sync) {} is(it) } }
    { fn f(a: &[vicus_schema::Point], b: &[vicus_analysis::colocation::Instance], c: vicus_analysis::colocation::Parameters, d: impl FnMut(&vicus_analysis::colocation::Level)) -> vicus_analysis::Result<vicus_analysis::colocation::Mined> { vicus_analysis::colocation::mine(a, b, c, d) } }
    { fn f(it: vicus_analysis::dbscan::Clustering) { let vicus_analysis::dbscan::Clustering { labels, eps_m } = it; let _: Vec<Option<u32>> = labels; let _: Vec<f64> = eps_m; } }
    { fn f(it: vicus_analysis::dbscan::Clustering) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default + PartialEq) {} is(it) } }
    { fn f(a: &[vicus_schema::Point], b: f64, c: usize) -> vicus_analysis::Result<vicus_analysis::dbscan::Clustering> { vicus_analysis::dbscan::dbscan(a, b, c) } }
    { fn f(a: &[vicus_schema::Point], b: usize) -> vicus_analysis::Result<f64> { vicus_analysis::dbscan::suitable_eps_m(a, b) } }
    { fn f(it: vicus_analysis::geodesy::Angle) { use vicus_analysis::geodesy::Angle as E; match it { E::Course => {} E::Bearing => {} } } }
    { fn f(it: vicus_analysis::geodesy::Angle) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq) {} is(it) } }
    { fn f(a: vicus_schema::Point, b: vicus_schema::Point) -> f64 { vicus_analysis::geodesy::distance_m(a, b) } }
    { fn f(a: vicus_schema::Point, b: vicus_schema::Point, c: vicus_analysis::geodesy::Angle) -> f64 { vicus_analysis::geodesy::course(a, b, c) } }
    { fn f(a: vicus_schema::Point, b: f64, c: vicus_analysis::geodesy::Angle, d: f64) -> vicus_schema::Point { vicus_analysis::geodesy::propagate(a, b, c, d) } }
    { fn f(it: vicus_analysis::grid::Cell) { let vicus_analysis::grid::Cell { id, places, neighbourhood, z_score, neighbourhood_z_score } = it; let _: u64 = id; let _: Vec<u32> = places; let _: usize = neighbourhood; let _: f64 = z_score; let _: f64 = neighbourhood_z_score; } }
    { fn f(it: vicus_analysis::grid::Cell) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq) {} is(it) } }
    { fn f(it: vicus_analysis::grid::CellSize) { use vicus_analysis::grid::CellSize as E; match it { E::Degrees { width, height, ratio } => { let _: Option<f64> = width; let _: Option<f64> = height; let _: Option<f64> = ratio; } E::Metres(v0) => { let _: f64 = v0; } } } }
    { fn f(it: vicus_analysis::grid::CellSize) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq) {} is(it) } }
    { fn f(it: vicus_analysis::grid::Lattice) { let vicus_analysis::grid::Lattice { cell_width, cell_height, columns, rows, .. } = it; let _: f64 = cell_width; let _: f64 = cell_height; let _: u64 = columns; let _: u64 = rows; } }
    { fn f(a: &[vicus_schema::Point], b: vicus_analysis::grid::CellSize) -> vicus_analysis::Result<vicus_analysis::grid::Lattice> { vicus_analysis::grid::Lattice::new(a, b) } }
    { fn f(a: &vicus_analysis::grid::Lattice, b: &[vicus_schema::Point]) -> Vec<vicus_analysis::grid::Cell> { vicus_analysis::grid::Lattice::cells(a, b) } }
    { fn f(a: &vicus_analysis::grid::Lattice, b: u64) -> (u64, u64) { vicus_analysis::grid::Lattice::position(a, b) } }
    { fn f(a: &vicus_analysis::grid::Lattice, b: u64) -> geo_types::Polygon { vicus_analysis::grid::Lattice::outline(a, b) } }
    { fn f(it: vicus_analysis::grid::Lattice) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq) {} is(it) } }
    { fn f(a: &[vicus_schema::Point], b: u8) -> vicus_analysis::Result<Vec<vicus_analysis::grid::Cell>> { vicus_analysis::grid::h3_cells(a, b) } }
    { fn f(a: u64) -> geo_types::MultiPolygon { vicus_analysis::grid::h3_outline(a) } }
    { fn f(a: &[vicus_schema::Point], b: usize, c: usize) -> vicus_analysis::Result<vicus_analysis::dbscan::Clustering> { vicus_analysis::hdbscan::hdbscan(a, b, c) } }
    { fn f(it: vicus_analysis::itemsets::Itemset) { let vicus_analysis::itemsets::Itemset { items, count } = it; let _: Vec<u32> = items; let _: usize = count; } }
    { fn f(it: vicus_analysis::itemsets::Itemset) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq + Eq) {} is(it) } }
    { fn f(a: &[Vec<u32>], b: f64, c: usize, d: usize) -> vicus_analysis::Result<Vec<vicus_analysis::itemsets::Itemset>> { vicus_analysis::itemsets::frequent(a, b, c, d) } }
    { fn f(a: impl IntoIterator<Item = u32>) -> Vec<(u32, u32)> { vicus_analysis::keywords::frequencies(a) } }
    { fn f(it: vicus_analysis::overlap::Side) { use vicus_analysis::overlap::Side as E; match it { E::Shared => {} E::First => {} E::Second => {} } } }
    { fn f(it: vicus_analysis::overlap::Side) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq) {} is(it) } }
    { fn f(it: vicus_analysis::overlap::Part) { let vicus_analysis::overlap::Part { side, first, second, shape } = it; let _: vicus_analysis::overlap::Side = side; let _: Option<usize> = first; let _: Option<usize> = second; let _: geo_types::MultiPolygon = shape; } }
    { fn f(it: vicus_analysis::overlap::Part) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq) {} is(it) } }
    { fn f(a: &[geo_types::MultiPolygon], b: &[geo_types::MultiPolygon]) -> vicus_analysis::Result<Vec<vicus_analysis::overlap::Part>> { vicus_analysis::overlap::compare(a, b) } }
    { fn f(it: vicus_analysis::regions::Method) { use vicus_analysis::regions::Method as E; match it { E::All => {} E::Single => {} E::Hybrid => {} E::Circles => {} } } }
    { fn f(it: vicus_analysis::regions::Method) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq) {} is(it) } }
    { fn f(it: vicus_analysis::regions::Goal) { use vicus_analysis::regions::Goal as E; match it { E::Mixed => {} E::Uniform => {} } } }
    { fn f(it: vicus_analysis::regions::Goal) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq) {} is(it) } }
    { fn f(it: vicus_analysis::regions::Parameters) { let vicus_analysis::regions::Parameters { eps_m, on_grid, method, goal, max_size, size_weight, top, overlap, starts, seed, steps, time } = it; let _: Option<f64> = eps_m; let _: bool = on_grid; let _: vicus_analysis::regions::Method = method; let _: vicus_analysis::regions::Goal = goal; let _: usize = max_size; let _: f64 = size_weight; let _: usize = top; let _: f64 = overlap; let _: f64 = starts; let _: u64 = seed; let _: u64 = steps; let _: std::time::Duration = time; } }
    { fn f(it: vicus_analysis::regions::Parameters) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq) {} is(it) } }
    { fn f(it: vicus_analysis::regions::Region) { let vicus_analysis::regions::Region { score, mix, size, places, shape } = it; let _: f64 = score; let _: f64 = mix; let _: usize = size; let _: Vec<u32> = places; let _: geo_types::MultiPolygon = shape; } }
    { fn f(it: vicus_analysis::regions::Region) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq) {} is(it) } }
    { fn f(it: vicus_analysis::regions::Regions) { let vicus_analysis::regions::Regions { top, eps_m, finished } = it; let _: Vec<vicus_analysis::regions::Region> = top; let _: f64 = eps_m; let _: bool = finished; } }
    { fn f(it: vicus_analysis::regions::Regions) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq) {} is(it) } }
    { fn f(a: &[vicus_schema::Point], b: &[u32], c: &vicus_analysis::regions::Parameters) -> vicus_analysis::Result<vicus_analysis::regions::Regions> { vicus_analysis::regions::regions(a, b, c) } }
    { fn f(a: &[vicus_schema::Point]) -> geo_types::MultiPolygon { vicus_analysis::shapes::hull(a) } }
    { fn f(a: &[vicus_schema::Point], b: f64) -> vicus_analysis::Result<geo_types::MultiPolygon> { vicus_analysis::shapes::discs(a, b) } }
    { fn f(a: &[vicus_schema::Point], b: f64) -> vicus_analysis::Result<geo_types::MultiPolygon> { vicus_analysis::shapes::local_hulls(a, b) } }
    { fn f(a: vicus_analysis::topics::Document) -> Vec<(u32, u32)> { a } }
    { fn f(it: vicus_analysis::topics::Topics) { let vicus_analysis::topics::Topics { shares, weights } = it; let _: Vec<Vec<f64>> = shares; let _: Vec<Vec<f64>> = weights; } }
    { fn f(it: vicus_analysis::topics::Topics) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq) {} is(it) } }
    { fn f(a: &[vicus_analysis::topics::Document], b: usize, c: usize, d: u64) -> vicus_analysis::Result<vicus_analysis::topics::Topics> { vicus_analysis::topics::lda(a, b, c, d) } }
    { fn f(it: vicus_analysis::Error) { use vicus_analysis::Error as E; match it { E::OutOfRange { name, expected, value } => { let _: &'static str = name; let _: String = expected; let _: String = value; } E::TooMuchWork { limit, unit, remedy } => { let _: u64 = limit; let _: &'static str = unit; let _: &'static str = remedy; } E::TooFewClusters { clusters, topics } => { let _: usize = clusters; let _: usize = topics; } } } }
    { fn f(it: vicus_analysis::Error) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq + Eq + std::error::Error + std::fmt::Display) {} is(it) } }
    { fn f<T, E>(a: vicus_analysis::Result<T, E>) -> Result<T, E> { a } }
    { fn f(it: vicus_analysis::Space) { use vicus_analysis::Space as E; match it { E::Sphere => {} E::Plane => {} } } }
    { fn f(it: vicus_analysis::Space) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + Default + PartialEq + Eq) {} is(it) } }
}

fn vicus_api() {
    { fn f(a: &vicus_config::Settings, b: std::sync::Arc<dyn vicus_index::Index>, c: vicus_geocoder::Geocoder, d: vicus_places::Places) -> std::sync::Arc<vicus_api::App> { vicus_api::App::new(a, b, c, d) } }
    { fn f(a: &std::sync::Arc<vicus_api::App>, b: &str, c: Vec<(String, String)>) -> Vec<u8> { vicus_api::App::get(a, b, c) } }
    { fn f<'s>(a: &'s std::sync::Arc<vicus_api::App>, b: Vec<(String, String)>) -> Result<vicus_batch::Request<'s>, String> { vicus_api::App::batch_request(a, b) } }
    { fn f(it: vicus_api::App) { fn is(_: impl Send + Sync) {} is(it) } }
    { fn f(it: vicus_api::ServeOptions) { let vicus_api::ServeOptions { address, threads, settings_file } = it; let _: std::net::SocketAddr = address; let _: std::num::NonZero<usize> = threads; let _: Option<std::path::PathBuf> = settings_file; } }
    { fn f(it: vicus_api::ServeOptions) { fn is(_: impl Send + Sync) {} is(it) } }
    { fn f(a: std::sync::Arc<vicus_api::App>, b: vicus_api::ServeOptions, c: impl FnOnce(std::net::SocketAddr) + Send + 'static) -> std::io::Result<()> { vicus_api::serve(a, b, c) } }
}

fn vicus_batch() {
    { fn f<'a>(a: vicus_batch::Request<'a>, b: &vicus_importer::Table) -> Result<vicus_batch::Job<'a>, vicus_batch::Error> { vicus_batch::Job::new(a, b) } }
    { fn f<'s, 'a>(a: &'s vicus_batch::Job<'a>) -> Vec<&'s str> { vicus_batch::Job::looked_up(a) } }
    { fn f<'a>(a: &vicus_batch::Job<'a>) -> Vec<String> { vicus_batch::Job::header(a) } }
    { fn f<'a>(a: &vicus_batch::Job<'a>, b: impl Iterator<Item = vicus_importer::Result<vicus_importer::Row>>, c: impl std::io::Write, d: impl FnMut()) -> Result<vicus_batch::Summary, vicus_batch::Error> { vicus_batch::Job::write_csv(a, b, c, d) } }
    { fn f<'a>(a: &vicus_batch::Job<'a>, b: impl Iterator<Item = vicus_importer::Result<vicus_importer::Row>>, c: impl FnMut(Vec<String>) -> std::io::Result<()>) -> Result<vicus_batch::Summary, vicus_batch::Error> { vicus_batch::Job::run(a, b, c) } }
    { fn f<'a>(it: vicus_batch::Job<'a>) { fn is(_: impl Send + Sync) {} is(it) } }
    { fn f<'a>(it: vicus_batch::Request<'a>) { let vicus_batch::Request { geocoder, labeller, reader, columns, is_reverse, filter, language, scorer } = it; let _: &'a vicus_geocoder::Geocoder = geocoder; let _: &'a vicus_geocoder::Labeller = labeller; let _: std::sync::Arc<dyn vicus_index::Reader> = reader; let _: Vec<String> = columns; let _: bool = is_reverse; let _: vicus_index::Filter = filter; let _: Option<&'a str> = language; let _: Option<&'a vicus_places::Places> = scorer; } }
    { fn f<'a>(it: vicus_batch::Request<'a>) { fn is(_: impl Send + Sync) {} is(it) } }
    { fn f(it: vicus_batch::Summary) { let vicus_batch::Summary { exact, approximate, missed, warnings } = it; let _: u64 = exact; let _: u64 = approximate; let _: u64 = missed; let _: Vec<String> = warnings; } }
    { fn f(a: &vicus_batch::Summary) -> u64 { vicus_batch::Summary::rows(a) } }
    { fn f(it: vicus_batch::Summary) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default + serde::Serialize + std::fmt::Display) {} is(it) } }
    { fn f(it: vicus_batch::Error) { use vicus_batch::Error as E; match it { E::Table(v0) => { let _: vicus_importer::Error = v0; } E::Columns(v0) => { let _: String = v0; } E::Index(v0) => { let _: vicus_index::Error = v0; } E::Write(v0) => { let _: std::io::Error = v0; } } } }
    { fn f(it: vicus_batch::Error) { fn is(_: impl Send + Sync + std::fmt::Debug + std::error::Error + std::fmt::Display + From<vicus_importer::Error> + From<vicus_index::Error> + From<std::io::Error>) {} is(it) } }
}

fn vicus_config() {
    { fn f(it: vicus_config::Api) { let vicus_config::Api { index_name, version, attribution_url, access_log, min_size, max_size, default_size, default_parameters, custom_boosts, expose_internal_debug_tools, localization, targets } = it; let _: String = index_name; let _: String = version; let _: Option<String> = attribution_url; let _: String = access_log; let _: usize = min_size; let _: usize = max_size; let _: usize = default_size; let _: std::collections::BTreeMap<String, serde_json::Value> = default_parameters; let _: vicus_config::CustomBoosts = custom_boosts; let _: bool = expose_internal_debug_tools; let _: vicus_config::Localization = localization; let _: vicus_config::Targets = targets; } }
    { fn f(it: vicus_config::Api) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + serde::de::DeserializeOwned + Default) {} is(it) } }
    { fn f(it: vicus_config::CustomBoosts) { let vicus_config::CustomBoosts { source, layer } = it; let _: std::collections::BTreeMap<String, f64> = source; let _: std::collections::BTreeMap<String, f64> = layer; } }
    { fn f(it: vicus_config::CustomBoosts) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default + serde::de::DeserializeOwned) {} is(it) } }
    { fn f(it: vicus_config::Localization) { let vicus_config::Localization { flip_number_and_street_countries } = it; let _: Vec<String> = flip_number_and_street_countries; } }
    { fn f(it: vicus_config::Localization) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default + serde::de::DeserializeOwned) {} is(it) } }
    { fn f(it: vicus_config::Targets) { let vicus_config::Targets { layers_by_source, source_aliases, layer_aliases } = it; let _: std::collections::BTreeMap<String, Vec<String>> = layers_by_source; let _: std::collections::BTreeMap<String, Vec<String>> = source_aliases; let _: std::collections::BTreeMap<String, Vec<String>> = layer_aliases; } }
    { fn f(it: vicus_config::Targets) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default + serde::de::DeserializeOwned) {} is(it) } }
    { fn f(it: vicus_config::DbClient) { let vicus_config::DbClient { batch_size } = it; let _: usize = batch_size; } }
    { fn f(it: vicus_config::DbClient) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + serde::de::DeserializeOwned + Default) {} is(it) } }
    { fn f(it: vicus_config::Elasticsearch) { let vicus_config::Elasticsearch { settings } = it; let _: serde_json::Map<String, serde_json::Value> = settings; } }
    { fn f(it: vicus_config::Elasticsearch) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default + serde::de::DeserializeOwned) {} is(it) } }
    { fn f(it: vicus_config::EsClient) { let vicus_config::EsClient { hosts, request_timeout_ms, retry_timeout_ms, api_key, ca_file } = it; let _: Vec<vicus_config::Host> = hosts; let _: u64 = request_timeout_ms; let _: u64 = retry_timeout_ms; let _: Option<vicus_config::Secret> = api_key; let _: Option<std::path::PathBuf> = ca_file; } }
    { fn f(it: vicus_config::EsClient) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + serde::de::DeserializeOwned + Default) {} is(it) } }
    { fn f(it: vicus_config::Host) { let vicus_config::Host { url, auth } = it; let _: String = url; let _: Option<vicus_config::Secret> = auth; } }
    { fn f(it: vicus_config::Host) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + serde::de::DeserializeOwned) {} is(it) } }
    { fn f(it: vicus_config::Schema) { let vicus_config::Schema { index_name, icu_tokenizer } = it; let _: String = index_name; let _: bool = icu_tokenizer; } }
    { fn f(it: vicus_config::Schema) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + serde::de::DeserializeOwned + Default) {} is(it) } }
    { fn f(it: vicus_config::AdminLookup) { let vicus_config::AdminLookup { enabled } = it; let _: bool = enabled; } }
    { fn f(it: vicus_config::AdminLookup) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + serde::de::DeserializeOwned + Default) {} is(it) } }
    { fn f(it: vicus_config::Csv) { let vicus_config::Csv { datapath, files, download, .. } = it; let _: Option<std::path::PathBuf> = datapath; let _: Vec<std::path::PathBuf> = files; let _: Vec<String> = download; } }
    { fn f(it: vicus_config::Csv) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default + serde::de::DeserializeOwned) {} is(it) } }
    { fn f(it: vicus_config::Files) { let vicus_config::Files { files } = it; let _: Vec<std::path::PathBuf> = files; } }
    { fn f(it: vicus_config::Files) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default + serde::de::DeserializeOwned) {} is(it) } }
    { fn f(it: vicus_config::Imports) { let vicus_config::Imports { csv, admin_lookup, blacklist, patch, services, whosonfirst } = it; let _: vicus_config::Csv = csv; let _: vicus_config::AdminLookup = admin_lookup; let _: vicus_config::Files = blacklist; let _: vicus_config::Files = patch; let _: vicus_config::Services = services; let _: vicus_config::WhosOnFirst = whosonfirst; } }
    { fn f(it: vicus_config::Imports) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default + serde::de::DeserializeOwned) {} is(it) } }
    { fn f(it: vicus_config::Reading) { let vicus_config::Reading { columns, searchable, addendum, source, layer, crs, encoding, boundaries, rules } = it; let _: std::collections::BTreeMap<String, String> = columns; let _: Vec<String> = searchable; let _: Option<String> = addendum; let _: Option<String> = source; let _: Option<String> = layer; let _: Option<String> = crs; let _: Option<String> = encoding; let _: Vec<String> = boundaries; let _: Option<std::path::PathBuf> = rules; } }
    { fn f(it: vicus_config::Reading) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default + serde::de::DeserializeOwned) {} is(it) } }
    { fn f(it: vicus_config::Service) { let vicus_config::Service { url, timeout_ms, retries } = it; let _: String = url; let _: u64 = timeout_ms; let _: u32 = retries; } }
    { fn f(it: vicus_config::Service) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + serde::de::DeserializeOwned + Default) {} is(it) } }
    { fn f(it: vicus_config::Services) { let vicus_config::Services { spatial, pip } = it; let _: Option<vicus_config::Service> = spatial; let _: Option<vicus_config::Service> = pip; } }
    { fn f(it: vicus_config::Services) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default + serde::de::DeserializeOwned) {} is(it) } }
    { fn f(it: vicus_config::WhosOnFirst) { let vicus_config::WhosOnFirst { datapath } = it; let _: Option<std::path::PathBuf> = datapath; } }
    { fn f(it: vicus_config::WhosOnFirst) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default + serde::de::DeserializeOwned) {} is(it) } }
    { fn f(it: vicus_config::Error) { fn is(_: impl Send + Sync + std::fmt::Debug + std::error::Error + std::fmt::Display) {} is(it) } }
    { fn f(it: vicus_config::Loaded) { let vicus_config::Loaded { settings, warnings } = it; let _: vicus_config::Settings = settings; let _: Vec<String> = warnings; } }
    { fn f(it: vicus_config::Loaded) { fn is(_: impl Send + Sync + std::fmt::Debug) {} is(it) } }
    { fn f(a: Option<std::path::PathBuf>) -> Option<std::path::PathBuf> { vicus_config::locate(a) } }
    { fn f(it: vicus_config::Cors) { let vicus_config::Cors { origins } = it; let _: Vec<String> = origins; } }
    { fn f(it: vicus_config::Cors) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + serde::de::DeserializeOwned + Default) {} is(it) } }
    { fn f(it: vicus_config::Key) { let vicus_config::Key { key, scopes, daily_limit } = it; let _: vicus_config::Secret = key; let _: Vec<vicus_config::Scope> = scopes; let _: Option<u64> = daily_limit; } }
    { fn f(it: vicus_config::Key) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + serde::de::DeserializeOwned) {} is(it) } }
    { fn f(it: vicus_config::Scope) { use vicus_config::Scope as E; match it { E::Geocode => {} E::Batch => {} E::Places => {} E::Tiles => {} E::Analysis => {} E::Metrics => {} } } }
    let _: [vicus_config::Scope; 6] = vicus_config::Scope::ALL;
    { fn f(a: vicus_config::Scope) -> &'static str { vicus_config::Scope::name(a) } }
    { fn f(it: vicus_config::Scope) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + serde::de::DeserializeOwned + PartialEq + Eq + TryFrom<String>) {} is(it) } }
    { fn f(it: vicus_config::Scores) { let vicus_config::Scores { rules, groups } = it; let _: Option<std::path::PathBuf> = rules; let _: Option<std::path::PathBuf> = groups; } }
    { fn f(it: vicus_config::Scores) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default + serde::de::DeserializeOwned) {} is(it) } }
    { fn f(it: vicus_config::Server) { let vicus_config::Server { compression, client_timeout_ms, max_connections, max_requests } = it; let _: bool = compression; let _: u64 = client_timeout_ms; let _: usize = max_connections; let _: usize = max_requests; } }
    { fn f(it: vicus_config::Server) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + serde::de::DeserializeOwned + Default) {} is(it) } }
    { fn f(it: vicus_config::Tiles) { let vicus_config::Tiles { url, attribution } = it; let _: Option<String> = url; let _: String = attribution; } }
    { fn f(it: vicus_config::Tiles) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default + serde::de::DeserializeOwned) {} is(it) } }
    { fn f(it: vicus_config::Vicus) { let vicus_config::Vicus { index, abbreviations, import, keys, token_secret, cors, server, scores, tiles } = it; let _: Option<std::path::PathBuf> = index; let _: Vec<std::path::PathBuf> = abbreviations; let _: vicus_config::Reading = import; let _: Vec<vicus_config::Key> = keys; let _: Option<vicus_config::Secret> = token_secret; let _: vicus_config::Cors = cors; let _: vicus_config::Server = server; let _: vicus_config::Scores = scores; let _: vicus_config::Tiles = tiles; } }
    { fn f(it: vicus_config::Vicus) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default + serde::de::DeserializeOwned) {} is(it) } }
    { fn f(a: &vicus_config::Secret) -> &str { vicus_config::Secret::expose(a) } }
    { fn f(it: vicus_config::Secret) { fn is(_: impl Send + Sync + Clone + Default + serde::de::DeserializeOwned + From<String> + std::fmt::Debug) {} is(it) } }
    { fn f(it: vicus_config::Settings) { let vicus_config::Settings { api, dbclient, elasticsearch, esclient, imports, logger, schema, services, vicus } = it; let _: vicus_config::Api = api; let _: vicus_config::DbClient = dbclient; let _: vicus_config::Elasticsearch = elasticsearch; let _: Option<vicus_config::EsClient> = esclient; let _: vicus_config::Imports = imports; let _: vicus_config::Logger = logger; let _: vicus_config::Schema = schema; let _: vicus_config::Services = services; let _: vicus_config::Vicus = vicus; } }
    { fn f(a: &vicus_config::Settings) -> Option<&vicus_config::Service> { vicus_config::Settings::pip_service(a) } }
    { fn f(a: &std::path::Path) -> Result<vicus_config::Loaded, vicus_config::Error> { vicus_config::Settings::load(a) } }
    { fn f(it: vicus_config::Settings) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default + serde::de::DeserializeOwned) {} is(it) } }
    { fn f(it: vicus_config::Logger) { let vicus_config::Logger { level } = it; let _: vicus_config::LogLevel = level; } }
    { fn f(it: vicus_config::Logger) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default + serde::de::DeserializeOwned) {} is(it) } }
    { fn f(it: vicus_config::LogLevel) { use vicus_config::LogLevel as E; match it { E::Error => {} E::Warn => {} E::Info => {} E::Debug => {} } } }
    { fn f(it: vicus_config::LogLevel) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + Default + serde::de::DeserializeOwned + PartialEq + Eq + TryFrom<String>) {} is(it) } }
}

fn vicus_geocoder() {
    { fn f(it: vicus_geocoder::Answer) { let vicus_geocoder::Answer { matches, parsed } = it; let _: Vec<vicus_geocoder::Match> = matches; let _: Vec<(&'static str, String)> = parsed; } }
    { fn f(it: vicus_geocoder::Answer) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default) {} is(it) } }
    { fn f(it: vicus_geocoder::Match) { let vicus_geocoder::Match { record, confidence, match_type, merged, words } = it; let _: vicus_schema::Record = record; let _: f64 = confidence; let _: Option<vicus_geocoder::MatchType> = match_type; let _: Vec<vicus_schema::Gid> = merged; let _: Vec<vicus_geocoder::WordMatch> = words; } }
    { fn f(it: vicus_geocoder::Match) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug) {} is(it) } }
    { fn f(it: vicus_geocoder::MatchType) { use vicus_geocoder::MatchType as E; match it { E::Exact => {} E::Interpolated => {} E::Fallback => {} } } }
    { fn f(a: vicus_geocoder::MatchType) -> &'static str { vicus_geocoder::MatchType::name(a) } }
    { fn f(it: vicus_geocoder::MatchType) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq) {} is(it) } }
    { fn f(it: vicus_geocoder::WordMatch) { let vicus_geocoder::WordMatch { word, field, how } = it; let _: String = word; let _: Option<&'static str> = field; let _: &'static str = how; } }
    { fn f(it: vicus_geocoder::WordMatch) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq + Eq + serde::Serialize) {} is(it) } }
    { fn f(a: vicus_text::Lexicon, b: vicus_geocoder::Boosts) -> vicus_geocoder::Geocoder { vicus_geocoder::Geocoder::new(a, b) } }
    { fn f(a: &vicus_geocoder::Geocoder, b: &dyn vicus_index::Reader, c: &str, d: &vicus_geocoder::Options) -> vicus_index::Result<vicus_geocoder::Answer> { vicus_geocoder::Geocoder::search(a, b, c, d) } }
    { fn f(a: &vicus_geocoder::Geocoder, b: &dyn vicus_index::Reader, c: &str, d: &vicus_geocoder::Options) -> vicus_index::Result<vicus_geocoder::Answer> { vicus_geocoder::Geocoder::autocomplete(a, b, c, d) } }
    { fn f(a: &vicus_geocoder::Geocoder, b: &dyn vicus_index::Reader, c: &vicus_geocoder::Structured, d: &vicus_geocoder::Options) -> vicus_index::Result<vicus_geocoder::Answer> { vicus_geocoder::Geocoder::structured(a, b, c, d) } }
    { fn f(a: &vicus_geocoder::Geocoder, b: &dyn vicus_index::Reader, c: &[vicus_schema::Gid]) -> vicus_index::Result<Vec<vicus_schema::Record>> { vicus_geocoder::Geocoder::place(a, b, c) } }
    { fn f(a: &vicus_geocoder::Geocoder, b: &dyn vicus_index::Reader, c: vicus_schema::Point, d: Option<f64>, e: &vicus_geocoder::Options) -> vicus_index::Result<vicus_geocoder::Answer> { vicus_geocoder::Geocoder::reverse(a, b, c, d, e) } }
    { fn f(a: &vicus_geocoder::Geocoder, b: &dyn vicus_index::Reader, c: vicus_schema::Point, d: Option<f64>, e: &vicus_geocoder::Options) -> vicus_index::Result<vicus_geocoder::Answer> { vicus_geocoder::Geocoder::nearby(a, b, c, d, e) } }
    { fn f(it: vicus_geocoder::Geocoder) { fn is(_: impl Send + Sync + Default) {} is(it) } }
    { fn f(a: &[String]) -> vicus_geocoder::Labeller { vicus_geocoder::Labeller::new(a) } }
    { fn f(a: &vicus_geocoder::Labeller, b: &dyn vicus_index::Reader, c: &mut vicus_schema::Record, d: Option<&str>) -> vicus_index::Result<()> { vicus_geocoder::Labeller::translate_parents(a, b, c, d) } }
    { fn f<'a>(a: &vicus_geocoder::Labeller, b: &'a vicus_schema::Record, c: Option<&str>) -> std::borrow::Cow<'a, str> { vicus_geocoder::Labeller::name(a, b, c) } }
    { fn f(a: &vicus_geocoder::Labeller, b: &vicus_schema::Record, c: Option<&str>) -> String { vicus_geocoder::Labeller::label(a, b, c) } }
    { fn f(it: vicus_geocoder::Labeller) { fn is(_: impl Send + Sync + std::fmt::Debug + Default) {} is(it) } }
    { fn f(it: vicus_geocoder::Boosts) { let vicus_geocoder::Boosts { sources, layers } = it; let _: std::collections::BTreeMap<String, f64> = sources; let _: std::collections::BTreeMap<String, f64> = layers; } }
    { fn f(it: vicus_geocoder::Boosts) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default) {} is(it) } }
    { fn f(it: vicus_geocoder::Options) { let vicus_geocoder::Options { filter, focus, size, explain } = it; let _: vicus_index::Filter = filter; let _: Option<vicus_schema::Point> = focus; let _: usize = size; let _: bool = explain; } }
    { fn f(it: vicus_geocoder::Options) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default) {} is(it) } }
    { fn f(it: vicus_geocoder::Structured) { let vicus_geocoder::Structured { venue, address, neighbourhood, borough, locality, county, region, postalcode, country } = it; let _: String = venue; let _: String = address; let _: String = neighbourhood; let _: String = borough; let _: String = locality; let _: String = county; let _: String = region; let _: String = postalcode; let _: String = country; } }
    { fn f(it: vicus_geocoder::Structured) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default) {} is(it) } }
}

fn vicus_importer() {
    { fn f<'a>(a: vicus_importer::DownloadProgress<'a>) -> &'a (dyn Fn(usize, u64, Option<u64>) + Sync) { a } }
    { fn f(a: &[String], b: &std::path::Path, c: vicus_importer::DownloadProgress<'_>) -> vicus_importer::Result<Vec<vicus_importer::Result<std::path::PathBuf>>> { vicus_importer::download(a, b, c) } }
    { fn f(it: vicus_importer::Error) { use vicus_importer::Error as E; match it { E::File { file, problem } => { let _: String = file; let _: String = problem; } E::Line { file, line, problem } => { let _: String = file; let _: u64 = line; let _: String = problem; } E::Option(v0) => { let _: String = v0; } E::Stopped(v0) => { let _: String = v0; } E::Index(v0) => { let _: vicus_index::Error = v0; } } } }
    { fn f(it: vicus_importer::Error) { fn is(_: impl Send + Sync + std::fmt::Debug + std::error::Error + std::fmt::Display + From<vicus_index::Error>) {} is(it) } }
    { fn f<T, E>(a: vicus_importer::Result<T, E>) -> Result<T, E> { a } }
    { fn f(it: vicus_importer::ExportFormat) { use vicus_importer::ExportFormat as E; match it { E::Csv => {} E::GeoJson => {} } } }
    { fn f(it: vicus_importer::ExportFormat) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq) {} is(it) } }
    { fn f(a: &vicus_schema::Record) -> serde_json::Map<String, serde_json::Value> { vicus_importer::as_properties(a) } }
    { fn f(a: &dyn vicus_index::Reader, b: &vicus_index::Filter, c: vicus_importer::ExportFormat, d: &mut dyn std::io::Write) -> vicus_importer::Result<u64> { vicus_importer::export(a, b, c, d) } }
    { fn f(a: &dyn vicus_index::Reader, b: &vicus_index::Filter, c: vicus_importer::ExportFormat, d: &std::path::Path) -> vicus_importer::Result<u64> { vicus_importer::export_to_file(a, b, c, d) } }
    { fn f<'a>(it: vicus_importer::Event<'a>) { use vicus_importer::Event as E; match it { E::Progress { bytes, total_bytes, records } => { let _: u64 = bytes; let _: u64 = total_bytes; let _: u64 = records; } E::Warning(v0) => { let _: String = v0; } E::File(v0) => { let _: &'a vicus_importer::FileReport = v0; } E::Record(v0) => { let _: &'a vicus_schema::Record = v0; } } } }
    { fn f<'a>(it: vicus_importer::Event<'a>) { fn is(_: impl Send + Sync) {} is(it) } }
    { fn f(it: vicus_importer::Import) { let vicus_importer::Import { paths, read, mode, boundaries, rejects, strict } = it; let _: Vec<std::path::PathBuf> = paths; let _: vicus_importer::ReadOptions = read; let _: vicus_importer::Mode = mode; let _: Vec<(Option<vicus_schema::Placetype>, std::path::PathBuf)> = boundaries; let _: Option<std::path::PathBuf> = rejects; let _: bool = strict; } }
    { fn f(a: &vicus_importer::Import, b: &vicus_config::Settings, c: &dyn vicus_index::Index, d: &'_ mut (dyn FnMut(vicus_importer::Event<'_>) + Send)) -> vicus_importer::Result<vicus_importer::Summary> { vicus_importer::Import::run(a, b, c, d) } }
    { fn f(a: &vicus_importer::Import, b: &vicus_config::Settings, c: &'_ mut (dyn FnMut(vicus_importer::Event<'_>) + Send)) -> vicus_importer::Result<vicus_importer::Summary> { vicus_importer::Import::dry_run(a, b, c) } }
    { fn f(it: vicus_importer::Import) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default) {} is(it) } }
    { fn f(it: vicus_importer::Mode) { use vicus_importer::Mode as E; match it { E::Add => {} E::Replace => {} E::Rebuild => {} } } }
    { fn f(it: vicus_importer::Mode) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + Default + PartialEq + Eq) {} is(it) } }
    { fn f(it: vicus_importer::Summary) { let vicus_importer::Summary { records, rejected, blacklisted, outcome } = it; let _: u64 = records; let _: u64 = rejected; let _: u64 = blacklisted; let _: vicus_index::Outcome = outcome; } }
    { fn f(it: vicus_importer::Summary) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default) {} is(it) } }
    { fn f(a: &[std::path::PathBuf]) -> vicus_importer::Result<Vec<std::path::PathBuf>> { vicus_importer::files_under(a) } }
    { fn f(it: vicus_importer::ReadOptions) { let vicus_importer::ReadOptions { table, columns, usual_columns, addendum, source, layer, crs, rules, only_boundaries } = it; let _: vicus_importer::TableOptions = table; let _: Vec<(String, String)> = columns; let _: Vec<(String, String)> = usual_columns; let _: Option<String> = addendum; let _: Option<String> = source; let _: Option<String> = layer; let _: Option<String> = crs; let _: Option<vicus_importer::TagRules> = rules; let _: bool = only_boundaries; } }
    { fn f(it: vicus_importer::ReadOptions) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default) {} is(it) } }
    { fn f(a: &[std::path::PathBuf], b: &vicus_importer::ReadOptions, c: impl FnMut(vicus_schema::Record)) -> vicus_importer::Result<()> { vicus_importer::for_each_record(a, b, c) } }
    { fn f(it: vicus_importer::FileReport) { let vicus_importer::FileReport { name, format, form, columns, records, rejected, .. } = it; let _: std::sync::Arc<str> = name; let _: &'static str = format; let _: String = form; let _: Vec<(String, String)> = columns; let _: u64 = records; let _: u64 = rejected; } }
    { fn f(it: vicus_importer::FileReport) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default) {} is(it) } }
    { fn f(a: &[&str]) -> Option<vicus_schema::Point> { vicus_importer::parse_point(a) } }
    { fn f(it: vicus_importer::TagRule) { let vicus_importer::TagRule { key, value, group, influence, range_m } = it; let _: String = key; let _: String = value; let _: String = group; let _: f64 = influence; let _: f64 = range_m; } }
    { fn f(it: vicus_importer::TagRule) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq) {} is(it) } }
    { fn f() -> vicus_importer::TagRules { vicus_importer::TagRules::builtin() } }
    { fn f(a: &std::path::Path) -> vicus_importer::Result<vicus_importer::TagRules> { vicus_importer::TagRules::open(a) } }
    { fn f(a: &str, b: &str) -> vicus_importer::Result<vicus_importer::TagRules> { vicus_importer::TagRules::parse(a, b) } }
    { fn f<'s>(a: &'s vicus_importer::TagRules, b: &str, c: &str) -> Option<&'s vicus_importer::TagRule> { vicus_importer::TagRules::find(a, b, c) } }
    { fn f(a: &vicus_importer::TagRules) -> impl Iterator<Item = &vicus_importer::TagRule> { vicus_importer::TagRules::iter(a) } }
    { fn f(it: vicus_importer::TagRules) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq) {} is(it) } }
    { fn f(a: &str) -> std::borrow::Cow<'_, str> { vicus_importer::spreadsheet_text(a) } }
    { fn f(a: &vicus_importer::Row) -> u64 { vicus_importer::Row::line(a) } }
    { fn f<'s>(a: &'s vicus_importer::Row, b: usize) -> &'s str { vicus_importer::Row::get(a, b) } }
    { fn f(a: &vicus_importer::Row) -> impl ExactSizeIterator<Item = &str> { vicus_importer::Row::cells(a) } }
    { fn f(a: &vicus_importer::Row) -> bool { vicus_importer::Row::is_garbled(a) } }
    { fn f(it: vicus_importer::Row) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default) {} is(it) } }
    { fn f(a: &std::path::Path, b: &vicus_importer::TableOptions) -> vicus_importer::Result<vicus_importer::Table> { vicus_importer::Table::open(a, b) } }
    { fn f(a: &str, b: impl std::io::Read + Send + 'static, c: &vicus_importer::TableOptions) -> vicus_importer::Result<vicus_importer::Table> { vicus_importer::Table::from_reader(a, b, c) } }
    { fn f(a: vicus_importer::Table) -> vicus_importer::Table { vicus_importer::Table::keeping_every_row(a) } }
    { fn f(a: &vicus_importer::Table) -> &[String] { vicus_importer::Table::header(a) } }
    { fn f(a: &vicus_importer::Table) -> u8 { vicus_importer::Table::separator(a) } }
    { fn f(a: &vicus_importer::Table, b: &str) -> vicus_importer::Result<usize> { vicus_importer::Table::column(a, b) } }
    { fn f(a: &vicus_importer::Table, b: &str) -> Option<usize> { vicus_importer::Table::find(a, b) } }
    { fn f(a: &vicus_importer::Table) -> Vec<String> { vicus_importer::Table::notes(a) } }
    { fn f(it: vicus_importer::Table) { fn is(_: impl Send + Iterator) {} is(it) } }
    { fn f(it: vicus_importer::TableOptions) { let vicus_importer::TableOptions { encoding, sheet } = it; let _: Option<String> = encoding; let _: Option<String> = sheet; } }
    { fn f(it: vicus_importer::TableOptions) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default) {} is(it) } }
}

fn vicus_index() {
    { fn f(a: f64) -> f32 { vicus_index::prior::closeness(a) } }
    { struct Own; fn f(a: Box<dyn vicus_index::Index>) {} impl vicus_index::Index for Own {
        fn describe(self: &Self) -> String { unreachable!() }
        fn is_remote(self: &Self) -> bool { unreachable!() }
        fn reader(self: &Self) -> vicus_index::Result<std::sync::Arc<dyn vicus_index::Reader>> { unreachable!() }
        fn writer(self: &Self) -> vicus_index::Result<Box<dyn vicus_index::Writer + '_>> { unreachable!() }
    } }
    { fn f(it: vicus_index::Origin) { let vicus_index::Origin { file, line } = it; let _: std::sync::Arc<str> = file; let _: u64 = line; } }
    { fn f(it: vicus_index::Origin) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default + PartialEq + Eq) {} is(it) } }
    { fn f(it: vicus_index::Outcome) { let vicus_index::Outcome { added, replaced, deleted, refused } = it; let _: u64 = added; let _: u64 = replaced; let _: u64 = deleted; let _: Vec<vicus_index::Refusal> = refused; } }
    { fn f(it: vicus_index::Outcome) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default + PartialEq + Eq) {} is(it) } }
    { struct Own; fn f(a: Box<dyn vicus_index::Reader>) {} impl vicus_index::Reader for Own {
        fn catalog(self: &Self) -> &vicus_index::Catalog { unreachable!() }
        fn recall(self: &Self, _: &[vicus_index::Recall<'_>], _: &vicus_index::Filter, _: Option<vicus_schema::Point>) -> vicus_index::Result<Vec<vicus_index::Candidate>> { unreachable!() }
        fn nearest(self: &Self, _: vicus_index::Circle, _: &vicus_index::Filter, _: usize) -> vicus_index::Result<Vec<vicus_schema::Record>> { unreachable!() }
        fn get(self: &Self, _: &[vicus_schema::Gid]) -> vicus_index::Result<Vec<vicus_schema::Record>> { unreachable!() }
        fn covering(self: &Self, _: vicus_schema::Point, _: &vicus_index::Filter) -> vicus_index::Result<Vec<vicus_schema::Record>> { unreachable!() }
        fn count(self: &Self, _: &vicus_index::Filter) -> vicus_index::Result<u64> { unreachable!() }
        fn scan(self: &Self, _: &vicus_index::Filter, _: &mut dyn FnMut(vicus_schema::Record) -> std::ops::ControlFlow<()>) -> vicus_index::Result<()> { unreachable!() }
        fn sample(self: &Self, _: &vicus_index::Filter, _: usize) -> vicus_index::Result<Vec<vicus_schema::Point>> { unreachable!() }
        fn note(self: &Self, _: &str) -> vicus_index::Result<Option<String>> { unreachable!() }
    } }
    { fn f(it: vicus_index::Refusal) { let vicus_index::Refusal { origin, gid, reason } = it; let _: vicus_index::Origin = origin; let _: String = gid; let _: String = reason; } }
    { fn f(it: vicus_index::Refusal) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq + Eq) {} is(it) } }
    { struct Own; fn f(a: Box<dyn vicus_index::Writer>) {} impl vicus_index::Writer for Own {
        fn add(self: &mut Self, _: Vec<(vicus_schema::Record, vicus_index::Origin)>) -> vicus_index::Result<()> { unreachable!() }
        fn delete(self: &mut Self, _: &[vicus_schema::Gid]) -> vicus_index::Result<()> { unreachable!() }
        fn delete_source(self: &mut Self, _: &str) -> vicus_index::Result<()> { unreachable!() }
        fn clear(self: &mut Self) -> vicus_index::Result<()> { unreachable!() }
        fn set_note(self: &mut Self, _: &str, _: Option<String>) -> vicus_index::Result<()> { unreachable!() }
        fn commit(self: Box<Self>) -> vicus_index::Result<vicus_index::Outcome> { unreachable!() }
    } }
    { fn f(it: vicus_index::Candidate) { let vicus_index::Candidate { key, point, importance, profile, .. } = it; let _: u64 = key; let _: vicus_schema::Point = point; let _: f32 = importance; let _: vicus_index::Profile = profile; } }
    { fn f(a: &vicus_index::Candidate) -> vicus_index::Result<vicus_schema::Record> { vicus_index::Candidate::record(a) } }
    { fn f(it: vicus_index::Candidate) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + From<vicus_schema::Record>) {} is(it) } }
    { fn f(it: vicus_index::Catalog) { let vicus_index::Catalog { counts, extent, edition } = it; let _: std::collections::BTreeMap<String, std::collections::BTreeMap<String, u64>> = counts; let _: Option<vicus_schema::Rect> = extent; let _: u64 = edition; } }
    { fn f(a: &vicus_index::Catalog) -> u64 { vicus_index::Catalog::total(a) } }
    { fn f(a: &vicus_index::Catalog) -> Vec<&String> { vicus_index::Catalog::layers(a) } }
    { fn f(a: &vicus_index::Catalog) -> std::collections::BTreeMap<String, u64> { vicus_index::Catalog::places(a) } }
    { fn f(it: vicus_index::Catalog) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default + PartialEq) {} is(it) } }
    let _: &str = vicus_index::DERIVED_SOURCE;
    { fn f(a: &vicus_config::EsClient, b: &str, c: &vicus_config::Settings) -> vicus_index::Result<vicus_index::Elastic> { vicus_index::Elastic::new(a, b, c) } }
    { fn f(a: vicus_index::Elastic, b: &vicus_text::Lexicon) -> vicus_index::Elastic { vicus_index::Elastic::with_abbreviations(a, b) } }
    { fn f(a: &vicus_index::Elastic, b: bool) -> serde_json::Value { vicus_index::Elastic::definition(a, b) } }
    { fn f(a: &vicus_index::Elastic) -> vicus_index::Result<bool> { vicus_index::Elastic::create(a) } }
    { fn f(a: &vicus_index::Elastic) -> vicus_index::Result<Vec<String>> { vicus_index::Elastic::remove(a) } }
    { fn f(it: vicus_index::Elastic) { fn is(_: impl Send + Sync + vicus_index::Index) {} is(it) } }
    { fn f(a: impl Into<std::path::PathBuf>) -> vicus_index::Embedded { vicus_index::Embedded::new(a) } }
    { fn f(it: vicus_index::Embedded) { fn is(_: impl Send + Sync + vicus_index::Index) {} is(it) } }
    { fn f(it: vicus_index::Error) { use vicus_index::Error as E; match it { E::Missing { location } => { let _: String = location; } E::Io { path, cause } => { let _: std::path::PathBuf = path; let _: std::io::Error = cause; } E::Damaged { path, cause } => { let _: std::path::PathBuf = path; let _: String = cause; } E::NewerFormat { path, found, supported } => { let _: std::path::PathBuf = path; let _: u64 = found; let _: u64 = supported; } E::Unavailable(v0) => { let _: String = v0; } E::Refused(v0) => { let _: String = v0; } } } }
    { fn f(it: vicus_index::Error) { fn is(_: impl Send + Sync + std::fmt::Debug + std::error::Error + std::fmt::Display) {} is(it) } }
    { fn f<T, E>(a: vicus_index::Result<T, E>) -> Result<T, E> { a } }
    { fn f(it: vicus_index::Circle) { let vicus_index::Circle { centre, radius_m } = it; let _: vicus_schema::Point = centre; let _: f64 = radius_m; } }
    { fn f(it: vicus_index::Circle) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq) {} is(it) } }
    { fn f(it: vicus_index::Filter) { let vicus_index::Filter { sources, layers, categories, countries, parent_ids, rect, circle } = it; let _: Vec<String> = sources; let _: Vec<String> = layers; let _: Vec<String> = categories; let _: Vec<String> = countries; let _: Vec<String> = parent_ids; let _: Option<vicus_schema::Rect> = rect; let _: Option<vicus_index::Circle> = circle; } }
    { fn f(a: &vicus_index::Filter, b: &vicus_schema::Record) -> bool { vicus_index::Filter::passes(a, b) } }
    { fn f(a: &vicus_index::Filter, b: vicus_schema::Point) -> bool { vicus_index::Filter::bounds_hold(a, b) } }
    { fn f(it: vicus_index::Filter) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default + PartialEq) {} is(it) } }
    { fn f(it: vicus_index::Field) { use vicus_index::Field as E; match it { E::Name => {} E::Alias => {} E::Number => {} E::Street => {} E::CrossStreet => {} E::Unit => {} E::Postcode => {} E::Category => {} E::Parent(v0) => { let _: vicus_schema::Placetype = v0; } } } }
    { fn f(it: vicus_index::Field) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + PartialOrd + Ord) {} is(it) } }
    { fn f(it: vicus_index::Kind) { use vicus_index::Kind as E; match it { E::Venue => {} E::Address => {} E::Street => {} E::Intersection => {} E::Place(v0) => { let _: vicus_schema::Placetype = v0; } } } }
    { fn f(a: &str) -> vicus_index::Kind { vicus_index::Kind::of_layer(a) } }
    { fn f(it: vicus_index::Kind) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq) {} is(it) } }
    { fn f(a: &vicus_index::Profile) -> vicus_index::Kind { vicus_index::Profile::kind(a) } }
    { fn f(a: &vicus_index::Profile, b: vicus_schema::Point) -> u32 { vicus_index::Profile::street_key(a, b) } }
    { fn f(a: &vicus_index::Profile) -> impl Iterator<Item = (vicus_index::Field, &str)> { vicus_index::Profile::phrases(a) } }
    { fn f(it: vicus_index::Profile) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default + PartialEq + Eq) {} is(it) } }
    { fn f<'a>(a: vicus_index::Clause<'a>) -> Vec<vicus_index::Term<'a>> { a } }
    { fn f<'a>(it: vicus_index::Recall<'a>) { let vicus_index::Recall { required, preferred, limit, one_per_street } = it; let _: Vec<vicus_index::Clause<'a>> = required; let _: Vec<(vicus_index::Clause<'a>, f32)> = preferred; let _: usize = limit; let _: bool = one_per_street; } }
    { fn f<'a>(it: vicus_index::Recall<'a>) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default) {} is(it) } }
    let _: vicus_index::Roles = vicus_index::Roles::NAME;
    let _: vicus_index::Roles = vicus_index::Roles::CONTEXT;
    let _: vicus_index::Roles = vicus_index::Roles::WHOLE_NAME;
    let _: vicus_index::Roles = vicus_index::Roles::WHOLE_PLACE;
    let _: vicus_index::Roles = vicus_index::Roles::WHOLE_STREET;
    { fn f(it: vicus_index::Roles) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + PartialOrd + Ord + std::hash::Hash + std::ops::BitOr) {} is(it) } }
    { fn f<'a>(it: vicus_index::Term<'a>) { let vicus_index::Term { text, roles, prefix, edits } = it; let _: &'a str = text; let _: vicus_index::Roles = roles; let _: bool = prefix; let _: u8 = edits; } }
    { fn f<'a>(a: &'a str, b: vicus_index::Roles) -> vicus_index::Term<'a> { vicus_index::Term::exact(a, b) } }
    { fn f<'a>(it: vicus_index::Term<'a>) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq) {} is(it) } }
}

fn vicus_insight() {
    { fn f(it: vicus_insight::areas::Algorithm) { use vicus_insight::areas::Algorithm as E; match it { E::Dbscan { eps_m, min_points } => { let _: Option<f64> = eps_m; let _: usize = min_points; } E::Hdbscan { min_points, min_samples } => { let _: usize = min_points; let _: usize = min_samples; } } } }
    let _: usize = vicus_insight::areas::Algorithm::USUAL_MIN_POINTS;
    { fn f(it: vicus_insight::areas::Algorithm) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq) {} is(it) } }
    { fn f<'a>(a: &'a vicus_insight::PlaceList, b: vicus_insight::areas::Algorithm) -> vicus_insight::Result<vicus_insight::areas::Clusters<'a>> { vicus_insight::areas::Clusters::find(a, b) } }
    { fn f<'a>(a: &vicus_insight::areas::Clusters<'a>, b: vicus_insight::areas::Outline) -> vicus_insight::Result<vicus_insight::Report> { vicus_insight::areas::Clusters::report(a, b) } }
    { fn f<'a>(a: &vicus_insight::areas::Clusters<'a>) -> vicus_insight::Report { vicus_insight::areas::Clusters::points_report(a) } }
    { fn f(a: &vicus_insight::areas::Clusters<'_>, b: &dyn vicus_index::Index, c: &str, d: vicus_insight::areas::Outline) -> vicus_insight::Result<usize> { vicus_insight::areas::Clusters::store(a, b, c, d) } }
    { fn f(a: &mut vicus_insight::areas::Clusters<'_>, b: Option<&dyn vicus_index::Reader>) -> vicus_insight::Result<()> { vicus_insight::areas::Clusters::name(a, b) } }
    { fn f<'a>(it: vicus_insight::areas::Clusters<'a>) { fn is(_: impl Send + Sync) {} is(it) } }
    { fn f(it: vicus_insight::areas::Outline) { use vicus_insight::areas::Outline as E; match it { E::Hull => {} E::Discs => {} E::LocalHulls => {} } } }
    { fn f(it: vicus_insight::areas::Outline) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::str::FromStr) {} is(it) } }
    { fn f(a: &std::path::Path, b: &std::path::Path) -> vicus_insight::Result<vicus_insight::Report> { vicus_insight::areas::compare(a, b) } }
    { fn f(it: vicus_insight::areas::Cells) { use vicus_insight::areas::Cells as E; match it { E::Rectangles(v0) => { let _: vicus_analysis::grid::CellSize = v0; } E::H3(v0) => { let _: u8 = v0; } } } }
    { fn f(it: vicus_insight::areas::Cells) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq) {} is(it) } }
    { fn f(a: &vicus_insight::PlaceList, b: vicus_insight::areas::Cells) -> vicus_insight::Result<vicus_insight::Report> { vicus_insight::areas::grid(a, b) } }
    { fn f(a: &vicus_insight::PlaceList) -> vicus_insight::Report { vicus_insight::areas::keywords(a) } }
    { fn f(a: &vicus_insight::PlaceList) -> vicus_insight::Report { vicus_insight::areas::listing(a) } }
    { fn f(a: &str) -> vicus_insight::Result<()> { vicus_insight::areas::check_layer(a) } }
    { fn f(a: &std::path::Path, b: Option<&str>, c: Option<&str>) -> vicus_insight::Result<vicus_insight::areas::Visits> { vicus_insight::areas::Visits::read(a, b, c) } }
    { fn f(a: &mut vicus_insight::areas::Visits, b: &std::path::Path) -> vicus_insight::Result<()> { vicus_insight::areas::Visits::locate(a, b) } }
    { fn f(a: &vicus_insight::areas::Visits, b: f64, c: usize, d: usize) -> vicus_insight::Result<vicus_insight::Report> { vicus_insight::areas::Visits::location_sets(a, b, c, d) } }
    { fn f(it: vicus_insight::areas::Visits) { fn is(_: impl Send + Sync) {} is(it) } }
    { fn f(a: &vicus_insight::PlaceList, b: vicus_insight::CountUnder, c: &vicus_analysis::regions::Parameters) -> vicus_insight::Result<vicus_insight::Report> { vicus_insight::areas::regions(a, b, c) } }
    { fn f<'a>(a: &'a vicus_insight::areas::Clusters<'a>, b: usize, c: usize, d: u64) -> vicus_insight::Result<vicus_insight::areas::Topics<'a>> { vicus_insight::areas::Topics::fit(a, b, c, d) } }
    { fn f<'a>(a: &vicus_insight::areas::Topics<'a>, b: vicus_insight::areas::Outline, c: usize) -> vicus_insight::Result<vicus_insight::Report> { vicus_insight::areas::Topics::report(a, b, c) } }
    { fn f<'a>(it: vicus_insight::areas::Topics<'a>) { fn is(_: impl Send + Sync) {} is(it) } }
    { fn f(a: &dyn vicus_index::Reader, b: &vicus_index::Filter, c: &[String], d: &str, e: f64, f: usize) -> vicus_insight::Result<vicus_insight::Report> { vicus_insight::colocation::gaps_in_area(a, b, c, d, e, f) } }
    { fn f(a: &dyn vicus_index::Reader) -> vicus_insight::Result<vicus_insight::colocation::StoredRules> { vicus_insight::colocation::StoredRules::read(a) } }
    { fn f(a: &vicus_insight::colocation::StoredRules) -> Option<f64> { vicus_insight::colocation::StoredRules::distance_m(a) } }
    { fn f(a: &vicus_insight::colocation::StoredRules, b: &[String], c: Option<&str>, d: usize) -> serde_json::Value { vicus_insight::colocation::StoredRules::list(a, b, c, d) } }
    { fn f(it: vicus_insight::colocation::StoredRules) { fn is(_: impl Send + Sync + Default + serde::Serialize + serde::de::DeserializeOwned) {} is(it) } }
    { fn f(it: vicus_insight::colocation::Settings) { let vicus_insight::colocation::Settings { parameters, count_under, min_places, per_locality } = it; let _: vicus_analysis::colocation::Parameters = parameters; let _: vicus_insight::CountUnder = count_under; let _: usize = min_places; let _: bool = per_locality; } }
    { fn f(it: vicus_insight::colocation::Settings) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug) {} is(it) } }
    { fn f(a: &vicus_insight::colocation::Colocation<'_>, b: &dyn vicus_index::Index) -> vicus_insight::Result<usize> { vicus_insight::colocation::Colocation::store(a, b) } }
    { fn f(a: &vicus_insight::colocation::Colocation<'_>) -> vicus_insight::Result<vicus_insight::Report> { vicus_insight::colocation::Colocation::gaps(a) } }
    { fn f(a: &vicus_insight::colocation::Colocation<'_>) -> vicus_insight::Result<()> { vicus_insight::colocation::Colocation::check_rows(a) } }
    { fn f(a: &vicus_insight::colocation::Colocation<'_>, b: usize, c: &mut dyn std::io::Write) -> std::io::Result<()> { vicus_insight::colocation::Colocation::write_instances_csv(a, b, c) } }
    { fn f(a: &vicus_insight::colocation::Colocation<'_>, b: usize, c: &mut dyn std::io::Write) -> std::io::Result<()> { vicus_insight::colocation::Colocation::write_instances_geojson(a, b, c) } }
    { fn f(a: &vicus_insight::colocation::Colocation<'_>, b: usize, c: &mut dyn std::io::Write) -> std::io::Result<()> { vicus_insight::colocation::Colocation::write_plot(a, b, c) } }
    { fn f(a: &vicus_insight::colocation::Colocation<'_>, b: Option<&vicus_insight::Report>, c: &mut dyn std::io::Write) -> std::io::Result<()> { vicus_insight::colocation::Colocation::write_json(a, b, c) } }
    { fn f<'a>(a: &'a vicus_insight::PlaceList, b: vicus_insight::colocation::Settings, c: impl FnMut(Option<&str>, &vicus_analysis::colocation::Level)) -> vicus_insight::Result<vicus_insight::colocation::Colocation<'a>> { vicus_insight::colocation::Colocation::mine(a, b, c) } }
    { fn f<'a>(a: &mut vicus_insight::colocation::Colocation<'a>, b: u32, c: u64) -> vicus_insight::Result<()> { vicus_insight::colocation::Colocation::test(a, b, c) } }
    { fn f<'a>(a: &vicus_insight::colocation::Colocation<'a>, b: usize) -> vicus_insight::Report { vicus_insight::colocation::Colocation::report(a, b) } }
    { fn f<'a>(it: vicus_insight::colocation::Colocation<'a>) { fn is(_: impl Send + Sync) {} is(it) } }
    { fn f(it: vicus_insight::Error) { use vicus_insight::Error as E; match it { E::Analysis(v0) => { let _: vicus_analysis::Error = v0; } E::Index(v0) => { let _: vicus_index::Error = v0; } E::File(v0) => { let _: vicus_importer::Error = v0; } E::TooManyPlaces { limit } => { let _: usize = limit; } E::TooManyRows { rows, limit } => { let _: u64 = rows; let _: u64 = limit; } E::NoCategories { places } => { let _: usize = places; } E::OnlyRareCategories(v0) => { let _: usize = v0; } E::NoLocalities => {} E::NoPlaneField(v0) => { let _: String = v0; } E::UnknownCategory(v0) => { let _: String = v0; } E::Lacking { file, what } => { let _: String = file; let _: String = what; } E::UnfitLayer(v0) => { let _: String = v0; } E::UnknownShape(v0) => { let _: String = v0; } E::Refused { count, gid, reason } => { let _: usize = count; let _: String = gid; let _: String = reason; } E::DamagedRules(v0) => { let _: serde_json::Error = v0; } } } }
    { fn f(it: vicus_insight::Error) { fn is(_: impl Send + Sync + std::fmt::Debug + std::error::Error + std::fmt::Display + From<vicus_analysis::Error> + From<vicus_index::Error> + From<vicus_importer::Error>) {} is(it) } }
    { fn f<T, E>(a: vicus_insight::Result<T, E>) -> Result<T, E> { a } }
    { fn f(a: &vicus_insight::Report, b: &mut dyn std::io::Write) -> std::io::Result<()> { vicus_insight::Report::write_geojson(a, b) } }
    { fn f(a: &vicus_insight::Report, b: usize, c: &mut dyn std::io::Write) -> std::io::Result<()> { vicus_insight::Report::write_table(a, b, c) } }
    { fn f(a: &vicus_insight::Report) -> impl Iterator<Item = String> { vicus_insight::Report::heading(a) } }
    { fn f(a: &mut vicus_insight::Report, b: usize) { vicus_insight::Report::truncate(a, b) } }
    { fn f(a: &mut vicus_insight::Report, b: &str) { vicus_insight::Report::remove_column(a, b) } }
    { fn f(a: &vicus_insight::Report, b: &mut dyn std::io::Write) -> std::io::Result<()> { vicus_insight::Report::write_csv(a, b) } }
    { fn f(a: &vicus_insight::Report, b: &vicus_insight::PlaceList, c: &mut dyn std::io::Write) -> std::io::Result<()> { vicus_insight::Report::write_svg(a, b, c) } }
    { fn f(it: vicus_insight::Report) { fn is(_: impl Send + Sync + Default) {} is(it) } }
    { fn f(it: vicus_insight::CountUnder) { use vicus_insight::CountUnder as E; match it { E::Specific => {} E::First => {} E::All => {} } } }
    { fn f(it: vicus_insight::CountUnder) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq) {} is(it) } }
    { fn f(a: &vicus_insight::PlaceList) -> usize { vicus_insight::PlaceList::len(a) } }
    { fn f(a: &vicus_insight::PlaceList) -> bool { vicus_insight::PlaceList::is_empty(a) } }
    let _: usize = vicus_insight::PlaceList::MAX;
    { fn f(a: &[std::path::PathBuf], b: &vicus_importer::ReadOptions, c: &vicus_index::Filter) -> vicus_insight::Result<vicus_insight::PlaceList> { vicus_insight::PlaceList::from_files(a, b, c) } }
    { fn f(a: &[std::path::PathBuf], b: &vicus_importer::ReadOptions, c: &vicus_index::Filter) -> vicus_insight::Result<vicus_insight::PlaceList> { vicus_insight::PlaceList::from_plane_tables(a, b, c) } }
    { fn f(a: &dyn vicus_index::Reader, b: &vicus_index::Filter, c: usize) -> vicus_insight::Result<vicus_insight::PlaceList> { vicus_insight::PlaceList::from_index(a, b, c) } }
    { fn f(it: vicus_insight::PlaceList) { fn is(_: impl Send + Sync + Default) {} is(it) } }
}

fn vicus_places() {
    { fn f(it: vicus_places::Area) { let vicus_places::Area { west, south, east, north } = it; let _: f64 = west; let _: f64 = south; let _: f64 = east; let _: f64 = north; } }
    { fn f(a: vicus_places::Area) -> f64 { vicus_places::Area::side_m(a) } }
    { fn f(it: vicus_places::Area) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq) {} is(it) } }
    { fn f(a: vicus_places::MapTile) -> vicus_places::Area { vicus_places::MapTile::area(a) } }
    { fn f(it: vicus_places::MapTile) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::str::FromStr) {} is(it) } }
    { fn f(it: vicus_places::Aggregator) { use vicus_places::Aggregator as E; match it { E::Sum => {} E::Max => {} E::Mean => {} E::Count => {} } } }
    { fn f(it: vicus_places::Aggregator) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + Default + PartialEq + Eq + serde::Serialize + std::str::FromStr) {} is(it) } }
    { fn f(it: vicus_places::Contribution) { let vicus_places::Contribution { gid, name, group, influence, range, attractiveness, poidistance, lat, lon } = it; let _: String = gid; let _: String = name; let _: String = group; let _: f64 = influence; let _: f64 = range; let _: f64 = attractiveness; let _: f64 = poidistance; let _: f64 = lat; let _: f64 = lon; } }
    { fn f(it: vicus_places::Contribution) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize) {} is(it) } }
    { fn f(a: &dyn vicus_index::Reader, b: vicus_places::MapTile) -> vicus_index::Result<vicus_places::Backdrop> { vicus_places::Backdrop::of(a, b) } }
    { fn f(it: vicus_places::Backdrop) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + serde::Serialize) {} is(it) } }
    let _: [u32; 3] = vicus_places::RADII_M;
    { fn f(it: vicus_places::Error) { use vicus_places::Error as E; match it { E::Table(v0) => { let _: vicus_importer::Error = v0; } E::TooManyGroups { file, line, group } => { let _: String = file; let _: u64 = line; let _: String = group; } E::IncompleteRule { file, tag } => { let _: String = file; let _: String = tag; } } } }
    { fn f(it: vicus_places::Error) { fn is(_: impl Send + Sync + std::fmt::Debug + std::error::Error + std::fmt::Display + From<vicus_importer::Error>) {} is(it) } }
    { fn f(it: vicus_places::Group) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug) {} is(it) } }
    { fn f<'a>(it: vicus_places::HeatMap<'a>) { let vicus_places::HeatMap { categories, radius_m, levels } = it; let _: Vec<&'a str> = categories; let _: u32 = radius_m; let _: Vec<vicus_places::Level> = levels; } }
    { fn f<'a>(it: vicus_places::HeatMap<'a>) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug) {} is(it) } }
    { fn f(it: vicus_places::Level) { let vicus_places::Level { name, density, shape } = it; let _: char = name; let _: f64 = density; let _: geo_types::MultiPolygon = shape; } }
    { fn f(it: vicus_places::Level) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug) {} is(it) } }
    { fn f(a: &dyn vicus_index::Reader) -> vicus_index::Result<Vec<vicus_places::Hub>> { vicus_places::Hub::all(a) } }
    { fn f(it: vicus_places::Hub) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize) {} is(it) } }
    { fn f(it: vicus_places::Venue) { let vicus_places::Venue { gid, name, categories, lat, lon, distance } = it; let _: String = gid; let _: String = name; let _: Vec<String> = categories; let _: f64 = lat; let _: f64 = lon; let _: f64 = distance; } }
    { fn f(it: vicus_places::Venue) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize) {} is(it) } }
    { fn f<'a>(it: vicus_places::Mark<'a>) { let vicus_places::Mark { gid, name, point, groups } = it; let _: String = gid; let _: String = name; let _: vicus_schema::Point = point; let _: Vec<&'a str> = groups; } }
    { fn f<'a>(it: vicus_places::Mark<'a>) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug) {} is(it) } }
    { fn f<'a>(it: vicus_places::Marks<'a>) { let vicus_places::Marks { total, marks } = it; let _: usize = total; let _: Vec<vicus_places::Mark<'a>> = marks; } }
    { fn f<'a>(it: vicus_places::Marks<'a>) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default) {} is(it) } }
    { fn f<'s>(a: &'s vicus_places::Places, b: &dyn vicus_index::Reader, c: vicus_places::Area, d: Option<vicus_places::Group>) -> vicus_index::Result<vicus_places::HeatMap<'s>> { vicus_places::Places::heat_map(a, b, c, d) } }
    { fn f<'s>(a: &'s vicus_places::Places, b: &dyn vicus_index::Reader, c: vicus_places::Area, d: &[String], e: usize) -> vicus_index::Result<vicus_places::Marks<'s>> { vicus_places::Places::marks(a, b, c, d, e) } }
    { fn f(a: Option<&std::path::Path>, b: Option<&std::path::Path>) -> vicus_index::Result<vicus_places::Places, vicus_places::Error> { vicus_places::Places::open(a, b) } }
    { fn f(a: &vicus_places::Places, b: &dyn vicus_index::Reader, c: &vicus_places::Search) -> vicus_index::Result<vicus_places::Found> { vicus_places::Places::search(a, b, c) } }
    { fn f(a: &vicus_places::Places, b: &dyn vicus_index::Reader, c: vicus_index::Circle) -> bool { vicus_places::Places::has_at_hand(a, b, c) } }
    { fn f(a: &vicus_places::Places, b: &dyn vicus_index::Reader, c: vicus_schema::Gid) -> vicus_index::Result<Option<serde_json::Map<String, serde_json::Value>>> { vicus_places::Places::details(a, b, c) } }
    { fn f(a: &vicus_places::Places) -> &[String] { vicus_places::Places::groups(a) } }
    { fn f(a: &vicus_places::Places, b: &str) -> Option<vicus_places::Group> { vicus_places::Places::group(a, b) } }
    { fn f<'s>(a: &'s vicus_places::Places, b: &dyn vicus_index::Reader, c: vicus_schema::Point, d: vicus_places::Aggregator, e: bool) -> vicus_index::Result<vicus_places::Scores<'s>> { vicus_places::Places::scores(a, b, c, d, e) } }
    { fn f<'s>(a: &'s vicus_places::Places, b: &dyn vicus_index::Reader, c: vicus_schema::Point, d: vicus_places::Aggregator) -> vicus_index::Result<Option<vicus_places::Scores<'s>>> { vicus_places::Places::scores_at_hand(a, b, c, d) } }
    { fn f(a: &vicus_places::Places) -> Vec<String> { vicus_places::Places::score_columns(a) } }
    { fn f(a: &vicus_places::Places, b: &dyn vicus_index::Reader, c: vicus_schema::Point) -> vicus_index::Result<Vec<String>> { vicus_places::Places::score_cells(a, b, c) } }
    { fn f(it: vicus_places::Places) { fn is(_: impl Send + Sync) {} is(it) } }
    { fn f<'a>(it: vicus_places::Scores<'a>) { let vicus_places::Scores { point, city, scores, aggregator, attractiveness, top_venues, transport, explain } = it; let _: vicus_schema::Point = point; let _: Option<String> = city; let _: Vec<(&'a str, [u8; 3])> = scores; let _: vicus_places::Aggregator = aggregator; let _: Vec<(&'a str, f64)> = attractiveness; let _: Vec<vicus_places::Venue> = top_venues; let _: Vec<vicus_places::Venue> = transport; let _: Option<Vec<vicus_places::Contribution>> = explain; } }
    { fn f<'a>(it: vicus_places::Scores<'a>) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::Serialize) {} is(it) } }
    { fn f(it: vicus_places::Found) { let vicus_places::Found { hits, total, tiles_searched, cells_searched, pruned, from_memory } = it; let _: Vec<vicus_places::Hit> = hits; let _: usize = total; let _: usize = tiles_searched; let _: usize = cells_searched; let _: f64 = pruned; let _: bool = from_memory; } }
    { fn f(it: vicus_places::Found) { fn is(_: impl Send + Sync + Default) {} is(it) } }
    { fn f(it: vicus_places::Hit) { let vicus_places::Hit { relevance, .. } = it; let _: vicus_places::Relevance = relevance; } }
    { fn f(a: &vicus_places::Hit) -> &str { vicus_places::Hit::details(a) } }
    { fn f(it: vicus_places::Hit) { fn is(_: impl Send + Sync) {} is(it) } }
    { fn f(it: vicus_places::Near) { let vicus_places::Near { categories, distance_m } = it; let _: Vec<String> = categories; let _: f64 = distance_m; } }
    { fn f(it: vicus_places::Near) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug) {} is(it) } }
    { fn f(it: vicus_places::Relevance) { let vicus_places::Relevance { score, text, geo, distance_m } = it; let _: f64 = score; let _: f64 = text; let _: f64 = geo; let _: f64 = distance_m; } }
    { fn f(it: vicus_places::Relevance) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug) {} is(it) } }
    { fn f(it: vicus_places::Search) { let vicus_places::Search { within, query, categories, near, limit, offset, text_share } = it; let _: vicus_index::Circle = within; let _: String = query; let _: Vec<String> = categories; let _: Option<vicus_places::Near> = near; let _: usize = limit; let _: usize = offset; let _: f64 = text_share; } }
    { fn f(it: vicus_places::Search) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug) {} is(it) } }
}

fn vicus_schema() {
    let _: &str = vicus_schema::layer::ADDRESS;
    let _: &str = vicus_schema::layer::INTERSECTION;
    let _: &str = vicus_schema::layer::POSTALCODE;
    let _: &str = vicus_schema::layer::STREET;
    let _: &str = vicus_schema::layer::VENUE;
    let _: [&str; 18] = vicus_schema::layer::COARSE;
    { fn f(a: &str) -> bool { vicus_schema::layer::is_coarse(a) } }
    { fn f(a: &str) -> bool { vicus_schema::layer::is_place(a) } }
    { fn f(it: vicus_schema::Country) { let vicus_schema::Country { iso2, iso3, name } = it; let _: &'static str = iso2; let _: &'static str = iso3; let _: &'static str = name; } }
    { fn f(a: &str) -> Option<vicus_schema::Country> { vicus_schema::Country::from_code(a) } }
    { fn f() -> impl Iterator<Item = vicus_schema::Country> { vicus_schema::Country::all() } }
    { fn f(it: vicus_schema::Country) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq) {} is(it) } }
    { fn f(it: vicus_schema::Analysis) { let vicus_schema::Analysis { icu, icu_tokenizer, synonyms } = it; let _: bool = icu; let _: bool = icu_tokenizer; let _: Vec<Vec<String>> = synonyms; } }
    { fn f(it: vicus_schema::Analysis) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default) {} is(it) } }
    { fn f(it: vicus_schema::DocumentError) { fn is(_: impl Send + Sync + std::fmt::Debug + std::error::Error + std::fmt::Display) {} is(it) } }
    { fn f(a: &vicus_schema::Analysis) -> serde_json::Value { vicus_schema::index_definition(a) } }
    { fn f<'a>(it: vicus_schema::GeoJson<'a>) { let vicus_schema::GeoJson(v0) = it; let _: &'a vicus_schema::Shape = v0; } }
    { fn f<'a>(it: vicus_schema::GeoJson<'a>) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + serde::Serialize) {} is(it) } }
    { fn f(it: vicus_schema::Gid) { let vicus_schema::Gid { source, layer, id } = it; let _: String = source; let _: String = layer; let _: String = id; } }
    { fn f(it: vicus_schema::Gid) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq + Eq + PartialOrd + Ord + std::hash::Hash + std::str::FromStr + std::fmt::Display) {} is(it) } }
    { fn f(it: vicus_schema::GidError) { fn is(_: impl Send + Sync + std::fmt::Debug + std::error::Error + std::fmt::Display) {} is(it) } }
    { fn f(it: vicus_schema::Parent) { let vicus_schema::Parent { placetype, id, name, abbr, source } = it; let _: vicus_schema::Placetype = placetype; let _: compact_str::CompactString = id; let _: compact_str::CompactString = name; let _: compact_str::CompactString = abbr; let _: compact_str::CompactString = source; } }
    { fn f(it: vicus_schema::Parent) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + serde::Serialize + serde::de::DeserializeOwned) {} is(it) } }
    { fn f(it: vicus_schema::Placetype) { use vicus_schema::Placetype as E; match it { E::Ocean => {} E::Marinearea => {} E::Continent => {} E::Empire => {} E::Country => {} E::Dependency => {} E::Macroregion => {} E::Region => {} E::Macrocounty => {} E::County => {} E::Localadmin => {} E::Locality => {} E::Borough => {} E::Neighbourhood => {} E::Postalcode => {} } } }
    let _: [vicus_schema::Placetype; 15] = vicus_schema::Placetype::ALL;
    { fn f(a: vicus_schema::Placetype) -> &'static str { vicus_schema::Placetype::name(a) } }
    { fn f(a: &str) -> Option<vicus_schema::Placetype> { vicus_schema::Placetype::from_name(a) } }
    { fn f(it: vicus_schema::Placetype) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + PartialOrd + Ord + std::hash::Hash + serde::Serialize + serde::de::DeserializeOwned) {} is(it) } }
    { fn f(it: vicus_schema::Address) { let vicus_schema::Address { number, street, cross_street, unit, postcode } = it; let _: String = number; let _: String = street; let _: String = cross_street; let _: String = unit; let _: String = postcode; } }
    { fn f(it: vicus_schema::Address) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default + PartialEq + Eq + serde::Serialize + serde::de::DeserializeOwned) {} is(it) } }
    { fn f(it: vicus_schema::Record) { let vicus_schema::Record { source, layer, id, point, names, translations, address, parents, categories, popularity, population, addenda, bbox, shape } = it; let _: String = source; let _: String = layer; let _: String = id; let _: vicus_schema::Point = point; let _: Vec<String> = names; let _: std::collections::BTreeMap<String, Vec<String>> = translations; let _: vicus_schema::Address = address; let _: Vec<vicus_schema::Parent> = parents; let _: Vec<String> = categories; let _: u64 = popularity; let _: u64 = population; let _: std::collections::BTreeMap<String, String> = addenda; let _: Option<vicus_schema::Rect> = bbox; let _: Option<Box<vicus_schema::Shape>> = shape; } }
    { fn f(a: &str, b: &serde_json::Value) -> Result<vicus_schema::Record, vicus_schema::DocumentError> { vicus_schema::Record::from_document(a, b) } }
    { fn f(a: &vicus_schema::Record) -> serde_json::Map<String, serde_json::Value> { vicus_schema::Record::to_document(a) } }
    { fn f(a: &vicus_schema::Record) -> vicus_schema::Gid { vicus_schema::Record::gid(a) } }
    { fn f(a: &vicus_schema::Record) -> &str { vicus_schema::Record::name(a) } }
    { fn f(a: &vicus_schema::Record) -> impl Iterator<Item = &str> { vicus_schema::Record::all_names(a) } }
    { fn f<'s>(a: &'s vicus_schema::Record, b: vicus_schema::Placetype) -> Option<&'s vicus_schema::Parent> { vicus_schema::Record::parent(a, b) } }
    { fn f(a: &vicus_schema::Record) -> Option<vicus_schema::Country> { vicus_schema::Record::country(a) } }
    { fn f(it: vicus_schema::Record) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default + PartialEq + serde::Serialize + serde::de::DeserializeOwned) {} is(it) } }
    { fn f(a: vicus_schema::Shape) -> geo_types::Geometry<f64> { a } }
    let _: f64 = vicus_schema::EARTH_RADIUS_M;
    { fn f(it: vicus_schema::Point) { let vicus_schema::Point { lat, lon } = it; let _: f64 = lat; let _: f64 = lon; } }
    { fn f(a: vicus_schema::Point, b: vicus_schema::Point) -> f64 { vicus_schema::Point::metres_to(a, b) } }
    { fn f(a: vicus_schema::Point) -> vicus_schema::Point { vicus_schema::Point::rounded(a) } }
    { fn is<T: From<vicus_schema::Point>>() {} is::<vicus_schema::Rect>(); }
    { fn f(it: vicus_schema::Point) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + Default + PartialEq + serde::Serialize + serde::de::DeserializeOwned) {} is(it) } }
    { fn f(it: vicus_schema::Rect) { let vicus_schema::Rect { min_lon, min_lat, max_lon, max_lat } = it; let _: f64 = min_lon; let _: f64 = min_lat; let _: f64 = max_lon; let _: f64 = max_lat; } }
    { fn f<'a>(a: impl IntoIterator<Item = &'a vicus_schema::Point>) -> Option<vicus_schema::Rect> { vicus_schema::Rect::around(a) } }
    { fn f(a: &vicus_schema::Rect, b: vicus_schema::Point) -> bool { vicus_schema::Rect::contains(a, b) } }
    { fn f(a: &vicus_schema::Rect, b: &vicus_schema::Rect) -> bool { vicus_schema::Rect::intersects(a, b) } }
    { fn f(a: vicus_schema::Rect, b: vicus_schema::Rect) -> vicus_schema::Rect { vicus_schema::Rect::union(a, b) } }
    { fn f(it: vicus_schema::Rect) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned + From<vicus_schema::Point>) {} is(it) } }
}

fn vicus_text() {
    { fn f(a: &str) -> String { vicus_text::fold(a) } }
    { fn f(a: &str, b: &mut String) { vicus_text::fold_into(a, b) } }
    { fn f(a: &str) -> String { vicus_text::fold_joined(a) } }
    { fn f(a: char) -> bool { vicus_text::is_unspaced(a) } }
    { fn f(a: &str, b: bool, c: &mut String) { vicus_text::respell_into(a, b, c) } }
    { fn f(it: vicus_text::Class) { use vicus_text::Class as E; match it { E::Word => {} E::Street => {} E::Ending => {} E::Common => {} E::Filler => {} E::Unit => {} E::Floor => {} E::Suffix => {} E::Place => {} } } }
    { fn f(it: vicus_text::Class) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq) {} is(it) } }
    { fn f(a: vicus_text::Classes, b: vicus_text::Class) -> bool { vicus_text::Classes::has(a, b) } }
    { fn f(it: vicus_text::Classes) { fn is(_: impl Send + Sync + Clone + Copy + std::fmt::Debug + Default) {} is(it) } }
    { fn f(it: vicus_text::Form) { let vicus_text::Form { text, class } = it; let _: String = text; let _: vicus_text::Class = class; } }
    { fn f(it: vicus_text::Form) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + PartialEq + Eq) {} is(it) } }
    { fn f() -> vicus_text::Lexicon { vicus_text::Lexicon::builtin() } }
    { fn f(a: &mut vicus_text::Lexicon, b: &str) -> Result<(), vicus_text::LexiconError> { vicus_text::Lexicon::add(a, b) } }
    { fn f<'s>(a: &'s vicus_text::Lexicon, b: &str) -> (vicus_text::Classes, &'s [vicus_text::Form]) { vicus_text::Lexicon::look_up(a, b) } }
    { fn f<'a>(a: &'a vicus_text::Lexicon, b: &'a str) -> impl Iterator<Item = &'a vicus_text::Form> { vicus_text::Lexicon::shortenings(a, b) } }
    { fn f(a: &vicus_text::Lexicon) -> impl Iterator<Item = (vicus_text::Class, &[String])> { vicus_text::Lexicon::groups(a) } }
    { fn f(it: vicus_text::Lexicon) { fn is(_: impl Send + Sync + Clone + std::fmt::Debug + Default) {} is(it) } }
    { fn f(it: vicus_text::LexiconError) { fn is(_: impl Send + Sync + std::fmt::Debug + std::error::Error + std::fmt::Display) {} is(it) } }
    { fn f(a: &str) -> u8 { vicus_text::edits_allowed(a) } }
    { fn f(a: &str, b: &str, c: u8, d: bool) -> Option<usize> { vicus_text::misspelt_start(a, b, c, d) } }
}
