//! Unix time, and its spellings in UTC.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

pub(crate) fn now() -> Duration {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default()
}

/// `Sun, 06 Nov 1994 08:49:37 GMT`, whose fixed columns the other spellings are cut from.
pub(crate) fn web(seconds: u64) -> String {
    httpdate::fmt_http_date(UNIX_EPOCH + Duration::from_secs(seconds))
}

pub(crate) fn common_log(seconds: u64) -> String {
    let web = web(seconds);
    format!("{}/{}/{}:{} +0000", &web[5..7], &web[8..11], &web[12..16], &web[17..25])
}

pub(crate) fn iso(seconds: u64) -> String {
    let web = web(seconds);
    let month = "JanFebMarAprMayJunJulAugSepOctNovDec".find(&web[8..11]).unwrap_or(0) / 3 + 1;
    format!("{}-{month:02}-{}T{}Z", &web[12..16], &web[5..7], &web[17..25])
}

#[test]
fn spellings() {
    assert_eq!(common_log(784_111_777), "06/Nov/1994:08:49:37 +0000");
    assert_eq!(iso(784_111_777), "1994-11-06T08:49:37Z");
}
