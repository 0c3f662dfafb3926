//! What to say about a name.

use crate::diagnostic::Span;
use crate::program::{Constructor, ConstructorId, FunctionId, Program, RegionId, ThreadId, TypeId};
use crate::types::library;
use crate::types::references::{Owner, Target};

/// Longer lists end in `…`.
const MOST_LISTED: usize = 12;

/// One line of code that declares `target`, which is written `name`.
pub(super) fn code(program: &Program, target: Target, name: &str) -> String {
    match target {
        Target::Local(owner, local) => {
            let types = match owner {
                Owner::Thread(thread) => types_in_instances(program, thread, local.index()),
                _ => vec![owner.locals(program)[local.index()].ty],
            };
            format!("{name}: {}", program.show_type(types[0]))
        }
        Target::Signal(id) => {
            let signal = &program.signals[id.index()];
            let dimensions = "[…]".repeat(signal.dimensions.len());
            format!(
                "signal {name}{dimensions}: {}",
                program.show_type(signal.ty)
            )
        }
        Target::Function(id) => format!("fun {}", signature(program, id)),
        Target::Not => "fun not(bool) -> bool".to_owned(),
        Target::Constructor(Constructor::Declared(id)) => {
            let data_type = program
                .types
                .data_type(program.types.constructor(id).data_type);
            format!("{}: {}", constructor(program, id), data_type.name)
        }
        Target::Constructor(Constructor::Succ) => "succ(nat): nat".to_owned(),
        Target::Constructor(Constructor::Nil) => "nil: list(a)".to_owned(),
        Target::Constructor(Constructor::Cons) => "cons(a, list(a)): list(a)".to_owned(),
        Target::Constructor(_) => format!("{name}: bool"),
        Target::Thread(id) => {
            let thread = program.thread(id);
            let parameters = (0..thread.arity).map(|position| {
                let ty = types_in_instances(program, id, position)[0];
                format!(
                    "{}: {}",
                    thread.locals[position].name,
                    program.show_type(ty)
                )
            });
            format!("thread {name}({})", listed(parameters, ", "))
        }
        Target::Constant(position, _) => {
            format!("const {name} = {}", program.constants[position].1)
        }
        Target::DataType(id) => {
            let constructors = program.types.data_type(id).constructors.iter();
            format!(
                "type {name} = {}",
                listed(constructors.map(|&id| constructor(program, id)), " | ")
            )
        }
        Target::Region(_) => format!("region {name}"),
    }
}

pub(super) fn signature(program: &Program, id: FunctionId) -> String {
    let function = program.function(id);
    function.name.clone() + &program.show_signature(&function.parameters, function.result)
}

pub(super) fn notes(program: &Program, source: &str, target: Target) -> Vec<String> {
    let comment = |declaration: Span| comment_above(source, declaration);
    let note = match target {
        Target::Local(Owner::Thread(thread), local) => {
            let types = types_in_instances(program, thread, local.index());
            let others = types[1..]
                .iter()
                .map(|&ty| format!("`{}`", program.show_type(ty)));
            (types.len() > 1)
                .then(|| format!("In other uses of this thread: {}.", listed(others, ", ")))
        }
        Target::Function(id) if program.function(id).from_library => {
            library::find(&program.function(id).name)
                .map(|entry| format!("{} From the library.", entry.description))
        }
        Target::Function(id) => comment(program.function(id).span),
        Target::Thread(id) => comment(program.thread(id).span),
        Target::Region(id) => region_members(program, id),
        _ => None,
    };
    let region = match target {
        Target::Signal(id) => program.region_of(program.signals[id.index()].ty),
        Target::Local(Owner::Thread(thread), local) => {
            program.region_of(types_in_instances(program, thread, local.index())[0])
        }
        Target::Local(owner, local) => program.region_of(owner.locals(program)[local.index()].ty),
        _ => None,
    };
    let inferred = region
        .map(|id| program.region(id))
        .filter(|region| !region.written);
    let inferred = inferred.map(|region| format!("The region `{}` is inferred.", region.name));
    inferred.into_iter().chain(note).collect()
}

/// The distinct types of a thread's local; its shape alone, if regions could not be inferred.
fn types_in_instances(program: &Program, thread: ThreadId, local: usize) -> Vec<TypeId> {
    let mut types = Vec::new();
    let copies = program
        .regions
        .instances
        .iter()
        .filter_map(|instance| instance.locals.get(&thread));
    for ty in copies.map(|locals| locals[local]) {
        if types.len() <= MOST_LISTED + 1 && !types.contains(&ty) {
            types.push(ty);
        }
    }
    if types.is_empty() {
        types.push(program.thread(thread).locals[local].ty);
    }
    types
}

fn constructor(program: &Program, id: ConstructorId) -> String {
    let constructor = program.types.constructor(id);
    match listed(
        constructor
            .fields
            .iter()
            .map(|&field| program.show_type(field)),
        ", ",
    ) {
        fields if fields.is_empty() => constructor.name.clone(),
        fields => format!("{}({fields})", constructor.name),
    }
}

fn region_members(program: &Program, region: RegionId) -> Option<String> {
    let free = program
        .signals
        .iter()
        .map(|signal| (&signal.name, signal.ty));
    let made_in_main = Owner::Main
        .locals(program)
        .iter()
        .map(|local| (&local.name, local.ty));
    let members = free
        .chain(made_in_main)
        .filter(|&(_, ty)| program.region_of(ty) == Some(region));
    let members = listed(members.map(|(name, _)| format!("`{name}`")), ", ");
    (!members.is_empty()).then(|| format!("It holds {members}."))
}

/// The `//` lines directly above a declaration, as one paragraph.
fn comment_above(source: &str, declaration: Span) -> Option<String> {
    let before = source[..declaration.start as usize].trim_end_matches([' ', '\t']);
    let lines = before
        .lines()
        .rev()
        .map_while(|line| line.trim().strip_prefix("//"));
    let mut lines: Vec<_> = lines.map(str::trim).collect();
    lines.reverse();
    (!lines.is_empty()).then(|| lines.join(" "))
}

fn listed(items: impl Iterator<Item = String>, separator: &str) -> String {
    let mut items: Vec<_> = items.take(MOST_LISTED + 1).collect();
    if let Some(extra) = items.get_mut(MOST_LISTED) {
        *extra = "…".to_owned();
    }
    items.join(separator)
}
