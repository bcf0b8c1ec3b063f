//! Small model-written COMARC/A records, as line text.

/// A live record. `kind` is 001 `$c`: `a` for a person, `b` for a body.
pub fn record(number: impl std::fmt::Display, kind: char, fields: &str) -> String {
    format!("000 ## $x{number}\n001 ## $an$bx$c{kind}\n100 ## $ba$cslv$gba\n{fields}\n\n")
}

pub fn person(number: impl std::fmt::Display, fields: &str) -> String {
    record(number, 'a', fields)
}

pub fn body(number: impl std::fmt::Display, fields: &str) -> String {
    record(number, 'b', fields)
}

/// A COMARC/B record.
pub fn publication(number: u32, fields: &str) -> String {
    format!("000 ## $x{number}\n001 ## $an$ba$cm$d0\n{fields}\n\n")
}

/// A person's record that is deleted, merged or split, by how many successors it names.
pub fn retired(number: u32, successors: &[u32], fields: &str) -> String {
    let status = if successors.len() > 1 { 'r' } else { 'd' };
    let numbers: Vec<String> = successors.iter().map(u32::to_string).collect();
    let replaced =
        if numbers.is_empty() { String::new() } else { format!("$x{}", numbers.join(", ")) };
    format!(
        "000 ## $x{number}\n001 ## $a{status}$bx$ca{replaced}\n100 ## $ba$cslv$gba\n{fields}\n\n"
    )
}

/// A MARC 21 record in MARCXML. Each field is written as `100 1#$aName`.
pub fn marc21(number: &str, status: char, version: &str, fields: &[&str]) -> String {
    let field = |line: &&str| {
        let mut parts = line[6..].split('$').skip(1);
        let subfields: String = parts
            .by_ref()
            .map(|part| format!("<subfield code=\"{}\">{}</subfield>", &part[..1], &part[1..]))
            .collect();
        let indicator = |at: usize| line[at..=at].replace('#', " ");
        format!(
            "<datafield tag=\"{}\" ind1=\"{}\" ind2=\"{}\">{subfields}</datafield>",
            &line[..3],
            indicator(4),
            indicator(5)
        )
    };
    format!(
        "<record><leader>00000{status}z  a2200000n  4500</leader><controlfield tag=\"001\">{number}</controlfield>\
         <controlfield tag=\"003\">DLC</controlfield><controlfield tag=\"005\">{version}</controlfield>\
         <controlfield tag=\"008\">800101n| azannaabn          |a aaa      </controlfield>{}</record>",
        fields.iter().map(field).collect::<String>()
    )
}

pub fn collection(records: &[String]) -> String {
    format!(
        "<collection xmlns=\"http://www.loc.gov/MARC21/slim\">{}</collection>",
        records.concat()
    )
}
