//! A short run that shows what a failed condition guards against.

use super::Options;
use super::data::{Evidence, EvidenceKind, Report};
use crate::diagnostic::Code;
use crate::report::run::{Run, Settings};

const INSTANTS: usize = 32;
const STEP_BUDGET: u64 = 20_000;
const MEMORY_LIMIT: usize = 16 << 20;
/// The run is cut into this many stretches, and each must reach a larger size than the last.
const STRETCHES: usize = 4;

/// Adds the evidence, if there is any, to the report and to the diagnostic that it bears out.
pub(super) fn attach(report: &mut Report, source: &str, options: &Options) {
    let Some(evidence) = observe(source, options) else {
        return;
    };
    let codes: &[Code] = match evidence.kind {
        EvidenceKind::RepeatedCall => &[Code::Termination, Code::Function, Code::ReadOnce],
        EvidenceKind::Growth => &[
            Code::CycleSize,
            Code::RegionSize,
            Code::FiniteControl,
            Code::ReadOnce,
            Code::Function,
        ],
    };
    let place = codes.iter().find_map(|&code| {
        report
            .diagnostics
            .iter()
            .position(|diagnostic| diagnostic.code == code)
    });
    if let Some(place) = place {
        report.diagnostics[place]
            .notes
            .push(format!("evidence: {}", evidence.description));
        report.evidence = Some(evidence);
    }
}

fn observe(source: &str, options: &Options) -> Option<Evidence> {
    let settings = Settings {
        constants: options.constants.clone(),
        step_budget: STEP_BUDGET,
        memory_limit: MEMORY_LIMIT,
        ..Settings::default()
    };
    let mut run = Run::start(source, &settings).ok()?;
    let (mut sizes, mut steps, mut largest_input) = (Vec::new(), Vec::new(), 0);
    while sizes.len() < INSTANTS {
        let failure = match run.next_instant() {
            Ok(instant) => {
                sizes.push(instant.size);
                steps.push(instant.steps);
                largest_input = instant.input_size.max(largest_input);
                continue;
            }
            Err(failure) => failure,
        };
        let Some(recurring) = failure.recurring_call else {
            break;
        };
        let description = format!(
            "in a run, `{}` leads to the very same call within instant {}, so that instant need never end",
            recurring.call,
            sizes.len(),
        );
        return Some(Evidence {
            kind: EvidenceKind::RepeatedCall,
            description,
            sizes,
            steps,
            calls: vec![recurring.call],
        });
    }
    let stretch = Some(sizes.len() / STRETCHES).filter(|&length| length >= 2)?;
    let peaks: Vec<u64> = sizes
        .rchunks_exact(stretch)
        .take(STRETCHES)
        .rev()
        .filter_map(|sizes| sizes.iter().max().copied())
        .collect();
    peaks
        .is_sorted_by(|earlier, later| earlier < later)
        .then(|| {
            let input = match largest_input {
                0 => "with no input".to_owned(),
                size => format!("with inputs of size at most {size}"),
            };
            let peaks: Vec<_> = peaks.iter().map(u64::to_string).collect();
            let description = format!(
                "in a run of {} instants {input}, the program's size grows steadily: {}",
                sizes.len(),
                peaks.join(", ")
            );
            Evidence {
                kind: EvidenceKind::Growth,
                description,
                sizes,
                steps,
                calls: Vec::new(),
            }
        })
}
