//! Stores records and recalls candidates, embedded or on Elasticsearch.
