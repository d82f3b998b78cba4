//! The HTTP API. A route checks its parameters, calls one function and renders the result.

mod analysis;
mod app;
mod batch;
mod calendar;
mod call;
mod failure;
mod json;
mod keys;
mod map;
mod metrics;
mod openapi;
mod params;
mod pelias;
mod places;
mod reply;
mod route;
mod routes;
mod server;
mod service;

pub use app::App;
pub use server::{ServeOptions, serve};
