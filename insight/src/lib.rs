//! Co-location and area analyses of records, and their outputs.
