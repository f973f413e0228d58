//! The packages of every session.

use std::sync::LazyLock;

use kasteleyn_core::{Catalogue, Package, Session};
use kasteleyn_display::{Display, View};

/// A package comes after those that it builds on.
static PACKAGES: &[(&Package, &[&dyn View])] = &[
    (&kasteleyn_system::PACKAGE, kasteleyn_system::VIEWS),
    (&kasteleyn_physics::PACKAGE, kasteleyn_physics::VIEWS),
];

static DISPLAY: LazyLock<Display> =
    LazyLock::new(|| Display::new(PACKAGES.iter().flat_map(|(_, views)| views.iter().copied())));

static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(|| {
    Catalogue::new(PACKAGES.iter().map(|(package, _)| *package).collect(), &*DISPLAY)
});

pub fn catalogue() -> &'static Catalogue {
    &CATALOGUE
}

pub fn display() -> &'static Display {
    // Printing asks which names are built in, and the catalogue declares them.
    LazyLock::force(&CATALOGUE);
    &DISPLAY
}

pub fn new_session() -> Session {
    Session::new(catalogue())
}
