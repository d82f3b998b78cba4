//! Turns a library's failure on a damaged file into an error.

use std::cell::Cell;
use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use crate::bytes::input::Input;
use crate::error::{Error, Result};

thread_local! {
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

pub(super) fn damaged(input: &Input, cause: impl Display) -> Error {
    input.error(format!("the file is truncated or damaged ({cause})"))
}

/// Readers of binary formats trust a file's own lengths and offsets, and some panic where those are wrong.
pub(super) fn guarded<T, E: Display>(input: &Input, work: impl FnOnce() -> Result<T, E>) -> Result<T> {
    static SILENCE: Once = Once::new();
    SILENCE.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_GUARDED.get() {
                usual(info);
            }
        }));
    });
    let was_guarded = IS_GUARDED.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    IS_GUARDED.set(was_guarded);
    match outcome {
        Ok(result) => result.map_err(|cause| damaged(input, cause)),
        Err(_) => Err(damaged(input, "its parts do not agree")),
    }
}
