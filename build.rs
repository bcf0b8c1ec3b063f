//! Fingerprints the code that derives a graph from records, so that a data directory notices an
//! upgrade that changes it and rebuilds by itself. Lists `locales/`, so that another language of
//! the pages is one more file.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{env, fs, io};

const MAPPING: [&str; 9] = [
    "src/dialect",
    "src/frad",
    "src/spelling",
    "src/rdf",
    "src/mapping",
    "src/store",
    "src/graph",
    "src/search",
    "ontology",
];

fn main() -> io::Result<()> {
    let mut hasher = DefaultHasher::new();
    for path in MAPPING.map(Path::new).into_iter().filter(|path| path.exists()) {
        println!("cargo::rerun-if-changed={}", path.display());
        hash_tree(path, &mut hasher)?;
    }
    println!("cargo::rustc-env=NOMINA_MAPPING={:016x}", hasher.finish());
    list_locales()
}

fn list_locales() -> io::Result<()> {
    println!("cargo::rerun-if-changed=locales");
    let mut rows = Vec::new();
    for entry in fs::read_dir("locales")? {
        if let Some(tag) = entry?.file_name().to_string_lossy().strip_suffix(".toml") {
            let path = format!("concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/locales/{tag}.toml\")");
            rows.push(format!("({tag:?}, include_str!({path}))"));
        }
    }
    rows.sort();
    let out = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("cargo sets OUT_DIR"))?;
    fs::write(Path::new(&out).join("locales.rs"), format!("&[{}]", rows.join(", ")))
}

fn hash_tree(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    if path.is_file() {
        fs::read(path)?.hash(hasher);
        return Ok(());
    }
    let mut entries =
        fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    entries.sort();
    entries.iter().try_for_each(|entry| hash_tree(entry, hasher))
}
