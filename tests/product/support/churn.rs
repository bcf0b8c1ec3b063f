//! Seeded random creates, edits, merges, splits and deletes among a few much-confused records.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::records::{body, person, retired};

const NUMBERS: u32 = 24;
const SURNAMES: [&str; 5] = ["Kos", "Novak", "Zajc", "Вазов", "Pen"];
const UNITS: [&str; 4] =
    ["$aAcademy", "$aAcademy$bInstitute", "$aAcademy$bInstitute$bArchive", "$aMuseum"];

pub struct Churn {
    random: Rng,
    /// The last version of each record that the shapes accept.
    accepted: BTreeMap<String, String>,
}

impl Churn {
    pub fn new(seed: u64) -> Self {
        Self { random: Rng::with_seed(seed), accepted: BTreeMap::new() }
    }

    /// Records that never change. With enough of them the graph is updated rather than reloaded.
    pub fn bystanders(&mut self, count: u32) -> String {
        let records = (1000..1000 + count).map(|number| {
            (number.to_string(), person(number, &format!("200 #1 $aBystander{number}")))
        });
        self.accepted.extend(records);
        self.last_versions()
    }

    pub fn batch(&mut self) -> String {
        (0..self.random.usize(1..9)).map(|_| self.change()).collect()
    }

    /// Each record once, in a random order.
    pub fn last_versions(&mut self) -> String {
        let mut records: Vec<&str> = self.accepted.values().map(String::as_str).collect();
        self.random.shuffle(&mut records);
        records.concat()
    }

    fn change(&mut self) -> String {
        let number = self.number();
        let heading = format!("200 #1 $a{}", self.surname());
        let record = match self.random.u8(..20) {
            0 => return person(number, "120 ## $ba"),
            1 | 2 => retired(number, &[], &heading),
            3..=5 => retired(number, &[self.number()], &heading),
            6 => retired(number, &[self.number(), self.number()], &heading),
            7 | 8 => {
                let record = format!(
                    "000 ## $x{number}\n001 ## $an$ba$cm$d0\n200 0# $aTitle\n700 #1 {}$aKos$4070\n\n",
                    self.link()
                );
                self.accepted.insert(format!("bib/{number}"), record.clone());
                return record;
            }
            9..=12 => {
                let links: String = (0..self.random.u8(..3))
                    .map(|_| {
                        format!(
                            "\n510 02 {}$5{}{}",
                            self.link(),
                            self.pick(&["a", "b", "xxxq"]),
                            self.pick(&UNITS)
                        )
                    })
                    .collect();
                body(number, &format!("210 02 {}{links}", self.pick(&UNITS)))
            }
            _ => {
                let extras: String = (0..self.random.u8(..4)).map(|_| self.extra()).collect();
                person(number, &format!("{heading}{extras}"))
            }
        };
        self.accepted.insert(number.to_string(), record.clone());
        record
    }

    fn extra(&mut self) -> String {
        match self.random.u8(..8) {
            0 => format!("\n700 #1 $3{}$9bul$a{}", self.number(), self.surname()),
            1 => format!("\n152 ## $a{}", self.pick(&["PPIAK", "RAKK"])),
            2 => format!("\n836 ## $b{}$d20011212", self.surname()),
            3 => format!("\n990 ## $a20200101$b{}$n{}", self.number(), self.number()),
            _ => format!(
                "\n500 #1 {}$5{}$a{}",
                self.link(),
                self.pick(&["e", "f", "a", "xxxg", "z"]),
                self.surname()
            ),
        }
    }

    fn link(&mut self) -> String {
        if self.random.bool() { format!("$3{}", self.number()) } else { String::new() }
    }

    fn number(&mut self) -> u32 {
        self.random.u32(1..=NUMBERS)
    }

    fn surname(&mut self) -> &'static str {
        self.pick(&SURNAMES)
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }
}
