//! Rows of patterns, as runs of tests. A row does not repeat what it shares with the one before.

use super::Compiler;
use crate::diagnostic::Span;
use crate::machine::code::{Address, Register};
use crate::machine::instruction::Instruction;
use crate::machine::value::{Header, Tag, Value};
use crate::program::{LocalId, Pattern, PatternKind};

#[derive(Clone, Copy, PartialEq)]
enum Test {
    Is(Value),
    IsLargeNumber(u64),
    Unpack(Header, Register),
    Predecessor(Register),
}

#[derive(Default)]
struct Row {
    tests: Vec<(Register, Test)>,
    spans: Vec<Span>,
    bindings: Vec<(LocalId, Register)>,
    top: Register,
    /// The label of each test, then that of the body.
    labels: Vec<Address>,
    /// Where to go when each test fails; nowhere if it cannot, since the rows are exhaustive.
    failures: Vec<Option<Address>>,
}

impl Compiler<'_> {
    /// `body` adds the code of the row that it is given, which must not run off its end.
    pub(super) fn first_that_fits(
        &mut self,
        subjects: &[Register],
        patterns: &[&[Pattern]],
        body: &mut dyn FnMut(&mut Self, usize),
    ) {
        let mut rows: Vec<Row> = patterns.iter().map(|row| self.row(subjects, row)).collect();
        for position in (1..rows.len()).rev() {
            rows[position - 1].failures = failures(&rows[position - 1], &rows[position]);
        }
        let mark = self.mark();
        for (position, row) in rows.iter().enumerate() {
            for (number, &(value, test)) in row.tests.iter().enumerate() {
                self.place(row.labels[number]);
                let only_checks = matches!(test, Test::Is(_) | Test::IsLargeNumber(_));
                if row.failures[number].is_some() || !only_checks {
                    let otherwise = row.failures[number].unwrap_or(row.labels[number + 1]);
                    self.add(test.instruction(value, otherwise), row.spans[number]);
                }
            }
            self.place(row.labels[row.tests.len()]);
            self.set_top(row.top);
            row.bindings
                .iter()
                .for_each(|&(local, register)| self.bind(local, register));
            body(self, position);
            self.restore(mark);
        }
    }

    fn row(&mut self, subjects: &[Register], patterns: &[Pattern]) -> Row {
        let mut row = Row {
            top: self.top,
            ..Row::default()
        };
        for (&subject, pattern) in subjects.iter().zip(patterns) {
            self.add_tests(&mut row, subject, pattern);
        }
        row.labels = (0..=row.tests.len()).map(|_| self.label()).collect();
        row.failures = vec![None; row.tests.len()];
        row
    }

    fn add_tests(&mut self, row: &mut Row, subject: Register, pattern: &Pattern) {
        let into = row.top;
        let (test, fields) = match &pattern.kind {
            PatternKind::Wildcard => return,
            PatternKind::Bind(local) => return row.bindings.push((*local, subject)),
            PatternKind::Number(number) => (
                Value::small(*number).map_or(Test::IsLargeNumber(*number), Test::Is),
                &[][..],
            ),
            PatternKind::Construct(constructor, fields) => {
                let test = match Tag::of(*constructor) {
                    None => Test::Predecessor(into),
                    Some(tag) if fields.is_empty() => Test::Is(Value::constant(tag)),
                    Some(tag) => Test::Unpack(self.header(tag, fields.len(), pattern.span), into),
                };
                (test, &fields[..])
            }
        };
        row.tests.push((subject, test));
        row.spans.push(pattern.span);
        row.top += fields.len() as Register;
        for (register, field) in (into..).zip(fields) {
            self.add_tests(row, register, field);
        }
    }
}

/// A test that `next` shares fails there too; after any other, the shared ones have passed.
fn failures(row: &Row, next: &Row) -> Vec<Option<Address>> {
    let shared = row
        .tests
        .iter()
        .zip(&next.tests)
        .take_while(|(ours, theirs)| ours == theirs)
        .count();
    let mut failures = next.failures[..shared].to_vec();
    failures.resize(row.tests.len(), Some(next.labels[shared]));
    failures
}

impl Test {
    fn instruction(self, value: Register, otherwise: Address) -> Instruction {
        match self {
            Self::Is(expected) => Instruction::Test {
                value,
                expected,
                otherwise,
            },
            Self::IsLargeNumber(number) => Instruction::TestLargeNumber {
                value,
                bytes: number.to_le_bytes(),
                otherwise,
            },
            Self::Unpack(header, into) if header.arity() == 2 => Instruction::UnpackPair {
                value,
                header,
                into,
                otherwise,
            },
            Self::Unpack(header, into) => Instruction::Unpack {
                value,
                header,
                into,
                otherwise,
            },
            Self::Predecessor(into) => Instruction::Predecessor {
                value,
                into,
                otherwise,
            },
        }
    }
}
