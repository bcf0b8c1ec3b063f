//! Compressed dumps of one state, with their checksums and that state's place in the change feed.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Seek, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::graphml::write_network;
use super::{Draft, Error, GraphFormat, Ontology, Parallels, write_graph};
use crate::rdf::{Profile, Syntax};
use crate::store::{self, AtPath, Directory, Stamp, View, list_folder, remove};

const FOLDER: &str = "dumps";
const DRAFT: &str = "draft";
const MANIFEST: &str = "manifest.json";
const CHECKSUMS: &str = "SHA256SUMS";
/// The one before the latest stays, for a client that has just read its manifest.
const KEPT: usize = 2;

const FILES: [(&str, &str, Content); 4] = [
    ("nomina.nt.gz", "application/n-triples", Content::Graph(GraphFormat::Rdf(Syntax::NTriples))),
    ("nomina.ttl.gz", "text/turtle", Content::Graph(GraphFormat::Rdf(Syntax::Turtle))),
    ("nomina.jsonl.gz", "application/jsonl", Content::Graph(GraphFormat::JsonLines)),
    ("nomina.graphml.gz", "application/graphml+xml", Content::Network),
];

enum Content {
    Graph(GraphFormat),
    Network,
}

/// A dump's manifest.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Dump {
    /// The last change that the dump holds. Follow the feed from there.
    pub position: u64,
    pub created: String,
    pub triples: u64,
    pub files: Vec<DumpFile>,
}

/// One gzip file of a dump.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DumpFile {
    pub name: String,
    /// Of the content, once it is decompressed.
    pub media_type: String,
    pub bytes: u64,
    pub sha256: String,
}

/// Writes a dump into an existing folder. No file of an earlier one is replaced until all are
/// written, and the manifest comes last, so it marks a complete one.
pub fn write_dump(view: &View, profile: Profile, folder: &Path) -> Result<Dump, Error> {
    // The time of the state, so that every replica writes the same manifest.
    let created = view.last_modified()?.unwrap_or_default().strftime("%FT%TZ").to_string();
    let mut dump = Dump { position: view.stamp().position, created, triples: 0, files: Vec::new() };
    let mut drafts = Vec::new();
    for (name, media_type, content) in FILES {
        let path = folder.join(name);
        let draft = Draft::of(&path).at(&path)?;
        let mut gzip = GzEncoder::new(draft.file(), Compression::new(4));
        let out = BufWriter::with_capacity(1 << 16, &mut gzip);
        match content {
            Content::Graph(format) => {
                dump.triples = write_graph(view, format, profile, Ontology::Included, out)?;
            }
            Content::Network => write_network(view, Parallels::Joined, out)?,
        }
        gzip.finish()?.sync_all()?;
        let (bytes, sha256) = checksum(draft.file()).at(&path)?;
        drafts.push(draft);
        dump.files.push(DumpFile {
            name: name.into(),
            media_type: media_type.into(),
            bytes,
            sha256,
        });
    }
    let checksums: String =
        dump.files.iter().map(|file| format!("{}  {}\n", file.sha256, file.name)).collect();
    for (name, text) in
        [(CHECKSUMS, checksums), (MANIFEST, format!("{:#}\n", serde_json::json!(dump)))]
    {
        let draft = Draft::of(&folder.join(name)).at(folder.join(name))?;
        draft.file().write_all(text.as_bytes())?;
        drafts.push(draft);
    }
    drafts.into_iter().try_for_each(Draft::finish)?;
    Ok(dump)
}

/// Adds a dump of the present state to those that the server offers.
pub fn publish_dump(directory: &Directory) -> Result<(), Error> {
    let dumps = directory.work_folder()?.join(FOLDER);
    let view = directory.view()?;
    let stamp = view.stamp();
    // The stamp in its name lets an erasure find a draft too.
    let draft = dumps.join(format!("{stamp}.{DRAFT}{}", std::process::id()));
    fs::create_dir_all(&draft)?;
    let written = write_dump(&view, Profile::Nomina, &draft)
        .and_then(|_| Ok(fs::rename(&draft, dumps.join(stamp.to_string()))?));
    if written.is_err() {
        let _ = fs::remove_dir_all(&draft);
    }
    drop(view);
    prune_dumps(directory)?;
    written
}

/// The newest dump that may be served, with its folder.
pub fn latest_dump(directory: &Directory) -> store::Result<Option<(PathBuf, Dump)>> {
    let Some((folder, _)) = servable(directory)?.pop() else { return Ok(None) };
    let manifest =
        fs::read(folder.join(MANIFEST)).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
    Ok(manifest.map(|dump| (folder, dump)))
}

/// Where the dump of a state is or was, unless a rebuild or an erasure has voided it.
pub fn dump_folder(view: &View, stamp: Stamp) -> Option<PathBuf> {
    let folders = shelves(view.directory()).map(|shelf| shelf.join(stamp.to_string()));
    folders.max_by_key(|folder| folder.exists()).filter(|_| stamp.leads_to(view.stamp()))
}

/// The files that every dump has.
pub fn dump_file_names() -> impl Iterator<Item = &'static str> {
    FILES.iter().map(|(name, ..)| *name).chain([CHECKSUMS, MANIFEST])
}

/// Those of them that hold the graph as RDF.
pub(crate) fn rdf_dump_names() -> impl Iterator<Item = &'static str> {
    FILES
        .iter()
        .filter(|(.., content)| matches!(content, Content::Graph(_)))
        .map(|(name, ..)| *name)
}

/// Deletes old dumps, and every dump or draft from before a rebuild or an erasure.
pub fn prune_dumps(directory: &Directory) -> store::Result<()> {
    let Some(work) = directory.existing_work_folder() else { return Ok(()) };
    let folders = list_folder(&work.join(FOLDER))?;
    let now = directory.view()?.stamp();
    let oldest_kept =
        servable(directory)?.iter().rev().take(KEPT).map(|(_, stamp)| stamp.position).min();
    for folder in folders {
        let stamp: Option<Stamp> = folder.file_stem().and_then(|stem| stem.to_str()?.parse().ok());
        if stamp.is_some_and(|stamp| !stamp.leads_to(now) || Some(stamp.position) < oldest_kept) {
            remove(&folder)?;
        }
    }
    Ok(())
}

/// A read-only directory may have brought dumps, beside those that this process has made of it.
fn shelves(directory: &Directory) -> impl Iterator<Item = PathBuf> {
    let spare = directory.existing_work_folder().filter(|_| directory.is_read_only());
    [directory.path().to_owned()].into_iter().chain(spare).map(|folder| folder.join(FOLDER))
}

/// Oldest first.
fn servable(directory: &Directory) -> store::Result<Vec<(PathBuf, Stamp)>> {
    let listed = shelves(directory).map(|shelf| list_folder(&shelf));
    let folders = listed.collect::<store::Result<Vec<_>>>()?.concat();
    let now = directory.view()?.stamp();
    let stamped = |folder: PathBuf| {
        let stamp: Stamp = folder.file_name()?.to_str()?.parse().ok()?;
        stamp.leads_to(now).then_some((folder, stamp))
    };
    let mut dumps: Vec<_> = folders.into_iter().filter_map(stamped).collect();
    dumps.sort_by_key(|(_, stamp)| stamp.position);
    Ok(dumps)
}

fn checksum(mut file: &File) -> io::Result<(u64, String)> {
    file.rewind()?;
    let (mut hasher, mut buffer) = (Sha256::new(), vec![0; 1 << 16]);
    while let read @ 1.. = file.read(&mut buffer)? {
        hasher.update(&buffer[..read]);
    }
    Ok((
        file.metadata()?.len(),
        hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect(),
    ))
}
