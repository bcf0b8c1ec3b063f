//! VIAF's links dump: a line for each member of a cluster, with a cluster's lines together.

use std::io::{BufRead, Read};

use rustc_hash::FxHashMap;

use super::Cluster;
use crate::align::identity::Key;
use crate::align::input::fault;
use crate::align::{Input, Result};
use crate::frad::{Scheme, Schemes};

const LONGEST_LINE: u64 = 1 << 16;
/// No real cluster comes near this.
const MOST_MEMBERS: usize = 1000;

pub(super) fn is_dump(start: &[u8]) -> bool {
    let first = start.trim_ascii_start().split(|byte| *byte == b'\n').next().unwrap_or_default();
    let first = String::from_utf8_lossy(first);
    first.split_once('\t').is_some_and(|(cluster, member)| {
        cluster.contains("viaf.org/") && member.contains(['|', '@'])
    })
}

/// Visits each cluster, and returns the number of lines that could not be read.
pub(super) fn read(
    input: Input,
    schemes: &Schemes,
    visit: &mut impl FnMut(Cluster) -> Result<()>,
) -> Result<u64> {
    let by_code: FxHashMap<&str, &Scheme> =
        schemes.iter().filter_map(|scheme| Some((scheme.viaf_code()?, scheme))).collect();
    let name = input.name().to_owned();
    let mut reader = input.read_from(0);
    let (mut bytes, mut iri, mut members) = (Vec::new(), String::new(), Members::default());
    let mut unread = 0;
    for number in 1.. {
        bytes.clear();
        let read = reader.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut bytes);
        if read.map_err(|error| fault(&name, Some(number), error))? == 0 {
            break;
        }
        let line = String::from_utf8_lossy(&bytes);
        let Some((cluster, member)) = line.trim().split_once('\t') else {
            unread += u64::from(!line.trim().is_empty());
            continue;
        };
        if cluster != iri {
            std::mem::take(&mut members).cluster(&iri, schemes).map_or(Ok(()), &mut *visit)?;
            cluster.clone_into(&mut iri);
        }
        match member.find(['|', '@']).map(|at| (&member[..at], &member[at + 1..])) {
            Some((code, text)) => {
                by_code.get(code).into_iter().for_each(|scheme| members.add(scheme, text, schemes))
            }
            None => unread += 1,
        }
    }
    members.cluster(&iri, schemes).map_or(Ok(()), visit)?;
    Ok(unread)
}

#[derive(Default)]
struct Members {
    by_url: Vec<Key>,
    by_number: Vec<Key>,
}

impl Members {
    fn add(&mut self, scheme: &Scheme, text: &str, schemes: &Schemes) {
        let (list, key) = if text.starts_with("http") {
            (&mut self.by_url, Key::in_scheme(scheme, text, schemes))
        } else {
            (&mut self.by_number, scheme.number(text).map(|number| Key::new(scheme, number)))
        };
        if list.len() < MOST_MEMBERS {
            list.extend(key.filter(|key| !list.contains(key)));
        }
    }

    /// A URL outranks a bare number, which for the GND may be the DNB's internal one.
    fn cluster(mut self, iri: &str, schemes: &Schemes) -> Option<Cluster> {
        self.by_number.retain(|key| self.by_url.iter().all(|other| other.scheme != key.scheme));
        let own = Key::read(iri, schemes)?;
        let members = [own.clone()].into_iter().chain(self.by_url).chain(self.by_number).collect();
        Some(Cluster { origin: own.to_string(), members, ..Cluster::default() })
    }
}
