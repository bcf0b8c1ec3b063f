//! Tests that use Nomina as its users do. They share one crate so that RocksDB is linked once.

mod acceptance;
mod carriers;
mod carriers_broken;
mod carriers_properties;
mod convergence;
mod encodings;
mod deployment;
mod feed;
mod import;
mod operations;
mod privacy;
mod profiles;
mod report;
mod pages;
mod search;
mod align;
mod shacl_w3c;
mod support;
mod uris;
mod vocabulary;
mod vocabulary_shapes;
mod unimarc;
mod linked_data;
mod sample;
