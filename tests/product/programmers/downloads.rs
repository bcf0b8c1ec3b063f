use std::fs;
use std::process::Command;

use super::curl;
use crate::support::records::person;
use crate::support::{Library, Run, Server, peer};

type Headers<'a> = &'a [(&'a str, &'a str)];

const LATEST: &str = "/dumps/nomina.nt.gz";

/// The file's own address, and its bytes.
fn latest(server: &Server) -> (String, Vec<u8>) {
    let path = server.get(LATEST, "*/*").header("location");
    let bytes = server.get(&path, "*/*").bytes;
    (path, bytes)
}

#[test]
fn a_dump_answers_ranges_and_conditions() {
    let library = Library::of(&person(1, "200 #1 $aKos"));
    let server = library.serve();
    let (path, bytes) = latest(&server);
    let (head, length) = (server.request("HEAD", &path, &[], b""), bytes.len());
    let (tag, date) = (head.header("etag"), head.header("last-modified"));
    let sum = server.get("/dumps", "*/*").json()["files"][0]["sha256"].to_string();
    assert_eq!((&tag, head.header("content-length")), (&sum, length.to_string()));
    assert_eq!(head.header("accept-ranges"), "bytes");
    assert_eq!(head.header("cache-control"), "public, max-age=600, must-revalidate");

    let (past, weak, beyond) =
        ("Thu, 31 May 2007 20:35:00 GMT", format!("W/{tag}"), format!("bytes={length}-"));
    let rest = ("Range", "bytes=100-");
    let cases: [(Headers<'_>, u16, &[u8]); 16] = [
        (&[("Range", "bytes=0-9")], 206, &bytes[..10]),
        (&[("Range", "bytes=-5")], 206, &bytes[length - 5..]),
        (&[("Range", "bytes=7-99999999")], 206, &bytes[7..]),
        (&[("Range", &beyond)], 416, b""),
        (&[("Range", "bytes=0-1,5-6")], 200, &bytes),
        (&[("Range", "lines=1-2")], 200, &bytes),
        (&[rest, ("If-Range", &tag)], 206, &bytes[100..]),
        (&[rest, ("If-Range", &date)], 206, &bytes[100..]),
        (&[rest, ("If-Range", &weak)], 200, &bytes),
        (&[rest, ("If-Range", "\"other\"")], 200, &bytes),
        (&[rest, ("If-Range", past)], 200, &bytes),
        (&[rest, ("If-Match", "\"other\"")], 412, b""),
        (&[("If-Unmodified-Since", past)], 412, b""),
        (&[("If-None-Match", &tag)], 304, b""),
        (&[("If-Modified-Since", &date)], 304, b""),
        (&[("If-None-Match", "\"other\""), ("If-Modified-Since", &date)], 200, &bytes),
    ];
    for (headers, status, body) in cases {
        let reply = server.request("GET", &path, headers, b"");
        assert!(reply.status == status && reply.bytes == body, "{headers:?}: {}", reply.status);
        assert_eq!(reply.header("etag"), tag);
    }
    let range =
        |range| server.request("GET", &path, &[("Range", range)], b"").header("content-range");
    assert_eq!(range("bytes=2-3"), format!("bytes 2-3/{length}"));
    assert_eq!(range(&beyond), format!("bytes */{length}"));

    library.run(&["erase", "1"]).exits(0);
    assert_eq!(server.request("GET", &path, &[("If-None-Match", &tag)], b"").status, 410);
}

#[test]
fn curl_and_wget_resume_a_dump_and_never_join_two() {
    let (Some(_), Some(wget)) = (peer("curl"), peer("wget")) else { return };
    let library = Library::of(&person(1, "200 #1 $aKos"));
    let server = library.serve();
    let (first_path, first) = latest(&server);
    let part = &first[..first.len() - 200];
    // For each client: whether it succeeds, and what the file then holds.
    let resume = |path: &str| {
        let (url, files) =
            (format!("{}{path}", server.origin), [part, part].map(|it| library.file(it)));
        let by_curl = curl(&url, &files[0], &["-L", "-C", "-"]).unwrap();
        let mut command = Command::new(&wget);
        let by_wget = Run::of(command.args(["--no-proxy", "-c", &url, "-O"]).arg(&files[1]));
        [
            (by_curl.code == Some(0), by_curl.body),
            (by_wget.code == Some(0), fs::read(&files[1]).unwrap()),
        ]
    };
    let (finished, untouched) = ((true, first.clone()), (false, part.to_vec()));
    assert!(resume(LATEST).iter().all(|outcome| *outcome == finished));

    library.import_text(&person(2, "200 #1 $aPen"), &[]).exits(0);
    assert!(resume(LATEST).iter().all(|outcome| *outcome == untouched));
    assert!(resume(&first_path).iter().all(|outcome| *outcome == finished));
    let asking = |headers: Headers<'_>| server.request("GET", LATEST, headers, b"").status;
    assert_eq!(asking(&[("Range", "bytes=9-")]), 428);
    assert_eq!(asking(&[("Range", "bytes=9-"), ("If-Range", "\"a\"")]), 302);
    assert_eq!(asking(&[("Range", "bytes=0-9")]), 302);

    // An erasure removes every earlier dump, so that the next one stands alone again.
    library.run(&["erase", "2"]).exits(0);
    for path in [LATEST, &first_path] {
        assert!(resume(path).iter().all(|outcome| *outcome == untouched), "{path}");
    }
}
