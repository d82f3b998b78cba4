//! Places search, location scores and heat maps.
