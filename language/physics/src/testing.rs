//! Runs snippets on this package and the language's own.

use std::sync::LazyLock;

use kasteleyn_core::Catalogue;
use kasteleyn_display::Display;

static DISPLAY: LazyLock<Display> =
    LazyLock::new(|| Display::new(kasteleyn_system::VIEWS.iter().chain(crate::VIEWS).copied()));
pub static CATALOGUE: LazyLock<Catalogue> =
    LazyLock::new(|| Catalogue::new(vec![&kasteleyn_system::PACKAGE, &crate::PACKAGE], &*DISPLAY));

kasteleyn_core::test_functions!(&CATALOGUE);
