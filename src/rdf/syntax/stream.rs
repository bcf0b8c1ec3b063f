//! One document of any size, written an entity at a time.

use std::io::{self, Write};

use oxigraph::model::{Triple, TripleRef};
use rayon::prelude::*;

use super::jsonld_context::Naming;
use super::outline::Outline;
use super::{Syntax, jsonld, ntriples, rdfxml, turtle};
use crate::rdf::prefixes::Abbreviator;
use crate::rdf::{Iris, prefixes};

const BUFFER_BYTES: usize = 1 << 16;
/// How many entities a core takes at a time.
const SHARE: usize = 16;

/// Writes a graph that need not fit in memory. It buffers, so the sink need not.
pub struct StreamWriter<W: Write> {
    sink: W,
    syntax: Syntax,
    iris: Iris,
    buffer: String,
    /// JSON-LD's context is chosen by the first entity, which shows the profile.
    naming: Option<Naming>,
}

impl<W: Write> StreamWriter<W> {
    pub fn new(sink: W, syntax: Syntax, iris: &Iris) -> Self {
        let mut buffer = String::with_capacity(2 * BUFFER_BYTES);
        match syntax {
            Syntax::Turtle => turtle::declare(&mut buffer, prefixes(iris)),
            Syntax::RdfXml => rdfxml::opening(&mut buffer, prefixes(iris)),
            Syntax::NTriples | Syntax::JsonLd => {}
        }
        Self { sink, syntax, iris: iris.clone(), buffer, naming: None }
    }

    /// Adds one entity's triples, of which the first has the entity as its subject.
    pub fn write(&mut self, triples: &[Triple]) -> io::Result<()> {
        let (out, iris) = (&mut self.buffer, &self.iris);
        if self.syntax != Syntax::JsonLd {
            append_statements(out, triples, self.syntax, iris);
        } else if !triples.is_empty() {
            let outline = Outline::new(triples, None);
            out.push_str(if self.naming.is_some() { ",\n" } else { "" });
            let naming = *self.naming.get_or_insert_with(|| {
                let naming = Naming::of(&outline);
                jsonld::open_stream(out, naming, iris);
                naming
            });
            jsonld::stream_nodes(out, &outline, naming, iris);
        }
        if self.buffer.len() >= BUFFER_BYTES {
            self.drain()?;
        }
        Ok(())
    }

    /// Adds many entities in their order, making and writing out their triples on all cores.
    /// Returns the number of triples. Not for JSON-LD, where an entity's text depends on the first.
    pub(crate) fn write_each<T: Sync, E: From<io::Error> + Send>(
        &mut self,
        entities: &[T],
        each_triple: impl Fn(&T, &mut dyn FnMut(TripleRef<'_>)) -> Result<(), E> + Sync,
    ) -> Result<u64, E> {
        let mut count = 0;
        let (syntax, iris) = (self.syntax, &self.iris);
        let render = |share: &[T]| {
            let (mut text, mut count) = (String::with_capacity(4 * BUFFER_BYTES), 0);
            for entity in share {
                let mut triples = Vec::new();
                each_triple(entity, &mut |triple| {
                    count += 1;
                    match syntax {
                        Syntax::NTriples => ntriples::line(&mut text, triple),
                        _ => triples.push(triple.into_owned()),
                    }
                })?;
                append_statements(&mut text, &triples, syntax, iris);
            }
            Ok((text, count))
        };
        let shares: Vec<_> = entities.par_chunks(SHARE).map(render).collect::<Result<_, E>>()?;
        self.drain()?;
        for (text, triples) in shares {
            self.sink.write_all(text.as_bytes())?;
            count += triples;
        }
        Ok(count as u64)
    }

    fn drain(&mut self) -> io::Result<()> {
        self.sink.write_all(self.buffer.as_bytes())?;
        self.buffer.clear();
        Ok(())
    }

    /// Closes the document, flushes the sink and gives it back. Without this the end is lost.
    pub fn finish(mut self) -> io::Result<W> {
        self.buffer.push_str(match self.syntax {
            Syntax::Turtle | Syntax::NTriples => "",
            Syntax::RdfXml => rdfxml::CLOSING,
            Syntax::JsonLd if self.naming.is_some() => jsonld::STREAM_CLOSING,
            Syntax::JsonLd => "{\"@graph\": []}\n",
        });
        self.drain()?;
        self.sink.flush()?;
        Ok(self.sink)
    }
}

/// For the syntaxes in which an entity's text depends on no other's: all but JSON-LD.
fn append_statements(out: &mut String, triples: &[Triple], syntax: Syntax, iris: &Iris) {
    let outline = || Outline::new(triples, None);
    match syntax {
        _ if triples.is_empty() => {}
        Syntax::Turtle => {
            let mut writer = turtle::Writer::new(iris);
            outline().nodes.iter().for_each(|node| writer.block(out, node));
        }
        Syntax::RdfXml => {
            let mut names = Abbreviator::new(iris);
            outline().nodes.iter().for_each(|node| rdfxml::description(out, node, &mut names));
        }
        _ => triples.iter().for_each(|triple| ntriples::line(out, triple)),
    }
}
