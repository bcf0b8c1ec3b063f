//! The roles of agents in works and publications, as UNIMARC and COMARC number them.

/// A role: its three digits, its MARC relator code if it has one, and its English label.
type Row = (&'static str, Option<&'static str>, &'static str);

/// The value of [`super::Code::Role`] for one of IFLA's three-digit codes.
pub fn unimarc_role(digits: &str) -> Option<&'static str> {
    code_in(UNIMARC, digits)
}

/// The same for COMARC, which has codes of its own and has withdrawn others.
pub fn comarc_role(digits: &str) -> Option<&'static str> {
    let replaced = WITHDRAWN.iter().find(|(withdrawn, _)| *withdrawn == digits);
    let digits = replaced.map_or(digits, |(_, successor)| successor);
    code_in(UNIMARC, digits).or_else(|| code_in(COMARC, digits))
}

/// The English label of a value of [`super::Code::Role`] that these tables can give.
pub fn role_label(code: &str) -> Option<&'static str> {
    labelled_roles().find(|role| role.0 == code).map(|role| role.1)
}

/// The MARC relator code of a role, given that code or its English label in any case.
pub fn marc_role(term: &str) -> Option<&'static str> {
    let mut roles =
        labelled_roles().filter(|role| !role.0.starts_with(|c: char| c.is_ascii_digit()));
    roles.find(|role| role.0 == term || role.1.eq_ignore_ascii_case(term)).map(|role| role.0)
}

fn labelled_roles() -> impl Iterator<Item = (&'static str, &'static str)> {
    let numbered =
        UNIMARC.iter().chain(COMARC).map(|(digits, marc, label)| (marc.unwrap_or(digits), *label));
    numbered.chain(MARC_ONLY.iter().copied())
}

fn code_in(table: &[Row], digits: &str) -> Option<&'static str> {
    let (digits, marc, _) = table[table.binary_search_by_key(&digits, |row| row.0).ok()?];
    Some(marc.unwrap_or(digits))
}

/// Sorted by digits. A role with a MARC code has MARC's label.
const UNIMARC: &[Row] = &[
    ("003", None, "Academic supervisor"),
    ("005", Some("act"), "Actor"),
    ("010", Some("adp"), "Adapter"),
    ("015", None, "Agency making a reproduction available"),
    ("018", Some("anm"), "Animator"),
    ("020", Some("ann"), "Annotator"),
    ("030", Some("arr"), "Arranger"),
    ("040", Some("art"), "Artist"),
    ("050", Some("asg"), "Assignee"),
    ("060", Some("asn"), "Associated name"),
    ("062", None, "Author, attributed"),
    ("065", Some("auc"), "Auctioneer"),
    ("070", Some("aut"), "Author"),
    ("072", Some("aqt"), "Author in quotations or text abstracts"),
    ("075", Some("aft"), "Author of afterword, colophon, etc."),
    ("080", Some("aui"), "Author of introduction, etc."),
    ("090", Some("aud"), "Author of dialog"),
    ("100", Some("ant"), "Bibliographic antecedent"),
    ("110", Some("bnd"), "Binder"),
    ("120", Some("bdd"), "Binding designer"),
    ("130", Some("bkd"), "Book designer"),
    ("140", Some("bjd"), "Bookjacket designer"),
    ("150", Some("bpd"), "Bookplate designer"),
    ("160", Some("bsl"), "Bookseller"),
    ("170", Some("cll"), "Calligrapher"),
    ("180", Some("ctg"), "Cartographer"),
    ("190", Some("cns"), "Censor"),
    ("195", None, "Choral director"),
    ("200", Some("chr"), "Choreographer"),
    ("202", None, "Circus performer"),
    ("205", None, "Collaborator"),
    ("206", None, "Collector of field material"),
    ("207", None, "Comedian"),
    ("210", Some("cmm"), "Commentator"),
    ("212", Some("cwt"), "Commentator for written text"),
    ("220", Some("com"), "Compiler"),
    ("230", Some("cmp"), "Composer"),
    ("233", None, "Composer of adapted work"),
    ("236", None, "Composer of main musical work"),
    ("240", Some("cmt"), "Compositor"),
    ("245", Some("ccp"), "Conceptor"),
    ("250", Some("cnd"), "Conductor"),
    ("255", Some("csp"), "Consultant to a project"),
    ("257", None, "Continuator"),
    ("260", Some("cph"), "Copyright holder"),
    ("270", Some("crr"), "Corrector"),
    ("273", Some("cur"), "Curator"),
    ("275", Some("dnc"), "Dancer"),
    ("280", Some("dte"), "Dedicatee"),
    ("290", Some("dto"), "Dedicator"),
    ("295", Some("dgg"), "Degree granting institution"),
    ("300", Some("drt"), "Director"),
    ("303", None, "Disc jockey"),
    ("305", Some("dis"), "Dissertant"),
    ("310", Some("dst"), "Distributor"),
    ("320", Some("dnr"), "Donor"),
    ("330", Some("dub"), "Dubious author"),
    ("340", Some("edt"), "Editor"),
    ("350", Some("egr"), "Engraver"),
    ("355", None, "Epitomator"),
    ("360", Some("etr"), "Etcher"),
    ("365", Some("exp"), "Expert"),
    ("370", Some("flm"), "Film editor"),
    ("380", Some("frg"), "Forger"),
    ("385", None, "Former attributed author"),
    ("390", Some("fmo"), "Former owner"),
    ("395", None, "Founder"),
    ("400", Some("fnd"), "Funder"),
    ("405", None, "Game designer"),
    ("407", None, "Glossator"),
    ("410", None, "Graphic technician"),
    ("420", Some("hnr"), "Honoree"),
    ("430", Some("ilu"), "Illuminator"),
    ("440", Some("ill"), "Illustrator"),
    ("445", None, "Impresario"),
    ("450", Some("ins"), "Inscriber"),
    ("460", Some("ive"), "Interviewee"),
    ("470", Some("ivr"), "Interviewer"),
    ("473", None, "Issuer of numismatic object"),
    ("475", Some("isb"), "Issuing body"),
    ("480", Some("lbt"), "Librettist"),
    ("490", Some("lse"), "Licensee"),
    ("500", Some("lso"), "Licensor"),
    ("510", Some("ltg"), "Lithographer"),
    ("520", Some("lyr"), "Lyricist"),
    ("530", Some("mte"), "Metal-engraver"),
    ("535", None, "Mime artist"),
    ("536", None, "Mint"),
    ("537", None, "Mint staff"),
    ("538", None, "Monetary authority"),
    ("539", None, "Moneyer"),
    ("540", Some("mon"), "Monitor"),
    ("545", Some("mus"), "Musician"),
    ("550", Some("nrt"), "Narrator"),
    ("552", None, "Notary"),
    ("555", Some("opn"), "Opponent"),
    ("557", Some("orm"), "Organizer"),
    ("560", Some("org"), "Originator"),
    ("570", Some("oth"), "Other"),
    ("580", Some("ppm"), "Papermaker"),
    ("582", Some("pta"), "Patent applicant"),
    ("584", Some("inv"), "Inventor"),
    ("587", Some("pth"), "Patent holder"),
    ("590", Some("prf"), "Performer"),
    ("595", Some("res"), "Researcher"),
    ("600", Some("pht"), "Photographer"),
    ("605", Some("pre"), "Presenter"),
    ("610", Some("prt"), "Printer"),
    ("620", Some("pop"), "Printer of plates"),
    ("630", Some("pro"), "Producer"),
    ("632", Some("prs"), "Production designer"),
    ("633", Some("prd"), "Production personnel"),
    ("635", Some("prg"), "Programmer"),
    ("637", None, "Project manager"),
    ("640", Some("pfr"), "Proofreader"),
    ("650", Some("pbl"), "Publisher"),
    ("651", Some("pbd"), "Publishing director"),
    ("655", Some("ppt"), "Puppeteer"),
    ("660", Some("rcp"), "Addressee"),
    ("665", None, "Record producer"),
    ("670", Some("rce"), "Recording engineer"),
    ("672", None, "Remixer"),
    ("673", Some("rth"), "Research team head"),
    ("675", Some("rev"), "Reviewer"),
    ("677", Some("rtm"), "Research team member"),
    ("678", Some("rsr"), "Restorationist"),
    ("680", Some("rbr"), "Rubricator"),
    ("690", Some("sce"), "Scenarist"),
    ("695", Some("sad"), "Scientific advisor"),
    ("700", Some("scr"), "Scribe"),
    ("705", Some("scl"), "Sculptor"),
    ("710", Some("sec"), "Secretary"),
    ("720", Some("sgn"), "Signer"),
    ("721", Some("sng"), "Singer"),
    ("723", Some("spn"), "Sponsor"),
    ("725", Some("stn"), "Standards body"),
    ("726", None, "Stunt performer"),
    ("727", Some("ths"), "Thesis advisor"),
    ("730", Some("trl"), "Translator"),
    ("735", None, "Transliterator"),
    ("740", Some("tyd"), "Type designer"),
    ("750", Some("tyg"), "Typographer"),
    ("753", None, "Vendor"),
    ("755", None, "Vocalist"),
    ("760", Some("wde"), "Wood engraver"),
    ("770", Some("wam"), "Writer of accompanying material"),
];

/// Sorted by digits. 902 and 924 are withdrawn too, but each has several successors.
const COMARC: &[Row] = &[
    ("291", None, "Person named in a manuscript"),
    ("292", None, "Signer of a manuscript"),
    ("293", None, "Author of the original manuscript"),
    ("341", None, "Member of the editorial board"),
    ("342", None, "Guest editor"),
    ("343", None, "Scientific editor"),
    ("344", None, "Editor in chief"),
    ("345", None, "Responsible editor"),
    ("346", None, "Editor in chief and responsible editor"),
    ("347", None, "Member of the editorial council"),
    ("348", None, "Chair of the editorial council"),
    ("349", None, "Technical editor"),
    ("901", None, "Author of a review"),
    ("902", None, "Reviser"),
    ("903", None, "Editor of a translation"),
    ("904", None, "Author of an exhibition"),
    ("905", None, "Moderator"),
    ("908", None, "Music engraver"),
    ("913", None, "Author of an abstract"),
    ("914", None, "Translator of an abstract"),
    ("919", None, "Art editor"),
    ("924", None, "Recorder of a text"),
    ("925", None, "Consultant"),
    ("926", None, "Newspaper proofreader"),
    ("927", None, "Research collaborator"),
    ("991", None, "Research supervisor"),
    ("992", None, "Member of a committee"),
    ("993", None, "Member of a specialized scientific council"),
    ("994", None, "Scientific consultant"),
];

/// MARC relators that MARC 21 authority records use and that UNIMARC has no number for.
const MARC_ONLY: &[(&str, &str)] = &[
    ("abr", "Abridger"),
    ("arc", "Architect"),
    ("att", "Attributed name"),
    ("aus", "Screenwriter"),
    ("cng", "Cinematographer"),
    ("col", "Collector"),
    ("cre", "Creator"),
    ("crp", "Correspondent"),
    ("ctb", "Contributor"),
    ("dsr", "Designer"),
    ("edc", "Editor of compilation"),
    ("enj", "Enacting jurisdiction"),
    ("fmd", "Film director"),
    ("fmk", "Filmmaker"),
    ("fmp", "Film producer"),
    ("his", "Host institution"),
    ("itr", "Instrumentalist"),
    ("mfr", "Manufacturer"),
    ("pat", "Patron"),
    ("prn", "Production company"),
    ("spk", "Speaker"),
    ("tld", "Television director"),
    ("tlp", "Television producer"),
    ("wac", "Writer of added commentary"),
];

/// COMARC's withdrawn codes, each with the one that took its place.
const WITHDRAWN: &[(&str, &str)] = &[
    ("071", "070"),
    ("900", "080"),
    ("906", "080"),
    ("907", "080"),
    ("909", "040"),
    ("910", "070"),
    ("911", "080"),
    ("912", "080"),
    ("915", "340"),
    ("916", "341"),
    ("917", "070"),
    ("918", "080"),
    ("920", "440"),
    ("921", "440"),
    ("922", "550"),
    ("923", "721"),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_can_be_found_and_has_its_own_label() {
        for (digits, _, label) in UNIMARC.iter().chain(COMARC) {
            assert_eq!(comarc_role(digits).and_then(role_label), Some(*label), "{digits}");
        }
    }

    #[test]
    fn a_withdrawn_code_stands_for_its_successor() {
        assert_eq!(comarc_role("071"), Some("aut"));
        assert_eq!(comarc_role("916"), Some("341"));
        assert!(WITHDRAWN.iter().all(|(withdrawn, _)| comarc_role(withdrawn).is_some()));
    }

    #[test]
    fn other_agencies_number_their_local_roles_differently() {
        assert_eq!(unimarc_role("730"), Some("trl"));
        assert_eq!(unimarc_role("991"), None);
        assert_eq!(comarc_role("991"), Some("991"));
    }
}
