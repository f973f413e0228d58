//! Loops that poll, show their progress and keep to the size limit.

use super::Evaluator;
use crate::error::Result;
use crate::value::Expr;

impl Evaluator<'_> {
    /// Runs `step` for each index, polling, and showing progress if no loop around it does.
    pub fn for_each(
        &mut self,
        label: &'static str,
        count: usize,
        step: &mut dyn FnMut(&mut Self, usize) -> Result<()>,
    ) -> Result<()> {
        let total = (count < usize::MAX).then_some(count as u64);
        let task = (count > 1 && !self.in_loop).then(|| self.context.task(label, total));
        let was_in_loop = self.in_loop;
        self.in_loop |= task.is_some();
        let outcome = (0..count).try_for_each(|index| {
            self.poll()?;
            step(self, index)?;
            Ok(task.as_ref().map_or(Ok(()), |task| task.advance(1))?)
        });
        self.in_loop = was_in_loop;
        outcome
    }

    /// The value of `make` for each index, refused as soon as they pass the size limit.
    pub fn gather(
        &mut self,
        label: &'static str,
        count: usize,
        make: &mut dyn FnMut(&mut Self, usize) -> Result<Expr>,
    ) -> Result<Vec<Expr>> {
        self.check_size(count)?;
        let (mut values, mut size) = (Vec::with_capacity(count), 0);
        self.for_each(label, count, &mut |ev, index| {
            let value = make(ev, index)?;
            size += value.size();
            values.push(value);
            if size > ev.limits().size as u64 { ev.check_size(size) } else { Ok(()) }
        })?;
        Ok(values)
    }
}
