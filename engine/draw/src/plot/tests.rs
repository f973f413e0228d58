use kasteleyn_math::Context;

use super::{Bins, Marks, PlotStyle, bin_counts, plot_picture, tick};
use crate::scene::{Label, Shape};

fn points(list: &[(f64, f64)]) -> Marks {
    Marks::Points { series: vec![list.to_vec()], joined: false }
}

#[test]
fn dots_stand_in_proportion_and_only_within_the_range() {
    let marks = points(&[(1.0, 1.0), (2.0, 4.0), (4.0, 16.0), (5.0, 99.0)]);
    let style = PlotStyle { ranges: [[None; 2], [None, Some(20.0)]], ..Default::default() };
    let picture = plot_picture(&marks, &style, &Context::new()).unwrap();
    let dots = picture.items.iter().filter(|item| matches!(item.shape, Shape::Circle(..)));
    let [a, b, c] = dots.map(|dot| dot.bounds().centre()).collect::<Vec<_>>()[..] else { panic!() };
    assert!(((c.x - a.x) / (b.x - a.x) - 3.0).abs() < 0.01 && c.y < a.y);
    assert!(((c.y - a.y) / (b.y - a.y) - 5.0).abs() < 0.01);
}

#[test]
fn bins_hold_their_lower_ends() {
    let values = [0.1, 0.2, 0.3, 0.3, 0.55];
    assert_eq!(bin_counts(&values, &Bins::Width(0.1).ends(&values).unwrap()), [1, 1, 2, 0, 1]);
    let whole = [1.0, 2.0, 2.0, 4.0];
    assert_eq!(Bins::Automatic.ends(&whole).unwrap(), [0.5, 1.5, 2.5, 3.5, 4.5]);
    let spread: Vec<f64> = (0..500).map(|i| f64::from(i).sin() * 37.0).collect();
    assert_eq!(
        bin_counts(&spread, &Bins::Automatic.ends(&spread).unwrap()).iter().sum::<usize>(),
        500
    );
    assert!(Bins::Width(1e-9).ends(&whole).is_err() && Bins::Width(0.0).ends(&whole).is_err());
}

#[test]
fn bars_are_labelled() {
    let labels = ["a", "b"].map(Label::plain).to_vec();
    let marks = Marks::Bars { groups: vec![vec![1.0, -3.0]], labels };
    let words = plot_picture(&marks, &PlotStyle::default(), &Context::new()).unwrap().words();
    assert!(words.ends_with(&["a".to_owned(), "b".to_owned()]) && words.contains(&"−2".to_owned()));
}

#[test]
fn awkward_ranges_are_drawn_or_refused() {
    for list in [
        &[][..],
        &[(0.0, 0.0)],
        &[(1e16, 1e-300), (1e16 + 2.0, 2e-300)],
        &[(-1e99, 5.0), (1e99, 5.0)],
    ] {
        assert!(
            !plot_picture(&points(list), &PlotStyle::default(), &Context::new())
                .unwrap()
                .to_svg()
                .contains("NaN")
        );
    }
    assert!(
        plot_picture(&points(&[(1e300, 0.0)]), &PlotStyle::default(), &Context::new()).is_err()
    );
    let backward = PlotStyle { ranges: [[Some(2.0), Some(1.0)], [None; 2]], ..Default::default() };
    assert!(plot_picture(&points(&[(1.0, 1.0)]), &backward, &Context::new()).is_err());
}

#[test]
fn ticks_have_no_spare_digits() {
    assert_eq!(tick(0.1 + 0.2, 1.0, false), "0.3");
    assert_eq!(tick(200.0, 1000.0, true), "200");
    assert_eq!(tick(2.5, 4.0, true), "");
    assert_eq!(tick(2.5e9, 1e10, true), "2.5e9");
}
