//! A file to validate: tells RDF from records by content, and reads the RDF.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use oxigraph::io::{JsonLdProfileSet, RdfFormat, RdfParseError, RdfParser};
use oxigraph::model::Triple;
use regex::bytes::Regex;
use tempfile::NamedTempFile;

use super::Error;
use crate::mapping::Origin;

const HEAD_BYTES: u64 = 1 << 16;
const JSON_LD: RdfFormat = RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() };

/// How each syntax starts. TriG's parser also reads Turtle and N-Triples.
static SIGNS: LazyLock<[(Regex, RdfFormat); 3]> = LazyLock::new(|| {
    let turtle =
        r"(?i)\A(\s|#.*\n)*(@?(prefix|base)\s|_:|<[^\s<>]*>\s+(a\s|<[a-z][\w+.-]*:[^\s<>]*>\s))";
    let json = r#"(?s)\A\s*[\[{].*"@(context|graph|id)"\s*:"#;
    let xml = r"\A\s*(<[?!][^<>]*>?\s*|\]>\s*)*<([\w.-]+:)?RDF\s";
    [(xml, RdfFormat::RdfXml), (turtle, RdfFormat::TriG), (json, JSON_LD)]
        .map(|(sign, format)| (Regex::new(sign).expect("the pattern is valid"), format))
});

pub(super) struct Input {
    given: PathBuf,
    /// What came through a pipe, which could be read only once.
    spool: Option<NamedTempFile>,
    format: Option<RdfFormat>,
}

impl Input {
    pub fn open(path: &Path) -> Result<Self, Error> {
        let mut input = Self { given: path.into(), spool: None, format: None };
        if !path.is_dir() {
            input.examine().map_err(|error| input.failure(error))?;
        }
        Ok(input)
    }

    fn examine(&mut self) -> io::Result<()> {
        if self.is_standard_input() || !self.given.is_file() {
            let mut pipe: Box<dyn Read> = if self.is_standard_input() {
                Box::new(io::stdin())
            } else {
                Box::new(File::open(&self.given)?)
            };
            io::copy(&mut pipe, self.spool.insert(NamedTempFile::new()?))?;
        }
        let mut head = Vec::new();
        // Whoever reads a damaged file says so, with its place.
        let _ = self.unpacked()?.take(HEAD_BYTES).read_to_end(&mut head);
        let by_content =
            SIGNS.iter().find(|(sign, _)| sign.is_match(&head)).map(|(_, format)| *format);
        let name = self.given.to_string_lossy();
        let extension = name.trim_end_matches(".gz").trim_end_matches(".bz2").rsplit('.').next();
        self.format = match extension.unwrap_or_default() {
            "nt" if by_content.is_none_or(|format| format == RdfFormat::TriG) => {
                Some(RdfFormat::NTriples)
            }
            "nq" => Some(RdfFormat::NQuads),
            "ttl" | "trig" => by_content.or(Some(RdfFormat::TriG)),
            "rdf" | "owl" => by_content.or(Some(RdfFormat::RdfXml)),
            "jsonld" => by_content.or(Some(JSON_LD)),
            _ => by_content,
        };
        Ok(())
    }

    fn is_standard_input(&self) -> bool {
        self.given == Path::new("-")
    }

    pub fn is_rdf(&self) -> bool {
        self.format.is_some()
    }

    /// Where the content can be read.
    pub fn path(&self) -> &Path {
        self.spool.as_ref().map_or(&self.given, NamedTempFile::path)
    }

    fn name(&self) -> String {
        if self.is_standard_input() {
            "standard input".into()
        } else {
            self.given.display().to_string()
        }
    }

    /// Puts the user's name for the input in place of the spool's.
    pub fn rename(&self, origin: &mut Origin) {
        if self.spool.is_some() {
            origin.file = self.name().into();
        }
    }

    fn failure(&self, cause: impl ToString) -> Error {
        Error::File { file: self.name(), cause: cause.to_string() }
    }

    fn unpacked(&self) -> io::Result<impl BufRead> {
        let mut file = BufReader::new(File::open(self.path())?);
        let mut text = BufReader::<Box<dyn Read>>::new(match file.fill_buf()? {
            [0x1f, 0x8b, ..] => Box::new(flate2::bufread::MultiGzDecoder::new(file)),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
                Box::new(bzip2::bufread::MultiBzDecoder::new(file))
            }
            _ => Box::new(file),
        });
        let mark = "\u{feff}".as_bytes();
        if text.fill_buf().is_ok_and(|start| start.starts_with(mark)) {
            text.consume(mark.len());
        }
        Ok(text)
    }

    /// Named graphs are read as one. What shows no other syntax is tried as Turtle.
    pub fn read_triples(&self, base: &str, mut receive: impl FnMut(Triple)) -> Result<(), Error> {
        let parser = RdfParser::from_format(self.format.unwrap_or(RdfFormat::Turtle));
        let parser =
            parser.rename_blank_nodes().with_base_iri(base).map_err(|error| self.failure(error))?;
        let mut parse = |text: &mut dyn Read| {
            parser
                .clone()
                .for_reader(text)
                .try_for_each(|quad| quad.map(|quad| receive(quad.into())))
        };
        let mut read = || -> Result<(), RdfParseError> {
            let mut text = self.unpacked()?;
            let mut line = Vec::new();
            // A JSON-LD dump has a whole document on each line.
            while self.format == Some(JSON_LD) && text.read_until(b'\n', &mut line)? > 0 {
                if serde_json::from_slice::<serde::de::IgnoredAny>(&line).is_ok() {
                    parse(&mut &line[..])?;
                } else if !line.trim_ascii().is_empty() {
                    break;
                }
                line.clear();
            }
            if self.format == Some(JSON_LD) && line.is_empty() {
                return Ok(());
            }
            parse(&mut line.chain(text))
        };
        read().map_err(|error| self.failure(error))
    }
}
