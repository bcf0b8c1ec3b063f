//! MARC 21 Authority from file to graph: real files, and links that cross records.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use oxigraph::model::{Graph, NamedNode, TermRef};
use regex::Regex;
use unicode_normalization::UnicodeNormalization;

use crate::support::graphs::{self, expand, iris};
use crate::support::{Library, Run, nomina, shared};

const GND: &str = "https://d-nb.info/gnd/";

/// What `convert` printed.
struct Converted {
    graph: Graph,
    run: Run,
}

impl Converted {
    fn file(file: &Path) -> Self {
        let run =
            Run::of(nomina().args(["convert", "--base", iris().base(), "--to", "nt"]).arg(file));
        Self { graph: graphs::parse(&run.stdout, "application/n-triples"), run }
    }

    fn corpus(name: &str) -> Option<Self> {
        Some(Self::file(&shared(&format!("corpus/{name}"))?))
    }

    /// The IRIs or texts at the end of a path of prefixed names from an entity.
    fn values(&self, id: &str, path: &str) -> BTreeSet<String> {
        follow(&self.graph, &entity(id), path.split('/').map(expand))
    }

    #[track_caller]
    fn has(&self, id: &str, path: &str, expected: &[&str]) {
        assert_eq!(Vec::from_iter(self.values(id, path)), expected, "{id} {path}");
    }

    fn all(&self, property: &str) -> impl Iterator<Item = String> {
        let property = expand(property);
        let triples = self.graph.iter().filter(move |triple| triple.predicate == property);
        triples.map(|triple| plain(triple.object))
    }
}

fn entity(id: &str) -> String {
    format!("{}id/auth/{id}", iris().base())
}

fn plain(term: TermRef<'_>) -> String {
    match term {
        TermRef::Literal(text) => text.value().to_owned(),
        other => other.to_string().trim_matches(['<', '>']).to_owned(),
    }
}

fn follow(
    graph: &Graph,
    start: &str,
    path: impl IntoIterator<Item = NamedNode>,
) -> BTreeSet<String> {
    path.into_iter().fold([start.to_owned()].into(), |nodes, property| {
        let nodes = nodes.into_iter().map(NamedNode::new_unchecked);
        nodes
            .flat_map(|node| {
                graph.objects_for_subject_predicate(&node, &property).map(plain).collect::<Vec<_>>()
            })
            .collect()
    })
}

#[test]
fn every_file_is_published_with_no_flag_and_no_garbled_name() {
    // A replacement character, a control, or UTF-8 that was read as Latin-1.
    let garbled = Regex::new(r"[\u{fffd}\p{Cc}]|[ÃÐÑ][\u{80}-\u{bf}]").unwrap();
    for (name, live, rejected, a_name) in [
        ("evergreen-auth-subset100.mrc", 17, 0, "Smoljarčuk, V."),
        (
            "folio-ui-marcAuthFileForC466085_1.mrk",
            1,
            0,
            "C466085 Authority 1, 001 identifier lower case test",
        ),
        // Its last record is of printed music.
        ("gnd-dump.mrc", 7, 1, "Schiller, Friedrich, 1759-1805. Die Räuber"),
        // It has one record twice.
        ("gnd-oai-list-records.xml", 1, 0, "Parisi, Chiara"),
        ("lc-n82024365.marcxml.xml", 1, 0, "Vitória de Cerqueira Barreiros Machado, Franklin"),
        ("lcnaf-oclc-sru.xml", 20, 0, "Franklin, J. J. (Detective story writer)"),
        ("libris/254498.iso2709", 1, 0, "Lagerlöf, Selma, 1858-1940"),
        ("libris/254498.json", 1, 0, "Lagerlöf, Selma, 1858-1940"),
        ("libris/94541.iso2709", 1, 0, "Стриндберг, Август Юхан, 1849-1912"),
        ("libris/94541.json", 1, 0, "ストリンドベリ, 1849-1912"),
        ("natlibfi-from8.seq", 1, 0, "Idrottsföreningen Minken"),
    ] {
        let Some(file) = Converted::corpus(&format!("marc21-a/{name}")) else { return };
        assert!(file.run.stderr.contains(&format!(" {rejected} rejected")), "{}", file.run.stderr);
        assert_eq!(file.all("nom:recordNumber").count(), live, "{name}");
        assert!(file.all("rdfs:label").any(|label| label == a_name), "{name}");
        assert_eq!(file.all("rdfs:label").find(|label| garbled.is_match(label)), None);
    }
}

#[test]
fn every_live_lc_record_is_published_under_its_own_heading() {
    let Some(path) = shared("corpus/marc21-a/lc-1000.mrc") else { return };
    let lc = Converted::file(&path);
    assert_eq!(lc.run.code, Some(0), "{}", lc.run.stderr);

    // The records are taken from the bytes, not through the reader under test.
    let letters = |text: &str| text.nfc().filter(|c| c.is_alphanumeric()).collect::<String>();
    let (file, mut live) = (fs::read_to_string(path).unwrap(), 0);
    for record in file.split_terminator('\u{1d}') {
        let fields: Vec<&str> = record.split('\u{1e}').collect();
        let heading = fields[0].as_bytes()[24..].chunks(12).position(|entry| entry[0] == b'1');
        let subfields = fields[1 + heading.unwrap()].split('\u{1f}').skip(1);
        let heading: String = subfields.map(|subfield| &subfield[1..]).collect();
        let id = fields[1].replace(' ', "");
        let labels =
            Vec::from_iter(lc.values(&id, "rdfs:label").iter().map(|label| letters(label)));
        assert_eq!(labels, [letters(&heading)], "{id}");
        let is_live = &record[5..6] != "d";
        assert_eq!(lc.values(&id, "nom:recordNumber").len(), usize::from(is_live), "{id}");
        assert_eq!(lc.values(&id, "owl:deprecated").is_empty(), is_live, "{id}");
        live += usize::from(is_live);
    }
    assert_eq!(live, 990);
    assert_eq!(lc.all("rdfs:label").find(|label| !unicode_normalization::is_nfc(label)), None);

    // A number in 010 `$z`.
    lc.has("nr92022019", "dcterms:isReplacedBy", &[&entity("n00008390")]);
    // Its 046 has 1436 for the heading's 1936.
    lc.has("n85065054", "nom:birthYear", &["1936"]);
    lc.has("n85065054", "nom:hasSource/nom:informationFound", &[]);
    // A living person's 371, and a 667.
    for private in ["marianos@ugr.es", "Machine-derived non-Latin script reference project"] {
        assert!(file.contains(private) && !lc.run.stdout.contains(private), "{private}");
    }
}

#[test]
fn all_that_the_gnd_says_of_goethe_and_has_in_marc_is_carried_over() {
    let Some(ours) = Converted::corpus("gnd-pair/118540238.mrc") else { return };
    let turtle = fs::read_to_string(shared("corpus/gnd-pair/118540238.ttl").unwrap()).unwrap();
    let (publishers, id) = (graphs::parse(&turtle, "text/turtle"), "118540238");
    let stated = |property: String| {
        let found =
            follow(&publishers, &format!("{GND}{id}"), [NamedNode::new_unchecked(property)]);
        assert!(!found.is_empty());
        found
    };
    let theirs = |name: &str| stated(format!("https://d-nb.info/standards/elementset/gnd#{name}"));

    for (name, path) in [
        ("preferredNameForThePerson", "nom:authorizedAccessPoint/nom:basedOn/nom:nameString"),
        ("dateOfBirth", "nom:birthDate"),
        ("dateOfDeath", "nom:deathDate"),
        ("languageCode", "nom:language"),
        ("biographicalOrHistoricalInformation", "nom:biography"),
    ] {
        assert_eq!(ours.values(id, path), theirs(name), "{name}");
    }
    assert!(
        ours.values(id, "nom:hasIdentifier/nom:identifierValue")
            .is_superset(&theirs("gndIdentifier"))
    );
    let categories = theirs("gndSubjectCategory").into_iter();
    let categories = categories.map(|iri| format!("sswd {}", iri.split_once('#').unwrap().1));
    assert_eq!(ours.values(id, "nom:classificationNumber"), categories.collect());
    ours.has(id, "nom:gender", &[iris().term("male").as_str()]);
    ours.has(id, "nom:country/rdfs:label", &["Germany"]);

    let names = ours.values(id, "nom:hasName/nom:nameString");
    // In three names the RDF has a stray joiner or an HTML entity that the MARC record has not.
    let mended = |name: String| name.replace('\u{34f}', "").replace("&Euml;", "Ë").nfc().collect();
    let variants = theirs("variantNameForThePerson").into_iter().map(mended);
    assert_eq!(Vec::from_iter(BTreeSet::<String>::from_iter(variants).difference(&names)), [""; 0]);

    // Their IRIs have the GND number, and ours the record's. The MARC record pairs the two.
    let marc = fs::read_to_string(shared("corpus/gnd-pair/118540238.mrc").unwrap()).unwrap();
    let pair = Regex::new(r"\(DE-101\)(\w+)\x1f0\(DE-588\)([\w-]+)").unwrap();
    let here = |iri: &String| {
        let number = iri.strip_prefix(GND).unwrap();
        entity(&pair.captures_iter(&marc).find(|pair| &pair[2] == number).unwrap()[1])
    };
    for (names, properties) in [
        ("familialRelationship", "hasParent hasChild hasSibling hasSpouse hasRelative"),
        ("acquaintanceshipOrFriendship professionalRelationship", "isRelatedTo"),
        ("relatedWork", "isAssociatedWith"),
        ("professionOrOccupation", "hasOccupation"),
        ("placeOfBirth", "wasBornIn"),
        ("placeOfDeath", "diedIn"),
        ("placeOfActivity", "hasAssociatedPlace"),
    ] {
        let expected: BTreeSet<_> =
            names.split(' ').flat_map(theirs).map(|iri| here(&iri)).collect();
        let found = properties.split(' ').flat_map(|name| ours.values(id, &format!("nom:{name}")));
        assert_eq!(found.collect::<BTreeSet<_>>(), expected, "{names}");
    }

    // A number with a hyphen was never a record's number.
    let retired = stated("https://d-nb.info/standards/elementset/dnb#deprecatedUri".to_owned());
    let retired = retired.iter().map(|iri| &iri[GND.len()..]).filter(|old| !old.contains('-'));
    retired.for_each(|old| ours.has(old, "dcterms:isReplacedBy", &[&entity(id)]));
}

#[test]
fn links_resolve_between_records_by_number_and_by_heading() {
    let records = [
        ('n', "100 1# $aKos, Ana,$d1850-1921\n500 0# $wr$iAlternate identity:$aSinica."),
        ('n', "100 0# $aSinica"),
        ('n', "100 1# $aKos, Ana,$d1850-1921.$tPesmi"),
        ('n', "100 1# $aKos, Ana,$d1850-1921.$tPesmi.$lEnglish"),
        ('n', "151 ## $aOntario"),
        ('n', "110 2# $aMuzej\n510 1# $wr$iHierarchical superior:$aOntario"),
        ('n', "110 2# $aMuzej.$bKnjižnica"),
        ('x', "100 1# $aKos, A.\n682 ## $0(XX)1"),
        ('s', "100 1# $aKos\n682 ## $aKos, Ana, 1850-1921$iand$aSinica"),
    ];
    let text = (1..).zip(records).map(|(id, (status, fields))| {
        format!("LDR 00000{status}z  a2200000n  4500\n001 {id}\n003 XX\n{fields}\n\n")
    });
    let library = Library::new();
    let file = Converted::file(&library.file(text.collect::<String>()));
    for (from, property, to) in [
        ("2", "nom:isPseudonymOf", &["1"][..]),
        ("1", "nom:isAssociatedWith", &["3", "4"]),
        ("3", "nom:hasExpression", &["4"]),
        ("6", "nom:isSubordinateOf", &["5"]),
        ("6", "nom:hasSubordinateByHeading", &["7"]),
        ("8", "dcterms:isReplacedBy", &["1"]),
        ("9", "dcterms:isReplacedBy", &["1", "2"]),
    ] {
        assert_eq!(
            file.values(from, property),
            to.iter().map(|id| entity(id)).collect(),
            "{property}"
        );
    }
}
