//! Who wrote a file, and what its columns mean there. Each code has one file.

mod athena;
mod castro;
pub mod code;
pub mod convention;
mod flash;
mod gadget;
mod gamer;
mod kepler;
mod maestroex;
mod mesa;
mod nugrid;
mod phantom;
mod swift;
mod winnet;

use fermibose_core::common::names::list;
use fermibose_labels::facts::Facts;

use self::code::Code;

/// All the codes. Where two could have written a file, the first has the surer signs.
pub const ALL: [&Code; 13] = [
    &maestroex::CODE,
    &castro::CODE,
    &flash::CODE,
    &athena::CODE,
    &gamer::CODE,
    &mesa::CODE,
    &kepler::CODE,
    &swift::CODE,
    &gadget::CODE,
    &phantom::CODE,
    &nugrid::CODE,
    &winnet::CODE,
    &Code::NONE,
];

pub fn recognise(facts: &Facts) -> &'static Code {
    ALL.into_iter().find(|code| (code.wrote)(facts)).unwrap_or(&Code::NONE)
}

/// The code with this keyword, in any letter case.
pub fn named(text: &str) -> Result<&'static Code, String> {
    let found = ALL.into_iter().find(|code| code.keywords.iter().any(|word| word.eq_ignore_ascii_case(text.trim())));
    found.ok_or_else(|| format!("'{text}' is none of {}", list(ALL.iter().flat_map(|code| code.keywords))))
}
