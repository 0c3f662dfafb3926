//! Long programs get their verdict, on the small stack of a test thread.

use spi_core::report::check::Verdict;

use crate::support::{check, codes};

const MANY: usize = 100_000;

#[test]
fn long_chains_and_lists_are_certified() {
    let bodies = [
        format!("{}pause.A(s, x)", "emit s(x) | ".repeat(MANY / 10)),
        format!("emit s({}x)", "x + ".repeat(MANY)),
        format!("emit s([{}])", "x, ".repeat(MANY)),
    ];
    for body in bodies {
        let report = check(&format!("thread A(s, x) = {body} signal s main = A(s, 1)"));
        assert_eq!(report.verdict, Verdict::Certified);
        assert_eq!(report.bounds.unwrap().steps.len(), 2);
    }
}

#[test]
fn a_long_chain_of_calls_is_one_fault() {
    let source = format!("thread B() = 0 thread A() = {}0", "B() | ".repeat(MANY));
    assert_eq!(codes(&check(&source)), ["finite-control"]);
}
