//! Wolfram's attributes, as a set of bits.

use std::ops::BitOr;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub struct Attributes(u16);

impl Attributes {
    pub const NONE: Attributes = Attributes(0);
    pub const HOLD_FIRST: Attributes = Attributes(1);
    pub const HOLD_REST: Attributes = Attributes(2);
    pub const HOLD_ALL: Attributes = Attributes(3);
    pub const SEQUENCE_HOLD: Attributes = Attributes(4);
    pub const HOLD_ALL_COMPLETE: Attributes = Attributes(15);
    pub const FLAT: Attributes = Attributes(16);
    pub const ORDERLESS: Attributes = Attributes(32);
    pub const LISTABLE: Attributes = Attributes(64);
    pub const ONE_IDENTITY: Attributes = Attributes(128);
    pub const PROTECTED: Attributes = Attributes(256);
    const NUMERIC_FUNCTION: Attributes = Attributes(512);
    const CONSTANT: Attributes = Attributes(1024);
    const READ_PROTECTED: Attributes = Attributes(2048);

    /// Larger sets come before the sets inside them.
    const NAMES: [(&str, Attributes); 13] = [
        ("Constant", Self::CONSTANT),
        ("Flat", Self::FLAT),
        ("HoldAllComplete", Self::HOLD_ALL_COMPLETE),
        ("HoldAll", Self::HOLD_ALL),
        ("HoldFirst", Self::HOLD_FIRST),
        ("HoldRest", Self::HOLD_REST),
        ("Listable", Self::LISTABLE),
        ("NumericFunction", Self::NUMERIC_FUNCTION),
        ("OneIdentity", Self::ONE_IDENTITY),
        ("Orderless", Self::ORDERLESS),
        ("Protected", Self::PROTECTED),
        ("ReadProtected", Self::READ_PROTECTED),
        ("SequenceHold", Self::SEQUENCE_HOLD),
    ];

    pub const fn with(self, other: Attributes) -> Attributes {
        Attributes(self.0 | other.0)
    }

    pub const fn without(self, other: Attributes) -> Attributes {
        Attributes(self.0 & !other.0)
    }

    /// Whether all of `other` is here.
    pub const fn has(self, other: Attributes) -> bool {
        self.0 & other.0 == other.0
    }

    /// Whether any of `other` is here.
    pub const fn any(self, other: Attributes) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether the argument at this place is left unevaluated.
    pub const fn holds(self, index: usize) -> bool {
        self.has(if index == 0 { Self::HOLD_FIRST } else { Self::HOLD_REST })
    }

    pub fn from_name(name: &str) -> Option<Attributes> {
        Self::NAMES.iter().find(|(known, _)| *known == name).map(|(_, attribute)| *attribute)
    }

    pub fn names(self) -> Vec<&'static str> {
        let mut left = self;
        let mut names = Vec::new();
        for (name, attribute) in Self::NAMES {
            if left.has(attribute) {
                left = left.without(attribute);
                names.push(name);
            }
        }
        names
    }
}

impl BitOr for Attributes {
    type Output = Attributes;

    fn bitor(self, other: Attributes) -> Attributes {
        self.with(other)
    }
}
