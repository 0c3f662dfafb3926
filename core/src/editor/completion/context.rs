//! What can come next, judged from the tokens so far: code that is being typed seldom parses.

use crate::syntax::token::{Kind, Tokens};

const THREAD_KEYWORDS: &[&str] = &["emit", "present", "pause", "match", "if", "new"];
const MAIN_KEYWORDS: &[&str] = &["new", "for"];

pub(super) struct Context {
    pub wanted: Wanted,
    /// The tokens that bind the variables in scope, outermost first.
    pub variables: Vec<usize>,
    pub is_outside_brackets: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Wanted {
    Nothing,
    Declaration,
    Keywords(&'static [&'static str]),
    /// A thread, or one of these keywords.
    Process(&'static [&'static str]),
    Signal,
    Variable,
    Expression,
    Pattern,
    Type,
    Region,
}

/// The kind of phrase being read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Other,
    Status,
    Binders,
    Type,
    Region,
    Pattern,
    Process,
    Expression,
}

/// The declaration itself, or a bracket that is still open.
struct Frame {
    /// What a comma goes back to.
    initial: Mode,
    mode: Mode,
    /// The keyword that the current phrase starts with.
    keyword: Kind,
    /// The number of variables before this bracket, and before its current process.
    outer_variables: usize,
    process_variables: usize,
}

impl Context {
    pub(super) fn before(tokens: &Tokens, position: usize) -> Self {
        let mut reader = Reader {
            tokens,
            declaration: Kind::End,
            frame: Frame::new(Mode::Other, Kind::End, 0),
            outer: Vec::new(),
            variables: Vec::new(),
        };
        (tokens.declaration_around(position).start..position).for_each(|index| reader.read(index));
        Self {
            wanted: reader.wanted(tokens.kind_before(position, 1)),
            is_outside_brackets: reader.outer.is_empty(),
            variables: reader.variables,
        }
    }
}

impl Frame {
    fn new(mode: Mode, keyword: Kind, variables: usize) -> Self {
        Self {
            initial: mode,
            mode,
            keyword,
            outer_variables: variables,
            process_variables: variables,
        }
    }
}

struct Reader<'a> {
    tokens: &'a Tokens<'a>,
    declaration: Kind,
    frame: Frame,
    outer: Vec<Frame>,
    variables: Vec<usize>,
}

impl Reader<'_> {
    fn read(&mut self, index: usize) {
        let kind = self.tokens.kind(index);
        let frame = &mut self.frame;
        match (kind, frame.mode) {
            (
                Kind::Type
                | Kind::Region
                | Kind::Const
                | Kind::Signal
                | Kind::Fun
                | Kind::Thread
                | Kind::Main
                | Kind::Input,
                _,
            ) => {
                (self.declaration, frame.keyword) = (kind, kind);
                frame.mode = if kind == Kind::Region {
                    Mode::Region
                } else {
                    Mode::Other
                };
            }
            (Kind::Equals, _) => {
                frame.process_variables = self.variables.len();
                frame.mode = match self.declaration {
                    Kind::Fun => Mode::Expression,
                    Kind::Thread | Kind::Main | Kind::Input => Mode::Process,
                    _ => Mode::Other,
                };
            }
            (Kind::Emit | Kind::Present | Kind::Match | Kind::Pause, _) => frame.keyword = kind,
            (Kind::If, Mode::Process) => (frame.keyword, frame.mode) = (kind, Mode::Expression),
            (Kind::New | Kind::For, _) => (frame.keyword, frame.mode) = (kind, Mode::Binders),
            (Kind::In, _) => frame.mode = Mode::Expression,
            (Kind::Colon, _) => frame.mode = Mode::Type,
            (Kind::Arrow, Mode::Pattern) => {
                (frame.mode, frame.process_variables) = (Mode::Process, self.variables.len())
            }
            (Kind::Bar, Mode::Process) => {
                frame.keyword = kind;
                self.variables.truncate(frame.process_variables);
            }
            (Kind::Comma, Mode::Process) => {
                frame.mode = frame.initial;
                self.variables.truncate(frame.outer_variables);
            }
            (Kind::Comma, _) if matches!(frame.keyword, Kind::New | Kind::For) => {
                frame.mode = Mode::Binders
            }
            (Kind::Comma, _) => frame.mode = frame.initial,
            (Kind::LowerName, Mode::Binders | Mode::Pattern)
                if self.tokens.kind(index + 1) != Kind::OpenParen =>
            {
                self.variables.push(index);
            }
            _ if kind.closer().is_some() => self.open(index),
            _ if kind.closes() => self.close(kind),
            _ => {}
        }
    }

    fn open(&mut self, index: usize) {
        let kind = self.tokens.kind(index);
        let previous = self.tokens.kind_before(index, 1);
        let follows_name = previous.is_name() || previous == Kind::CloseBracket;
        let mode = match (kind, self.frame.mode, self.frame.keyword) {
            (Kind::OpenBrace, _, Kind::Match) => Mode::Pattern,
            (Kind::OpenBrace, ..) => Mode::Process,
            (Kind::OpenBracket, Mode::Type, _) => Mode::Region,
            (_, Mode::Type | Mode::Pattern, _) => self.frame.mode,
            (Kind::OpenBracket, ..) => Mode::Expression,
            (_, Mode::Other, Kind::Thread) => Mode::Binders,
            (_, Mode::Other, Kind::Fun) => Mode::Pattern,
            (_, Mode::Other, Kind::Type) => Mode::Type,
            (_, Mode::Other, _)
                if previous == Kind::LowerName && self.tokens.text(index - 1) == "status" =>
            {
                Mode::Status
            }
            (_, Mode::Other, _) => Mode::Other,
            (_, Mode::Process, Kind::Present) if follows_name && previous != Kind::UpperName => {
                Mode::Binders
            }
            (_, Mode::Process, _) if !follows_name => Mode::Process,
            _ => Mode::Expression,
        };
        let inner = Frame::new(mode, kind, self.variables.len());
        self.outer.push(std::mem::replace(&mut self.frame, inner));
    }

    fn close(&mut self, kind: Kind) {
        let Some(outer) = self.outer.pop() else {
            return;
        };
        self.frame = outer;
        if kind == Kind::CloseBrace {
            self.frame.mode = Mode::Process;
            self.variables.truncate(self.frame.process_variables);
        }
    }

    fn wanted(&self, previous: Kind) -> Wanted {
        let follows_phrase = previous.is_name() || previous == Kind::Number || previous.closes();
        let keyword = self.frame.keyword;
        match (previous, self.frame.mode) {
            (Kind::At, _) => Wanted::Keywords(&["reset", "status", "keep", "size"]),
            (_, Mode::Other) if keyword == Kind::End => Wanted::Declaration,
            (Kind::Emit | Kind::Present | Kind::Bang, _) => Wanted::Signal,
            (Kind::Match, _) => Wanted::Variable,
            (Kind::CloseBrace, _) if matches!(keyword, Kind::Present | Kind::If) => {
                Wanted::Keywords(&["else"])
            }
            (_, Mode::Binders) if follows_phrase && keyword == Kind::For => {
                Wanted::Keywords(&["in"])
            }
            (_, Mode::Expression) if follows_phrase => Wanted::Keywords(&["then", "else"]),
            _ if follows_phrase => Wanted::Nothing,
            (Kind::Else, Mode::Process) if keyword == Kind::If => Wanted::Nothing,
            (Kind::Dot | Kind::Else, Mode::Process) => Wanted::Process(&[]),
            (_, Mode::Process) => match self.declaration {
                Kind::Input => Wanted::Keywords(&["emit"]),
                Kind::Main => Wanted::Process(MAIN_KEYWORDS),
                _ => Wanted::Process(THREAD_KEYWORDS),
            },
            (_, Mode::Status) => Wanted::Keywords(&["lex", "mset"]),
            (_, Mode::Expression) => Wanted::Expression,
            (_, Mode::Pattern) => Wanted::Pattern,
            (_, Mode::Type) => Wanted::Type,
            (_, Mode::Region) => Wanted::Region,
            (_, Mode::Binders | Mode::Other) => Wanted::Nothing,
        }
    }
}
