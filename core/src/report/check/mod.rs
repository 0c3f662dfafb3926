//! Certifies a program, or says what stands in the way.

mod annotate;
mod arithmetic;
mod constraints;
mod data;
mod derivation;
mod evidence;
mod explain;
mod findings;
mod graphs;
mod notation;
mod obligations;
mod pipeline;
mod summaries;

pub use data::*;
use serde::{Deserialize, Serialize};

use crate::certificate::Certificate;
use crate::diagnostic::{Code, Diagnostic, Span};
use pipeline::{Proof, Request, Trial};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Options {
    /// Infer no annotation, and keep to the paper's rules.
    pub as_written: bool,
    /// Values in place of the `const`s of these names.
    pub constants: Vec<(String, u64)>,
}

/// Searches for a certificate and checks it. The search gives up once `stop` returns true.
pub fn check(source: &str, options: &Options, stop: &dyn Fn() -> bool) -> Report {
    let mut report = Request {
        source,
        options,
        stop,
    }
    .report(Proof::Search(Vec::new()));
    if report.verdict == Verdict::NotCertified && !stop() {
        evidence::attach(&mut report, source, options);
    }
    report
}

/// Checks a certificate, with no search. One that is unreadable, or does not fit, certifies nothing.
pub fn verify(source: &str, options: &Options, certificate: &str) -> Report {
    let certificate = Certificate::from_json(certificate)
        .map_err(|fault| Diagnostic::error(Code::Certificate, Span::default(), fault).into());
    Request {
        source,
        options,
        stop: &|| false,
    }
    .report(Proof::Given(certificate))
}

/// Checks the proof that [`check`] finds, with other interpretations for some threads or
/// functions. Each is a name and the inside of a `@size(…)`. The error says which is wrong, and why.
pub fn try_interpretations(
    source: &str,
    options: &Options,
    interpretations: &[(String, String)],
    stop: &dyn Fn() -> bool,
) -> Result<Report, String> {
    let trials = interpretations
        .iter()
        .map(|(name, text)| Trial::parse(name, text));
    let report = Request {
        source,
        options,
        stop,
    }
    .report(Proof::Search(trials.collect::<Result<_, _>>()?));
    match report.diagnostics.first() {
        Some(fault) if report.verdict == Verdict::Invalid => Err(fault.message.clone()),
        _ => Ok(report),
    }
}

/// The arithmetic of a report's certificate as SMT-LIB. `None` for an invalid program.
pub fn smt(source: &str, options: &Options, report: &Report) -> Option<String> {
    let certificate = Certificate::from_json(report.certificate.as_ref()?).ok()?;
    let request = Request {
        source,
        options,
        stop: &|| false,
    };
    request
        .examine(Proof::Given(Ok(certificate)), |findings, _| findings.smt())
        .ok()
}

/// The source with a report's hints written in. If the report certifies it, so is the result.
pub fn annotate(
    source: &str,
    options: &Options,
    report: &Report,
    stop: &dyn Fn() -> bool,
) -> String {
    let keeps_verdict = |annotated: &String| {
        Request {
            source: annotated,
            options,
            stop,
        }
        .report(Proof::Search(Vec::new()))
        .verdict
            == report.verdict
    };
    annotate::drafts(source, &report.hints)
        .find(keeps_verdict)
        .unwrap_or_else(|| source.to_owned())
}
