//! Values in the syntax of the source.

use std::fmt::Write;

use super::Machine;
use super::code::Callee;
use super::heap::Identity;
use super::value::{Header, Tag, Value};

/// The bytes of a value that a view or a message shows.
const SHOWN_BYTES: usize = 160;

enum Pending {
    Value(Value),
    /// What follows the first item of a list.
    Tail(Value),
    Text(&'static str),
}

impl Machine {
    /// The value, cut short with `…` if it is long.
    pub(crate) fn show(&self, value: Value) -> String {
        let mut text = String::new();
        if !self.write_value(value, SHOWN_BYTES, &mut text) {
            text.push('…');
        }
        text
    }

    pub(crate) fn show_call(&self, callee: Callee, arguments: &[Value]) -> String {
        let arguments: Vec<String> = arguments
            .iter()
            .map(|&argument| self.show(argument))
            .collect();
        format!("{}({})", self.callee_name(callee), arguments.join(", "))
    }

    pub(crate) fn callee_name(&self, callee: Callee) -> &str {
        match callee {
            Callee::Thread(thread) => &self.program().thread(thread).name,
            Callee::Function(function) => &self.program().function(function).name,
        }
    }

    pub(crate) fn name_of(&self, signal: Identity) -> String {
        let mut name = String::new();
        self.names.write_name(&self.code, signal, &mut name);
        name
    }

    /// Gives up, and says so with `false`, once `text` is longer than `limit`.
    pub(crate) fn write_value(&self, value: Value, limit: usize, text: &mut String) -> bool {
        let mut pending = Vec::new();
        self.write_start(value, text, &mut pending);
        while let Some(next) = pending.pop() {
            match next {
                Pending::Tail(Value::NIL) => text.push(']'),
                Pending::Text(part) => text.push_str(part),
                _ if text.len() > limit => return false,
                Pending::Value(value) => self.write_start(value, text, &mut pending),
                Pending::Tail(list) => {
                    text.push_str(", ");
                    self.push_items(list, &mut pending);
                }
            }
        }
        true
    }

    fn write_start(&self, value: Value, text: &mut String, pending: &mut Vec<Pending>) {
        match (value.as_constant(), self.heap.header(value)) {
            (Some(tag), _) => text.push_str(self.tag_text(tag)),
            (_, None | Some(Header::LARGE_NUMBER)) => _ = write!(text, "{}", self.heap.size(value)),
            (_, Some(Header::SIGNAL)) => {
                self.names
                    .write_name(&self.code, self.heap.identity(value), text)
            }
            (_, Some(Header::CONS)) => {
                text.push('[');
                self.push_items(value, pending);
            }
            (_, Some(header)) => {
                text.push_str(self.tag_text(header.tag()));
                text.push('(');
                for (position, field) in self.heap.fields(value).rev().enumerate() {
                    pending.push(Pending::Text(if position == 0 { ")" } else { ", " }));
                    pending.push(Pending::Value(field));
                }
            }
        }
    }

    fn push_items(&self, list: Value, pending: &mut Vec<Pending>) {
        pending.push(Pending::Tail(self.heap.field(list, 1)));
        pending.push(Pending::Value(self.heap.field(list, 0)));
    }

    fn tag_text(&self, tag: Tag) -> &str {
        match tag {
            Tag::UNIT => "()",
            Tag::FALSE => "false",
            Tag::TRUE => "true",
            Tag::NIL => "[]",
            _ => tag
                .declared()
                .map_or("", |id| &self.program().types.constructor(id).name),
        }
    }
}
