//! Isotopes by name.

/// Symbols and names, by atomic number from 1.
const ELEMENTS: &str = "h hydrogen he helium li lithium be beryllium b boron c carbon n nitrogen o oxygen \
    f fluorine ne neon na sodium mg magnesium al aluminium si silicon p phosphorus s sulfur cl chlorine ar argon \
    k potassium ca calcium sc scandium ti titanium v vanadium cr chromium mn manganese fe iron co cobalt ni nickel \
    cu copper zn zinc ga gallium ge germanium as arsenic se selenium br bromine kr krypton rb rubidium sr strontium \
    y yttrium zr zirconium nb niobium mo molybdenum tc technetium ru ruthenium rh rhodium pd palladium ag silver \
    cd cadmium in indium sn tin sb antimony te tellurium i iodine xe xenon cs caesium ba barium la lanthanum ce cerium \
    pr praseodymium nd neodymium pm promethium sm samarium eu europium gd gadolinium tb terbium dy dysprosium \
    ho holmium er erbium tm thulium yb ytterbium lu lutetium hf hafnium ta tantalum w tungsten re rhenium os osmium \
    ir iridium pt platinum au gold hg mercury tl thallium pb lead bi bismuth po polonium at astatine rn radon \
    fr francium ra radium ac actinium th thorium pa protactinium u uranium np neptunium pu plutonium";

/// The atomic number of an element, from its symbol or its name in lower case.
pub fn atomic_number(element: &str) -> Option<u16> {
    let element = match element {
        "aluminum" => "al",
        "sulphur" => "s",
        other => other,
    };
    Some(ELEMENTS.split_whitespace().position(|word| word == element)? as u16 / 2 + 1)
}

/// A nucleus, by its mass number and its charge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Isotope {
    pub mass: u16,
    pub charge: u16,
}

impl Isotope {
    pub const PROTON: Self = Self { mass: 1, charge: 1 };
    pub const OXYGEN: Self = Self { mass: 16, charge: 8 };

    /// Reads `he4`, `C12`, `carbon-12`, `56Ni`, `X(o16)`, `x_ni56`, `al26m`, `neut` or `prot`, in any letter case.
    /// A lone `n`, `p`, `d` or `t` counts only inside `X(…)`, since those name other things too.
    pub fn parse(name: &str) -> Option<Self> {
        let name = name.trim().to_lowercase();
        let marked =
            name.strip_prefix("x(").and_then(|rest| rest.strip_suffix(')')).or_else(|| name.strip_prefix("x_"));
        let (mass, charge) = match (marked.unwrap_or(&name), marked.is_some()) {
            ("neut" | "neutron" | "neutrons" | "nt1", _) | ("n", true) => (1, 0),
            ("prot" | "proton" | "protons" | "p_nse" | "pn1", _) | ("p", true) => (1, 1),
            ("deut" | "deuterium", _) | ("d", true) => (2, 1),
            ("trit" | "tritium", _) | ("t", true) => (3, 1),
            (text, true) => return Self::of_symbol_and_mass(text, true),
            (text, false) => {
                return Self::of_symbol_and_mass(text, false)
                    .or_else(|| Self::of_symbol_and_mass(text.strip_prefix('x')?, false));
            }
        };
        Some(Self { mass, charge })
    }

    fn of_symbol_and_mass(text: &str, is_marked: bool) -> Option<Self> {
        let text = &text[..text.len() - isomer_of(text).len()];
        let (element, mass) = match text.find(|character: char| character.is_ascii_digit())? {
            0 => {
                let (mass, element) = text.split_at(text.find(char::is_alphabetic)?);
                // 2h and 30s are times.
                (is_marked || element.len() > 1 || "cno".contains(element)).then_some((element, mass))?
            }
            digit => text.split_at(digit),
        };
        let charge = atomic_number(element.trim_end_matches(['-', '_', ' ']))?;
        // The range keeps out such names as v1 and b2, which are components of vectors.
        let mass = mass.parse().ok().filter(|mass| (charge..=4 * charge).contains(mass))?;
        Some(Self { mass, charge })
    }
}

/// What follows the mass number of an isomer, as in `al26m` and `al26-1`, or else nothing.
pub fn isomer_of(name: &str) -> &'static str {
    let name = name.trim_end_matches(')');
    let follows_mass = |ending: &&str| {
        name.strip_suffix(ending).is_some_and(|rest| rest.ends_with(|last: char| last.is_ascii_digit()))
    };
    ["m", "g", "*", "-1", "-2"].into_iter().find(follows_mass).unwrap_or("")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_read_in_their_usual_spellings() {
        let known = [
            ("he4 ", 4, 2),
            ("C12", 12, 6),
            ("carbon-12", 12, 6),
            ("X(o16)", 16, 8),
            ("n14", 14, 7),
            ("X(n)", 1, 0),
            ("prot", 1, 1),
            ("x_Ni56", 56, 28),
            ("u238", 238, 92),
            ("X_56Ni", 56, 28),
            ("12C", 12, 6),
            ("xhe4", 4, 2),
            ("xe132", 132, 54),
            ("al26-1", 26, 13),
        ];
        for (name, mass, charge) in known {
            assert_eq!(Isotope::parse(name), Some(Isotope { mass, charge }), "{name}");
        }
        for name in ["p", "T", "v1", "b2", "x1", "gamma1", "c", "12", "he4x", "30s", "C12/O16", ""] {
            assert_eq!(Isotope::parse(name), None, "{name}");
        }
    }
}
