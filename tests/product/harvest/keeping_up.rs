//! A repository that behaves.

use super::mock::Repository;
use super::{harvest, live, up_to};
use crate::support::Library;

#[test]
fn each_harvest_begins_where_the_repositorys_clock_stood() {
    let (library, repository) = (Library::new(), Repository::of(10));
    library.set("contact = 'names@example.org'");
    harvest(&library, &repository.url, &[]).exits(0).says("fetching records: 4 of 10");
    assert_eq!(live(&library), up_to(10));
    assert_eq!(
        repository.lists_asked(),
        ["metadataPrefix=marcxml", "resumptionToken=0&4+", "resumptionToken=0&8+"]
    );
    assert!(repository.state().user_agent.ends_with("(names@example.org)"));
    repository.change(10, None);
    harvest(&library, &repository.url, &[]).exits(0).says("1 records read");
    assert_eq!(live(&library), up_to(9));
    assert_eq!(repository.lists_asked(), ["metadataPrefix=marcxml&from=2011-03-02T12:00:00Z"]);
    harvest(&library, &repository.url, &[]).exits(0).says("0 records read");
    assert_eq!(repository.lists_asked(), ["metadataPrefix=marcxml&from=2011-03-04T12:00:00Z"]);
    assert!(!library.data().join("harvests").exists());
}

#[test]
fn an_undone_harvest_is_asked_for_again_despite_later_ones() {
    let (library, repository) = (Library::new(), Repository::of(3));
    let url = repository.url.replace("//", "//reader:secret@");
    harvest(&library, &url, &[]).exits(0);
    repository.change(3, None);
    harvest(&library, &url, &[]).exits(0);
    harvest(&library, &url, &[]).exits(0);
    let listed = library.run(&["imports"]).exits(0).stdout + &library.run(&["history", "1"]).stdout;
    assert_eq!(listed.matches(&repository.url).count(), 4, "{listed}");
    assert!(!listed.contains("secret"), "{listed}");
    library.run(&["undo", "2"]).exits(0);
    assert_eq!(live(&library), up_to(3));
    harvest(&library, &url, &[]).exits(0);
    assert_eq!(live(&library), up_to(2));
}

#[test]
fn a_dry_run_and_a_refused_import_leave_the_bookmark() {
    let (library, repository) = (Library::new(), Repository::of(5));
    harvest(&library, &repository.url, &["--dry-run"]).exits(0);
    assert!(!library.data().exists());
    harvest(&library, &repository.url, &[]).exits(0);
    repository.change(6, Some("Kos"));
    repository.state().records.remove(&1);
    assert!(harvest(&library, &repository.url, &["--dry-run"]).stdout.contains("create\tauth/6"));
    harvest(&library, &repository.url, &["--full"]).exits(2).says("more than a tenth");
    harvest(&library, &repository.url, &[]).exits(0);
    assert_eq!(live(&library), up_to(6));
}

#[test]
fn a_full_harvest_spares_what_another_repository_has_brought() {
    let (library, one, other) = (Library::new(), Repository::of(12), Repository::of(11));
    harvest(&library, &one.url, &[]).exits(0);
    harvest(&library, &other.url, &["--full"]).exits(1).says("another repository or set");
    assert_eq!(live(&library), up_to(12));
}

#[test]
fn repositories_that_differ_only_in_an_argument_have_their_own_bookmarks() {
    let (library, repository) = (Library::new(), Repository::of(1));
    for catalogue in ["one", "other"] {
        let url = format!("{}?catalogue={catalogue}", repository.url);
        harvest(&library, &url, &[]).exits(0).says("1 records read");
    }
    let request = format!("{}?verb=ListRecords&set=a", repository.url);
    harvest(&library, &request, &[]).exits(2).says("--set");
}

#[test]
fn a_password_is_sent_without_its_escapes() {
    let (library, repository) = (Library::new(), Repository::of(1));
    harvest(&library, &repository.url.replace("//", "//Aladdin:open%20sesame@"), &[]).exits(0);
    // The example of RFC 7617.
    assert!(repository.state().authorization.ends_with(" Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ=="));
}

#[test]
fn another_base_is_refused_before_any_request() {
    let (library, repository) = (Library::of(&super::named(1, "Novak")), Repository::of(1));
    library.run(&["harvest", &repository.url, "--base", "https://other.example/"]).exits(2);
    assert!(repository.state().asked.is_empty());
}
