//! Writes JSON straight into one buffer, for the replies where building a tree first would show.

use serde::Serialize;

/// It places commas by itself. The caller keeps brackets balanced.
pub(crate) struct Json(Vec<u8>);

impl Json {
    pub(crate) fn with_capacity(bytes: usize) -> Self {
        Self(Vec::with_capacity(bytes))
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.0
    }

    pub(crate) fn into_bytes(self) -> Vec<u8> {
        self.0
    }

    /// Starts a value with text that is JSON already, such as `{`.
    #[inline(always)]
    pub(crate) fn raw(&mut self, json: impl AsRef<[u8]>) -> &mut Self {
        self.separate();
        self.0.extend_from_slice(json.as_ref());
        self
    }

    /// Goes on with no comma, as for `}`.
    #[inline(always)]
    pub(crate) fn close(&mut self, json: &str) -> &mut Self {
        self.0.extend_from_slice(json.as_bytes());
        self
    }

    /// Writes some earlier members again, with the comma before them.
    pub(crate) fn repeat(&mut self, earlier: std::ops::Range<usize>) {
        self.0.extend_from_within(earlier);
    }

    /// A key of our own, which needs no escapes. Inlined, its copy is a few instructions.
    #[inline(always)]
    pub(crate) fn key(&mut self, key: &'static str) -> &mut Self {
        self.raw("\"").close(key).close("\":")
    }

    /// A key from the data.
    pub(crate) fn any_key(&mut self, key: &str) -> &mut Self {
        self.text(key).close(":")
    }

    pub(crate) fn text(&mut self, text: &str) -> &mut Self {
        if needs_escape(text) { self.value(text) } else { self.raw("\"").close(text).close("\"") }
    }

    /// One string, made of the parts.
    #[inline]
    pub(crate) fn joined<const N: usize>(&mut self, parts: &[&str; N]) -> &mut Self {
        if parts.iter().any(|part| needs_escape(part)) {
            return self.value(&parts.concat());
        }
        self.raw("\"");
        for part in parts {
            self.close(part);
        }
        self.close("\"")
    }

    /// A key and its text, unless that is empty.
    #[inline(always)]
    pub(crate) fn field(&mut self, key: &'static str, text: &str) -> &mut Self {
        if text.is_empty() { self } else { self.key(key).text(text) }
    }

    /// Writes a whole number without a fraction, as JavaScript does.
    pub(crate) fn number(&mut self, number: f64) -> &mut Self {
        let whole = number as i64;
        if whole as f64 == number { self.value(&whole) } else { self.value(&number) }
    }

    pub(crate) fn numbers(&mut self, numbers: &[f64]) -> &mut Self {
        self.raw("[");
        for &number in numbers {
            self.number(number);
        }
        self.close("]")
    }

    pub(crate) fn value(&mut self, value: &(impl Serialize + ?Sized)) -> &mut Self {
        self.separate();
        serde_json::to_writer(&mut self.0, value).expect("plain data always serialises into memory");
        self
    }

    #[inline(always)]
    fn separate(&mut self) {
        if !matches!(self.0.last(), None | Some(b'{' | b'[' | b':')) {
            self.0.push(b',');
        }
    }
}

#[inline]
fn needs_escape(text: &str) -> bool {
    // With no early exit, the compiler tests many bytes at once.
    text.bytes().fold(false, |found, byte| found | (byte < b' ') | (byte == b'"') | (byte == b'\\'))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use serde_json::{Value, json};

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn any_text_and_number_read_back(a in "[ -~\\x00-\\x1fé]{0,6}", b in "[:\\[{\"a]{0,3}", n in -1e20..1e20f64) {
            let mut json = Json::with_capacity(0);
            json.raw("{").any_key(&a).raw("[").joined(&[&a, &b]).text(&b).numbers(&[n, 1.0]).close("]}");
            let read: Value = serde_json::from_slice(json.bytes()).unwrap();
            prop_assert_eq!((&read[&a][0], &read[&a][1]), (&json!(format!("{a}{b}")), &json!(b)));
            prop_assert_eq!((read[&a][2][0].as_f64(), &read[&a][2][1]), (Some(n), &json!(1)));
        }
    }
}
