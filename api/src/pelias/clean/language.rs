//! `lang` and `Accept-Language`.

use hyper::header::ACCEPT_LANGUAGE;
use rust_iso639::LanguageCode;

use super::Cleaner;
use crate::params::weighted;

const DEFAULT: &str = r#"{"name":"English","iso6391":"en","iso6393":"eng","via":"default","defaulted":true}"#;

impl Cleaner<'_> {
    pub(super) fn language(&mut self) -> Option<&'static str> {
        for (via, text) in [("querystring", self.get("lang")), ("header", self.call.header(ACCEPT_LANGUAGE))]
        {
            let Some(text) = text.filter(|text| !text.is_empty()) else { continue };
            let Some(LanguageCode { name, code, code_2t, .. }) = preferred(text) else {
                self.warn(format!("invalid language provided via {via}"));
                continue;
            };
            // Other names follow a comma: "Dutch, Flemish".
            let name = name.split(',').next().unwrap_or(name);
            self.echo.key("lang").raw("{").field("name", name).field("iso6391", code);
            self.echo.field("iso6393", code_2t).field("via", via).key("defaulted").raw("false}");
            return Some(code);
        }
        self.echo.key("lang").raw(DEFAULT);
        None
    }
}

/// The two-letter code that a `lang` parameter asks for.
pub(crate) fn language(text: &str) -> Option<&'static str> {
    preferred(text).map(|language| language.code)
}

/// The first of the most wanted languages that have a two-letter code.
fn preferred(header: &str) -> Option<LanguageCode> {
    let known = weighted(header)
        .filter_map(|(tag, weight)| Some((rust_iso639::from_code_1(tag.split(['-', '_']).next()?)?, weight)));
    known.reduce(|best, next| if next.1 > best.1 { next } else { best }).map(|(language, _)| language)
}

#[test]
fn weights_and_then_order_decide() {
    for (header, code) in [
        ("de-CH", Some("de")),
        ("SV_fi,en", Some("sv")),
        ("en;q=0.5, fi;q=0.9, *", Some("fi")),
        ("fra, it;q=0.1", Some("it")),
        ("fra", None),
        ("*", None),
        ("de;q=0", None),
        ("é", None),
    ] {
        assert_eq!(language(header), code, "{header}");
    }
}
