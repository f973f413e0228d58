//! The chapters of the manual.

pub const CONTROL: &str = "Control";
pub const DEFINITIONS: &str = "Assignments and definitions";
pub const LOGIC: &str = "Comparisons, logic and predicates";
pub const LISTS: &str = "Lists";
pub const ASSOCIATIONS: &str = "Associations";
pub const FUNCTIONS: &str = "Applying functions";
pub const PATTERNS: &str = "Patterns";
pub const ALGEBRA: &str = "Algebra";
pub const GRAPHS: &str = "Graphs";
pub const TEXT: &str = "Text";
pub const FILES: &str = "Files";
pub const DISPLAY: &str = "Display";

pub const ALL: &[&str] = &[
    CONTROL,
    DEFINITIONS,
    LOGIC,
    LISTS,
    ASSOCIATIONS,
    FUNCTIONS,
    PATTERNS,
    ALGEBRA,
    GRAPHS,
    TEXT,
    FILES,
    DISPLAY,
];
