use spi_core::report::run::{Growth, GrowthSettings, Script, Varied, measure_growth};

use crate::support::case;

fn growth(name: &str) -> Growth {
    let mut settings = GrowthSettings::default();
    settings.instants = 4;
    measure_growth(&case(name), &Script::default(), &settings).unwrap()
}

#[test]
fn the_server_grows_linearly_with_its_constant() {
    let growth = growth("certified/paper-server");
    assert_eq!(
        (growth.d, growth.varied),
        (23, Some(Varied::Constant("N".to_owned())))
    );
    let last = growth.by_size.last().unwrap();
    assert_eq!(
        (last.scale, last.d, last.size, last.steps),
        (64, 66, 67, 71)
    );
}

#[test]
fn inputs_are_scaled_where_there_is_no_constant() {
    let growth = growth("open/register");
    assert_eq!(growth.varied, Some(Varied::Inputs));
    assert!(
        growth
            .by_size
            .iter()
            .all(|point| (point.d, point.size) == (7 * point.scale + 1, 7 * point.scale + 1))
    );
}

#[test]
fn example_3_grows_with_time_alone() {
    let growth = growth("infeasible/paper-abc");
    assert_eq!(
        growth
            .by_instant
            .iter()
            .map(|instant| instant.size)
            .collect::<Vec<_>>(),
        [2, 3, 4, 5]
    );
    assert_eq!((growth.varied, growth.by_size.len()), (None, 0));
}
