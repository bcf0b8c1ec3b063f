use super::*;

fn relation(wording: &str) -> Option<Relation> {
    Words::default().relation(wording).map(|known| known.meaning)
}

#[test]
fn no_bundled_wording_has_two_meanings() {
    for (key, entries) in &Lexicon::bundled().phrases {
        let senses =
            || entries.iter().map(|it| it.sense).filter(|it| !matches!(it, Sense::Date(_)));
        let clash = senses().any(|one| senses().any(|two| one != two && one.is_rival_of(two)));
        assert!(!clash, "{key}: {entries:?}");
    }
}

#[test]
fn each_language_is_read_from_the_right_end() {
    for (wording, expected) in [
        ("Successor:", Relation::HasSuccessor),
        ("Real identity:", Relation::IsPseudonymOf),
        ("Skutečné jméno:", Relation::IsPseudonymOf),
        ("Product of a split:", Relation::SplitInto),
        ("Adapted as a musical theater (work):", Relation::HasDerivative),
        ("Motion picture adaptation of (work):", Relation::IsDerivativeOf),
        ("Music for television program (work):", Relation::Accompanies),
        ("Composer of:", Relation::IsRelatedTo),
        ("Sohn", Relation::HasChild),
        ("2. Ehefrau", Relation::HasSpouse),
        ("Fils de", Relation::HasParent),
        ("Membre de [1990-1995]", Relation::IsMemberOf),
        ("Après le 25 juin 1991, voir :", Relation::HasSuccessor),
    ] {
        assert_eq!(relation(wording), Some(expected), "{wording}");
    }
}

#[test]
fn a_wording_that_only_resembles_a_known_one_is_not_guessed() {
    for wording in [
        "Sohn des Verlegers",
        "Father (alleged):",
        "Real identity: disputed",
        "Not based on",
        "Avant 1952 et après 1989, voir",
    ] {
        assert_eq!(relation(wording), None, "{wording}");
    }
    assert!(Words::default().relation("Employer:").unwrap().says_more);
}

#[test]
fn the_language_of_cataloguing_chooses_among_meanings() {
    let meanings = |word, language| Lexicon::bundled().in_language(language).in_dates(word);
    assert_eq!(meanings("n", Some("fin")), [DateWord::About]);
    assert_eq!(meanings("n", Some("ita")), [DateWord::Born]);
    assert_eq!(meanings("n", None), [DateWord::Born]);
    assert_eq!(meanings("listopad", Some("scr")), [DateWord::Month(10)]);
    assert_eq!(meanings("listopad", Some("ces")), [DateWord::Month(11)]);
}

#[test]
fn titles_are_told_from_other_additions() {
    for title in ["King of Sweden", "sicilský král", "Sachsen-Weimar-Eisenach, Herzog", "цар"]
    {
        assert!(Words::default().is_title(title), "{title}");
    }
    for rank in ["майор", "генерал-лейтенант", "проф. д-р", "д-р", "polkovnik", "Dr."]
    {
        assert!(Words::default().is_title(rank), "{rank}");
    }
    assert!(!Words::default().is_title("Jr.") && !Words::default().is_title("poet"));
}

#[test]
fn an_operators_words_add_to_the_bundled_ones_and_replace_their_rivals() {
    let table = "\u{feff}# Ours\r\n[wel]\r\nBorn: Ganwyd, g.\r\nhasSpouse: partner\r\nrole trl: cyfieithydd\r\ntitle: brenin";
    let lexicon = Lexicon::bundled().extended(table).unwrap();
    let words = lexicon.in_language(None);
    assert_eq!([words.in_dates("ganwyd"), words.in_dates("g")], [[DateWord::Born]; 2]);
    assert_eq!(words.relation("Partner:").unwrap().meaning, Relation::HasSpouse);
    assert_eq!(words.role("Cyfieithydd:").unwrap().meaning, "trl");
    assert!(words.is_title("Brenin Gwynedd") && words.is_title("King"));
}

#[test]
fn a_fault_in_a_table_names_its_line() {
    for table in
        ["\nbron: x", "\nborn x", "\nmonths: a; b", "\n[Welsh]", "\nborn: *", "\nrole zzz: x"]
    {
        let fault = Lexicon::bundled().extended(table).unwrap_err().to_string();
        assert!(fault.starts_with("line 2: "), "{fault}");
    }
}

#[test]
fn the_bundled_tables_are_composed_as_records_are() {
    assert!(super::BUNDLED.into_iter().all(unicode_normalization::is_nfc));
}
