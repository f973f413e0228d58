//! Runs snippets on this package alone.

use std::sync::LazyLock;

use kasteleyn_core::Catalogue;
use kasteleyn_display::Display;

static DISPLAY: LazyLock<Display> = LazyLock::new(|| Display::new(crate::VIEWS.iter().copied()));
pub static CATALOGUE: LazyLock<Catalogue> =
    LazyLock::new(|| Catalogue::new(vec![&crate::PACKAGE], &*DISPLAY));

kasteleyn_core::test_functions!(&CATALOGUE);

#[test]
fn records_are_complete_and_their_examples_run() {
    kasteleyn_core::testing::check_package(&CATALOGUE, &crate::PACKAGE);
}
