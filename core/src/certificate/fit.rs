//! Reads a certificate against a program: it must cover it, and obey what is written in it.

use std::collections::BTreeMap;

use super::{Certificate, ThreadProof};
use crate::analysis::System;
use crate::analysis::annotations::{Annotations, ThreadAnnotations};
use crate::analysis::measure::Component;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::program::{Thread, Types};
use crate::sizes::{MaxPolynomial, TypeBounds};

/// Keeps the comparison of two measures cheap, whoever wrote them.
pub(crate) const MAX_MEASURE_LENGTH: usize = 64;

/// A certificate that fits its program, in the program's order.
pub(crate) struct Claim<'c> {
    pub certificate: &'c Certificate,
    pub threads: Vec<&'c ThreadProof>,
    pub annotations: Annotations,
}

/// How the certificate has values measured. The system that it is fitted to must be built with this.
pub(crate) fn type_bounds(
    types: &Types,
    weights: &BTreeMap<String, u32>,
) -> Result<TypeBounds, Box<Diagnostic>> {
    let mut unused = weights.clone();
    let weights: Vec<u32> = types
        .constructors
        .iter()
        .map(|constructor| unused.remove(&constructor.name).unwrap_or(1))
        .collect();
    if !unused.is_empty() || weights.contains(&0) {
        return Err(misfit(
            Span::default(),
            "has a weight that is 0, or is for no declared constructor".to_owned(),
        ));
    }
    Ok(TypeBounds::weighted(types, weights))
}

pub(crate) fn fit<'c>(
    system: &System,
    certificate: &'c Certificate,
) -> Result<Claim<'c>, Box<Diagnostic>> {
    let program = system.program;
    let threads = program
        .threads
        .iter()
        .map(|thread| (&thread.name, thread.name_span));
    let threads = pair_up("thread", threads, &certificate.threads, |proof| &proof.name)?;
    let regions = program
        .regions
        .all
        .iter()
        .map(|region| (&region.name, region.span));
    let regions = pair_up("region", regions, &certificate.regions, |region| {
        &region.name
    })?;
    let ranks: Vec<u32> = regions.iter().map(|region| region.rank).collect();
    for &(low, high) in &program.regions.written_order {
        if ranks[low.index()] >= ranks[high.index()] {
            let (low, high) = (program.region(low), program.region(high));
            return Err(misfit(
                high.span,
                format!("does not rank `{}` below `{}`", low.name, high.name),
            ));
        }
    }
    let obstacles = program.reset_obstacles();
    let annotate = |((thread, proof), obstacle): ((&Thread, &&ThreadProof), Option<_>)| {
        annotations(thread, proof, obstacle.is_none())
            .map_err(|fault| misfit(thread.name_span, format!("gives `{}` {fault}", thread.name)))
    };
    let annotated = program
        .threads
        .iter()
        .zip(&threads)
        .zip(obstacles)
        .map(annotate);
    let annotations = Annotations {
        threads: annotated.collect::<Result<_, _>>()?,
        ranks,
    };
    Ok(Claim {
        certificate,
        threads,
        annotations,
    })
}

fn annotations(
    thread: &Thread,
    proof: &ThreadProof,
    may_reset: bool,
) -> Result<ThreadAnnotations, &'static str> {
    let require = |condition: bool, fault| if condition { Ok(()) } else { Err(fault) };
    let components = &proof.measure.components;
    let measured = components
        .iter()
        .flat_map(|component| component.add.iter().chain(&component.subtract));
    require(
        measured
            .chain(&proof.keep)
            .all(|&position| position < thread.arity),
        "a parameter that it does not have",
    )?;
    let short =
        |component: &Component| component.add.len() + component.subtract.len() <= thread.arity;
    require(
        components.len() <= MAX_MEASURE_LENGTH && components.iter().all(short),
        "a measure that is too long",
    )?;
    let keep: Vec<bool> = (0..thread.arity)
        .map(|position| proof.keep.contains(&position))
        .collect();

    require(!proof.reset || may_reset, "a reset point where none may be")?;
    require(
        !proof.reset || keep.iter().all(|&kept| kept),
        "a mask, though it is a reset point",
    )?;

    require(
        proof.reset || thread.reset.is_none(),
        "no reset point, against its `@reset`",
    )?;
    if let Some((status, _)) = thread.status {
        let obeyed = proof.measure.order == status && components.iter().all(Component::is_plain);
        require(obeyed, "another order than its `@status`")?;
    }
    if let Some((written, _)) = &thread.keep {
        let same =
            (0..thread.arity).all(|position| keep[position] == written.contains(&position.into()));
        require(same, "another mask than its `@keep`")?;
    }
    if let Some(size) = &thread.size {
        let same = MaxPolynomial::from_bound(&size.bound).as_ref() == Some(&proof.interpretation);
        require(
            same && proof.cycle_interpretation.is_none(),
            "another interpretation than its `@size`",
        )?;
    }
    Ok(ThreadAnnotations {
        reset: proof.reset,
        keep,
        measure: proof.measure.clone(),
    })
}

/// The one entry for each name of the program.
fn pair_up<'p, 'c, Entry>(
    kind: &str,
    names: impl Iterator<Item = (&'p String, Span)>,
    entries: &'c [Entry],
    name_of: impl Fn(&Entry) -> &String,
) -> Result<Vec<&'c Entry>, Box<Diagnostic>> {
    let mut by_name = BTreeMap::new();
    for entry in entries {
        if by_name.insert(name_of(entry), entry).is_some() {
            return Err(misfit(
                Span::default(),
                format!("has the {kind} `{}` twice", name_of(entry).escape_debug()),
            ));
        }
    }
    let take = |(name, span)| {
        by_name
            .remove(name)
            .ok_or_else(|| misfit(span, format!("lacks the {kind} `{name}`")))
    };
    let paired = names.map(take).collect::<Result<_, _>>()?;
    match by_name.into_keys().next() {
        Some(name) => Err(misfit(
            Span::default(),
            format!(
                "has a {kind} `{}` that the program lacks",
                name.escape_debug()
            ),
        )),
        None => Ok(paired),
    }
}

fn misfit(span: Span, fault: String) -> Box<Diagnostic> {
    let diagnostic = Diagnostic::error(Code::Certificate, span, format!("the certificate {fault}"));
    Box::new(
        diagnostic.with_hint("`spi check --certificate` writes one for the program as it is now"),
    )
}
