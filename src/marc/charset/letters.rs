//! How common each letter is in catalogues, and what it stands beside.
//!
//! Costs are rough bits, and are estimates from the spelling of the languages, not counts. They only
//! have to tell a text from what another code page makes of the same bytes.

/// A group of accented Latin letters. A letter's rows stand together, and any of them may fit.
pub struct Usage {
    pub letters: &'static str,
    pub cost: u32,
    /// What may stand before and after: base letters, `V` a vowel, `C` a consonant, `_` no letter.
    pub before: &'static str,
    pub after: &'static str,
}

const fn usage(
    letters: &'static str,
    cost: u32,
    before: &'static str,
    after: &'static str,
) -> Usage {
    Usage { letters, cost, before, after }
}

const ANY: &str = "VC_";

pub const LATIN: &[Usage] = &[
    usage("é", 6, ANY, ANY),
    usage("á", 7, "C_iueoa", "C_ui"),
    usage("í", 7, "C_aeuo", "C_aoe"),
    usage("ó", 7, "C_iea", "C_i"),
    usage("ú", 8, "C_aie", "C_aei"),
    usage("ý", 10, "C", "C_"),
    usage("è", 7, "Ciuy_", "bcdfglmnqrstvz"),
    usage("à", 9, "C_iu", "_cnmlrst"),
    usage("ì", 11, "Cu", "_n"),
    usage("ò", 11, "Ci", "_nlr"),
    usage("ù", 12, "Coi", "_"),
    usage("â", 9, "C_e", "Ci"),
    usage("ê", 9, "C_uio", "C_"),
    usage("î", 10, "_aonl", "C"),
    usage("ô", 9, "C_i", "C_"),
    usage("û", 11, "Co", "C_"),
    usage("ä", 7, "C_aie", "C_uia"),
    usage("ö", 7, "C_oyie", "C_oi"),
    usage("ü", 7, "C_", "C_eia"),
    usage("ë", 10, "VC", "C_"),
    usage("ï", 10, "aeou", "C_ae"),
    usage("ÿ", 13, "Vh", "C_e"),
    usage("ã", 8, "Cio", "oe"),
    usage("õ", 9, "C_i", "eiuC"),
    usage("ñ", 8, "V", "V"),
    usage("ç", 8, "V_nrl", "aouei_"),
    usage("å", 9, "C_", "C_"),
    usage("æ", 10, "C_", "C"),
    usage("ø", 8, "C_", "C_iye"),
    usage("œ", 11, "C_o", "ui"),
    usage("ß", 9, "V", ANY),
    usage("ð", 10, "Vrgf", ANY),
    usage("þ", 13, "_", "Vr"),
    usage("č", 7, "Vrl", "V_knlmjb"),
    usage("č", 7, "_", "Vrlmtv"),
    usage("č", 7, "nšvjpmbkszt", "V_"),
    usage("ć", 7, "V_sšzr", "V_knmw"),
    usage("š", 7, ANY, ANY),
    usage("ž", 7, ANY, ANY),
    usage("đ", 9, "V_nr", "V_"),
    usage("ř", 8, "V_bdtkpvhm", "V_nmkszt"),
    usage("ě", 9, "bdfmnptv", "C_"),
    usage("ů", 10, "C", "C_"),
    usage("ň", 11, "V_zr", "aou_sk"),
    usage("ťď", 11, "V_sz", "aou_k"),
    usage("ľ", 11, "VC_", "aou_knbsm"),
    usage("ĺŕ", 14, "C", "C"),
    usage("ł", 7, ANY, "aeouyC_"),
    usage("ą", 9, "Ci", "C_"),
    usage("ę", 9, "Ci", "C_"),
    usage("ń", 8, "V", "C_"),
    usage("ś", 9, "V_r", "clmnwpr_"),
    usage("ż", 9, ANY, ANY),
    usage("ź", 11, "V_d", "C_"),
    usage("ő", 9, "C_", "C_i"),
    usage("ű", 11, "C_", "C_"),
    usage("ă", 8, "C_u", "C_iu"),
    usage("şș", 8, ANY, ANY),
    usage("ţț", 9, "V_ncrlp", "V_"),
    usage("ğ", 9, "V", ANY),
    usage("ı", 8, "C_", "C_"),
    usage("āīū", 8, "C_ia", "C_ya"),
    usage("ēō", 10, "C_iy", "C_"),
    usage("ė", 8, "C_i", "C_"),
    usage("įų", 11, ANY, "_C"),
    usage("ļņķģ", 11, "V_", ANY),
    usage("ĭ", 10, "V", ANY),
    usage("ḥṣṭḍẓṛṇṃḳṿ", 10, ANY, ANY),
    usage("ŏŭ", 11, "C_a", "C_i"),
];

/// The letters that one language adds to its script's common ones. A word keeps to one row.
pub const ALPHABETS: &[&str] = &[
    "àâæçéèêëîïôœùûüÿ",
    "äöüßé",
    "áéíóúüñàèòïç",
    "áâãàçéêíóôõúü",
    "àèéìòù",
    "åæøéäö",
    "áðéíóúýþæöø",
    "äöõüšž",
    "čćđšž",
    "áčďéěíňóřšťúůýžäĺľôŕ",
    "ąćęłńóśźż",
    "áéíóöőúüű",
    "ăâîşţșț",
    "çğıöşüâî",
    "ąčęėįšųūž",
    "āčēģīķļņšūž",
    "āīūēōḥṣṭḍẓṛṇṃḳṿśñšžčĭëėáŏŭ",
    "ăâđêôàáãèéìíòóõùúý",
    "ыэёйщъьюя",
    "іїєґйщьюя",
    "іўыэёйьюя",
    "ђћјљњџѓќѕ",
];

pub const LATIN_VOWELS: &str = "aeiouyæøœı";

/// Any other Latin letter with a diacritic.
pub const RARE_LATIN: u32 = 15;

pub const CYRILLIC: &[(&str, u32)] = &[
    ("аоеи", 3),
    ("нтрсвл", 4),
    ("кдмпу", 5),
    ("яыбгзчйьіј", 6),
    ("хжшцфъю", 7),
    ("щэёїєћљњђў", 9),
];
pub const RARE_CYRILLIC: u32 = 12;
/// With the syllabic `р`.
pub const CYRILLIC_VOWELS: &str = "аеиоуъыэюяёіїєр";

/// Letters that a typist takes from the other keyboard without seeing a difference.
pub const LOOK_ALIKES: &str = "abcehijkmopstxyавекмнорстухіјѕ";

pub const GREEK: &[(&str, u32)] = &[("αοιετνσς", 4), ("ηρπκμλυάέίόή", 5), ("ωδγχθφύώβ", 7)];
pub const HEBREW: &[(&str, u32)] = &[("יוהלאר", 4), ("מבתשנםדע", 5), ("חקפכןסגט", 6)];
pub const ARABIC: &[(&str, u32)] = &[("الميو", 4), ("نربتدعهة", 5), ("سفحقكجأ", 6)];
/// Any other letter of those three scripts.
pub const UNCOMMON: u32 = 9;
