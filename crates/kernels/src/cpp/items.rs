//! Takes a WGSL file apart into its top-level items, and those into tokens. Gaps and comments are tokens too, so that a
//! translation keeps the layout.

/// A function, a struct, a constant or a variable, with the comment above it.
pub struct Item<'a> {
    pub comment: Vec<&'a str>,
    pub tokens: Vec<&'a str>,
}

impl<'a> Item<'a> {
    pub fn name(&self) -> &'a str {
        let mut words = self.tokens.iter().copied().filter(|token| is_word(token));
        words.find(|word| !["fn", "struct", "const", "var", "private"].contains(word)).unwrap_or_default()
    }

    pub fn is_struct(&self) -> bool {
        self.tokens[0] == "struct"
    }

    /// The names that it has in it, but for those of members.
    pub fn words(&self) -> impl Iterator<Item = &'a str> {
        self.tokens.windows(2).filter(|pair| pair[0] != "." && is_word(pair[1])).map(|pair| pair[1])
    }
}

pub fn is_word(token: &str) -> bool {
    token.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
}

/// Space or a comment.
pub fn is_gap(token: &str) -> bool {
    token.starts_with(char::is_whitespace) || token.starts_with("//")
}

/// The index of the bracket that closes the one at `open`.
pub fn closing(tokens: &[&str], open: usize) -> usize {
    let mut depth = 0;
    for (index, &token) in tokens.iter().enumerate().skip(open) {
        depth += i32::from(["(", "{"].contains(&token)) - i32::from([")", "}"].contains(&token));
        if depth == 0 {
            return index;
        }
    }
    tokens.len() - 1
}

fn token_length(text: &str) -> usize {
    let until = |is_end: &dyn Fn(char) -> bool| text.find(is_end).unwrap_or(text.len());
    let first = text.chars().next().unwrap_or_default();
    if text.starts_with("//") {
        until(&|letter| letter == '\n')
    } else if first.is_whitespace() {
        until(&|letter| !letter.is_whitespace())
    } else if first.is_ascii_digit() {
        let digits = until(&|letter| !letter.is_ascii_alphanumeric() && letter != '.');
        let has_signed_exponent = text[..digits].ends_with('e');
        digits + if has_signed_exponent { 1 + token_length(&text[digits + 1..]) } else { 0 }
    } else if is_word(text) {
        until(&|letter| !letter.is_ascii_alphanumeric() && letter != '_')
    } else if ["->", "&&", "||", "&=", "|=", ">="].iter().any(|pair| text.starts_with(pair)) {
        2
    } else {
        first.len_utf8()
    }
}

/// A comment that an empty line follows belongs to the file, and to no item.
pub fn items(mut text: &str) -> Vec<Item<'_>> {
    let mut items = Vec::new();
    let mut item = Item { comment: Vec::new(), tokens: Vec::new() };
    let mut depth = 0;
    while !text.is_empty() {
        let token;
        (token, text) = text.split_at(token_length(text));
        if item.tokens.is_empty() && is_gap(token) {
            if token.starts_with("//") {
                item.comment.push(token);
            } else if token.matches('\n').count() > 1 {
                item.comment.clear();
            }
            continue;
        }
        item.tokens.push(token);
        depth += i32::from(token == "{") - i32::from(token == "}");
        if depth == 0 && ["}", ";"].contains(&token) {
            items.push(std::mem::replace(&mut item, Item { comment: Vec::new(), tokens: Vec::new() }));
        }
    }
    items
}
