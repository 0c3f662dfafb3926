//! A LaTeX document in the paper's notation. It needs only `amsmath` and `amssymb`.

mod formulas;
mod program;
mod proof;
mod symbols;

use crate::program::Program;
use crate::report::check::Report;
use crate::report::export::Latex;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage{amsmath,amssymb}
% One formula, which breaks where it is too long for a line.
\newcommand{\spiline}[1]{{\par\smallskip\raggedright\hangindent=2em\relax$#1$\par}}
% A character of a name: its code, then itself. With a font that has it, make this #2.
\newcommand{\spichar}[2]{[U+#1]}
\begin{document}
";

/// A formula whose source is longer than this may break after any comma, as a last resort.
const LONGEST_UNBROKEN_FORMULA: usize = 240;
/// TeX reads lines of a limited length only.
const SOURCE_COLUMNS: usize = 100;

pub(crate) fn document(program: &Program, report: &Report, part: Latex) -> String {
    let mut document = Document {
        text: PREAMBLE.to_owned(),
    };
    let wants = |wanted: Latex| part == wanted || part == Latex::Proof;
    if wants(Latex::Program) {
        program::write(&mut document, program);
    }
    if wants(Latex::Inequalities) {
        proof::write_inequalities(&mut document, report);
    }
    if wants(Latex::Interpretation) {
        proof::write_interpretation(&mut document, report);
    }
    document.text + "\n\\end{document}\n"
}

struct Document {
    text: String,
}

impl Document {
    fn section(&mut self, title: &str) {
        self.text += &format!("\n\\section*{{{title}}}\n");
    }

    fn sentence(&mut self, sentence: &str) {
        self.text += &format!("{sentence}\n");
    }

    /// Formulas under a heading, or nothing if there are none.
    fn group(&mut self, title: &str, formulas: impl IntoIterator<Item = String>) {
        for (position, formula) in formulas.into_iter().enumerate() {
            if position == 0 {
                self.text += &format!("\n\\subsection*{{{title}}}\n");
            }
            self.formula(formula);
        }
    }

    fn formula(&mut self, mut formula: String) {
        if formula.len() > LONGEST_UNBROKEN_FORMULA {
            formula = formula
                .replace(", ", r",\penalty900 ")
                .replace("; ", r";\penalty900 ");
        }
        self.text += r"\spiline{";
        let mut column = 0;
        for word in formula.split_inclusive(' ') {
            if column > 0 && column + word.len() > SOURCE_COLUMNS {
                self.text.pop();
                self.text += "\n  ";
                column = 0;
            }
            self.text += word;
            column += word.len();
        }
        self.text += "}\n";
    }
}
