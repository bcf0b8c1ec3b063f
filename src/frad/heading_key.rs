//! Headings reduced for comparison.

use super::EntityClass;

/// A heading without its case and punctuation, under its kind of entity.
///
/// Diacritics stay, because they tell real names apart.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct HeadingKey(String);

impl HeadingKey {
    pub fn new(class: EntityClass, heading: &str) -> Self {
        let mut key = String::with_capacity(heading.len() + 16);
        key.push_str(class.broad().into());
        let mut in_word = false;
        let mut previous = ' ';
        let mut chars = heading.chars().peekable();
        while let Some(c) = chars.next() {
            // "-1962" is a death and "1962-" a birth, so that hyphen counts.
            let opens_with_death = matches!(c, '-' | '–')
                && matches!(previous, ' ' | '(')
                && chars.peek().is_some_and(char::is_ascii_digit);
            let counts = c.is_alphanumeric()
                || matches!(c, '+' | '#' | '&' | '@' | '♭' | '♯')
                || unicode_normalization::char::is_combining_mark(c);
            if (counts || opens_with_death) && !in_word {
                key.push(' ');
            }
            if opens_with_death {
                key.push('-');
            } else if counts {
                key.extend(c.to_lowercase());
            }
            in_word = counts || opens_with_death;
            previous = c;
        }
        Self(key)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn person(heading: &str) -> HeadingKey {
        HeadingKey::new(EntityClass::Person, heading)
    }

    #[test]
    fn case_and_punctuation_do_not_count() {
        assert_eq!(person("Vazov, Ivan, 1850-1921."), person("VAZOV Ivan (1850-1921)"));
    }

    #[test]
    fn what_tells_namesakes_apart_counts() {
        assert_ne!(person("Novak, Ivan, 1962-"), person("Novak, Ivan, -1962"));
        assert_ne!(person("Kos, Ivan"), person("Koš, Ivan"));
        assert_ne!(person("Kos"), HeadingKey::new(EntityClass::Place, "Kos"));
    }
}
