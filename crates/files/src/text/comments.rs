//! The lines of a text that are passed over: comments, rules and blank ones.

/// What follows the mark, if the line is a comment.
pub fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start().trim_start_matches('"');
    // What a spreadsheet leaves in a cell that failed starts a row of data.
    if ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"].iter().any(|error| line.starts_with(error))
    {
        return None;
    }
    ["#", "%", "!", "//"]
        .iter()
        .any(|mark| line.starts_with(mark))
        .then(|| line.trim_start_matches(['#', '%', '!', '/', ' ']))
}

/// Whether a line has only spaces and separators, or is a rule such as `-----+-----` or a Markdown fence.
pub fn is_blank(line: &str) -> bool {
    let rule = line.contains("---") || line.contains("===");
    line.starts_with("```")
        || line.chars().all(|c| c.is_whitespace() || ",;|\"".contains(c) || (rule && "-=+:".contains(c)))
}

/// Whether a line that starts with this text could be taken for a comment or a blank one.
pub fn could_be_passed_over(text: &str) -> bool {
    comment(text).is_some() || text.starts_with("```")
}
