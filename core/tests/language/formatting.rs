//! The standard layout.

use spi_core::report::Code;
use spi_core::report::editor::format;

use crate::LIFE;

const UNTIDY: &str = "

/* A header
   on two lines. */
region a<b   type t=leaf|node( t,t, )  // after a declaration
type long_names = the_first_constructor(nat, nat) | the_second_constructor(list(nat)) | the_third_constructor


@status( lex )@keep(s,)thread A(s:sig[a](t),l)=match l{
// before an arm
[]->pause . A(s,!s), // after an arm
x::rest->emit s(/* inline */x)|A(s,rest)
// before the brace
}
thread B(some_signal, another_signal) = present some_signal(value) { if value == 0 { emit another_signal(value + 1) } else { 0 } | pause.B(some_signal, another_signal) } else B(some_signal, another_signal)
fun classify(number) = if number < 10 then small_number(number) else if number < 100 then medium_number(number) else large_number(number)
signal s [2] ,t, main=new c[2],{for i in 0 .. 2{A(c[i],[])}} input*=emit t
// at the end";

#[test]
fn layout_is_standard_and_keeps_comments() {
    insta::assert_snapshot!(format(UNTIDY).unwrap() + "\n" + &format(LIFE).unwrap());
}

#[test]
fn only_errors_of_syntax_prevent_formatting() {
    assert_eq!(format("fun f()=missing").unwrap(), "fun f() = missing\n");
    assert_eq!(format("").unwrap(), "");
    let errors = format("\nfun f() = (").unwrap_err();
    assert_eq!((errors[0].code, errors[0].line), (Code::Syntax, 2));
}
