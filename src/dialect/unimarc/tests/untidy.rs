use super::*;
use crate::marc::Tag;

const TAGS: &str = "001 010 011 035 100 101 102 103 104 120 123 190 191 200 200 200 210 210 215 220 \
    225 230 232 240 241 242 250 260 305 400 410 410 447 461 464 500 500 501 510 531 600 604 606 640 \
    700 702 710 801 810 835 836 856 900 902 990";
const PIECES: &str =
    "|,|.| |(|)|<|>|;|-|?|#|1|001|200 1|19|1850|19990131|xxx|k|e|ж|é|魯|\u{98}|FRBNF|Kos";

#[test]
fn no_record_panics_or_gives_an_empty_heading() {
    let (tags, pieces): (Vec<_>, Vec<_>) = (TAGS.split(' ').collect(), PIECES.split('|').collect());
    let mut random = fastrand::Rng::with_seed(2709);
    for _ in 0..4_000 {
        let leaders = [None, Some("00000nx  a22"), Some("00000dam  2200000   450 "), Some("ждé")];
        let mut record = Record::new(random.choice(leaders).unwrap());
        record.push_data(Tag::new("000").unwrap(), [' '; 2], [('x', "1")]);
        for _ in 0..random.usize(..8) {
            let tag = Tag::new(random.choice(&tags).unwrap()).unwrap();
            let indicators = [(); 2].map(|()| random.choice([' ', '0', '1', '5']).unwrap());
            let subfields: Vec<(char, String)> = (0..random.usize(..6))
                .map(|_| {
                    let code = random.choice("aaaabbcdefghimtuxz0134567890".bytes()).unwrap();
                    let value = (0..random.usize(..5)).map(|_| *random.choice(&pieces).unwrap());
                    (char::from(code), value.collect())
                })
                .collect();
            record.push_data(tag, indicators, subfields);
        }
        Dialect::detect(&record);
        for dialect in [Dialect::Comarc, Dialect::Unimarc] {
            dialect.audit(&record);
            let entity = dialect.describe(&record).unwrap().entity;
            let own =
                entity.access_points.iter().flat_map(|point| [&point.label, &point.name.string]);
            let cited = entity.relationships.iter().flat_map(|link| &link.target.headings);
            assert!(own.chain(cited).all(|text| !text.value.trim().is_empty()), "{record:?}");
        }
    }
}
