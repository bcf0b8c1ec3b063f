//! Words that say what kind of body something is, but not which.

use std::sync::LazyLock;

use super::name::{Name, Word};
use crate::search::name_key;

/// Beginnings of words. They are compared by key, so each covers its Cyrillic spelling too.
const STEMS: &str = "\
    academ akadem accadem administr affair affaire agenc agent agricult archiv arhiv arts associa \
    asocia authorit bank bibliot board bureau centr center chamber church club colleg comit commit \
    komit commis komis communal compan confer konfer congres kongres conseil consej council county \
    court cultur kultur defen departm departem develop direct direk district druzestv drustv ecole \
    econom ekonom educa environ etranger exterior facult fakult federa financ finans foreign \
    found fonda galer galler gener gesellschaft gimnaz gymnas govern gradsk health high histor istor \
    hospital industr inform institu interior interna justice knjiznic labor library medic mestn \
    minist municipal muse muzej narod nacional nation nazional nauk obrazov office organi osnovn \
    parlam parliam party people physi fizi prosvet public publique regional republi research royal \
    school schule scien scuol servic skol socied societ sola srednj staat stadt state statist drzav \
    techn tehn theat teat trade union univer uciliste verein wissenschaft zavod zdrav chemi himi \
    mathem matem";

/// Whether a name has a word of its own, such as a place or a patron.
pub(super) fn is_distinctive(name: &Name) -> bool {
    static KEYS: LazyLock<Vec<String>> =
        LazyLock::new(|| STEMS.split_whitespace().map(name_key).collect());
    let is_generic =
        |word: &Word| KEYS.iter().any(|stem| word.keys.iter().any(|key| key.starts_with(stem)));
    name.all().iter().any(|word| word.bare.chars().count() > 3 && !is_generic(word))
}
