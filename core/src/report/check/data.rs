//! What a check finds.

use serde::{Deserialize, Serialize};

use crate::diagnostic::{Diagnostic, Edit, Span};

/// Declares types that cross from the worker to the page, and may gain fields or cases.
macro_rules! plain_data {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[non_exhaustive]
        $item
    )*};
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Certified,
    /// The conditions are sufficient and not necessary: the program may still be feasible.
    NotCertified,
    #[default]
    Invalid,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Outcome {
    Holds,
    Fails,
    /// It rests on a function that has no size bound.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum TokenKind {
    /// The name of a thread, to be set as A⁺.
    Thread,
    Function,
    Constructor,
    Variable,
    /// A read label such as `y1`.
    Label,
    /// The `0` that hides a parameter.
    Mask,
    Number,
    /// The signal of an emission, to be set with a bar.
    Emitted,
    /// Brackets, commas, operators and keywords, with their spaces.
    Punctuation,
}

plain_data! {
    /// Of an invalid program, only the verdict and the diagnostics are filled in.
    #[derive(Default)]
    pub struct Report {
        pub verdict: Verdict,
        pub diagnostics: Vec<Diagnostic>,
        /// By cycle: an edge to a reset point goes to the sink.
        pub call_graph: Vec<Edge>,
        /// The calls within an instant, which give the ranks.
        pub instant_graph: Vec<Edge>,
        pub labels: Vec<ReadLabel>,
        pub threads: Vec<ThreadSummary>,
        pub functions: Vec<FunctionSummary>,
        pub regions: Vec<RegionSummary>,
        pub flows: Vec<Flow>,
        /// The inequalities of Table 1, each once, by index.
        pub constraints: Vec<Constraint>,
        pub rules: Vec<Rule>,
        /// The constructors that count more than 1 in the threads' inequalities: the paper's d_c.
        pub weights: Vec<(String, u32)>,
        /// For a certified file with `main`.
        pub bounds: Option<Bounds>,
        /// For a file that is not certified, where a short run shows why.
        pub evidence: Option<Evidence>,
        pub hints: Vec<Hint>,
        /// The annotations and interpretations used, as JSON. A proof only if the verdict says so.
        pub certificate: Option<String>,
    }

    pub struct Edge {
        pub from: String,
        /// `O` for the sink.
        pub to: String,
        pub labels: Vec<String>,
        /// Tells the sink from a thread named `O`.
        pub sink: bool,
        /// The reset points that an edge to the sink stands for.
        pub resets: Vec<String>,
        /// On a loop that reads twice or, within an instant, is not shown to end.
        pub offending: bool,
        pub spans: Vec<Span>,
    }

    pub struct ReadLabel {
        pub name: String,
        pub thread: String,
        /// `present s` or `!s`.
        pub text: String,
        /// One for each use of the thread in `main` that differs.
        pub regions: Vec<String>,
        pub span: Span,
    }

    pub struct ThreadSummary {
        pub name: String,
        /// Its name where it is defined.
        pub span: Span,
        pub parameters: Vec<String>,
        /// y_A: the labels that it may read before its cycle ends.
        pub reads: Vec<String>,
        pub reset: bool,
        /// I_A.
        pub keep: Vec<String>,
        /// `lex` or `mset`.
        pub status: String,
        /// What decreases at each call within an instant. Empty where it is in no such loop.
        pub measure: Vec<String>,
        pub rank: u32,
        /// Threads that are =F share this number.
        pub class: u32,
        /// W(A). Empty where it is the top region alone.
        pub emits: Vec<String>,
        /// q_A as `@size` would hold it: `s, l -> 2 * l`.
        pub interpretation: String,
        /// The interpretation for index 1, where it has one of its own.
        pub cycle_interpretation: Option<String>,
        /// Which of `reset`, `status`, `keep` and `size` the source gives.
        pub written: Vec<String>,
    }

    pub struct FunctionSummary {
        pub name: String,
        pub span: Span,
        pub certified: bool,
        pub steps_degree: Option<u32>,
        /// As `@size` would hold it: `x, y -> x + y`.
        pub size: Option<String>,
        /// In the same form.
        pub steps: Option<String>,
        /// What its proof rests on.
        pub obligations: Vec<FunctionObligation>,
    }

    pub struct FunctionObligation {
        pub text: String,
        pub outcome: Outcome,
        pub span: Span,
    }

    pub struct RegionSummary {
        pub name: String,
        pub span: Span,
        pub written: bool,
        /// Data of unbounded size may flow only to a higher rank.
        pub rank: u32,
        /// The regions written directly below it.
        pub above: Vec<String>,
        /// Free signals, and the binders of `new`.
        pub signals: Vec<String>,
        /// Where each of `signals` is first declared.
        pub signal_spans: Vec<Span>,
    }

    /// What is read in one region bears on what is emitted in another.
    pub struct Flow {
        pub from: String,
        pub to: String,
        /// The data has bounded size, so the flow may go in any direction.
        pub bounded: bool,
        /// It is unbounded and does not go up: it closes a circle, or breaks the written order.
        pub offending: bool,
        /// It is unbounded and lies on a circle of flows and written order.
        pub circular: bool,
        pub description: String,
        /// The read, then where its value goes.
        pub spans: Vec<Span>,
    }

    pub struct Token {
        pub kind: TokenKind,
        pub text: String,
    }

    pub struct Constraint {
        pub index: u8,
        pub thread: String,
        /// `A+(s, 0) ≥2 B+(s, y1)`.
        pub text: String,
        pub left: Vec<Token>,
        pub right: Vec<Token>,
        /// For index 2, each ρ whose mask ↓ρ gives this inequality. Empty for the top region.
        pub regions: Vec<String>,
        /// A sentence on what it is for.
        pub purpose: String,
        pub outcome: Outcome,
        /// Both sides under the assignment: `2·x + 2·rest + 4 ≥ 2·x`.
        pub arithmetic: Option<String>,
        /// Each place that gives it.
        pub spans: Vec<Span>,
    }

    /// A rewriting rule of the paper's appendix.
    pub struct Rule {
        /// 1 to 5.
        pub kind: u8,
        pub thread: String,
        pub text: String,
        pub left: Vec<Token>,
        /// `↦` rather than `→`.
        pub next_instant: bool,
        pub right: Vec<Token>,
        pub span: Span,
    }

    /// Polynomials in d, which bounds the initial size and the size of each instant's input.
    pub struct Bounds {
        /// Decimal coefficients, from degree 0 up.
        pub size: Vec<String>,
        pub steps: Vec<String>,
        /// `3·d + 1`.
        pub size_text: String,
        pub steps_text: String,
        /// Each line rests only on those before it.
        pub derivation: Vec<BoundLine>,
    }

    pub struct BoundLine {
        pub subject: Subject,
        /// Such as `steps in an instant`.
        pub quantity: String,
        pub bound: String,
        pub reason: String,
        pub span: Span,
    }

    #[serde(rename_all = "kebab-case")]
    pub enum Subject {
        Region(String),
        Thread(String),
        Program,
    }

    pub struct Evidence {
        pub kind: EvidenceKind,
        pub description: String,
        /// The program's size at the start of each instant of the run.
        pub sizes: Vec<u64>,
        pub steps: Vec<u64>,
        /// For a repeated call, the calls of the loop.
        pub calls: Vec<String>,
    }

    #[derive(Copy, Eq)]
    #[serde(rename_all = "kebab-case")]
    pub enum EvidenceKind {
        /// One thread reached the same call twice within an instant: it can do so for ever.
        RepeatedCall,
        /// The size grew steadily under bounded input. That suggests, and does not prove.
        Growth,
    }

    /// An inferred annotation. `text` belongs at `span.start`, and `edits` write it in.
    pub struct Hint {
        pub span: Span,
        pub text: String,
        pub edits: Vec<Edit>,
    }
}
