//! Titles of rank and office, which headings mix with other additions to a person's name.

/// Words that make an addition a title of rank or office, in the languages of the files at hand.
const TITLES: &str = "abbé archbishop archevêque baron baroness baronne bishop cardinal comte \
    comtesse count countess dame duc duchess duchesse duke earl emperor empereur empress évêque \
    impératrice king lady lord marquis marquise pape pope prince princess princesse queen reine roi \
    sir sultan vicomte cesar cesarica grof grofica knez kralj kraljica nadškof papa papež škof \
    архиепископ владика граф епископ император имп княз князь кнез крал краљ кралица краљица \
    митрополит папа патриарх патријарх хан цар царица царь \
    bischof erzbischof freiherr fürst fürstin graf gräfin großherzog herzog herzogin kaiser kaiserin \
    kardinal könig königin kurfürst papst prinz prinzessin abbot marquess patriarch viscount";

pub fn is_title(addition: &str) -> bool {
    let addition = addition.to_lowercase();
    let words = || addition.split(|c: char| !c.is_alphabetic());
    // German headings put the territory first: "Sachsen-Weimar, Herzog".
    let after_territory = addition.rsplit_once(", ").map(|(_, title)| title);
    words().take(2).chain(after_territory).any(|word| TITLES.split(' ').any(|title| title == word))
}
