//! Parses a query with the usual prefixes declared, and says where and why that failed.

use spargebra::{Query, SparqlParser};

use super::lexer::{nests_deeper, tokens};
use super::{Error, Position};
use crate::rdf::{Iris, prefixes};

/// Wider than the longest keyword.
const GAP: &str = "                    ";

/// The parser's findings that are not about a single word, and our words for them.
const FINDINGS: [(&str, &str); 7] = [
    ("variable that is unbound", "each selected variable must be in GROUP BY or in an aggregate"),
    ("Duplicated variable name", "a variable is selected twice"),
    ("not authorized with GROUP BY", "SELECT * cannot be used with GROUP BY or an aggregate"),
    ("overriding an existing variable", "BIND or AS sets a variable that is already in use"),
    ("Repeated variables", "VALUES names a variable twice"),
    ("same number of values", "each row of VALUES needs one value for each variable, or UNDEF"),
    ("Already used blank node", "a blank node's label is used in two groups; use a variable"),
];

pub(super) struct Parser {
    parser: SparqlParser,
    prefixes: Vec<&'static str>,
}

impl Parser {
    pub fn new(iris: &Iris) -> Result<Self, Error> {
        let parser = SparqlParser::new().with_base_iri(iris.base()).and_then(|parser| {
            prefixes(iris).try_fold(parser, |parser, (prefix, iri)| parser.with_prefix(prefix, iri))
        });
        let prefixes = prefixes(iris).map(|(prefix, _)| prefix).collect();
        Ok(Self { parser: parser.map_err(Error::internal)?, prefixes })
    }

    pub fn parse(&self, query: &str, nesting: usize) -> Result<Query, Error> {
        let query = query.trim_start_matches('\u{feff}');
        if nests_deeper(query, nesting) {
            return Err(Error::TooDeep(nesting));
        }
        self.parser.clone().parse_query(query).map_err(|error| {
            match self.parser.clone().parse_update(query) {
                Ok(update) if !update.operations.is_empty() => Error::ReadOnly,
                _ => self.explain(query, &error.to_string()),
            }
        })
    }

    /// The parser reports the furthest place that it looked at, and it looks a keyword's length
    /// ahead, often into the next line. With a gap after each word, that place names the word.
    fn explain(&self, query: &str, complaint: &str) -> Error {
        let words: Vec<_> = tokens(query).collect();
        let mut spaced = String::new();
        let mut starts = Vec::new();
        for word in &words {
            starts.push(spaced.len());
            spaced.extend([word.as_str(), GAP]);
        }
        let again = self.parser.clone().parse_query(&spaced).err().map(|error| error.to_string());
        let again = again.unwrap_or_default();
        let culprit = offset(&again, &spaced)
            .and_then(|offset| starts.partition_point(|&start| start <= offset).checked_sub(1))
            .map(|index| words[index]);
        let finding =
            FINDINGS.iter().find(|(sign, _)| complaint.contains(sign) || again.contains(sign));
        let cause = match (finding, culprit.map(|word| word.as_str())) {
            (Some((_, finding)), _) => (*finding).to_owned(),
            (None, None) if words.is_empty() => "the query is empty".to_owned(),
            (None, None) => "the query ends too early; is a closing bracket missing?".to_owned(),
            (None, Some(word)) => match self.undeclared_prefix(query, word) {
                Some(prefix) => {
                    format!("the prefix {prefix}: is not declared; add PREFIX {prefix}: <...>")
                }
                None => {
                    format!("`{}` is not expected here", word.chars().take(60).collect::<String>())
                }
            },
        };
        let at = culprit.map_or(words.last().map_or(0, regex::Match::end), |word| word.start());
        Error::Syntax { at: Position::of(at, query), cause }
    }

    fn undeclared_prefix<'a>(&self, query: &str, word: &'a str) -> Option<&'a str> {
        let words = || tokens(query).map(|token| token.as_str());
        let is_declared = |prefix: &str| {
            let declares = |(keyword, name): (&str, &str)| {
                keyword.eq_ignore_ascii_case("PREFIX") && name.split(':').next() == Some(prefix)
            };
            prefix == "_"
                || self.prefixes.contains(&prefix)
                || words().zip(words().skip(1)).any(declares)
        };
        let names = word.split(['"', '\'', '<']).next()?.split(['/', '|', '^', '=', '!']);
        names
            .filter_map(|name| Some(name.split_once(':')?.0))
            .find(|prefix| !prefix.starts_with(['?', '$']) && !is_declared(prefix))
    }
}

/// The byte that "error at LINE:COLUMN: ..." means; `None` at the end of the text.
fn offset(complaint: &str, text: &str) -> Option<usize> {
    let mut numbers = complaint.strip_prefix("error at ")?.split(':').map(str::parse::<usize>);
    let (line, column) = (numbers.next()?.ok()?, numbers.next()?.ok()?);
    let start: usize = text.split_inclusive('\n').take(line.checked_sub(1)?).map(str::len).sum();
    Some(start + text[start..].char_indices().nth(column.checked_sub(1)?)?.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(query: &str) -> Result<Query, Error> {
        Parser::new(&Iris::new("http://example.org/", None).unwrap()).unwrap().parse(query, 10)
    }

    #[test]
    fn a_syntax_error_names_the_word_at_fault() {
        for (query, line, column, words) in [
            ("SELEC ?s\nWHERE { ?s ?p ?o }", 1, 1, "`SELEC`"),
            ("SELECT * {\n  ?s ?p 'Вазов' ?x\n}\nLIMIT 10", 2, 17, "`?x`"),
            ("SELECT * { # (note\n  ?s a nom:Person ; foo:p ?o\n}", 2, 21, "prefix foo: is not"),
            ("SELECT * { ?s rdfs:label/ex:p ?o }", 1, 15, "prefix ex: is not"),
            ("SELECT * { ?s ?p ?o FILTER(STRLN(?o) > 3)\n}", 1, 28, "`STRLN`"),
            ("SELECT * { ?s ?p \"\"\"a\nb\"\"\" . . }", 2, 8, "`.`"),
            ("SELECT * { ?s ?p ?o }\nLIMIT ten", 2, 7, "`ten`"),
            ("ASK { ?s ?p ?o\n\n", 1, 15, "ends too early"),
            ("SELECT ?s (COUNT(*) AS ?n) { ?s ?p ?o }", 1, 40, "GROUP BY"),
            (" # nothing", 1, 1, "empty"),
        ] {
            let error = parse(query).unwrap_err();
            assert_eq!(error.position(), Some(Position { line, column }), "{query}: {error}");
            assert!(error.to_string().contains(words), "{query}: {error}");
        }
    }

    #[test]
    fn an_update_is_told_from_a_mistake() {
        assert_eq!(parse("DELETE WHERE { ?s a nom:Person }"), Err(Error::ReadOnly));
    }

    #[test]
    fn a_query_may_redeclare_a_prefix() {
        let query = parse("\u{feff}PREFIX nom: <urn:x:> ASK { ?s a nom:A }").unwrap();
        assert!(query.to_string().contains("<urn:x:A>"));
    }
}
