//! A SHACL Core validator: a graph and shapes to a report.
//!
//! Every record is validated as it is imported, so shapes are compiled once and a small graph
//! costs microseconds. The `shacl` crate was about forty times too slow for an import.
//!
//! ```
//! use nomina::shacl::Shapes;
//! use oxigraph::io::{RdfFormat, RdfParser};
//! use oxigraph::model::Triple;
//!
//! let read = |turtle: &str| -> Vec<Triple> {
//!     let quads = RdfParser::from_format(RdfFormat::Turtle).for_slice(turtle);
//!     quads.map(|quad| quad.unwrap().into()).collect()
//! };
//! let shapes = Shapes::compile(read(
//!     "PREFIX sh: <http://www.w3.org/ns/shacl#>
//!      [] sh:targetClass <urn:Person> ; sh:path <urn:name> ; sh:minCount 1 .",
//! ))?;
//! assert!(!shapes.validate(&read("<urn:vazov> a <urn:Person> .")).conforms());
//! # Ok::<(), nomina::shacl::ShapesError>(())
//! ```

mod compile;
mod constraint;
mod dataset;
mod evaluate;
mod graph;
mod literal;
mod memo;
mod merge;
mod message;
mod parameters;
mod path;
mod pattern;
mod report;
mod shapes;
mod source;

#[cfg(test)]
mod tests;

pub use constraint::Component;
pub use dataset::DataGraph;
pub use merge::merge;
pub use path::Path;
pub use report::{Report, Severity, ValidationResult};
pub use shapes::Shapes;
pub use source::ShapesError;

/// The namespace of SHACL's own terms.
const SH: &str = "http://www.w3.org/ns/shacl#";

fn sh(local: &str) -> oxigraph::model::NamedNode {
    oxigraph::model::NamedNode::new_unchecked(format!("{SH}{local}"))
}
