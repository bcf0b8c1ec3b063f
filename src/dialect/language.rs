//! BCP 47 tags for names, from their own language and script.

use unicode_script::{Script, UnicodeScript};

use crate::frad::{Code, Text};

/// UNIMARC's script codes, with COMARC's for Serbian and Macedonian Cyrillic.
const UNIMARC_SCRIPTS: &str = "ba:Latn ca:Cyrl cb:Cyrl cc:Cyrl da:Jpan db:Hani dc:Hrkt ea:Hani \
    eb:Hans ec:Hant ed:Mong ee:Mong ef:Yiii eg:Nkdb eh:Nkgb fa:Arab ga:Grek ha:Hebr ia:Thai ib:Mymr \
    ic:Khmr id:Laoo ie:Cham ja:Deva jb:Beng jc:Gujr jd:Guru je:Orya jf:Tibt jg:Newa ka:Kore la:Taml \
    lb:Knda lc:Mlym ld:Sinh le:Telu lf:Gran ma:Geor mb:Armn na:Ethi nb:Tfng nc:Nkoo oa:Syrc pa:Egyp";

/// Scripts that letters alone do not tell, each with what its letters are taken for.
const NARROWER_SCRIPTS: &[(&str, &[&str])] = &[
    ("Hans", &["Hani"]),
    ("Hant", &["Hani"]),
    ("Hrkt", &["Jpan"]),
    ("Jpan", &["Hani"]),
    ("Kore", &["Hani", "Hang"]),
];

/// The ISO 15924 code for a script code of UNIMARC or COMARC.
pub fn unimarc_script(code: &str) -> Option<&'static str> {
    let mut pairs = UNIMARC_SCRIPTS.split(' ').filter_map(|pair| pair.split_once(':'));
    pairs.find(|pair| pair.0.eq_ignore_ascii_case(code.trim())).map(|pair| pair.1)
}

/// A name tagged with its own language, if the record states one, and the script that it is in.
pub fn tagged(value: String, language: Option<&str>) -> Text {
    tagged_in_script(value, language, None)
}

/// The same where the record also states an ISO 15924 script. Records often code it wrongly, so it
/// counts only where it narrows what the letters show.
pub fn tagged_in_script(value: String, language: Option<&str>, script: Option<&str>) -> Text {
    let subtag = language.and_then(Code::language).and_then(|code| code.language_subtag());
    let stated = script.or(match subtag {
        Some("ja") => Some("Jpan"),
        _ => None,
    });
    let narrowed = |seen: &'static str| {
        let is_stated = |code: &str| stated.is_some_and(|stated| stated.eq_ignore_ascii_case(code));
        let row = NARROWER_SCRIPTS.iter().find(|row| is_stated(row.0) && row.1.contains(&seen));
        row.map_or(seen, |row| row.0)
    };
    let language = match script_of(&value).map(narrowed) {
        Some(script) => {
            let mut tag = [subtag.unwrap_or("und"), script].join("-");
            tag.make_ascii_lowercase();
            Some(tag)
        }
        None => subtag.map(str::to_owned),
    };
    Text { value, language }
}

/// The ISO 15924 code of the script that a text is in; `None` if it has no letters.
///
/// Names in every script borrow Latin acronyms and qualifiers, so another script needs only a
/// third of the letters. That still outvotes a look-alike typed on the wrong keyboard.
pub fn script_of(text: &str) -> Option<&'static str> {
    if text.is_ascii() {
        return text.bytes().any(|byte| byte.is_ascii_alphabetic()).then_some("Latn");
    }
    let mut latin = 0;
    let mut others: Vec<(Script, usize)> = Vec::new();
    for letter in text.chars().filter(|c| c.is_alphabetic()) {
        match if letter.is_ascii() { Script::Latin } else { letter.script() } {
            Script::Latin => latin += 1,
            Script::Common | Script::Inherited | Script::Unknown => {}
            script => match others.iter_mut().find(|counted| counted.0 == script) {
                Some(counted) => counted.1 += 1,
                None => others.push((script, 1)),
            },
        }
    }
    let has = |script| others.iter().any(|counted| counted.0 == script);
    let Some(&(commonest, count)) = others.iter().max_by_key(|counted| counted.1) else {
        return (latin > 0).then_some("Latn");
    };
    Some(match commonest {
        _ if has(Script::Hiragana) || has(Script::Katakana) => "Jpan",
        Script::Han | Script::Hangul if has(Script::Han) && has(Script::Hangul) => "Kore",
        // One such character is a whole syllable, and never a look-alike.
        Script::Han | Script::Hangul => commonest.short_name(),
        _ if count * 2 > latin => commonest.short_name(),
        _ => "Latn",
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tag(name: &str, language: Option<&str>, script: Option<&str>) -> String {
        let tag = tagged_in_script(name.to_owned(), language, script).language.unwrap_or_default();
        assert!(tag.is_empty() || oxilangtag::LanguageTag::parse(tag.as_str()).is_ok());
        tag
    }

    #[test]
    fn the_script_is_always_given() {
        assert_eq!(tag("Вазов, Иван", Some("bul"), None), "bg-cyrl");
        assert_eq!(tag("Vazov, Ivan", None, None), "und-latn");
        assert_eq!(tag("魯, 迅", Some("###"), None), "und-hani");
        assert_eq!(tag("1984", None, None), "");
    }

    #[test]
    fn borrowed_letters_do_not_decide_the_script() {
        assert_eq!(script_of("Bазов, Иван"), Some("Cyrl"));
        assert_eq!(script_of("IBM България"), Some("Cyrl"));
        assert_eq!(script_of("Сankar, Ivan"), Some("Latn"));
        assert_eq!(script_of("Gorʹkiĭ"), Some("Latn"));
        assert_eq!(script_of("村上, はるき"), Some("Jpan"));
    }

    #[test]
    fn a_coded_script_counts_only_if_the_letters_agree() {
        assert_eq!(tag("Нушић", None, unimarc_script("ba")), "und-cyrl");
        assert_eq!(tag("Nušić", None, unimarc_script("cb")), "und-latn");
        assert_eq!(tag("鲁迅", Some("chi"), unimarc_script("eb")), "zh-hans");
        assert_eq!(tag("Lu Xun", Some("chi"), Some("Hans")), "zh-latn");
        assert_eq!(tag("夏目漱石", Some("jpn"), None), "ja-jpan");
    }

    #[test]
    fn marc_codes_are_not_what_they_look_like() {
        assert_eq!(tag("Perocióva", Some("slo"), None), "sk-latn");
        assert_eq!(tag("Нушић", Some("scc"), None), "sr-cyrl");
        assert_eq!(tag("Šekspir", Some("scr"), None), "hr-latn");
    }
}
