//! Nomina publishes library authority files as linked data.
//!
//! Records flow one way: [`marc`] reads bytes, [`dialect`] fills the [`frad`] model, [`rdf`] makes
//! triples, [`shacl`] checks them and [`store`] keeps them. [`mapping`] joins the steps that one
//! record takes by itself:
//!
//! ```
//! use nomina::dialect::Dialect;
//! use nomina::mapping::Mapper;
//! use nomina::marc::Record;
//! use nomina::rdf::{Iris, Policy, SourceName};
//!
//! let record = Record::from_line_text(
//!     "000 ## $x7\n001 ## $an$bx$ca\n200 #1 $aVazov$bIvan$f1850-1921\n",
//! )?;
//! let mapper = Mapper::new(Iris::new("https://names.example.org/", None)?, Policy::default());
//! let mapped = mapper.map(Dialect::Comarc.describe(&record)?, &SourceName::default());
//!
//! assert!(mapper.validate(&mapped).conforms());
//! let lines: Vec<String> = mapped.triples().iter().map(ToString::to_string).collect();
//! assert!(lines.iter().any(|line| {
//!     line.starts_with("<https://names.example.org/id/auth/7>") && line.contains("\"Vazov, Ivan, 1850-1921\"")
//! }));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! `examples/records_to_triples.rs` does the same for a file.

pub mod align;
pub mod cli;
pub mod dialect;
pub mod export;
pub mod frad;
mod graph;
mod harvest;
pub mod http;
pub mod mapping;
pub mod marc;
mod outbound;
mod program;
pub mod publish;
pub mod rdf;
mod replica;
pub mod report;
pub mod search;
pub mod settings;
pub mod shacl;
mod shelf;
pub mod sparql;
mod spelling;
mod spreadsheet;
pub mod store;
mod sync;
pub mod validation;
