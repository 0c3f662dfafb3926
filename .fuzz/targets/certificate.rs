//! Any certificate gets an answer, and none certifies a program that is not feasibly reactive.

#![no_main]

use spi_core::report::check::{Options, Verdict, verify};

const SERVER: &str = include_str!("../../core/tests/cases/certified/paper-server.spi");

libfuzzer_sys::fuzz_target!(|certificate: &str| {
    let options = Options::default();
    verify(SERVER, &options, certificate);
    // The same names, so that a certificate of the server gets far, but an exponential function.
    let exponential = SERVER.replace("succ(succ(double(n)))", "succ(double(n) + double(n))");
    assert_ne!(
        verify(&exponential, &options, certificate).verdict,
        Verdict::Certified
    );
});
