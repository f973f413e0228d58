//! Loops on threads.
//!
//! The items are cut into batches in a way that does not depend on the number of threads. Each
//! batch runs on its own copy of the definitions, and its output is passed on in order, so a run
//! is repeatable.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::mpsc;

use kasteleyn_base::{Context, Rng};
use rayon::prelude::*;

use super::{Evaluator, Event, State};
use crate::error::Result;
use crate::value::Expr;

const BATCHES: usize = 64;
/// Each batch numbers its module variables from a start of its own.
const SERIALS_PER_BATCH: u64 = 1 << 32;

type Job<'j> = &'j (dyn Fn(&mut Evaluator, usize) -> Result<Expr> + Sync);

struct Batch {
    items: Range<usize>,
    state: State,
    context: Context,
}

struct Finished {
    values: Result<Vec<Expr>>,
    events: Vec<Event>,
    warnings: u64,
}

impl Evaluator<'_> {
    /// Makes later parallel loops keep their assignments, by running in order on this thread.
    pub fn share_variables(&mut self) {
        self.state.shares_variables = true;
    }

    /// A number that no batch running beside this one has. Supplements store it with each timing.
    pub(super) fn lane(&self) -> u64 {
        self.state.serial / SERIALS_PER_BATCH
    }

    /// [`gather`](Self::gather) on all threads.
    pub fn gather_in_parallel(
        &mut self,
        label: &'static str,
        count: usize,
        job: Job,
    ) -> Result<Vec<Expr>> {
        if self.state.shares_variables || self.is_worker {
            return self.gather(label, count, &mut |ev, index| job(ev, index));
        }
        self.check_size(count)?;
        let batch_count = count.min(BATCHES);
        let batch = |number: usize| {
            let mut state = self.state.clone();
            state.definitions.trust(&self.state.definitions);
            state.serial = state.serial.wrapping_add(number as u64 * SERIALS_PER_BATCH);
            state.random = Rng::new(self.state.random.next_u64());
            Batch {
                items: number * count / batch_count..(number + 1) * count / batch_count,
                state,
                context: self.context.child(),
            }
        };
        let batches: Vec<Batch> = (0..batch_count).map(batch).collect();
        self.state.serial = self.state.serial.wrapping_add(batch_count as u64 * SERIALS_PER_BATCH);
        let contexts: Vec<Context> = batches.iter().map(|batch| batch.context.clone()).collect();
        let (task, messages) =
            (self.context.task(label, Some(count as u64)), self.messages.for_worker());
        let run = |Batch { items, mut state, context }: Batch| {
            let mut events = Vec::new();
            let mut sink = |event| events.push(event);
            let mut worker = Evaluator::new(&mut state, context, &mut sink);
            (worker.messages, worker.is_worker, worker.in_loop) =
                (messages.for_worker(), true, true);
            let values = worker.gather(label, items.len(), &mut |worker, offset| {
                worker.context.check()?;
                let value = job(worker, items.start + offset)?;
                Ok(task.advance(1).map(|()| value)?)
            });
            let warnings = worker.messages.count;
            Finished { values, events, warnings }
        };
        let mut values = Vec::with_capacity(count);
        let mut take = |finished: Finished| {
            finished.events.into_iter().for_each(|event| self.emit(event));
            self.messages.count += finished.warnings;
            finished.values.map(|batch| values.extend(batch))
        };
        if rayon::current_thread_index().is_some() {
            // Waiting here for the pool could take its last thread.
            batches.into_iter().try_for_each(|batch| take(run(batch)))?;
        } else {
            in_order(batches, &contexts, &run, &mut take)?;
        }
        Ok(values)
    }
}

/// Runs the batches on the pool and hands them over in order, up to the first that fails.
fn in_order(
    batches: Vec<Batch>,
    contexts: &[Context],
    run: &(dyn Fn(Batch) -> Finished + Sync),
    take: &mut dyn FnMut(Finished) -> Result<()>,
) -> Result<()> {
    let (sender, receiver) = mpsc::channel();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            // The receiver is gone only after a failure, when no later batch matters.
            batches
                .into_iter()
                .enumerate()
                .par_bridge()
                .for_each(|(number, batch)| drop(sender.send((number, run(batch)))));
        });
        let (mut early, mut next) = (BTreeMap::new(), 0);
        for (number, finished) in receiver {
            if finished.values.is_err() {
                contexts[number..].iter().for_each(Context::cancel);
            }
            early.insert(number, finished);
            while let Some(finished) = early.remove(&next) {
                take(finished)?;
                next += 1;
            }
        }
        Ok(())
    })
}
