use std::io::Read;

use flate2::read::GzDecoder;

use super::curl;
use crate::support::{Library, peer};

const GZIP: &str = "Accept-Encoding: gzip";

/// The text, and whether the stream was whole.
fn gunzip(bytes: &[u8]) -> (String, bool) {
    let mut text = Vec::new();
    let is_whole = GzDecoder::new(bytes).read_to_end(&mut text).is_ok();
    (String::from_utf8(text).unwrap(), is_whole)
}

#[test]
fn both_encodings_have_the_same_content_and_right_validators() {
    let Some(_) = peer("curl") else { return };
    let library = Library::sample();
    let server = library.serve();
    let get = |path: &str, args: &[&str]| {
        curl(&format!("{}{path}", server.origin), &library.file(""), args).unwrap()
    };
    for path in ["/doc/auth/1", "/doc/auth/1.json", "/ontology.nt", "/", "/search?q=vazov"] {
        let (plain, packed) = (get(path, &[]), get(path, &["-H", GZIP]));
        assert_eq!(plain.header("content-encoding"), "");
        assert_eq!(packed.header("content-encoding"), "gzip");
        assert_eq!(gunzip(&packed.body), (String::from_utf8(plain.body.clone()).unwrap(), true));
        assert_eq!(packed.header("content-length"), packed.body.len().to_string());
        let head = get(path, &["-H", GZIP, "--head"]);
        assert_eq!(head.header("content-length"), packed.header("content-length"));
        assert!(packed.body.len() < plain.body.len());
        assert!(plain.header("etag").starts_with('"') && packed.header("etag").starts_with("W/\""));
        for (first, coding) in [(&plain, "Accept-Encoding: identity"), (&packed, GZIP)] {
            let condition = format!("If-None-Match: {}", first.header("etag"));
            let again = get(path, &["-H", coding, "-H", &condition]);
            assert_eq!((again.status(), again.header("etag")), ("304", first.header("etag")));
            assert_eq!(again.header("vary"), first.header("vary"));
            assert!(
                first.header("vary").contains("Accept, ")
                    && first.header("vary").contains("Accept-Encoding")
            );
        }
    }
    for (wish, coding) in [
        ("gzip;q=0", ""),
        ("br", ""),
        ("*, gzip;q=0", ""),
        ("gzip;q=0.2, identity", ""),
        ("*", "gzip"),
        ("br, GZIP;q=0.5", "gzip"),
    ] {
        let reply = get("/doc/auth/1", &["-H", &format!("Accept-Encoding: {wish}")]);
        assert_eq!((reply.status(), reply.header("content-encoding")), ("200", coding), "{wish}");
    }
    let dump = get("/dumps/nomina.nt.gz", &["-L", "-H", GZIP]);
    assert_eq!(dump.header("content-encoding"), "");
    assert!(gunzip(&dump.body).0.starts_with('<'));
}

#[test]
fn a_compressed_result_streams_and_is_seen_to_be_cut() {
    let Some(_) = peer("curl") else { return };
    let library = Library::sample();
    library.set("[sparql]\nrows = 9000");
    let server = library.serve();
    let ask = |limit: u32| {
        let query = format!("query=SELECT * {{ ?a ?b ?c . ?d ?e ?f }} LIMIT {limit}");
        let args =
            ["-H", GZIP, "-H", "Accept: text/tab-separated-values", "--data-urlencode", &query];
        curl(&format!("{}/sparql", server.origin), &library.file(""), &args).unwrap()
    };
    let whole = ask(9000);
    assert_eq!((whole.code, whole.header("transfer-encoding")), (Some(0), "chunked"));
    let (text, is_whole) = gunzip(&whole.body);
    assert_eq!((text.lines().count(), is_whole), (9001, true));

    let cut = ask(9001);
    // curl's code for a transfer that ended early.
    assert_eq!((cut.status(), cut.code), ("200", Some(18)));
    let (text, is_whole) = gunzip(&cut.body);
    assert!(!is_whole && text.lines().last().unwrap().starts_with("\"INCOMPLETE RESULT"));
}
