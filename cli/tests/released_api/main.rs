//! A program written against a release still compiles. Compiling is the whole test: a public item that
//! goes, a changed signature, or a new field or variant that callers must name fails the build.

#![allow(unused, clippy::all)]

#[rustfmt::skip]
#[path = "8bf182c.rs"]
mod first_release;
