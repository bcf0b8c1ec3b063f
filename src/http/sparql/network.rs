//! `format=graphml`: a result whose rows are edges, as a file for Gephi.

use std::sync::Arc;

use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};

use crate::export::EdgeList;
use crate::http::{Problem, Site};
use crate::sparql::{Error, Preview, Request};

pub(super) const MEDIA_TYPE: &str = "application/graphml+xml";
/// Nodes come before edges in the file, so the server holds the whole result.
const MOST_ROWS: usize = 100_000;
const MOST_BYTES: usize = 64 << 20;

pub(super) async fn graphml(site: &Arc<Site>, request: Request) -> Result<Response, Problem> {
    let refusal = |advice: String| Problem::new(StatusCode::UNPROCESSABLE_ENTITY, advice);
    let (columns, rows) = match site.queries.first_rows(request, MOST_ROWS, MOST_BYTES).await {
        Ok(Preview::Rows { more: true, .. }) | Err(Error::TooLargeToShow) => {
            return Err(refusal(format!(
                "A network can have {MOST_ROWS} rows and {} MB at most. Download the result as CSV, or take the whole network from the dumps.",
                MOST_BYTES >> 20
            )));
        }
        Ok(Preview::Rows { variables, rows, .. }) => (variables, rows),
        Ok(Preview::Boolean(_)) => Default::default(),
        Err(error) => return Err(error.into()),
    };
    let file = site.search(move |_, view| {
        let list = EdgeList::of(view, &columns, &rows)?;
        if list.edges.is_empty() && !list.is_meant {
            let advice = "The result is no list of edges. Select ?source and ?target, or two entities in each row.";
            return Err(refusal(advice.to_owned()));
        }
        let mut file = Vec::new();
        list.write_graphml(&mut file).map_err(Problem::internal)?;
        Ok(file)
    });
    let headers = [
        (header::CONTENT_TYPE, MEDIA_TYPE),
        (header::CONTENT_DISPOSITION, "attachment; filename=\"network.graphml\""),
    ];
    Ok((headers, file.await?).into_response())
}
