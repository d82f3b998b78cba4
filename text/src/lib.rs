//! The normaliser that serves both import and query.
