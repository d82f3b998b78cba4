//! What `search` and `reverse` share. They ask the API's own routes, so they answer as a server does.

use anyhow::bail;
use serde_json::Value;

use crate::context::{Context, Purpose};
use crate::output;

#[derive(clap::Args)]
pub(crate) struct Options {
    /// The most results to show [default: 10]
    #[arg(long, value_name = "N")]
    size: Option<usize>,
    #[command(flatten)]
    narrowing: Narrowing,
    /// Print the API's reply
    #[arg(long)]
    json: bool,
}

/// Flags that stand for the API's parameters.
#[derive(clap::Args)]
pub(crate) struct Narrowing {
    /// Only these layers, with commas between; -NAME leaves one out
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    layers: Option<String>,
    /// Only these sources, with commas between; -NAME leaves one out
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    sources: Option<String>,
    /// Only places in any of these categories
    #[arg(long, value_name = "LIST")]
    categories: Option<String>,
    /// Only these countries, by ISO code
    #[arg(long, value_name = "LIST")]
    country: Option<String>,
    /// The language of names, such as sv
    #[arg(long, value_name = "CODE")]
    lang: Option<String>,
}

type Param = (&'static str, Option<String>);

impl Narrowing {
    /// These and a command's own, as far as they are given.
    pub(crate) fn with(self, own: impl IntoIterator<Item = Param>) -> Vec<(String, String)> {
        let Self { layers, sources, categories, country, lang } = self;
        let shared = [
            ("layers", layers),
            ("sources", sources),
            ("categories", categories),
            ("boundary.country", country),
            ("lang", lang),
        ];
        own.into_iter().chain(shared).filter_map(|(name, value)| Some((name.to_owned(), value?))).collect()
    }
}

pub(crate) fn run(
    path: &str,
    own: impl IntoIterator<Item = Param>,
    options: Options,
    context: &Context,
) -> anyhow::Result<()> {
    let Options { size, narrowing, json } = options;
    let params = narrowing.with(own.into_iter().chain([("size", size.map(|size| size.to_string()))]));
    let body = context.app(context.open_index(Purpose::Read)?)?.get(path, params);
    let reply: Value = serde_json::from_slice(&body)?;

    let messages =
        |kind: &str| items(&reply["geocoding"][kind]).iter().filter_map(Value::as_str).collect::<Vec<_>>();
    for warning in messages("warnings") {
        tracing::warn!("{warning}");
    }
    if json {
        output::print(|out| Ok(out.write_all(&[&body[..], b"\n"].concat())?))?;
    }
    if !messages("errors").is_empty() {
        bail!(messages("errors").join("; "));
    }
    if items(&reply["features"]).is_empty() {
        tracing::info!("Nothing found");
    } else if !json {
        output::print(|out| Ok(out.write_all(describe(&reply).as_bytes())?))?;
    }
    Ok(())
}

fn items(array: &Value) -> &[Value] {
    array.as_array().map_or(&[], Vec::as_slice)
}

/// Two lines a result, and with `debug` its words and features.
fn describe(reply: &Value) -> String {
    // Text from the data must not drive the terminal.
    let text = |value: &Value| value.as_str().unwrap_or_default().replace(char::is_control, " ");
    let mut lines = String::new();
    for (at, feature) in items(&reply["features"]).iter().enumerate() {
        let (properties, position) = (&feature["properties"], &feature["geometry"]["coordinates"]);
        let facts = [
            Some(format!("{},{}", position[1], position[0])),
            properties["distance"].as_f64().map(|km| format!("{:.0} m", km * 1000.0)),
            properties["match_type"].as_str().map(str::to_owned),
            properties["confidence"].as_f64().map(|confidence| format!("confidence {confidence}")),
            properties["probability"].as_f64().map(|probability| format!("probability {probability}")),
            Some(text(&properties["gid"])),
        ];
        let facts: Vec<_> = facts.into_iter().flatten().collect();
        lines += &format!("{}\n    {}\n", text(&properties["label"]), facts.join("  "));
        let explain = |word: &Value| {
            format!("{}: {} {}", text(&word["word"]), text(&word["how"]), text(&word["field"]))
        };
        let words: Vec<_> = items(&reply["geocoding"]["debug"][at]["words"]).iter().map(explain).collect();
        if !words.is_empty() {
            lines +=
                &format!("    {}\n", words.iter().map(|word| word.trim_end()).collect::<Vec<_>>().join(", "));
        }
        for factor in items(&reply["geocoding"]["debug"][at]["features"]) {
            let [value, rank, trust] =
                ["value", "rank", "trust"].map(|key| factor[key].as_f64().unwrap_or(0.0));
            lines += &format!(
                "    {:20}{value:5.2} × rank {rank:6.2}, trust {trust:5.2}\n",
                text(&factor["feature"])
            );
        }
    }
    lines
}
