//! The chapters of the manual.

pub const DIAGRAMS: &str = "Diagrams";
pub const MATCHINGS: &str = "Perfect matchings and polytopes";
pub const EMBEDDINGS: &str = "Planarity, faces and paths";
pub const MOVES: &str = "Moves";
pub const REDUCIBILITY: &str = "Reducibility";
pub const GRASSMANNIAN: &str = "The Grassmannian";
pub const STRATIFICATION: &str = "Boundaries and stratification";
pub const POSITROIDS: &str = "Positroids and on-shell varieties";
pub const FIELD_THEORIES: &str = "Bipartite field theories";
pub const DIMERS: &str = "Dimer models";
pub const PICTURES: &str = "Pictures";

pub const ALL: &[&str] = &[
    DIAGRAMS,
    MATCHINGS,
    EMBEDDINGS,
    MOVES,
    REDUCIBILITY,
    GRASSMANNIAN,
    STRATIFICATION,
    POSITROIDS,
    FIELD_THEORIES,
    DIMERS,
    PICTURES,
];
