//! Inputs on which work that grows with the square of their size would never end.

use nomina::store::Standing::{Deleted, Live, Merged};

use super::address;
use crate::support::Library;
use crate::support::records::{body, person, publication, retired};

#[test]
fn a_long_chain_of_merges_is_followed_changed_and_erased() {
    const LENGTH: u32 = 1500;
    let name = "200 #1 $aPotok$bIva";
    let chain: String = (0..LENGTH).map(|number| retired(number, &[number + 1], name)).collect();
    let book = publication(1, "200 0# $aReke\n700 #1 $30$aPotok$bIva$4070");
    let library = Library::of(&(chain + &book + &person(LENGTH, name)));
    assert_eq!(library.standing("0"), Merged(address(&LENGTH.to_string())));
    let needs: u32 = rusqlite::Connection::open(library.data().join("nomina.sqlite"))
        .and_then(|db| db.query_row("SELECT count(*) FROM needs", [], |row| row.get(0)))
        .unwrap();
    assert!(needs < 5 * LENGTH, "{needs}");
    library.import_text(&(retired(LENGTH, &[9000], name) + &person(9000, name)), &[]).exits(0);
    assert!(library.publishes("relators/aut> <https://names.example.org/id/auth/9000>"));
    let listed = library.run(&["erase", "9000", "--dry-run"]).exits(0).stdout;
    assert_eq!(listed.matches("\terased").count(), LENGTH as usize + 2);
    library.import_text(&retired(9000, &[0], name), &[]).exits(0);
    assert_eq!(library.standing("17"), Deleted);
    assert_eq!(
        library.run(&["report"]).stdout.matches("merged in a loop").count(),
        LENGTH as usize + 2
    );
}

#[test]
fn a_deep_hierarchy_is_searched_for_cycles() {
    let below = |number: u32, superior: u32| {
        body(number, &format!("210 02 $aUnit {number}\n510 02 $3{superior}$5g$aUnit {superior}"))
    };
    let library =
        Library::of(&((0..3000).map(|n| below(n, n + 1)).collect::<String>() + &below(3000, 2998)));
    assert_eq!(library.run(&["report"]).stdout.matches("in turn below").count(), 3);
}

#[test]
fn a_record_past_the_limits_is_refused_alone() {
    let records = [
        body(1, &format!("210 02 $aAcademy{}", "$bUnit".repeat(10_000))),
        body(2, &format!("210 02 $aAcademy{}", "$bUnit".repeat(100))),
        person(3, &format!("200 #1 $aPotok{}", "\n400 #1 $aLog".repeat(10_000))),
        person(4, &format!("200 #1 $aPotok{}", "$cx".repeat(5_000))),
    ];
    let library = Library::new();
    let run =
        library.import_text(&records.concat(), &[]).exits(1).says("1 published").says("number 1");
    run.says("limit of 100").says("limit of 10000").says("limit of 5000");
    assert_eq!(library.standing("2"), Live);
}
