//! Turns numbers into places on a plot, in thousandths of its width and height from the top left.

use serde::{Deserialize, Serialize};

const EXTENT: f64 = 1000.0;
const MOST_INTERVALS: f64 = 4.0;
/// More points than this are drawn as a line alone.
const MOST_DOTS: usize = 64;
const SAMPLES_OF_A_BOUND: u32 = 64;
/// A bound this many times the measures would flatten them on a linear scale.
const MOST_LINEAR_RATIO: f64 = 12.0;
/// Keeps a huge bound finite.
const LARGEST_VALUE: f64 = 1e300;

#[derive(Clone, Serialize, Deserialize)]
pub struct Plot {
    pub title: String,
    /// The name of the horizontal axis.
    pub axis: String,
    /// What it shows, for those who cannot see it.
    pub summary: String,
    pub has_bound: bool,
    pub needs_logarithm: bool,
    /// On the horizontal axis.
    pub ticks: Vec<Mark>,
    pub linear: Curves,
    pub logarithmic: Curves,
}

/// What depends on the vertical scale.
#[derive(Clone, Serialize, Deserialize)]
pub struct Curves {
    pub ticks: Vec<Mark>,
    /// The points of an SVG polyline.
    pub measured: String,
    pub bound: String,
    pub dots: Vec<Mark>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mark {
    pub x: i32,
    pub y: i32,
    pub text: String,
}

pub(super) struct Series<'a> {
    pub title: &'a str,
    pub axis: &'a str,
    /// From left to right.
    pub points: Vec<(u64, u64)>,
    pub bound: Option<&'a dyn Fn(f64) -> f64>,
}

impl Plot {
    pub(super) fn of(series: &Series) -> Self {
        let (last, _) = series.points.last().copied().unwrap_or_default();
        let values = || series.points.iter().map(|&(_, value)| value);
        let (least, most) = (values().min().unwrap_or(0), values().max().unwrap_or(0));
        let ceiling = series.bound_at(last as f64);
        let top = ceiling.unwrap_or(0.0).max(most as f64);
        let mut horizontal = Axis::linear(last as f64);
        horizontal.end_at(last.max(1) as f64);

        let Series { title, axis, .. } = series;
        let bound = ceiling.map(|it| format!(", under a bound of {}", number(it)));
        let ticks = horizontal.ticks.iter().map(|&x| Mark {
            x: horizontal.place(x),
            y: 0,
            text: number(x),
        });
        Self {
            title: (*title).to_owned(),
            axis: (*axis).to_owned(),
            summary: format!(
                "{title} against {axis}, up to {last}: from {least} to {most}{}",
                bound.unwrap_or_default()
            ),
            has_bound: ceiling.is_some(),
            needs_logarithm: top > MOST_LINEAR_RATIO * most.max(1) as f64,
            ticks: ticks.collect(),
            linear: series.curves(&horizontal, &Axis::linear(top)),
            logarithmic: series.curves(&horizontal, &Axis::logarithmic(top)),
        }
    }
}

impl Series<'_> {
    fn bound_at(&self, x: f64) -> Option<f64> {
        self.bound.map(|bound| bound(x).min(LARGEST_VALUE))
    }

    fn curves(&self, horizontal: &Axis, vertical: &Axis) -> Curves {
        let mark = |x: f64, y: f64, text: String| Mark {
            x: horizontal.place(x),
            y: EXTENT as i32 - vertical.place(y),
            text,
        };
        let dot = |&(x, y): &(u64, u64)| {
            let bound = self
                .bound_at(x as f64)
                .map(|it| format!(" (bound {})", number(it)));
            mark(
                x as f64,
                y as f64,
                format!("{} {x}: {y}{}", self.axis, bound.unwrap_or_default()),
            )
        };
        let dots: Vec<Mark> = self.points.iter().map(dot).collect();
        let samples = (0..=SAMPLES_OF_A_BOUND)
            .map(|it| horizontal.end * f64::from(it) / f64::from(SAMPLES_OF_A_BOUND));
        let bound: Vec<Mark> = samples
            .filter_map(|x| Some(mark(x, self.bound_at(x)?, String::new())))
            .collect();
        let polyline = |marks: &[Mark]| {
            marks
                .iter()
                .map(|Mark { x, y, .. }| format!("{x},{y} "))
                .collect()
        };
        Curves {
            ticks: vertical
                .ticks
                .iter()
                .map(|&y| mark(0.0, y, number(y)))
                .collect(),
            measured: polyline(&dots),
            bound: polyline(&bound),
            dots: if dots.len() <= MOST_DOTS {
                dots
            } else {
                Vec::new()
            },
        }
    }
}

/// It starts at 0.
struct Axis {
    end: f64,
    ticks: Vec<f64>,
    stretch: fn(f64) -> f64,
}

impl Axis {
    /// Ticks at a whole multiple of 1, 2 or 5 times a power of ten, up to the first past `largest`.
    fn linear(largest: f64) -> Self {
        let rough = (largest / MOST_INTERVALS).max(1.0);
        let power = 10_f64.powi(rough.log10() as i32);
        let mut steps = [1.0, 2.0, 5.0].into_iter().map(|factor| factor * power);
        let step = steps.find(|&step| step >= rough).unwrap_or(10.0 * power);
        let count = (largest / step) as u32 + 1;
        let ticks = (0..=count).map(|tick| f64::from(tick) * step).collect();
        Self {
            end: f64::from(count) * step,
            ticks,
            stretch: |value| value,
        }
    }

    /// Of one more than the value, so that 0 has a place.
    fn logarithmic(largest: f64) -> Self {
        let decades = largest.max(1.0).log10() as i32 + 1;
        let step = (f64::from(decades) / (MOST_INTERVALS + 1.0)).ceil() as i32;
        let powers = (1..=(decades + step - 1) / step)
            .map(|tick| 10_f64.powi((tick * step).min(f64::MAX_10_EXP)));
        let ticks: Vec<f64> = std::iter::once(0.0).chain(powers).collect();
        Self {
            end: ticks[ticks.len() - 1],
            ticks,
            stretch: f64::ln_1p,
        }
    }

    fn end_at(&mut self, end: f64) {
        self.end = end;
        self.ticks.retain(|&tick| tick <= end);
    }

    fn place(&self, value: f64) -> i32 {
        ((self.stretch)(value) / (self.stretch)(self.end) * EXTENT).round() as i32
    }
}

/// Whole up to five digits, and then as `2.5e7`.
fn number(value: f64) -> String {
    if value < 1e5 {
        return (value.round() as u64).to_string();
    }
    // The margin keeps a power of ten that rounding left a hair short from reading as `10e…`.
    let exponent = (value * 1.005).log10() as i32;
    match (value / 10_f64.powi(exponent - 1)).round() as u64 {
        tenths if tenths % 10 == 0 => format!("{}e{exponent}", tenths / 10),
        tenths => format!("{}.{}e{exponent}", tenths / 10, tenths % 10),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plot(points: &[(u64, u64)], bound: Option<&dyn Fn(f64) -> f64>) -> Plot {
        Plot::of(&Series {
            title: "Size",
            axis: "d",
            points: points.to_vec(),
            bound,
        })
    }

    fn labels(ticks: &[Mark]) -> Vec<&str> {
        ticks.iter().map(|tick| tick.text.as_str()).collect()
    }

    #[test]
    fn points_fall_on_round_axes() {
        let plot = plot(&[(0, 0), (5, 20), (10, 35)], None);
        assert_eq!(labels(&plot.ticks), ["0", "5", "10"]);
        assert_eq!(labels(&plot.linear.ticks), ["0", "10", "20", "30", "40"]);
        assert_eq!(plot.linear.measured, "0,1000 500,500 1000,125 ");
        assert!(!plot.needs_logarithm && plot.linear.bound.is_empty());
    }

    #[test]
    fn a_far_bound_asks_for_a_logarithm() {
        let plot = plot(&[(1, 2), (100, 9)], Some(&|d| d * d * 25.0));
        assert!(plot.needs_logarithm);
        assert_eq!(
            labels(&plot.logarithmic.ticks),
            ["0", "100", "10000", "1e6"]
        );
        assert_eq!(plot.linear.dots[1].text, "d 100: 9 (bound 2.5e5)");
    }

    #[test]
    fn extreme_values_stay_on_the_plot() {
        for plot in [
            plot(&[(0, 0)], None),
            plot(&[(u64::MAX, u64::MAX)], Some(&|_| f64::INFINITY)),
        ] {
            for curves in [plot.linear, plot.logarithmic] {
                let points = curves.measured + &curves.bound;
                let mut places = points.split([',', ' ']).flat_map(str::parse::<i32>);
                assert!(places.all(|place| (0..=1000).contains(&place)), "{points}");
                assert!((2..=7).contains(&curves.ticks.len()));
            }
        }
    }
}
