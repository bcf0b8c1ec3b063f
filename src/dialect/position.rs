//! Coordinates of places, in decimal degrees.

/// Reads decimal degrees, or a hemisphere and `DDDMMSS` whose last part may have decimals.
pub fn degrees(value: &str) -> Option<f64> {
    let value = value.trim().replace(',', ".");
    let digits = value.trim_start_matches(['N', 'S', 'E', 'W', 'n', 's', 'e', 'w', '+', '-']);
    let sign = if value.starts_with(['S', 'W', 's', 'w', '-']) { -1.0 } else { 1.0 };
    if !digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') {
        return None;
    }
    let number = |digits: &str| digits.parse::<f64>().ok();
    let size = match digits.find('.').unwrap_or(digits.len()) {
        0..=3 => number(digits)?,
        5 => number(&digits[..3])? + number(&digits[3..])? / 60.0,
        7 => number(&digits[..3])? + number(&digits[3..5])? / 60.0 + number(&digits[5..])? / 3600.0,
        _ => return None,
    };
    (size <= 180.0).then_some(sign * size)
}

/// A point or a box, from its southern and northern and its western and eastern limits.
pub fn area(latitudes: [Option<f64>; 2], longitudes: [Option<f64>; 2]) -> Option<String> {
    if latitudes.iter().flatten().any(|latitude| latitude.abs() > 90.0) {
        return None;
    }
    let range = |[from, to]: [Option<f64>; 2]| {
        let (from, to) = (from.or(to)?, to.or(from)?);
        Some(if from == to { format!("{from:.5}") } else { format!("{from:.5} to {to:.5}") })
    };
    Some(format!("{}, {}", range(latitudes)?, range(longitudes)?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_notation_gives_the_same_degrees() {
        for value in ["W0793000", "w0793000", "W079.500000", "-79.5", "W07930.0000", "W0793000.000"]
        {
            assert_eq!(degrees(value), Some(-79.5), "{value}");
        }
        assert_eq!(degrees("N9990000"), None);
        assert_eq!(degrees("inf"), None);
    }
}
