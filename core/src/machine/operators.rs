//! The built-in operators.

use super::failure::Cause;
use super::heap::Heap;
use super::value::Value;
use crate::program::Operator;

impl Heap {
    #[inline(always)]
    pub(super) fn successor(&mut self, number: Value) -> Result<Value, Cause> {
        Ok(self.number(self.size(number).checked_add(1).ok_or(Cause::Overflow)?))
    }

    /// Never `&&` or `||`.
    #[inline(always)]
    pub(super) fn apply(
        &mut self,
        operator: Operator,
        left: Value,
        right: Value,
    ) -> Result<Value, Cause> {
        if let Operator::Equal | Operator::NotEqual = operator {
            let are_equal = self.equal(left, right);
            if left.is_node() {
                self.check_effort()?;
            }
            return Ok(Value::boolean(are_equal == (operator == Operator::Equal)));
        }
        let (left, right) = (self.size(left), self.size(right));
        let number = match operator {
            Operator::Add => left.checked_add(right).ok_or(Cause::Overflow)?,
            Operator::Subtract => left.saturating_sub(right),
            Operator::Multiply => left.checked_mul(right).ok_or(Cause::Overflow)?,
            Operator::Divide => left.checked_div(right).unwrap_or(0),
            Operator::Remainder => left.checked_rem(right).unwrap_or(0),
            Operator::Less => return Ok(Value::boolean(left < right)),
            Operator::LessOrEqual => return Ok(Value::boolean(left <= right)),
            Operator::Greater => return Ok(Value::boolean(left > right)),
            _ => return Ok(Value::boolean(left >= right)),
        };
        Ok(self.number(number))
    }

    #[inline]
    pub(super) fn check_effort(&self) -> Result<(), Cause> {
        if self.effort > self.effort_limit {
            Err(Cause::Effort)
        } else {
            Ok(())
        }
    }
}
