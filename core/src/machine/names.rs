//! Makes signals and families, and knows what each is called.

use std::collections::VecDeque;
use std::fmt::Write;
use std::rc::Rc;

use super::code::Code;
use super::failure::{Cause, Limits};
use super::heap::{Heap, Identity};
use super::value::Value;

#[derive(Clone, Default)]
pub(super) struct Names {
    /// Each free signal, or the number of its family.
    pub free: Vec<Value>,
    pub families: Rc<Vec<Family>>,
    /// The members of the families that code can still index: after `main`, the free ones.
    pub members: Vec<Value>,
    /// The latest extruded signals, oldest first. An input may name them.
    pub extruded: VecDeque<Value>,
    /// How many of them were extruded at the end of this instant.
    pub just_extruded: usize,
    /// How many signals have been made under each name.
    counters: Vec<u64>,
}

#[derive(Clone)]
pub(super) struct Family {
    pub binder: u32,
    serial: u64,
    pub dimensions: Vec<u64>,
    pub first_member: usize,
}

impl Family {
    pub(super) fn member_count(&self) -> usize {
        self.dimensions
            .iter()
            .fold(1u64, |count, &length| count.saturating_mul(length))
            .min(u32::MAX.into()) as usize
    }
}

impl Names {
    pub(super) fn new(code: &Code) -> Self {
        Self {
            free: vec![Value::UNIT; code.program.signals.len()],
            counters: vec![0; code.binders.len()],
            ..Self::default()
        }
    }

    #[inline]
    fn next_serial(&mut self, code: &Code, binder: u32) -> u64 {
        let counter = &mut self.counters[code.binders[binder as usize].counter as usize];
        *counter += 1;
        *counter
    }

    #[inline]
    pub(super) fn new_signal(
        &mut self,
        code: &Code,
        heap: &mut Heap,
        binder: u32,
        instance: u32,
    ) -> Value {
        heap.signal(Identity {
            binder,
            instance,
            serial: self.next_serial(code, binder),
        })
    }

    /// Gives the number of the family.
    pub(super) fn new_family(
        &mut self,
        code: &Code,
        heap: &mut Heap,
        binder: u32,
        dimensions: Vec<u64>,
    ) -> Result<Value, Cause> {
        let (number, first_member) = (self.families.len() as u64, self.members.len());
        let family = Family {
            binder,
            serial: self.next_serial(code, binder),
            dimensions,
            first_member,
        };
        let count = family.member_count();
        if count.max(1) > Limits::FAMILY_MEMBERS - first_member
            || number as usize >= Limits::FAMILY_MEMBERS
        {
            return Err(Cause::FamilyMembers);
        }
        let serials = (0..count as u64).map(|member| number << 32 | member);
        self.members.extend(serials.map(|serial| {
            heap.signal(Identity {
                binder,
                instance: 0,
                serial,
            })
        }));
        Rc::make_mut(&mut self.families).push(family);
        Ok(heap.number(number))
    }

    pub(super) fn member(
        &self,
        family: Value,
        indices: impl Iterator<Item = u64>,
    ) -> Result<Value, Cause> {
        let family = &self.families[family.as_small().ok_or(Cause::FamilyNotMade)? as usize];
        let mut position = 0u64;
        for (index, &length) in indices.zip(&family.dimensions) {
            if index >= length {
                return Err(Cause::Index { index, length });
            }
            // It can only wrap if a later dimension is empty, and then that index is refused.
            position = position.wrapping_mul(length).wrapping_add(index);
        }
        Ok(self.members[family.first_member + position as usize])
    }

    /// The number of a signal's family, and its position there, row by row.
    pub(super) fn membership(code: &Code, identity: Identity) -> Option<(usize, u32)> {
        let is_member = code.binders[identity.binder as usize].is_family;
        is_member.then_some(((identity.serial >> 32) as usize, identity.serial as u32))
    }

    pub(super) fn write_name(&self, code: &Code, identity: Identity, text: &mut String) {
        let Some((family, position)) = Self::membership(code, identity) else {
            return write_stem(code, identity.binder, identity.serial, text);
        };
        self.write_family_name(code, family, text);
        let family = &self.families[family];
        let mut stride = family.member_count() as u64;
        for length in &family.dimensions {
            stride /= length;
            _ = write!(text, "[{}]", u64::from(position) / stride % length);
        }
    }

    pub(super) fn write_family_name(&self, code: &Code, family: usize, text: &mut String) {
        write_stem(
            code,
            self.families[family].binder,
            self.families[family].serial,
            text,
        );
    }

    pub(super) fn roots(&mut self) -> impl Iterator<Item = &mut Value> {
        self.free
            .iter_mut()
            .chain(&mut self.members)
            .chain(&mut self.extruded)
    }

    pub(super) fn root_count(&self) -> usize {
        self.free.len() + self.members.len() + self.extruded.len()
    }

    pub(super) fn footprint(&self) -> usize {
        self.root_count() * size_of::<Value>() + size_of_val(&self.counters[..])
    }
}

fn write_stem(code: &Code, binder: u32, serial: u64, text: &mut String) {
    let binder = &code.binders[binder as usize];
    text.push_str(&binder.name);
    if binder.is_numbered {
        _ = write!(text, "#{serial}");
    }
}
