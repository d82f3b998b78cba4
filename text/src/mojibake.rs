//! Text that was saved as UTF-8 and then read as Windows-1252.

use std::borrow::Cow;

/// `Vendôme` for `VendÃ´me`. Any other text comes back as it is.
pub fn repair_mojibake(text: &str) -> Cow<'_, str> {
    if !text.contains(['Ã', 'Â', 'Ä', 'Å', 'Ð', 'Ñ', 'Î', 'â']) {
        return Cow::Borrowed(text);
    }
    let (bytes, _, is_lossy) = encoding_rs::WINDOWS_1252.encode(text);
    String::from_utf8(bytes.into_owned()).ok().filter(|_| !is_lossy).map_or(Cow::Borrowed(text), Cow::Owned)
}

#[test]
fn only_misread_text_changes() {
    assert_eq!(repair_mojibake("Place VendÃ´me, lâ€™Ã‰glise"), "Place Vendôme, l’Église");
    for text in ["SÃO PAULO", "Åre", "Château", "Äö 東"] {
        assert_eq!(repair_mojibake(text), text);
    }
}
