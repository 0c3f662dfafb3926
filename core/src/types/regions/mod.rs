//! Region inference: two signals share a region when one can stand where the other does.

mod flows;
mod located;
mod naming;

use std::mem::take;

use super::Problems;
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{InstanceId, Program, Setup};
use crate::syntax::limits::{self, MAX_COPYING_WORK};
use flows::{Copies, Flows};
use located::LocatedTypes;
use naming::Solution;

pub(super) fn infer(program: &mut Program, problems: &mut Problems) {
    let mut main = program.main.take();
    let mut flows = Flows::new(program);
    program
        .function_ids()
        .for_each(|function| flows.function(function));

    let mut instances = Vec::new();
    let mut main_locals = Vec::new();
    if let Some(main) = &mut main {
        flows.locals = flows.fresh_locals(&main.locals);
        visit_setup(&mut flows, &mut main.body, &mut instances);
        close_instance(&mut flows, &mut instances);
        main_locals = take(&mut flows.locals);
    }
    let mut is_reached = vec![false; program.threads.len()];
    instances
        .iter()
        .flat_map(Copies::keys)
        .for_each(|thread| is_reached[thread.index()] = true);
    for thread in program
        .thread_ids()
        .filter(|thread| !is_reached[thread.index()])
    {
        flows.copy_from(thread);
    }
    close_instance(&mut flows, &mut instances);

    program
        .inputs
        .iter()
        .flat_map(|input| &input.emissions)
        .for_each(|emit| flows.emit(emit));
    program
        .signals
        .iter()
        .flat_map(|signal| &signal.dimensions)
        .for_each(|size| _ = flows.alone(size));

    report(program, &flows.types, problems);
    let Flows {
        types,
        signals,
        fields,
        ..
    } = flows;
    program.main = main;
    if !types.is_exhausted() {
        Solution {
            signals,
            fields,
            main_locals,
            instances,
        }
        .write_into(program, types);
    }
}

fn visit_setup(flows: &mut Flows, setup: &mut Setup, instances: &mut Vec<Copies>) {
    match setup {
        Setup::Parallel(parts) => parts
            .iter_mut()
            .for_each(|part| visit_setup(flows, part, instances)),
        Setup::Call(call, instance) => {
            // Copying is quadratic at worst. Sharing an instance only merges regions, which is sound.
            if flows.types.work < MAX_COPYING_WORK {
                close_instance(flows, instances);
            }
            *instance = InstanceId::from(instances.len());
            flows.copy_from(call.thread);
            flows.call(call);
        }
        Setup::New(binders, body) => {
            binders
                .iter()
                .flat_map(|(_, dimensions)| dimensions)
                .for_each(|size| _ = flows.alone(size));
            visit_setup(flows, body, instances);
        }
        Setup::For(ranges, body) => {
            ranges
                .iter()
                .flat_map(|(_, from, to)| [from, to])
                .for_each(|end| _ = flows.alone(end));
            visit_setup(flows, body, instances);
        }
    }
}

fn close_instance(flows: &mut Flows, instances: &mut Vec<Copies>) {
    if !flows.copies.is_empty() {
        instances.push(take(&mut flows.copies));
    }
}

fn report(program: &Program, types: &LocatedTypes, problems: &mut Problems) {
    if types.is_exhausted() {
        let message = "the types of this program hold too many signals to give each a region";
        let hint = "put large tuples of signals in a type declared with `type`";
        problems.push(limits::exceeded(Default::default(), message, hint));
    }
    let mut conflicts: Vec<_> = types
        .conflicts
        .iter()
        .map(|(&regions, &span)| (span, regions))
        .collect();
    conflicts.sort();
    for (span, (expected, found)) in conflicts {
        let (expected, found) = (program.region(expected), program.region(found));
        let message = format!(
            "a signal would be in two regions here, `{}` and `{}`",
            expected.name, found.name
        );
        let diagnostic = Diagnostic::error(Code::Type, span, message)
            .with_note("signals that can stand in the same place, such as a parameter or a list, share a region")
            .with_hint("write the same region on both, or leave one out so that it is inferred");
        problems.push(diagnostic);
    }
}
