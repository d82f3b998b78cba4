//! Finds files, tells their kinds, and gives their bytes unpacked and decoded.

mod archive;
pub(crate) mod decode;
pub(crate) mod input;
pub(crate) mod kind;
pub(crate) mod search;
pub(crate) mod stream;
