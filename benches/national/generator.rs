//! Seeded COMARC/A records with the habits of a national file: skewed surnames, namesakes, two
//! scripts, pseudonyms, hierarchies, and links with and without `$3`. The names are made up.
//!
//! A record depends only on its index, so that another can cite its heading.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Result;
use fastrand::Rng;
use nomina::marc::{Carrier, Record, Writer};

const FIRST_NUMBER: u32 = 10_000_000;
const CONSONANTS: [(&str, &str); 20] = [
    ("b", "б"),
    ("v", "в"),
    ("g", "г"),
    ("d", "д"),
    ("ž", "ж"),
    ("z", "з"),
    ("k", "к"),
    ("l", "л"),
    ("m", "м"),
    ("n", "н"),
    ("p", "п"),
    ("r", "р"),
    ("s", "с"),
    ("t", "т"),
    ("h", "х"),
    ("č", "ч"),
    ("š", "ш"),
    ("st", "ст"),
    ("dr", "др"),
    ("kr", "кр"),
];
const VOWELS: [(&str, &str); 5] = [("a", "а"), ("e", "е"), ("i", "и"), ("o", "о"), ("u", "у")];
const SURNAME_ENDINGS: [(&str, &str); 5] =
    [("nov", "нов"), ("lev", "лев"), ("vič", "вич"), ("ski", "ски"), ("rova", "рова")];
const FORENAME_ENDINGS: [(&str, &str); 4] =
    [("n", "н"), ("mir", "мир"), ("ka", "ка"), ("na", "на")];
const BODIES: [&str; 6] = ["Univerza", "Društvo", "Muzej", "Zavod", "Knjižnica", "Akademija"];
const UNITS: [&str; 4] = ["Oddelek", "Inštitut", "Center", "Komisija"];

/// A made-up word in Latin and in Cyrillic.
struct Word(String, String);

fn word(rank: u32, syllables: u32, endings: &[(&str, &str)]) -> Word {
    let mut random = Rng::with_seed(rank.into());
    let mut parts = Vec::new();
    for _ in 0..syllables {
        parts.extend([
            CONSONANTS[random.usize(..CONSONANTS.len())],
            VOWELS[random.usize(..VOWELS.len())],
        ]);
    }
    parts.push(endings[random.usize(..endings.len())]);
    let capitalized = |text: String| {
        text.chars().take(1).flat_map(char::to_uppercase).chain(text.chars().skip(1)).collect()
    };
    let (latin, cyrillic): (String, String) = parts.into_iter().unzip();
    Word(capitalized(latin), capitalized(cyrillic))
}

/// Zipf-Mandelbrot: of 200,000 surnames the commonest is borne by about 1 in 100.
fn skewed(random: &mut Rng, distinct: u32) -> u32 {
    (10.0 * (f64::from(distinct) / 10.0).powf(random.f64())) as u32
}

fn surname(random: &mut Rng) -> Word {
    let rank = skewed(random, 200_000);
    word(rank, if rank < 300 { 2 } else { 3 }, &SURNAME_ENDINGS)
}

fn forename(random: &mut Rng) -> Word {
    word(skewed(random, 3000), 2, &FORENAME_ENDINGS)
}

pub fn number(index: u32) -> u32 {
    FIRST_NUMBER + index
}

/// The last 15 of every 100 records are bodies.
fn is_body(index: u32) -> bool {
    index % 100 >= 85
}

struct Person {
    surname: Word,
    forename: Word,
    born: Option<u32>,
    died: Option<u32>,
    two_scripts: bool,
}

impl Person {
    fn at(index: u32) -> Self {
        let mut random = Rng::with_seed(u64::from(index) << 8 | 1);
        let born = (random.u8(..10) < 6).then(|| 2000 - (random.f64().powi(2) * 250.0) as u32);
        let died = born.map(|born| born + random.u32(25..95)).filter(|died| *died < 2024);
        Self {
            surname: surname(&mut random),
            forename: forename(&mut random),
            born,
            died,
            two_scripts: random.u8(..10) < 3,
        }
    }

    fn heading(&self, cyrillic: bool) -> String {
        let side = |word: &Word| if cyrillic { word.1.clone() } else { word.0.clone() };
        let died = self.died.map(|year| year.to_string()).unwrap_or_default();
        let dates = self.born.map(|born| format!("$f{born}-{died}")).unwrap_or_default();
        format!(
            "$7{}$a{}$b{}{dates}",
            if cyrillic { "ca" } else { "ba" },
            side(&self.surname),
            side(&self.forename)
        )
    }
}

/// What a visitor might type to find the record at an index.
pub fn search_text(index: u32, random: &mut Rng) -> String {
    let Person { surname, forename, born, .. } =
        Person::at(index - if is_body(index) { 15 } else { 0 });
    match (random.u8(..6), born) {
        (0, _) => surname.0,
        (1, _) => format!("{} {}", forename.1, surname.1),
        (2, Some(born)) => format!("{} {} {born}", surname.0, forename.0),
        (3, _) => format!("{} {}", forename.0, surname.0.replacen(['a', 'e', 'i', 'u'], "o", 1)),
        _ => format!("{}, {}", surname.0, forename.0),
    }
}

/// The same in ways that no one name answers, so that the search has to be loosened.
pub fn loose_search_text(index: u32, random: &mut Rng) -> String {
    let Person { surname: own, forename: first, .. } =
        Person::at(index - if is_body(index) { 15 } else { 0 });
    match random.u8(..5) {
        0 => format!("{} {} {}", first.1, surname(random).1, own.1),
        1 => format!("dr. {} {}", first.0, own.0),
        2 => format!("{} {} pisatelj", first.0, own.0),
        3 => format!("{} {}", first.0.chars().take(3).collect::<String>(), own.0),
        _ => format!("{}, {}. {} zbornik, 1999", own.0, first.0, surname(random).0),
    }
}

/// In each run of 15 bodies, some are units of the one before.
fn body_heading(index: u32) -> String {
    let mut random = Rng::with_seed(u64::from(index) << 8 | 2);
    let name = word(random.u32(..), 3, &SURNAME_ENDINGS).0;
    if index % 100 > 85 && random.u8(..10) < 4 {
        return format!(
            "{}$b{} {name}",
            body_heading(index - 1),
            UNITS[random.usize(..UNITS.len())]
        );
    }
    format!(
        "$a{} {name}$c{}",
        BODIES[random.usize(..BODIES.len())],
        word(skewed(&mut random, 300), 2, &FORENAME_ENDINGS).0
    )
}

/// Two links in three carry the record's number.
fn link(random: &mut Rng, index: u32, code: &str) -> String {
    let cited = if random.u8(..3) < 2 { format!("$3{}", number(index)) } else { String::new() };
    if is_body(index) {
        format!("510 02 {cited}$5{code}{}", body_heading(index))
    } else {
        format!("500 #1 {cited}$5{code}{}", Person::at(index).heading(false))
    }
}

fn person_fields(index: u32, total: u32, random: &mut Rng) -> Vec<String> {
    let person = Person::at(index);
    let mut fields = vec![format!("120 ## $a{}$ba", if random.bool() { 'a' } else { 'b' })];
    fields.extend(random.bool().then(|| "101 ## $aslv\n102 ## $asvn".to_owned()));
    fields.extend(
        person.born.map(|year| {
            format!("190 11 $a{year}$b{:02}$c{:02}", random.u8(1..13), random.u8(1..29))
        }),
    );
    fields.push(format!("200 #1 {}", person.heading(false)));
    fields.extend(person.two_scripts.then(|| format!("200 #1 {}", person.heading(true))));
    for _ in 0..[0, 0, 0, 1, 1, 2][random.usize(..6)] {
        let code = ["", "", "", "$5k", "$5e"][random.usize(..5)];
        fields.push(format!("400 #1 {code}$a{}$b{}", surname(random).0, person.forename.0));
    }
    let hundred = random.u32(..total.div_ceil(100)) * 100;
    match random.u8(..100) {
        // Pseudonyms are drawn from few records, so that some are shared.
        0..3 => fields.push(link(random, hundred + 1, "e")),
        3..8 => fields.push(link(random, hundred + 2 + index % 83, "xxxj")),
        8..14 => {
            let popular = (skewed(random, total / 100 + 10) - 10) * 100 + 85;
            fields.push(link(random, popular, "xxxk"));
        }
        _ => {}
    }
    fields.extend((random.u8(..10) < 4).then(|| {
        format!(
            "810 ## $a{} zbornik, {}$bstr. {}",
            surname(random).0,
            random.u32(1950..2024),
            random.u8(1..)
        )
    }));
    fields.extend((random.u8(..10) < 1).then(|| "830 ## $aPreveri z avtorjem".to_owned()));
    fields
}

fn body_fields(index: u32, random: &mut Rng) -> Vec<String> {
    let mut fields = vec![format!("210 02 {}", body_heading(index))];
    fields.extend(random.bool().then(|| {
        format!("410 02 $5d$a{}", (0..4).map(|_| random.uppercase()).collect::<String>())
    }));
    fields.extend((index >= 100 && random.u8(..10) < 3).then(|| link(random, index - 100, "a")));
    fields
}

/// Writes the records at these indexes of a file of `total`. Another `edition` keeps each heading,
/// draws the rest anew, and adds a variant that ends in its number.
pub fn write(
    path: &Path,
    indexes: impl Iterator<Item = u32>,
    total: u32,
    edition: u32,
) -> Result<()> {
    let mut writer = Writer::new(BufWriter::new(File::create(path)?), Carrier::Iso2709);
    for index in indexes {
        let mut random = Rng::with_seed(u64::from(edition) << 40 | u64::from(index) << 8);
        let (kind, mut fields) = if is_body(index) {
            ('b', body_fields(index, &mut random))
        } else {
            ('a', person_fields(index, total, &mut random))
        };
        let variant = if is_body(index) { "410 02" } else { "400 #0" };
        fields.extend((edition > 0).then(|| format!("{variant} $aIzdaja {edition}")));
        let text = format!(
            "000 ## $x{}\n001 ## $an$bx$c{kind}\n100 ## $ba$cslv$gba\n152 ## $aPPIAK\n{}\n801 #0 $aSI$bIZUM$c{}\n",
            number(index),
            fields.join("\n"),
            20200101 + edition.min(1)
        );
        writer.write(&Record::from_line_text(&text)?)?;
    }
    Ok(writer.finish()?.flush()?)
}

/// Writes body number 1 and so many of its members, as line text.
pub fn write_hub(path: &Path, members: u32) -> Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    writeln!(file, "000 ## $x1\n001 ## $an$bx$cb\n210 02 $aAkademija\n")?;
    for index in 0..members {
        writeln!(file, "000 ## $x{}\n001 ## $an$bx$ca", number(index))?;
        writeln!(file, "200 #1 {}\n510 02 $31$5xxxk\n", Person::at(index).heading(false))?;
    }
    Ok(file.flush()?)
}
