//! A pattern as the text of a query. spargebra's own printing drops the brackets of arithmetic and
//! the braces that limit a `FILTER`, so the other endpoint would be asked another question.

use oxigraph::model::{Literal, Variable};
use oxiri::Iri;
use spargebra::algebra::{
    AggregateExpression, AggregateFunction, Expression, GraphPattern, OrderExpression,
};

pub(super) fn select(
    variables: &[Variable],
    pattern: GraphPattern,
    base: Option<&Iri<String>>,
) -> String {
    let base = base.map(|base| format!("BASE <{base}> ")).unwrap_or_default();
    base + &query(&GraphPattern::Project { inner: pattern.into(), variables: variables.into() })
}

fn query(mut pattern: &GraphPattern) -> String {
    let (mut modifier, mut columns, mut ending) = ("", "*".to_owned(), String::new());
    if let GraphPattern::Slice { inner, start, length } = pattern {
        ending.extend(length.map(|length| format!(" LIMIT {length}")));
        ending.extend((*start > 0).then(|| format!(" OFFSET {start}")));
        pattern = inner;
    }
    match pattern {
        GraphPattern::Distinct { inner } => (modifier, pattern) = ("DISTINCT ", inner),
        GraphPattern::Reduced { inner } => (modifier, pattern) = ("REDUCED ", inner),
        _ => {}
    }
    if let GraphPattern::Project { inner, variables } = pattern {
        if !variables.is_empty() {
            columns = list(variables, Variable::to_string, " ");
        }
        pattern = inner;
    }
    if let GraphPattern::OrderBy { inner, expression: keys } = pattern {
        let key = |key: &OrderExpression| match key {
            OrderExpression::Asc(key) => format!("ASC({})", expression(key)),
            OrderExpression::Desc(key) => format!("DESC({})", expression(key)),
        };
        ending = format!(" ORDER BY {}{ending}", list(keys, key, " "));
        pattern = inner;
    }
    format!("SELECT {modifier}{columns} WHERE {}{ending}", group(pattern))
}

/// A pattern in braces.
fn group(pattern: &GraphPattern) -> String {
    use GraphPattern::*;
    let content = match pattern {
        Filter { expr, inner } => format!("{} FILTER({})", elements(inner), expression(expr)),
        Slice { .. } | Distinct { .. } | Reduced { .. } | Project { .. } | OrderBy { .. } => {
            query(pattern)
        }
        Group { inner, variables, aggregates } => {
            let column = |(name, it): &(Variable, _)| format!("({} AS {name})", aggregate(it));
            let (keys, columns) =
                (list(variables, Variable::to_string, " "), list(aggregates, column, " "));
            let clause = if keys.is_empty() { "" } else { "GROUP BY " };
            format!("SELECT {keys} {columns} WHERE {} {clause}{keys}", group(inner))
        }
        _ => elements(pattern),
    };
    format!("{{ {content} }}")
}

/// A pattern as the start of a group, to which more may be added.
fn elements(pattern: &GraphPattern) -> String {
    use GraphPattern::*;
    match pattern {
        Join { left, right } => format!("{} {}", elements(left), element(right)),
        LeftJoin { left, right, expression: condition } => {
            let filter = condition.as_ref().map(|it| format!(" FILTER({})", expression(it)));
            let (left, right) = (elements(left), elements(right));
            format!("{left} OPTIONAL {{ {right}{} }}", filter.unwrap_or_default())
        }
        Minus { left, right } => format!("{} MINUS {}", elements(left), group(right)),
        Lateral { left, right } => format!("{} LATERAL {}", elements(left), group(right)),
        Extend { inner, variable, expression: value } => {
            format!("{} BIND({} AS {variable})", elements(inner), expression(value))
        }
        _ => element(pattern),
    }
}

/// A pattern that has no effect on what stands before it in its group.
fn element(pattern: &GraphPattern) -> String {
    use GraphPattern::*;
    match pattern {
        Bgp { patterns } => list(patterns, |triple| format!("{triple} ."), " "),
        Path { .. } | Values { .. } => pattern.to_string(),
        Union { left, right } if matches!(**left, Union { .. }) => {
            format!("{} UNION {}", element(left), group(right))
        }
        Union { left, right } => format!("{} UNION {}", group(left), group(right)),
        Graph { name, inner } => format!("GRAPH {name} {}", group(inner)),
        Service { name, inner, silent } => {
            format!("SERVICE {}{name} {}", if *silent { "SILENT " } else { "" }, group(inner))
        }
        _ => group(pattern),
    }
}

/// Every operator gets brackets.
fn expression(whole: &Expression) -> String {
    use Expression::*;
    let infix =
        |left, operator, right| format!("({} {operator} {})", expression(left), expression(right));
    let arguments = |arguments: &[Expression]| format!("({})", list(arguments, expression, ", "));
    match whole {
        NamedNode(_) | Literal(_) | Variable(_) | Bound(_) => whole.to_string(),
        Or(left, right) => infix(left, "||", right),
        And(left, right) => infix(left, "&&", right),
        Equal(left, right) => infix(left, "=", right),
        Greater(left, right) => infix(left, ">", right),
        GreaterOrEqual(left, right) => infix(left, ">=", right),
        Less(left, right) => infix(left, "<", right),
        LessOrEqual(left, right) => infix(left, "<=", right),
        Add(left, right) => infix(left, "+", right),
        Subtract(left, right) => infix(left, "-", right),
        Multiply(left, right) => infix(left, "*", right),
        Divide(left, right) => infix(left, "/", right),
        UnaryPlus(operand) => format!("(+{})", expression(operand)),
        UnaryMinus(operand) => format!("(-{})", expression(operand)),
        Not(operand) if let Exists(pattern) = &**operand => {
            format!("(NOT EXISTS {})", group(pattern))
        }
        Not(operand) => format!("(!{})", expression(operand)),
        Exists(pattern) => format!("(EXISTS {})", group(pattern)),
        In(sought, among) => format!("({} IN {})", expression(sought), arguments(among)),
        SameTerm(left, right) => format!("sameTerm({}, {})", expression(left), expression(right)),
        If(test, yes, no) => format!("IF({})", [test, yes, no].map(|it| expression(it)).join(", ")),
        Coalesce(choices) => format!("COALESCE{}", arguments(choices)),
        FunctionCall(function, given) => format!("{function}{}", arguments(given)),
    }
}

fn aggregate(aggregate: &AggregateExpression) -> String {
    let AggregateExpression::FunctionCall { name, expr, distinct } = aggregate else {
        return aggregate.to_string();
    };
    let separator = match name {
        AggregateFunction::GroupConcat { separator: Some(separator) } => {
            format!("; SEPARATOR = {}", Literal::from(separator.as_str()))
        }
        _ => String::new(),
    };
    format!("{name}({}{}{separator})", if *distinct { "DISTINCT " } else { "" }, expression(expr))
}

fn list<T>(items: &[T], print: impl Fn(&T) -> String, separator: &str) -> String {
    items.iter().map(print).collect::<Vec<_>>().join(separator)
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use spargebra::{Query, SparqlParser};

    use super::*;

    fn parse(text: &str) -> GraphPattern {
        let parser = SparqlParser::new().with_prefix("", "http://example.org/").unwrap();
        match parser.parse_query(text) {
            Ok(Query::Select { pattern, .. }) => pattern,
            other => panic!("{text}: {other:?}"),
        }
    }

    #[track_caller]
    fn assert_round_trip(body: &str) {
        let pattern = parse(&format!("SELECT ?a {{ {body} }}"));
        let printed = query(&pattern);
        assert_eq!(parse(&printed), pattern, "{body}\n{printed}");
    }

    fn random_expression(random: &mut Rng, depth: u8) -> String {
        const FORMS: &str = "($ + $);($ - $);($ * $);($ / $);(-$);(+$);(!$);($ || $);($ && $);\
            ($ = $);($ != $);($ < $);($ <= $);($ > $);($ >= $);($ IN ($, $));($ NOT IN ($));\
            ABS($);:f($, $);IF($, $, $);COALESCE($, $);sameTerm($, $);\
            (EXISTS { ?a :p ?b FILTER($) });(NOT EXISTS { BIND($ AS ?z) })";
        let forms = if depth == 0 { "?a;?b;2;(-3.5);'x\\''@bg;:i;BOUND(?a)" } else { FORMS };
        let form = random.choice(forms.split(';').collect::<Vec<_>>()).unwrap();
        let part =
            |c: char| if c == '$' { random_expression(random, depth - 1) } else { c.to_string() };
        form.chars().map(part).collect()
    }

    #[test]
    fn every_operator_keeps_its_operands() {
        let mut random = Rng::with_seed(1);
        for depth in [1, 2, 3].repeat(100) {
            assert_round_trip(&format!("FILTER({})", random_expression(&mut random, depth)));
        }
    }

    #[test]
    fn every_pattern_keeps_its_scope() {
        for body in [
            "{ ?a :p ?b FILTER(?c) } ?a :q ?c",
            "{ ?a :p ?b FILTER(?c) } OPTIONAL { ?a :q ?c FILTER(?b - (?c - 1)) }",
            "?a :p ?b OPTIONAL { { ?a :q ?c FILTER(?b) } }",
            "?a :p ?b { ?a :q ?c OPTIONAL { ?b :r ?d } ?d :s ?e }",
            "?a :p ?b { ?a :q ?c MINUS { ?b :r ?d } } BIND((?b + 1) * 2 AS ?e)",
            "{ ?a :p 1 } UNION { ?a :p 2 } UNION { { ?a :p 3 } UNION { ?a (:p|^:q)+ _:x } }",
            "VALUES (?a ?b) { (1 UNDEF) } GRAPH ?g { ?a !:p ?b } SERVICE SILENT :s { ?a :p ?c }",
            "{ SELECT DISTINCT ?a (-(?b + 1) AS ?c) { ?a :p ?b } ORDER BY DESC(1 / (?b * 2)) LIMIT 3 OFFSET 2 }",
        ] {
            assert_round_trip(body);
        }
    }
}
