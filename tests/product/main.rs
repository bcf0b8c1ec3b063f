//! Tests that use Nomina as its users do. They share one crate so that RocksDB is linked once.

mod acceptance;
mod align;
mod carriers;
mod carriers_broken;
mod carriers_properties;
mod convergence;
mod deployment;
mod encodings;
mod feed;
mod import;
mod linked_data;
mod operations;
mod pages;
mod privacy;
mod profiles;
mod report;
mod sample;
mod search;
mod shacl_w3c;
mod sparql;
mod support;
mod unimarc;
mod uris;
mod validate;
mod vocabulary;
mod vocabulary_shapes;
