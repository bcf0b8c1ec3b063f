//! The graph that is kept, and the engine's addresses.

use oxigraph::model::NamedNode;
use xxhash_rust::xxh3::xxh3_64;

use super::error::{Error, Result};
use crate::outbound::Endpoint;

pub(crate) struct Target {
    pub(super) update: Endpoint,
    pub(super) query: Endpoint,
    /// `None` for the default graph.
    pub(super) graph: Option<NamedNode>,
}

impl Target {
    /// Oxigraph and Fuseki have `/query` beside `/update`, and either may be given for both.
    pub(crate) fn new(
        url: Endpoint,
        query: Option<Endpoint>,
        graph: Option<NamedNode>,
    ) -> Result<Self> {
        let has_user =
            |url: &Endpoint| url.uri().authority().is_some_and(|it| it.as_str().contains('@'));
        if has_user(&url) || query.as_ref().is_some_and(has_user) {
            return Err(Error::Refusal(
                "other users of this machine can read a command's arguments, so put the \
                 credentials in NOMINA_SYNC_USER and NOMINA_SYNC_PASSWORD, not in the address"
                    .into(),
            ));
        }
        Ok(match query {
            Some(query) => Self { update: url, query, graph },
            None => Self {
                update: sibling(&url, "/query", "/update"),
                query: sibling(&url, "/update", "/query"),
                graph,
            },
        })
    }

    /// A name for a file that is about this target alone.
    pub(super) fn file_name(&self) -> String {
        let graph = self.graph.as_ref().map_or("", NamedNode::as_str);
        format!("{:016x}.json", xxh3_64(format!("{} {graph}", self.update.key()).as_bytes()))
    }
}

fn sibling(url: &Endpoint, end: &str, other_end: &str) -> Endpoint {
    let arguments = url.uri().query().map(|query| format!("?{query}")).unwrap_or_default();
    let other = |start| format!("{start}{other_end}{arguments}").parse().ok();
    url.to_string().strip_suffix(end).and_then(other).unwrap_or_else(|| url.clone())
}
