//! The parts of a pattern and of an expression, for the rewritings that go through a whole query.

use spargebra::algebra::{AggregateExpression, Expression, GraphPattern, OrderExpression};

/// The patterns directly within one, those of `EXISTS` apart. A `SERVICE` is its endpoint's matter.
pub(super) fn parts(pattern: &mut GraphPattern) -> Vec<&mut GraphPattern> {
    use GraphPattern::*;
    match pattern {
        Join { left, right }
        | LeftJoin { left, right, .. }
        | Lateral { left, right }
        | Union { left, right }
        | Minus { left, right } => vec![left, right],
        Filter { inner, .. }
        | Graph { inner, .. }
        | Extend { inner, .. }
        | OrderBy { inner, .. }
        | Project { inner, .. }
        | Distinct { inner }
        | Reduced { inner }
        | Slice { inner, .. }
        | Group { inner, .. } => vec![inner],
        Bgp { .. } | Path { .. } | Values { .. } | Service { .. } => Vec::new(),
    }
}

/// The patterns of the `EXISTS` in a pattern's own expressions.
pub(super) fn tested(pattern: &mut GraphPattern) -> Vec<&mut GraphPattern> {
    use GraphPattern::*;
    let expressions: Vec<&mut Expression> = match pattern {
        Filter { expr: expression, .. } | Extend { expression, .. } => vec![expression],
        LeftJoin { expression, .. } => expression.iter_mut().collect(),
        OrderBy { expression: keys, .. } => (keys.iter_mut())
            .map(|(OrderExpression::Asc(key) | OrderExpression::Desc(key))| key)
            .collect(),
        Group { aggregates, .. } => (aggregates.iter_mut())
            .filter_map(|(_, aggregate)| match aggregate {
                AggregateExpression::FunctionCall { expr, .. } => Some(expr),
                AggregateExpression::CountSolutions { .. } => None,
            })
            .collect(),
        _ => Vec::new(),
    };
    let leaves = expressions.into_iter().flat_map(leaves);
    leaves
        .filter_map(|leaf| if let Expression::Exists(it) = leaf { Some(&mut **it) } else { None })
        .collect()
}

/// Visits a pattern and all within it, the inner ones first.
pub(super) fn each_pattern(pattern: &mut GraphPattern, visit: &mut impl FnMut(&mut GraphPattern)) {
    parts(pattern).into_iter().for_each(|part| each_pattern(part, visit));
    tested(pattern).into_iter().for_each(|part| each_pattern(part, visit));
    visit(pattern);
}

/// The constants, variables, `EXISTS` and calls without arguments that an expression is made of.
pub(super) fn leaves(expression: &mut Expression) -> Vec<&mut Expression> {
    use Expression::*;
    let (mut pending, mut leaves) = (vec![expression], Vec::new());
    while let Some(next) = pending.pop() {
        if matches!(next, FunctionCall(_, arguments) if arguments.is_empty()) {
            leaves.push(next);
            continue;
        }
        match next {
            Or(left, right)
            | And(left, right)
            | Equal(left, right)
            | SameTerm(left, right)
            | Greater(left, right)
            | GreaterOrEqual(left, right)
            | Less(left, right)
            | LessOrEqual(left, right)
            | Add(left, right)
            | Subtract(left, right)
            | Multiply(left, right)
            | Divide(left, right) => pending.extend([&mut **left, &mut **right]),
            UnaryPlus(operand) | UnaryMinus(operand) | Not(operand) => pending.push(operand),
            If(test, yes, no) => pending.extend([&mut **test, &mut **yes, &mut **no]),
            In(sought, among) => pending.extend(among.iter_mut().chain([&mut **sought])),
            Coalesce(operands) | FunctionCall(_, operands) => pending.extend(operands),
            NamedNode(_) | Literal(_) | Variable(_) | Bound(_) | Exists(_) => leaves.push(next),
        }
    }
    leaves
}

/// The operands of a chain of `&&`.
pub(super) fn conjuncts(expression: &mut Expression) -> Vec<&mut Expression> {
    match expression {
        Expression::And(left, right) => {
            let mut all = conjuncts(left);
            all.extend(conjuncts(right));
            all
        }
        other => vec![other],
    }
}

pub(super) fn join(left: GraphPattern, right: GraphPattern) -> GraphPattern {
    GraphPattern::Join { left: left.into(), right: right.into() }
}
