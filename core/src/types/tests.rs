//! What only the rest of the core sees: the program itself, its printing, and typed-in inputs.

use super::{check_input, compile};
use crate::diagnostic::Code;
use crate::program::{Local, Program};

fn program(source: &str) -> Program {
    let compiled = compile(source, &[]);
    compiled
        .program
        .unwrap_or_else(|| panic!("{:?}", compiled.diagnostics))
}

#[test]
fn code_prints_as_it_was_written() {
    let patterns = "(a :: _) :: [], (succ(0), l)";
    let body = "if not(a < 1) && true then [[(a + 1) * (a - (a - 1)) - a]] \
        else (1 + (if s[a] == s[0] then 1 else succ(a)) :: []) :: l";
    let program = program(&format!(
        "signal s[1] fun f({patterns}) = {body} fun f(_, _) = []"
    ));
    let equation = &program.functions[0].equations[0];
    let printer = program.printer(&equation.locals);
    assert_eq!(printer.patterns(&equation.patterns), patterns);
    assert_eq!(printer.expr(&equation.body), body);
}

#[test]
fn only_the_library_functions_in_use_enter_the_program() {
    let source = "fun insert(l) = sort(l)";
    let functions = program(source).functions;
    let names: Vec<_> = functions
        .iter()
        .map(|function| (&*function.name, function.from_library))
        .collect();
    assert_eq!(
        names,
        [("insert", false), ("sort", true), ("insert'", true)]
    );
    assert_eq!(&source[functions[2].equations[0].body.span.range()], "sort");
}

#[test]
fn only_a_declared_constant_can_be_set() {
    let set = |name: &str| compile("const Size = 1", &[(name.to_owned(), 5)]);
    assert_eq!(
        set("Size").program.unwrap().constants,
        [("Size".to_owned(), 5)]
    );
    assert_eq!(
        set("size").diagnostics[0].hint.as_deref(),
        Some("did you mean `Size`?")
    );
}

#[test]
fn an_input_is_checked_with_its_regions() {
    let program = program(
        "type request = req(sig(nat), list(nat)) const N = 7
         signal ask, answer[2], other: sig(nat), go input 0 = emit ask(req(answer[0], []))",
    );
    let (name, ty) = ("r#2".to_owned(), program.signals[1].ty);
    let locals = [Local {
        name: name.clone(),
        span: Default::default(),
        ty,
        annotated: false,
    }];
    let printer = program.printer(&locals);
    let extruded = [(name, ty)];
    for (signal, value, expected) in [
        ("go", " ", Ok("()")),
        ("r#2", "N", Ok("7")),
        (
            "ask",
            "req(answer[1], 1 :: cons(2, [3]))",
            Ok("req(answer[1], [1, 2, 3])"),
        ),
        ("ask", "req(r#2, nil)", Ok("req(r#2, [])")),
        ("ask", "req(other, [])", Err(Code::Type)),
        ("ask", "req(answer, [])", Err(Code::Type)),
        ("ask", "req(true, [])", Err(Code::Type)),
        ("ask", "req(r#3, [])", Err(Code::Name)),
        ("ask", "req(", Err(Code::Syntax)),
        ("other", "true", Err(Code::Type)),
        ("other", "// nothing", Err(Code::Syntax)),
        ("", "1", Err(Code::Name)),
    ] {
        let checked = check_input(&program, signal, value, &extruded);
        let shown = checked
            .map(|emit| printer.expr(&emit.value))
            .map_err(|error| error.code);
        assert_eq!(shown, expected.map(str::to_owned), "{signal}({value})");
    }
}
