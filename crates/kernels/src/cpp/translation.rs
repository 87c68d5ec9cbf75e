//! From an item of WGSL to a member of a C++ struct, token by token. `subset.rs` says which forms it knows.

use std::collections::HashSet;

use super::items::{Item, closing, is_gap, is_word};

/// The names that need more than copying.
pub struct Names<'a> {
    pub structs: HashSet<&'a str>,
    /// The constants that are polynomials. In C++ they become types.
    pub polynomials: HashSet<&'a str>,
}

/// Names that C++ programs have often taken, for functions or as macros.
pub const RENAMED: [(&str, &str); 9] = [
    ("fma", "fused"),
    ("abs", "magnitude"),
    ("sqrt", "root_of"),
    ("min", "lesser"),
    ("max", "greater"),
    ("near", "close"),
    ("far", "distant"),
    ("u32", "int"),
    ("i32", "int"),
];

/// The large structs that are passed from step to step. They get a member of the frame's type `Memberwise`.
const COPIED_BY_MEMBER: [&str; 1] = ["Plasma"];

/// Names in capitals could be the user's macros.
pub fn constant_name(name: &str) -> String {
    format!("k_{}", name.to_lowercase())
}

pub fn is_constant(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_uppercase())
        && !word.contains(|letter: char| letter.is_ascii_lowercase())
}

/// The name of the field in a constant such as `SLOT_PRESSURE`.
fn field_of(slot: &str) -> String {
    slot["SLOT_".len()..].to_lowercase()
}

/// A statement that works out a field only if it is wanted.
fn assignment(slot: &str, value: &str) -> String {
    format!("if (wants<Field::{0}>) fields.{0} = {value}", field_of(slot))
}

fn significant<'a>(tokens: &[&'a str]) -> Vec<&'a str> {
    tokens.iter().copied().filter(|token| !is_gap(token)).collect()
}

fn position(tokens: &[&str], from: usize, wanted: &[&str]) -> usize {
    from + tokens[from..].iter().position(|token| wanted.contains(token)).unwrap_or(tokens.len() - from)
}

/// The tokens of the name, the number or the bracket that these start with, and of the calls and members that follow it.
fn operand_length(tokens: &[&str]) -> usize {
    let mut length = usize::from(tokens[0] != "(");
    loop {
        match tokens.get(length) {
            Some(&"(") => length = closing(tokens, length) + 1,
            Some(&".") => length += 2,
            _ => return length,
        }
    }
}

/// Takes out each `if` whose condition needs one of these constants, which are false. It may have no `else` on either side.
pub fn drop_branches(item: &mut Item, never: &[&str]) -> Result<(), String> {
    let name = item.name();
    let tokens = &mut item.tokens;
    let is_dead = |start: &[&str]| matches!(start, ["if", _, name, _, "{" | "&&"] if never.contains(name));
    while let Some(start) = tokens.windows(5).position(is_dead) {
        let end = closing(tokens, position(tokens, start, &["{"]));
        if significant(&tokens[..start]).last() == Some(&"else")
            || significant(&tokens[end + 1..]).first() == Some(&"else")
        {
            return Err(format!("the translator to C++ cannot drop a branch beside an `else`, in `{name}`"));
        }
        tokens.drain(start - 1..=end);
    }
    Ok(())
}

impl Names<'_> {
    fn word(&self, word: &str) -> String {
        match RENAMED.iter().find(|pair| pair.0 == word) {
            Some(pair) => pair.1.to_owned(),
            None if word.starts_with("GIVEN_") => format!("Given::{}", word["GIVEN_".len()..].to_lowercase()),
            None if self.polynomials.contains(word) => constant_name(word) + "{}",
            None if is_constant(word) => constant_name(word),
            None => word.to_owned(),
        }
    }

    /// `name: type` as a declaration. A pointer becomes a reference.
    fn declaration(&self, tokens: &[&str]) -> String {
        match significant(tokens)[..] {
            [name, ":", "ptr", "<", "function", ",", kind, ..] => format!("{} &{}", self.word(kind), self.word(name)),
            [name, ":", kind, ..] => format!("{} {}", self.word(kind), self.word(name)),
            _ => tokens.concat(),
        }
    }

    fn signature(&self, tokens: &[&str]) -> String {
        let open = position(tokens, 0, &["("]);
        let words = significant(tokens);
        let list = significant(&tokens[open..closing(tokens, open)]);
        let starts: Vec<_> = (1..list.len()).filter(|&index| list[index] == ":").collect();
        let parameters: Vec<_> = starts.iter().map(|colon| self.declaration(&list[colon - 1..])).collect();
        let result = words.iter().position(|&token| token == "->").map_or("void", |arrow| words[arrow + 1]);
        format!("FERMIBOSE_FUNCTION {} {}({}) ", self.word(result), words[1], parameters.join(", "))
    }

    fn members(&self, tokens: &[&str]) -> String {
        let mut text = String::new();
        let mut index = 0;
        while index < tokens.len() {
            if is_word(tokens[index]) {
                let end = position(tokens, index, &[","]);
                text += &(self.declaration(&tokens[index..end]) + ";");
                index = end;
            } else {
                text += tokens[index];
            }
            index += 1;
        }
        text
    }

    /// A statement or an expression that starts at the first token, and how many tokens it takes. `None` if that token
    /// stands by itself.
    fn phrase(&self, tokens: &[&str]) -> Option<(String, usize)> {
        Some(match *tokens {
            ["let", ..] => ("const auto".into(), 1),
            ["var", _, _, ":", ..] => {
                let end = position(tokens, 0, &[";"]);
                (self.declaration(&tokens[2..end]) + "{}", end)
            }
            ["var", ..] => ("auto".into(), 1),
            [slot, _, ">=", _, "0", ..] if slot.starts_with("SLOT_") => {
                (format!("wants<Field::{}>", field_of(slot)), 5)
            }
            // Those who do not ask for dense ions need not compile them.
            ["if", _, "DENSE_IONS", _, "{", ..] => ("if constexpr (k_dense_ions) ".into(), 4),
            ["if", ..] => {
                let end = position(tokens, 0, &["{"]);
                (format!("if ({}) ", self.code(&tokens[2..end - 1])), end)
            }
            ["put", "(", slot, ",", _, ..] => {
                let end = closing(tokens, 1);
                (assignment(slot, &self.code(&tokens[5..end])), end + 1)
            }
            ["put_or_infinity", "(", slot, ",", _, ..] => {
                let end = closing(tokens, 1);
                (
                    assignment(slot, &format!("or_limit(Field::{}, {})", field_of(slot), self.code(&tokens[5..end]))),
                    end + 1,
                )
            }
            ["put_scaled", "(", slot, ",", _, ..] => {
                let end = closing(tokens, 1);
                (
                    assignment(
                        slot,
                        &format!("unscaled(exponents.{}, {})", field_of(slot), self.code(&tokens[5..end])),
                    ),
                    end + 1,
                )
            }
            ["unscaled", "(", slot, ..] => (format!("unscaled(exponents.{}", field_of(slot)), 3),
            [name, "(", ..] if self.structs.contains(name) => {
                let end = closing(tokens, 1);
                (format!("{name}{{{}}}", self.code(&tokens[2..end])), end + 1)
            }
            [vector @ ("vec2" | "vec3"), "<", "real", ">", ..] => (vector.into(), 4),
            ["real", "(", number, ")", ..] if !is_word(number) => (format!("real({number})"), 4),
            ["/", _, ..] => {
                let operand = &tokens[2..2 + operand_length(&tokens[2..])];
                // The compiler works out a quotient of constants.
                if !operand.iter().any(|token| is_word(token) && !is_constant(token)) {
                    return None;
                }
                let is_bracketed = operand[0] == "(" && closing(operand, 0) == operand.len() - 1;
                let code = self.code(operand);
                (
                    if is_bracketed { format!("/ divisor{code}") } else { format!("/ divisor({code})") },
                    2 + operand.len(),
                )
            }
            // A call may not end with a comma.
            [",", gap, ")", ..] if is_gap(gap) => (String::new(), 1),
            [".", member, ..] => (format!(".{member}"), 2),
            // A reference needs neither sign.
            ["&" | "*", name, ..] if is_word(name) => (self.word(name), 2),
            _ => return None,
        })
    }

    fn code(&self, mut tokens: &[&str]) -> String {
        let mut text = String::new();
        while let Some(&token) = tokens.first() {
            let is_real = token.starts_with(|first: char| first.is_ascii_digit()) && token.contains(['.', 'e']);
            let (translated, length) = self.phrase(tokens).unwrap_or_else(|| match token {
                // Outside the numerics these have only truth values.
                "&" | "|" => (token.repeat(2), 1),
                _ if is_real => (format!("real({token})"), 1),
                _ if is_word(token) => (self.word(token), 1),
                _ => (token.to_owned(), 1),
            });
            text += &translated;
            tokens = &tokens[length..];
        }
        text
    }

    pub fn translate(&self, item: &Item) -> String {
        let tokens = &item.tokens[..];
        let name = item.name();
        let body = position(tokens, 0, &["{"]);
        let value = position(tokens, 0, &["="]);
        let code = match significant(tokens)[..] {
            ["fn", ..] => self.signature(&tokens[..body]) + &self.code(&tokens[body..]),
            ["struct", ..] if COPIED_BY_MEMBER.contains(&name) => {
                let members = self.members(&tokens[body..tokens.len() - 1]);
                format!("struct {name} {members}    Memberwise memberwise{{}};\n}};")
            }
            ["struct", ..] => format!("struct {name} {};", self.members(&tokens[body..])),
            ["const", _, ":", ..] => {
                format!("static constexpr real {} {}", self.word(name), self.code(&tokens[value..]))
            }
            ["const", _, "=", kind, ..] => format!("const {kind} {} {}", self.word(name), self.code(&tokens[value..])),
            _ => self.declaration(&tokens[position(tokens, 0, &[name])..]) + "{};",
        };
        item.comment.iter().map(|line| format!("{line}\n")).collect::<String>() + &code
    }
}
