//! COMARC and UNIMARC from file to graph: real files, and links that cross records.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use regex::Regex;

use crate::support::{BASE, Library, Run, nomina, shared};

const RELATORS: &str = "http://id.loc.gov/vocabulary/relators/";

/// What `convert` printed.
struct Converted {
    triples: BTreeSet<String>,
    run: Run,
}

impl Converted {
    fn files(files: &[PathBuf]) -> Self {
        let run = Run::of(nomina().args(["convert", "--base", BASE, "--to", "nt"]).args(files));
        Self { triples: run.stdout.lines().map(str::to_owned).collect(), run }
    }

    fn text(records: &str) -> Self {
        let library = Library::new();
        Self::files(&[library.file(records)])
    }

    /// The objects of an entity's triples under a property of the vocabulary, or a whole IRI.
    fn objects(&self, id: &str, property: &str) -> Vec<&str> {
        let namespace =
            if property.contains(':') { String::new() } else { format!("{BASE}ontology#") };
        let opening = format!("{} <{namespace}{property}> ", entity(id));
        let lines = self.triples.range(opening.clone()..);
        lines.map_while(|line| line.strip_prefix(&opening)?.strip_suffix(" .")).collect()
    }

    fn is_live(&self, id: &str) -> bool {
        !self.objects(id, "recordNumber").is_empty()
    }

    fn live_count(&self) -> usize {
        self.triples.iter().filter(|line| line.contains("ontology#recordNumber> ")).count()
    }
}

fn entity(id: &str) -> String {
    format!("<{BASE}id/auth/{id}>")
}

fn corpus(names: &[&str]) -> Option<Vec<PathBuf>> {
    names.iter().map(|name| shared(&format!("corpus/{name}"))).collect()
}

#[test]
fn every_idref_record_is_published() {
    let Some(files) = corpus(&["unimarc-a/idref-sample.xml", "unimarc-a/idref-02731667X.xml"])
    else {
        return;
    };
    let graph = Converted::files(&files);
    assert_eq!((graph.run.code, graph.live_count()), (Some(0), 579 + 1), "{}", graph.run.stderr);
    // Marcel Pagnol, whose record absorbed another.
    assert!(graph.objects("027055752", "birthDate")[0].starts_with("\"1895-02-28\""));
    assert_eq!(
        graph.objects("027327558", "http://purl.org/dc/terms/isReplacedBy"),
        [entity("027055752")]
    );
    // The Scottish Orchestra, whose 510 has `$5b`.
    assert_eq!(graph.objects("078618673", "hasSuccessor"), [entity("078531853")]);
    // Christian Dingler, born on 17 October 1947, has no date of death.
    assert!(graph.objects("156598132", "birthDate")[0].starts_with("\"1947\""));
    assert!(graph.objects("156598132", "biography").is_empty());
}

#[test]
fn every_bnf_record_is_published_and_every_responsibility_resolves() {
    let names = [
        "unimarc-b/bnf-lrm-UMB_Manifestations.xml",
        "unimarc-a/bnf-lrm-UMA_Autres_Entites_Liees.xml",
        "unimarc-a/bnf-lrm-UMA_Oeuvres_Expressions.xml",
    ];
    let Some(files) = corpus(&names) else { return };
    let graph = Converted::files(&files);
    assert_eq!(
        (graph.run.code, graph.live_count()),
        (Some(0), 60 + 191 + 103),
        "{}",
        graph.run.stderr
    );

    // The links are taken from the XML itself, not through the reader under test.
    let xml = fs::read_to_string(&files[0]).unwrap();
    let own = Regex::new(r#"tag="001">\s*(\w+)"#).unwrap();
    let responsibility = Regex::new(r#"(?s)tag="7\d\d".*?</(?:\w+:)?datafield>"#).unwrap();
    let cited = Regex::new(r#"code="3">\s*(\w+)"#).unwrap();
    let mut links = 0;
    for record in xml.split("record>") {
        let Some(publication) = own.captures(record) else { continue };
        let publication = entity(&format!("bib/{}", &publication[1]));
        for agent in
            responsibility.find_iter(record).filter_map(|field| cited.captures(field.as_str()))
        {
            let associated = graph.objects(&agent[1], "isAssociatedWith");
            assert!(
                graph.is_live(&agent[1]) && associated.contains(&publication.as_str()),
                "{}",
                &agent[1]
            );
            links += 1;
        }
    }
    assert_eq!(links, 32);
}

#[test]
fn every_bibliographic_file_is_published_with_no_flag() {
    for (name, records, rejected) in [
        ("italy-data.mrc", 5, 0),
        ("marcjs-bib.mrc", 6, 0),
        ("romania-short.bnr.1993.mrc", 10, 0),
        ("rusmarc-irbis-TEST1.iso", 81, 0),
        // The server sent an error in the place of a fiftieth record.
        ("sru-bnf_anywhere_all_peter.xml", 49, 1),
        ("sudoc-252383524.xml", 1, 0),
    ] {
        let Some(files) = corpus(&[&format!("unimarc-b/{name}")]) else { return };
        let graph = Converted::files(&files);
        assert_eq!(graph.live_count(), records, "{name}");
        assert!(
            graph.run.stderr.contains(&format!(" {rejected} rejected")),
            "{}",
            graph.run.stderr
        );
    }
}

#[test]
fn a_publications_variant_labels_its_stub_and_links_nobody() {
    let graph = Converted::text(
        "000 ## $x1\n001 ## $an$bx$ca\n200 #1 $aKosová$bAna\n\n\
         000 ## $x1\n001 ## $an$ba$cm$d0\n200 0# $aPesmi\n700 #1 $aKos$bAna$4070\n900 #1 $aKosová$bAna\n",
    );
    let authors = graph.objects("bib/1", &format!("{RELATORS}aut"));
    assert!(matches!(authors[..], [stub] if stub.contains("bib/1#stub-")), "{authors:?}");
    let variant = format!(
        "{} <http://www.w3.org/2004/02/skos/core#altLabel> \"Kosová, Ana\"@und-latn .",
        authors[0]
    );
    assert!(graph.triples.contains(&variant));
    assert!(graph.objects("1", "isAssociatedWith").is_empty());
}

#[test]
fn an_issn_leads_to_the_one_serial_that_has_it() {
    let record =
        |id, level, fields| format!("000 ## $x{id}\n001 ## $an$ba$c{level}$d0\n{fields}\n\n");
    let graph = Converted::text(
        &[
            record(1, 'a', "011 ## $a1234-5679\n200 0# $aČlanek"),
            record(
                2,
                's',
                "011 ## $e1234-5679\n200 0# $aRevija\n430 #1 $xY501-3674\n440 #1 $x0344-2012",
            ),
            record(3, 's', "011 ## $cY501-3674\n200 0# $aGlasnik\n421 #1 $x0000-0019"),
            record(4, 's', "011 ## $e0344-2012\n200 0# $aPrvi"),
            record(5, 's', "011 ## $e0344-2012\n200 0# $aDrugi"),
            record(6, 'm', "011 ## $e0000-0019\n200 0# $aKnjiga"),
        ]
        .concat(),
    );
    assert_eq!(graph.objects("bib/2", "hasPart"), [entity("bib/1")]);
    assert_eq!(graph.objects("bib/2", "follows"), [entity("bib/3")]);
    for (id, property) in [("bib/2", "precedes"), ("bib/3", "isAccompaniedBy")] {
        assert!(matches!(graph.objects(id, property)[..], [stub] if stub.contains("#stub-")));
    }
}

#[test]
fn field_990_moves_only_the_publications_that_it_names() {
    let book = |id| {
        format!("000 ## $x{id}\n001 ## $an$ba$cm$d0\n200 0# $aPesmi\n700 #1 $31$aKos$4070\n\n")
    };
    let graph = Converted::text(&format!(
        "{}{}000 ## $x1\n001 ## $an$bx$ca\n200 #0 $aKos$f1900-\n990 ## $a20011212$b11$n2\n\n\
         000 ## $x2\n001 ## $an$bx$ca\n200 #0 $aKos$f1950-\n",
        book(10),
        book(11)
    ));
    assert_eq!(graph.objects("1", "isAssociatedWith"), [entity("bib/10")]);
    assert_eq!(graph.objects("2", "isAssociatedWith"), [entity("bib/11")]);
}

#[test]
fn a_deleted_record_finds_its_successor_by_835_or_836() {
    let graph = Converted::text(
        "000 ## $x1\n001 ## $ad$bx$ca\n200 #1 $aKos$bAna\n835 ## $bRis, Ana, 1900-$d20011212\n\n\
         000 ## $x2\n001 ## $ad$bx$ca\n200 #1 $aVuk$bAna\n\n\
         000 ## $x3\n001 ## $an$bx$ca\n200 #1 $aRis$bAna$f1900-\n836 ## $bVuk, Ana$d20011212\n",
    );
    for id in ["1", "2"] {
        assert_eq!(graph.objects(id, "http://purl.org/dc/terms/isReplacedBy"), [entity("3")]);
    }
}

#[test]
fn a_split_that_names_one_successor_gives_it_no_publications() {
    let graph = Converted::text(
        "000 ## $x1\n001 ## $ar$bx$ca$x2\n200 #1 $aKos$bAna\n\n\
         000 ## $x2\n001 ## $an$bx$ca\n200 #1 $aKos$bAna$f1962-\n\n\
         000 ## $x1\n001 ## $an$ba$cm$d0\n200 0# $aPesmi\n700 #1 $31$aKos$bAna$4070\n",
    );
    assert_eq!(graph.objects("1", "http://purl.org/dc/terms/isReplacedBy"), [entity("2")]);
    assert!(graph.objects("2", "isAssociatedWith").is_empty());
}

#[test]
fn a_birthday_typed_into_a_note_or_citation_is_published_only_of_the_dead() {
    let person = |death| {
        let graph = Converted::text(&format!(
            "000 ## $x1\n001 ## $an$bx$ca\n190 11 $a1974\n{death}200 #1 $aKos$bAna\n\
             330 0# $aRojena 21. marca 1974\n810 ## $aPismo avtorice (roj. 21.3.1974)\n"
        ));
        graph.run.stdout
    };
    let (living, dead) = (person(""), person("191 11 $a2001\n"));
    assert!(
        living.contains("\"Rojena 1974\"") && living.contains("\"Pismo avtorice (roj. 1974)\"")
    );
    assert!(!living.contains("21. marca") && !living.contains("21.3."));
    assert!(dead.contains("21. marca") && dead.contains("21.3."));
}
