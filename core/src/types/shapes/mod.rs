//! Inference of types, regions aside. Functions are polymorphic, and each thread has one type.

mod code;
mod finish;
mod mismatch;
mod table;

use std::mem::{replace, take};

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::Problems;
use crate::diagnostic::Span;
use crate::program::{ExprKind, FunctionId, Local, ProcessKind, Program, Type, TypeId};
use mismatch::Reason;
use table::{Table, Term};

pub(super) fn infer(program: &mut Program, problems: &mut Problems) {
    let mut inference = Inference {
        program,
        problems,
        table: Table::default(),
        signals: Vec::new(),
        fields: Vec::new(),
        functions: Vec::new(),
        threads: Vec::new(),
        locals: Vec::new(),
        in_function: false,
        is_too_large: false,
    };
    inference.declare_globals();
    inference.infer_functions();
    inference.infer_threads();
    inference.infer_setting();
    inference.finish();
}

struct Inference<'a> {
    program: &'a mut Program,
    problems: &'a mut Problems,
    table: Table,
    signals: Vec<Term>,
    /// Of each constructor.
    fields: Vec<Vec<Term>>,
    functions: Vec<Signature>,
    /// The locals of each thread.
    threads: Vec<Vec<Term>>,
    /// Of the code being checked.
    locals: Vec<Term>,
    in_function: bool,
    /// Whether a limit has been reported.
    is_too_large: bool,
}

#[derive(Clone, Default)]
struct Signature {
    /// The parameters, then the result.
    terms: Vec<Term>,
    /// Calls within a group of mutually recursive functions share one type, and later ones copy it.
    is_complete: bool,
}

impl Inference<'_> {
    fn open(&mut self) -> Term {
        self.table.open(self.in_function)
    }

    fn import(&mut self, ty: TypeId, origin: Span) -> Term {
        self.table
            .import(&self.program.types, ty, origin, self.in_function)
    }

    /// Gives each local its term. A written type stays in the program, for its regions.
    fn import_locals(&mut self, locals: &mut [Local]) -> Vec<Term> {
        let import = |local: &mut Local| {
            let term = self.import(local.ty, local.span);
            if !local.annotated {
                local.ty = term;
            }
            term
        };
        locals.iter_mut().map(import).collect()
    }

    fn declare_globals(&mut self) {
        for constructor in self.program.types.constructors.clone() {
            let fields = constructor
                .fields
                .iter()
                .map(|&field| self.import(field, constructor.span))
                .collect();
            self.fields.push(fields);
        }
        for position in 0..self.program.signals.len() {
            let signal = &self.program.signals[position];
            let (ty, span) = (signal.ty, signal.span);
            let term = self.import(ty, span);
            self.carried_by(term, span);
            self.signals.push(term);
        }
    }

    fn infer_functions(&mut self) {
        self.in_function = true;
        self.functions = vec![Signature::default(); self.program.functions.len()];
        for group in callees_first(self.program) {
            for &id in &group {
                let arity = self.program.function(id).parameters.len();
                self.functions[id.index()].terms = (0..=arity).map(|_| self.open()).collect();
            }
            group.iter().for_each(|&id| self.infer_equations(id));
            group
                .iter()
                .for_each(|id| self.functions[id.index()].is_complete = true);
        }
        self.in_function = false;
    }

    fn infer_equations(&mut self, id: FunctionId) {
        let mut parameters = self.functions[id.index()].terms.clone();
        let result = parameters.pop().expect("a signature ends with its result");
        let mut equations = take(&mut self.program.functions[id.index()].equations);
        for equation in &mut equations {
            self.locals = self.import_locals(&mut equation.locals);
            for (position, pattern) in equation.patterns.iter_mut().enumerate() {
                let parameter = parameters
                    .get(position)
                    .copied()
                    .unwrap_or_else(|| self.open());
                self.pattern(pattern, parameter);
            }
            self.expr(&mut equation.body, result, Reason::Result(id));
        }
        self.program.functions[id.index()].equations = equations;
    }

    fn infer_threads(&mut self) {
        for id in self.program.thread_ids() {
            let mut locals = take(&mut self.program.threads[id.index()].locals);
            let terms = self.import_locals(&mut locals);
            self.threads.push(terms);
            self.program.threads[id.index()].locals = locals;
        }
        for id in self.program.thread_ids() {
            self.locals = self.threads[id.index()].clone();
            let mut body = replace(
                &mut self.program.threads[id.index()].body.kind,
                ProcessKind::Stop,
            );
            self.process(&mut body);
            self.program.threads[id.index()].body.kind = body;
        }
    }

    /// `main`, the inputs and the sizes of families.
    fn infer_setting(&mut self) {
        if let Some(mut main) = self.program.main.take() {
            self.locals = self.import_locals(&mut main.locals);
            self.setup(&mut main.body);
            self.program.main = Some(main);
        }
        let mut inputs = take(&mut self.program.inputs);
        inputs
            .iter_mut()
            .flat_map(|input| &mut input.emissions)
            .for_each(|emit| self.emit(emit));
        self.program.inputs = inputs;
        for position in 0..self.program.signals.len() {
            let mut dimensions = take(&mut self.program.signals[position].dimensions);
            dimensions
                .iter_mut()
                .for_each(|size| self.plain(size, Type::Nat, Reason::Count));
            self.program.signals[position].dimensions = dimensions;
        }
    }
}

/// The groups of mutually recursive functions, each in source order.
fn callees_first(program: &Program) -> Vec<Vec<FunctionId>> {
    let mut graph = DiGraph::<FunctionId, ()>::default();
    let nodes: Vec<_> = program
        .function_ids()
        .map(|id| graph.add_node(id))
        .collect();
    for (function, &caller) in program.functions.iter().zip(&nodes) {
        for equation in &function.equations {
            equation.body.walk(&mut |expr| {
                if let ExprKind::Call(callee, _) = expr.kind {
                    graph.add_edge(caller, nodes[callee.index()], ());
                }
            });
        }
    }
    let mut groups = kosaraju_scc(&graph);
    groups.iter_mut().for_each(|group| group.sort());
    groups
        .iter()
        .map(|group| group.iter().map(|&node| graph[node]).collect())
        .collect()
}
