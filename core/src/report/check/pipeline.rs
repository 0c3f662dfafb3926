//! From source text to a verdict: compile, find or read a certificate, and have it judged.

use super::data::{Report, Verdict};
use super::findings::Findings;
use super::{Options, explain};
use crate::analysis::System;
use crate::analysis::call_graph::TooLarge;
use crate::certificate::{Certificate, checker, fit};
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::program::{Program, SizeAnnotation};
use crate::report::source::locate;
use crate::search;
use crate::search::budget::Interrupt;
use crate::search::threads::dependence::Dependence;
use crate::search::threads::flows;
use crate::sizes::{MaxPolynomial, TypeBounds};
use crate::types::compile;

pub(super) struct Request<'r> {
    pub source: &'r str,
    pub options: &'r Options,
    pub stop: &'r dyn Fn() -> bool,
}

pub(super) enum Proof {
    Search(Vec<Trial>),
    Given(Result<Certificate, Box<Diagnostic>>),
}

/// An interpretation to use in place of the one written or found.
pub(super) struct Trial {
    name: String,
    size: SizeAnnotation,
}

impl Request<'_> {
    pub(super) fn report(&self, proof: Proof) -> Report {
        let mut report = self
            .examine(proof, |findings, diagnostics| findings.report(diagnostics))
            .unwrap_or_else(|diagnostics| {
                let misfit = diagnostics
                    .iter()
                    .any(|diagnostic| diagnostic.code == Code::Certificate);
                let verdict = if misfit {
                    Verdict::NotCertified
                } else {
                    Verdict::Invalid
                };
                Report {
                    verdict,
                    diagnostics,
                    ..Report::default()
                }
            });
        locate(self.source, &mut report.diagnostics);
        report
    }

    /// Hands on the findings, with every diagnostic. Fails where there is nothing to judge.
    pub(super) fn examine<T>(
        &self,
        proof: Proof,
        conclude: impl FnOnce(&Findings, Vec<Diagnostic>) -> T,
    ) -> Result<T, Vec<Diagnostic>> {
        let compiled = compile(self.source, &self.options.constants);
        let Some(mut program) = compiled.program else {
            return Err(compiled.diagnostics);
        };

        let interrupt = Interrupt::new(self.stop);

        refuse(explain::oversized_annotations(&program))?;
        let (certificate, conflicts, of_functions) = match proof {
            Proof::Given(certificate) => (
                certificate.map_err(|fault| vec![*fault])?,
                Vec::new(),
                Vec::new(),
            ),
            Proof::Search(trials) => {
                let (mut proposal, mut of_functions) =
                    search::propose(&program, self.options.as_written, &interrupt)
                        .map_err(|fault| too_large(&program, fault))?;
                for trial in &trials {
                    trial
                        .apply(&mut program, &mut proposal.certificate)
                        .map_err(|fault| vec![*fault])?;
                }
                if !trials.is_empty() {
                    (proposal.certificate.functions, of_functions) = search::functions::prove(
                        &program,
                        &TypeBounds::new(&program.types),
                        &interrupt,
                    );
                }
                (proposal.certificate, proposal.conflicts, of_functions)
            }
        };

        let type_bounds = fit::type_bounds(&program.types, &certificate.weights)
            .map_err(|misfit| vec![*misfit])?;
        let system = System::new(&program, &type_bounds);
        refuse(explain::conflicting_statuses(&system))?;
        let claim = fit::fit(&system, &certificate).map_err(|misfit| vec![*misfit])?;
        let judgement =
            checker::judge(&system, &claim).map_err(|fault| too_large(&program, fault))?;
        let dependence = Dependence::new(&system, &judgement.functions.assignment);
        let findings = Findings {
            source: self.source,
            as_written: self.options.as_written,
            program: &program,
            system: &system,
            table: &judgement.table,
            claim: &claim,
            judgement: &judgement,
            flows: flows::all(&system, &dependence, &judgement.table.graph),
            dependence: &dependence,
        };
        refuse(findings.miscounted_annotations())?;
        let mut diagnostics = match judgement.is_certified() {
            true => Vec::new(),
            false if interrupt.happened() => vec![timed_out()],
            false => findings.explain(of_functions, &conflicts),
        };
        diagnostics.extend(compiled.diagnostics);
        Ok(conclude(&findings, diagnostics))
    }
}

impl Findings<'_> {
    fn report(&self, mut diagnostics: Vec<Diagnostic>) -> Report {
        let certified = self.judgement.is_certified();
        let main = self.program.main.as_ref().filter(|_| certified);
        let bounds = main.and_then(|main| self.bounds(main));
        if let (Some(main), None) = (main, &bounds) {
            let message =
                "the program is certified, but its polynomials are too large to write down";
            diagnostics.push(
                Diagnostic::warning(Code::Limit, main.span, message)
                    .with_note("a bound is written out up to degree 128"),
            );
        }
        Report {
            verdict: if certified {
                Verdict::Certified
            } else {
                Verdict::NotCertified
            },
            diagnostics,
            call_graph: self.call_graph(),
            instant_graph: self.instant_graph(),
            labels: self.labels(),
            threads: self.threads(),
            functions: self.functions(),
            regions: self.regions(),
            flows: self.flow_summaries(),
            constraints: self.constraints(),
            rules: self.rules(),
            weights: self.claim.certificate.weights.clone().into_iter().collect(),
            bounds,
            evidence: None,
            hints: self.hints(),
            certificate: Some(self.claim.certificate.to_json()),
        }
    }
}

impl Trial {
    pub(super) fn parse(name: &str, text: &str) -> Result<Self, String> {
        let compiled = compile(&format!("@size({text}\n) thread Trial() = 0"), &[]);
        let size = compiled.program.and_then(|mut program| {
            program
                .threads
                .pop()
                .filter(|_| program.threads.is_empty())?
                .size
        });
        let fault = || match compiled
            .diagnostics
            .first()
            .filter(|fault| fault.code != Code::Syntax)
        {
            Some(fault) => fault.message.clone(),
            None => "a bound is made of names, numbers, `+`, `*` and `max`, as in `max(x, 2 * y)`"
                .to_owned(),
        };
        size.map(|size| Self {
            name: name.to_owned(),
            size,
        })
        .ok_or_else(fault)
    }

    /// Writes it into the program as a `@size`, and into a thread's proof.
    fn apply(
        &self,
        program: &mut Program,
        certificate: &mut Certificate,
    ) -> Result<(), Box<Diagnostic>> {
        let wrong = |message: String| {
            Box::new(Diagnostic::error(
                Code::Annotation,
                Span::default(),
                message,
            ))
        };
        let bound = MaxPolynomial::from_bound(&self.size.bound)
            .ok_or_else(|| wrong("this bound is too large".to_owned()))?;
        let at = |span| {
            Some(SizeAnnotation {
                span,
                ..self.size.clone()
            })
        };
        if let Some((thread, proof)) = program
            .threads
            .iter_mut()
            .zip(&mut certificate.threads)
            .find(|(thread, _)| thread.name == self.name)
        {
            thread.size = at(thread.name_span);
            (proof.interpretation, proof.cycle_interpretation) = (bound, None);
            return Ok(());
        }
        let function = program
            .functions
            .iter_mut()
            .find(|function| function.name == self.name);
        let function = function
            .ok_or_else(|| wrong(format!("there is no thread or function `{}`", self.name)))?;
        if function.parameters.len() != self.size.variables.len() {
            return Err(wrong(format!(
                "`{}` needs one name for each of its {} arguments",
                self.name,
                function.parameters.len()
            )));
        }
        function.size = at(function.name_span);
        Ok(())
    }
}

fn refuse(faults: Vec<Diagnostic>) -> Result<(), Vec<Diagnostic>> {
    if faults.is_empty() {
        Ok(())
    } else {
        Err(faults)
    }
}

fn too_large(program: &Program, TooLarge(thread): TooLarge) -> Vec<Diagnostic> {
    let thread = program.thread(thread);
    let message = format!(
        "the cycle through `{}` has too many parameters, reads and emissions to analyse",
        thread.name
    );
    let hint = "split it into shorter cycles: a thread that begins with `pause` can start one";
    vec![Diagnostic::error(Code::Limit, thread.name_span, message).with_hint(hint)]
}

fn timed_out() -> Diagnostic {
    let diagnostic = Diagnostic::error(
        Code::Timeout,
        Span::default(),
        "time ran out before a proof was found",
    );
    diagnostic.with_hint("allow more time, or write a `@size` to narrow the search")
}
