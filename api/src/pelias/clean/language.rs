//! `lang` and `Accept-Language`.

use hyper::header::ACCEPT_LANGUAGE;
use isolang::Language;

use super::Cleaner;
use crate::params::weighted;

const DEFAULT: &str = r#"{"name":"English","iso6391":"en","iso6393":"eng","via":"default","defaulted":true}"#;

impl Cleaner<'_> {
    pub(super) fn language(&mut self) -> Option<&'static str> {
        for (via, text) in [("querystring", self.get("lang")), ("header", self.call.header(ACCEPT_LANGUAGE))]
        {
            let Some(text) = text.filter(|text| !text.is_empty()) else { continue };
            let Some((language, code)) = preferred(text) else {
                self.warn(format!("invalid language provided via {via}"));
                continue;
            };
            self.echo.key("lang").raw("{").field("name", language.to_name()).field("iso6391", code);
            self.echo.field("iso6393", language.to_639_3()).field("via", via).key("defaulted").raw("false}");
            return Some(code);
        }
        self.echo.key("lang").raw(DEFAULT);
        None
    }
}

/// The two-letter code that a `lang` parameter asks for.
pub(crate) fn language(text: &str) -> Option<&'static str> {
    preferred(text).map(|(_, code)| code)
}

/// The first of the most wanted languages that have a two-letter code.
fn preferred(header: &str) -> Option<(Language, &'static str)> {
    let known = weighted(header).filter_map(|(tag, weight)| {
        Some((Language::from_639_1(&tag.split(['-', '_']).next()?.to_ascii_lowercase())?, weight))
    });
    let (language, _) = known.reduce(|best, next| if next.1 > best.1 { next } else { best })?;
    Some((language, language.to_639_1()?))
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
