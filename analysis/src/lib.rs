//! Pure algorithms on points and sets.
