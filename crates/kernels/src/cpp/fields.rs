//! The header's lists of fields, for each of its three calls.

use fermibose_core::Field;
use fermibose_core::cells::field::{EOS, EVAL, GAS};

use super::frames::{self, filled, lines};

/// One of the header's calls.
#[derive(Clone, Copy, PartialEq)]
pub enum Call {
    Eos,
    Eval,
    Gas,
}

impl Call {
    /// What the names of its types start with, as in `GasField`.
    fn prefix(self) -> &'static str {
        match self {
            Self::Eos => "",
            Self::Eval => "Eval",
            Self::Gas => "Gas",
        }
    }

    pub fn fields(self) -> impl Iterator<Item = Field> {
        let bit = match self {
            Self::Eos => EOS,
            Self::Eval => EVAL,
            Self::Gas => GAS,
        };
        Field::ALL.iter().copied().filter(move |field| field.entry().problems & bit != 0)
    }

    /// A field in C++, such as `GasField::pressure`.
    pub fn name_of(self, field: Field) -> String {
        format!("{}Field::{field}", self.prefix())
    }

    /// A set of fields in C++, with one to a line.
    pub fn set_of(self, fields: impl IntoIterator<Item = Field>) -> String {
        let names: Vec<_> = fields.into_iter().map(|field| self.name_of(field)).collect();
        if names.is_empty() { format!("{}Field{{}}", self.prefix()) } else { names.join(" |\n") }
    }

    /// The types of its results, and the names of their fields.
    pub fn types(self, unit_of: &dyn Fn(Field) -> &'static str) -> String {
        let member = |field: Field| match unit_of(field) {
            "" => format!("Real {field};"),
            unit => format!("Real {field}; // {unit}"),
        };
        let base = |field| format!("detail::@CallMember<Real, wanted, {}>", self.name_of(field));
        let parts = [
            ("@FIELDS", lines(self.fields().map(member))),
            ("@FIELD_BITS", lines(self.fields().enumerate().map(|(bit, field)| format!("{field} = 1ull << {bit},")))),
            ("@MEMBERS", lines(self.fields().map(|field| format!("FERMIBOSE_MEMBER({field});")))),
            ("@BASES", self.fields().map(base).collect::<Vec<_>>().join(",\n")),
        ];
        filled(frames::FIELDS, &parts).replace("@Call", self.prefix())
    }

    /// The statements that fill `result`, from the value of each field in C++.
    pub fn delivery(self, value: impl Fn(Field) -> String) -> String {
        let statement = |field| {
            format!("if constexpr (has_any<wanted, {}>) result.{field} = {};", self.name_of(field), value(field))
        };
        lines(self.fields().map(statement))
    }
}
