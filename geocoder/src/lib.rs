//! Search, autocomplete, reverse, confidence and labels.
