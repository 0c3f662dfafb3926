use std::fs;
use std::process::Command;

use crate::{EXAMPLE_3, LIFE, NAMES, SERVER, export, piped, succeeded};

/// Fails on an error, a character that the fonts lack, or a line that runs off the page.
fn typeset(document: &str) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("export.tex"), document).unwrap();
    let mut pdflatex = Command::new("pdflatex");
    pdflatex.args([
        "-interaction=nonstopmode",
        "-halt-on-error",
        "-no-shell-escape",
        "export.tex",
    ]);
    succeeded(piped(pdflatex.current_dir(&folder), ""));
    let log = fs::read(folder.path().join("export.log")).unwrap();
    let log = String::from_utf8_lossy(&log);
    assert!(log.contains("Output written on export.pdf"), "{log}");
    assert!(
        !log.contains("Missing character") && !log.contains("Overfull"),
        "{log}"
    );
}

#[track_caller]
fn assert_has(document: &str, formulas: &[&str]) {
    let unbroken = document.replace("\n  ", " ").replace(r"\penalty900", "");
    for formula in formulas {
        assert!(unbroken.contains(formula), "no {formula} in {document}");
    }
}

#[test]
fn the_server_is_written_as_in_the_paper() {
    assert_has(
        &export(SERVER, "program"),
        &[
            r"\textit{Server}(s) = \textsf{pause}.\textit{Handle}(s, {!}^{y_{1}}s)",
            r"[l \unrhd \textsf{cons}(\textsf{req}(r, x), \textit{rest})]\;(\overline{r}\,\textit{double}(x) \mid \textit{Handle}(s, \textit{rest})),",
        ],
    );
    assert_has(
        &export(SERVER, "inequalities"),
        &[
            r"{\textit{Handle}}^{+}(s, \textsf{cons}(\textsf{req}(r, x), \textit{rest})) >_0 {\textit{Handle}}^{+}(s, \textit{rest})",
            r"{\textit{Server}}^{+}(s, \mathtt{0}) \geq_1 {\textit{Handle}}^{+}(s, \mathtt{0})",
            r"_{\downarrow \textit{replies}} \geq_2 \textit{double}(x)",
        ],
    );
    assert_has(
        &export(SERVER, "interpretation"),
        &[
            r"\textit{Reset} = \{\textit{Server}\}",
            r"I_{\textit{Handle}} = \{1\}",
            r"q_{{\textit{Server}}^{+}}(s, y_{1}) = ",
            r"\textit{size} \leq ",
        ],
    );
}

#[test]
fn example_3_is_marked_where_it_fails() {
    let document = export(EXAMPLE_3, "proof");
    let failure = r"{A}^{+}(s, \mathtt{0})_{\downarrow \textit{shared}} \geq_2 {B}^{+}(s, y_{1})_{\downarrow \textit{shared}} \quad \text{(fails)}";
    assert_has(&document, &[failure, "The program is not certified."]);
    typeset(&document);
}

#[test]
fn pdflatex_sets_any_name() {
    let document = export(NAMES, "proof");
    assert_has(
        &document,
        &[
            r"\textit{a\_b}'",
            r"{\textit{\'{E}coute\_1}'}^{+}",
            r"\textit{$\lambda$\_x}'",
            r"\spichar{51FA}{出}",
            r"\bmod 7",
        ],
    );
    typeset(&document);
}

#[test]
fn pdflatex_sets_every_construct_and_long_lines() {
    let items: Vec<String> = (0..2_000).map(|number| number.to_string()).collect();
    let extras = format!(
        "fun items() = [{}]\n\
         thread Extra(s, p) = present s(x) {{ if x != 1 && not(x <= 3) {{ 0 }} else {{ match p {{ (a, _) -> emit s(if a then x * (x + 1) else 2) }} }} }} else 0",
        items.join(", ")
    );
    typeset(&export(&format!("{LIFE}\n{extras}"), "proof"));
    typeset(&export("", "proof"));
}
