//! One record's way to triples, apart from any other record: dialect, policy, RDF and SHACL.

mod bounds;
mod intake;
mod mapper;
mod own_shapes;

pub(crate) use intake::Parcel;
pub use intake::{Arrival, Delivery, Intake, Origin};
pub(crate) use mapper::self_link;
pub use mapper::{Mapped, Mapper, SetupError};
pub(crate) use own_shapes::OwnShapes;
