//! The first pass: every global name, so that declarations may come in any order.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::{Namespace, Resolver};
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::program::{
    Constructor, ConstructorId, DataConstructor, DataType, FreeSignal, Function, FunctionId,
    Process, ProcessKind, Region, RegionId, SignalId, Thread, ThreadId,
};
use crate::syntax::ast::{self, DeclarationKind};
use crate::types::references::Target;
use crate::types::wording::{closest, count};

/// A declaration that has its id, and waits for the second pass.
pub(super) enum Declared<'a> {
    Constructor(ConstructorId, &'a [ast::Type]),
    Signal(SignalId, &'a ast::Binder),
    Equation(FunctionId, &'a ast::Declaration, &'a ast::Equation),
    Thread(ThreadId, &'a ast::Declaration, &'a ast::Thread),
    Main(&'a ast::Process, Span),
    Input(Option<u64>, &'a [ast::Emit]),
}

impl Resolver {
    pub(super) fn declare<'a>(
        &mut self,
        declarations: &'a [ast::Declaration],
    ) -> Vec<Declared<'a>> {
        let mut declared = Vec::new();
        let mut order_spans = Vec::new();
        let mut open_function = None;
        for declaration in declarations {
            let span = declaration.span;
            let previous_function = open_function.take();
            match &declaration.kind {
                DeclarationKind::Type(name, constructors) => {
                    self.declare_type(name, constructors, &mut declared)
                }
                DeclarationKind::Region(names) => self.declare_regions(names, &mut order_spans),
                DeclarationKind::Constant(name, value) => {
                    self.add_global(
                        Namespace::Constants,
                        name,
                        Target::Constant(self.program.constants.len(), name.span),
                    );
                    self.program.constants.push((name.text.to_string(), *value));
                }
                DeclarationKind::Signals(binders) => {
                    declared.extend(binders.iter().map(|binder| self.declare_signal(binder)));
                }
                DeclarationKind::Equation(equation) => {
                    let function = self.declare_equation(equation, span, previous_function);
                    open_function = Some(function);
                    declared.push(Declared::Equation(function, declaration, equation));
                }
                DeclarationKind::Thread(thread) => {
                    declared.push(Declared::Thread(
                        self.declare_thread(thread, span),
                        declaration,
                        thread,
                    ));
                }
                DeclarationKind::Main(body) => declared.push(Declared::Main(body, span)),
                DeclarationKind::Input(instant, emissions) => {
                    declared.push(Declared::Input(*instant, emissions))
                }
            }
            if !matches!(
                declaration.kind,
                DeclarationKind::Equation(_) | DeclarationKind::Thread(_)
            ) {
                self.refuse_attributes(
                    &declaration.attributes,
                    "only a thread or a function takes attributes",
                );
            }
        }
        self.check_region_order(&order_spans);
        declared
    }

    pub(super) fn override_constants(&mut self, overrides: &[(String, u64)]) {
        for (name, value) in overrides {
            let constants = &self.globals[Namespace::Constants as usize];
            if let Some(&Target::Constant(position, _)) = constants.get(name.as_str()) {
                self.program.constants[position].1 = *value;
                continue;
            }
            let hint = match closest(name, constants.keys().map(|name| &**name)) {
                Some(suggestion) => format!("did you mean `{suggestion}`?"),
                None => "only a name declared with `const` can be set".to_owned(),
            };
            let message = format!("there is no constant named `{name}` to set");
            self.error(Code::Name, Span::default(), message, hint);
        }
    }

    pub(super) fn add_function(
        &mut self,
        name: String,
        name_span: Span,
        arity: usize,
    ) -> FunctionId {
        self.program.functions.push(Function {
            name,
            name_span,
            span: name_span,
            parameters: vec![self.unknown; arity],
            result: self.unknown,
            equations: Vec::new(),
            size: None,
            from_library: false,
        });
        (self.program.functions.len() - 1).into()
    }

    fn add_global(&mut self, namespace: Namespace, name: &ast::Name, target: Target) {
        self.refer(name, target);
        let is_reserved = match namespace {
            Namespace::Values => matches!(&*name.text, "true" | "false" | "_"),
            Namespace::Types => matches!(&*name.text, "unit" | "bool" | "nat"),
            _ => false,
        };
        if is_reserved {
            let message = format!("`{}` is built in, and cannot be defined again", name.text);
            return self.error(Code::Name, name.span, message, "choose another name");
        }
        let first = *self.globals[namespace as usize]
            .entry(name.text.clone())
            .or_insert(target);
        if first != target {
            let hint = match (namespace, first, target) {
                (_, Target::Function(_), Target::Function(_)) => {
                    "the equations of a function must follow one another"
                }
                (Namespace::Values, ..) => {
                    "signals, functions and constructors all need different names"
                }
                _ => "rename one of them",
            };
            self.defined_twice(
                name,
                first.definition(&self.program).unwrap_or_default(),
                hint,
            );
        }
    }

    fn declare_type<'a>(
        &mut self,
        name: &ast::Name,
        constructors: &'a [(ast::Name, Vec<ast::Type>)],
        declared: &mut Vec<Declared<'a>>,
    ) {
        let types = &mut self.program.types;
        let data_type = types.data_types.len().into();
        let first = types.constructors.len();
        types.data_types.push(DataType {
            name: name.text.to_string(),
            span: name.span,
            constructors: (first..first + constructors.len())
                .map(Into::into)
                .collect(),
        });
        self.add_global(Namespace::Types, name, Target::DataType(data_type));
        for (name, fields) in constructors {
            let id = self.program.types.constructors.len().into();
            self.program.types.constructors.push(DataConstructor {
                name: name.text.to_string(),
                span: name.span,
                data_type,
                fields: vec![self.unknown; fields.len()],
            });
            self.add_global(
                Namespace::Values,
                name,
                Target::Constructor(Constructor::Declared(id)),
            );
            declared.push(Declared::Constructor(id, fields));
        }
    }

    fn declare_signal<'a>(&mut self, binder: &'a ast::Binder) -> Declared<'a> {
        let id = self.program.signals.len().into();
        // Uses need the number of dimensions before the second pass reaches their sizes.
        let dimensions = binder
            .dimensions
            .iter()
            .map(|size| self.unresolved(size.span))
            .collect();
        self.program.signals.push(FreeSignal {
            name: binder.name.text.to_string(),
            span: binder.name.span,
            dimensions,
            ty: self.unknown,
            annotated: binder.ty.is_some(),
        });
        self.add_global(Namespace::Values, &binder.name, Target::Signal(id));
        Declared::Signal(id, binder)
    }

    fn declare_equation(
        &mut self,
        equation: &ast::Equation,
        span: Span,
        previous: Option<FunctionId>,
    ) -> FunctionId {
        let (name, arity) = (&equation.name, equation.patterns.len());
        let Some(id) = previous.filter(|&id| self.program.function(id).name == *name.text) else {
            let id = self.add_function(name.text.to_string(), name.span, arity);
            self.program.functions[id.index()].span = span;
            self.add_global(Namespace::Values, name, Target::Function(id));
            return id;
        };
        self.refer(name, Target::Function(id));
        let function = &mut self.program.functions[id.index()];
        function.span.end = span.end;
        if function.parameters.len() != arity {
            let message = format!(
                "this equation of `{}` has {}",
                name.text,
                count(arity, "argument")
            );
            let label = format!("the first one has {}", function.parameters.len());
            let diagnostic = Diagnostic::error(Code::Type, name.span, message)
                .with_label(function.name_span, label);
            self.problems
                .push(diagnostic.with_hint("every equation of a function has the same number"));
        }
        id
    }

    fn declare_thread(&mut self, thread: &ast::Thread, span: Span) -> ThreadId {
        let id = self.program.threads.len().into();
        self.program.threads.push(Thread {
            name: thread.name.text.to_string(),
            name_span: thread.name.span,
            span,
            arity: thread.parameters.len(),
            locals: Vec::new(),
            body: Process {
                kind: ProcessKind::Stop,
                span,
            },
            reset: None,
            status: None,
            keep: None,
            size: None,
        });
        self.add_global(Namespace::Threads, &thread.name, Target::Thread(id));
        id
    }

    fn declare_regions(&mut self, names: &[ast::Name], order_spans: &mut Vec<Span>) {
        let regions: Vec<_> = names.iter().map(|name| self.declare_region(name)).collect();
        for (regions, names) in regions.windows(2).zip(names.windows(2)) {
            self.program
                .regions
                .written_order
                .push((regions[0], regions[1]));
            order_spans.push(names[0].span.to(names[1].span));
        }
    }

    fn declare_region(&mut self, name: &ast::Name) -> RegionId {
        if let Some(Target::Region(known)) = self.global(Namespace::Regions, name) {
            return known;
        }
        let id = self.program.regions.all.len().into();
        self.program.regions.all.push(Region {
            name: name.text.to_string(),
            span: name.span,
            written: true,
        });
        self.add_global(Namespace::Regions, name, Target::Region(id));
        id
    }

    fn check_region_order(&mut self, order_spans: &[Span]) {
        const MOST_LABELS: usize = 8;
        let order = &self.program.regions.written_order;
        let graph = DiGraph::<(), ()>::from_edges(order.iter().map(|(low, high)| (low.0, high.0)));
        let mut component = vec![0; graph.node_count()];
        for (number, members) in kosaraju_scc(&graph).iter().enumerate() {
            members
                .iter()
                .for_each(|member| component[member.index()] = number);
        }
        let mut circular: Vec<_> = (order.iter().zip(order_spans))
            .filter(|((low, high), _)| component[low.index()] == component[high.index()])
            .collect();
        let Some((&(low, _), &span)) = circular.pop() else {
            return;
        };
        let message = format!(
            "this puts the region `{}` below itself",
            self.program.region(low).name
        );
        let mut diagnostic = Diagnostic::error(Code::Annotation, span, message)
            .with_hint("the order of regions cannot go round in a circle: remove one `<`");
        circular.retain(|((other, _), _)| component[other.index()] == component[low.index()]);
        for &(_, &span) in circular.iter().take(MOST_LABELS) {
            diagnostic = diagnostic.with_label(span, "together with this");
        }
        self.problems.push(diagnostic);
    }
}
