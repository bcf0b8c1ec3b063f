//! Tests that use Nomina as its users do. They share one crate so that RocksDB is linked once.

mod shacl_w3c;
mod support;
mod profiles;
mod vocabulary;
mod vocabulary_shapes;
