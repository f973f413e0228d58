//! Colours, read from whatever CSS calls them.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Colour([u8; 3]);

impl Colour {
    pub fn parse(name: &str) -> Option<Self> {
        let colour: svgtypes::Color = name.parse().ok()?;
        Some(Self([colour.red, colour.green, colour.blue]))
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(formatter, "#{red:02x}{green:02x}{blue:02x}")
    }
}
