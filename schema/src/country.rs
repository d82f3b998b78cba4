/// A country or dependency of ISO 3166-1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Country {
    pub iso2: &'static str,
    pub iso3: &'static str,
    /// The standard's English short name.
    pub name: &'static str,
}

/// The standard has no code for it, but gazetteers agree on these.
const KOSOVO: Country = Country { iso2: "XK", iso3: "XKX", name: "Kosovo" };

impl Country {
    /// The country with this two- or three-letter code, in any case.
    pub fn from_code(code: &str) -> Option<Self> {
        let mut buffer = [0; 3];
        let upper = buffer.get_mut(..code.len())?;
        upper.copy_from_slice(code.as_bytes());
        upper.make_ascii_uppercase();
        let code = str::from_utf8(upper).ok()?;
        if code == KOSOVO.iso2 || code == KOSOVO.iso3 {
            return Some(KOSOVO);
        }
        rust_iso3166::from_alpha3(code).or_else(|| rust_iso3166::from_alpha2(code)).map(Self::from_standard)
    }

    pub fn all() -> impl Iterator<Item = Self> {
        rust_iso3166::ALL.iter().copied().map(Self::from_standard).chain([KOSOVO])
    }

    fn from_standard(code: rust_iso3166::CountryCode) -> Self {
        Self { iso2: code.alpha2, iso3: code.alpha3, name: code.name }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn either_code_in_any_case_names_the_country() {
        assert_eq!(Country::from_code("fi").map(|c| c.iso3), Some("FIN"));
        assert_eq!(Country::from_code("Usa").map(|c| c.iso2), Some("US"));
        assert_eq!(Country::from_code("xk"), Some(KOSOVO));
        for unknown in ["", "XX", "Finland", "é"] {
            assert_eq!(Country::from_code(unknown), None);
        }
    }
}
