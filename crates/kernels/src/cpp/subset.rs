//! The subset of WGSL that the translator understands. It works token by token, so any other form could come out as C++
//! that compiles and means something else. This refuses such forms first.

use std::collections::HashSet;

use super::items::{Item, is_gap, is_word};

/// The statements that mean the same in both languages, or that the translator rewrites.
const KEYWORDS: [&str; 8] = ["let", "var", "if", "else", "for", "return", "break", "continue"];
/// Words of WGSL that it has no rule for.
const UNKNOWN_WORDS: [&str; 12] = [
    "alias",
    "array",
    "bitcast",
    "case",
    "const_assert",
    "continuing",
    "default",
    "discard",
    "loop",
    "override",
    "switch",
    "while",
];
const UNKNOWN_SIGNS: [&str; 6] = ["%", "^", "~", "[", "@", "#"];

fn is_number(token: &str) -> bool {
    token.starts_with(|first: char| first.is_ascii_digit())
}

fn is_space(token: &str) -> bool {
    is_gap(token) && !token.starts_with("//")
}

/// Whether a value ends with this token, so that a sign after it is a binary operator.
fn ends_value(token: &str) -> bool {
    token == ")" || is_number(token) || (is_word(token) && !KEYWORDS.contains(&token))
}

/// What is wrong with the code that starts at the first of `tokens`. `previous` is the last token before it that is
/// no space or comment.
fn fault(previous: &str, tokens: &[&str], functions: &HashSet<&str>) -> Option<&'static str> {
    let words: Vec<&str> = tokens.iter().copied().filter(|token| !is_gap(token)).take(40).collect();
    let statement = words.split(|&token| token == ";").next().unwrap_or_default();
    Some(match *tokens {
        [word, ..] if UNKNOWN_WORDS.contains(&word) => "a keyword that it has no rule for",
        [sign, ..] if UNKNOWN_SIGNS.contains(&sign) => "a sign that it has no rule for",
        ["/", "*", ..] => "a block comment",
        ["/", gap, next, ..] if is_space(gap) && (next == "(" || is_number(next) || is_word(next)) => {
            return next.starts_with("vec").then_some("a vector as a divisor, with no bracket around it");
        }
        ["/", ..] => "a divisor that is no name, number or bracket after a space",
        ["<", "<", ..] | [">", ">", ..] => "a shift",
        ["const", ..] if !previous.is_empty() => "a constant inside a function",
        ["let", ..] if words.get(2) == Some(&":") => "a `let` with a type",
        ["var", ..] if words.get(2) == Some(&":") && statement.contains(&"=") => "a `var` with a type and a value",
        ["var", _, _, gap, ":", ..] if is_gap(gap) => "a space before a colon",
        ["if", next, ..] if !is_space(next) => "an `if` with no space after it",
        [last, "{", ..] if !is_gap(last) => "a brace with no space before it",
        ["*" | "&", next, ..] if ends_value(previous) && is_word(next) => "a binary operator with no space after it",
        ["*" | "&", next, ..] if !ends_value(previous) && !is_word(next) => {
            "a pointer's sign with no name right after it"
        }
        ["&" | "|", ..] if is_number(previous) || words.get(1).is_some_and(|next| is_number(next)) => {
            "an operator on the bits of a number"
        }
        [number, ..] if is_number(number) && number.trim_end_matches('u').parse::<f64>().is_err() => {
            "a number that is not plain decimal"
        }
        ["put" | "put_or_infinity" | "put_scaled" | "unscaled", "(", slot, ",", gap, ..]
            if slot.starts_with("SLOT_") && is_space(gap) =>
        {
            return None;
        }
        ["put" | "put_or_infinity" | "put_scaled" | "unscaled", ..] => {
            "a field that is not stored as `put(SLOT_NAME, value)`"
        }
        [name, gap, "(", ..] if is_word(name) && !KEYWORDS.contains(&name) && is_gap(gap) => {
            "a space before a call's bracket"
        }
        [name, "(", ..] if is_word(name) && !functions.contains(name) => "a call of a function that C++ lacks",
        _ => return None,
    })
}

/// Refuses an item that has a form outside the subset. `functions` are all the names that the C++ can call.
pub fn check(item: &Item, functions: &HashSet<&str>) -> Result<(), String> {
    let mut previous = "";
    for (position, &token) in item.tokens.iter().enumerate().filter(|(_, token)| !is_gap(token)) {
        let rest = &item.tokens[position..];
        if let Some(fault) = fault(previous, rest, functions) {
            let code = rest.concat();
            let line = code.lines().next().unwrap_or_default();
            return Err(format!("the translator to C++ does not understand {fault}, in `{}` at `{line}`", item.name()));
        }
        previous = token;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::super::items::items;
    use super::super::translation::{Names, drop_branches};
    use super::*;

    fn translated(body: &str) -> Result<String, String> {
        let text = format!("fn f(x: real, y: real, p: ptr<function, real>) {{ {body} }}");
        let mut item = items(&text).remove(0);
        drop_branches(&mut item, &["BOSE"])?;
        check(&item, &HashSet::from(["f", "min"]))?;
        Ok(Names { structs: HashSet::new(), polynomials: HashSet::new() }.translate(&item))
    }

    #[test]
    fn products_and_pointers_are_told_apart() {
        let code = translated("*p = x * y * *p; f(2.0, min(x, y), &x);").unwrap();
        assert!(code.ends_with("{ p = x * y * p; f(real(2.0), lesser(x, y), x); }"), "{code}");
    }

    #[test]
    fn each_divisor_that_is_no_constant_is_marked() {
        let code = translated("*p = x / y.z * y / (x + y) / min(x / y, x).w / (2.0 * PI);").unwrap();
        let marked =
            "x / divisor(y.z) * y / divisor(x + y) / divisor(lesser(x / divisor(y), x).w) / (real(2.0) * k_pi)";
        assert!(code.contains(marked), "{code}");
    }

    #[test]
    fn forms_outside_the_subset_are_refused() {
        for (body, cause) in [
            ("*p = x*y;", "binary operator"),
            ("*p = (x + y) *y;", "binary operator"),
            ("* p = x;", "pointer"),
            ("var z: real = x;", "a type and a value"),
            ("let z: real = x;", "with a type"),
            ("const z = 1.0;", "constant"),
            ("if(x < y) { *p = x; }", "`if`"),
            ("if x < y{ *p = x; }", "brace"),
            ("let bit = count & 2;", "bits"),
            ("let bit = count << 2;", "shift"),
            ("*p = x % y;", "sign"),
            ("*p = x / -y;", "divisor"),
            ("*p = x/y;", "divisor"),
            ("*p /= y;", "divisor"),
            ("let v = x / vec2<real>(y);", "divisor"),
            ("*p = 1f;", "number"),
            ("*p = 0x1e;", "number"),
            ("*p = exp(x);", "function"),
            ("*p = min (x, y);", "bracket"),
            ("put(SLOT_CV,x);", "stored"),
            ("loop { break; }", "keyword"),
            ("/* x */", "comment"),
            ("if BOSE { *p = x; } else { *p = y; }", "else"),
            ("if x < y { *p = x; } else if BOSE { *p = y; }", "else"),
        ] {
            let message = translated(body).expect_err(body);
            assert!(message.contains(cause), "{body}: {message}");
        }
    }
}
