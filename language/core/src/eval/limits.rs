//! The limits that stop a runaway computation.

use std::time::{Duration, Instant};

use super::Evaluator;
use crate::error::{Error, Result};
use crate::interrupt::watching;
use crate::read::DEFAULT_NESTING;
use crate::value::{Expr, Normal, Symbol, sym};

/// Each is a variable that the user can set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// `$RecursionLimit`: evaluations inside one another.
    pub recursion: usize,
    /// `$IterationLimit`: rewritings of one expression.
    pub iteration: usize,
    /// `$NestingLimit`: the depth of one expression.
    pub nesting: usize,
    /// `$SizeLimit`: the atoms in one expression.
    pub size: usize,
    /// `$MemoryLimit` in bytes, if the user has set it. Otherwise the context's budget holds.
    pub memory: Option<usize>,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            recursion: 50_000,
            iteration: 500_000,
            nesting: DEFAULT_NESTING,
            size: 100_000_000,
            memory: None,
        }
    }
}

impl Limits {
    /// Anything lower would not leave room to raise the limit again.
    pub const LOWEST: usize = 20;

    pub fn is_variable(symbol: Symbol) -> bool {
        matches!(
            symbol,
            sym::RecursionLimit
                | sym::IterationLimit
                | sym::NestingLimit
                | sym::SizeLimit
                | sym::MemoryLimit
        )
    }

    /// The limit that a value stands for.
    pub fn read(value: &Expr) -> Option<usize> {
        value.approximate().map(|limit| limit as usize).filter(|limit| *limit >= Limits::LOWEST)
    }

    pub(crate) fn update(&mut self, symbol: Symbol, value: Option<&Expr>) {
        let (limit, default) = (value.and_then(Limits::read), Limits::default());
        match symbol {
            sym::RecursionLimit => self.recursion = limit.unwrap_or(default.recursion),
            sym::IterationLimit => self.iteration = limit.unwrap_or(default.iteration),
            sym::NestingLimit => self.nesting = limit.unwrap_or(default.nesting),
            sym::SizeLimit => self.size = limit.unwrap_or(default.size),
            sym::MemoryLimit => self.memory = limit,
            _ => {}
        }
    }
}

impl Evaluator<'_> {
    #[inline]
    pub fn limits(&self) -> Limits {
        self.state.definitions.limits
    }

    /// Refuses, before it is built, a result of about this many atoms that would pass the size or
    /// memory limit. Count in floating point or with saturation.
    pub fn check_size(&self, atoms: impl num_traits::AsPrimitive<f64>) -> Result<()> {
        let (atoms, limit) = (atoms.as_(), self.state.definitions.limits.size);
        if atoms > limit as f64 || atoms.is_nan() {
            return Err(Error::exceeded("the result", "size", sym::SizeLimit, limit));
        }
        Ok(self.context.check_memory((atoms * size_of::<Expr>() as f64) as usize, "the result")?)
    }

    /// Refuses a number of about this many bits. Since a digit costs more work than an atom, it is
    /// held to a fifth of the size limit: six million digits unless that is raised.
    pub fn check_bits(&self, bits: f64) -> Result<()> {
        let limit = self.state.definitions.limits.size;
        if bits <= 256.0 {
            Ok(())
        } else if 5.0 * bits <= limit as f64 {
            Ok(self.context.check_memory((bits / 8.0) as usize, "the result")?)
        } else {
            Err(Error::exceeded("the result", "size", sym::SizeLimit, limit))
        }
    }

    /// Refuses to build this many calls at once if they would pass the memory limit.
    pub fn check_calls(&self, count: usize) -> Result<()> {
        const BYTES: usize = size_of::<Normal>() + 4 * size_of::<Expr>();
        Ok(self.context.check_memory(count.saturating_mul(BYTES), "the result")?)
    }

    /// Refuses a value that is too large or too deep.
    #[inline]
    pub fn check_value(&mut self, value: &Expr) -> Result<()> {
        let (summary, limits) = (value.summary(), &self.state.definitions.limits);
        if summary.depth as usize > limits.nesting {
            Err(Error::exceeded(
                "the depth of the result",
                "nesting",
                sym::NestingLimit,
                limits.nesting,
            ))
        } else if summary.size > limits.size as u64 {
            Err(Error::exceeded("the result", "size", sym::SizeLimit, limits.size))
        } else if summary.size > 10_000 {
            // A few steps can take much time and memory when their values are large.
            self.poll_now()
        } else {
            Ok(())
        }
    }

    /// Fails if the run should stop. It is cheap enough for every turn of any loop.
    #[inline]
    pub fn poll(&mut self) -> Result<()> {
        self.steps = self.steps.wrapping_add(1);
        if self.steps.is_multiple_of(64) { self.poll_now() } else { Ok(()) }
    }

    fn poll_now(&mut self) -> Result<()> {
        Ok(self.context.check_memory(self.memory.growth(), "the values of this statement")?)
    }
}

/// Operands of no more than this size in all are done with in milliseconds.
const BRIEF_SIZE: u64 = 200;

impl Evaluator<'_> {
    /// Runs work that an interrupt or a time limit ends at its next `checkpoint`.
    pub fn interruptibly<T>(&self, work: impl FnOnce() -> T) -> Result<T> {
        Ok(watching(self.context(), work)?)
    }

    /// The same for work that is long only if its operands are, at no cost when they are not.
    #[inline]
    pub fn compute<T>(&self, operands: &[Expr], work: impl FnOnce() -> T) -> Result<T> {
        let size = operands.iter().map(Expr::size).fold(0, u64::saturating_add);
        if size <= BRIEF_SIZE { Ok(work()) } else { self.interruptibly(work) }
    }
}

/// How much the process has grown during a statement, as the system reports it.
#[derive(Default)]
pub(super) struct MemoryWatch {
    /// The size at the first reading, and the time of the latest.
    readings: Option<(usize, Instant)>,
}

impl MemoryWatch {
    const INTERVAL: Duration = Duration::from_millis(20);

    /// In bytes, or 0 between readings.
    fn growth(&mut self) -> usize {
        if self.readings.is_some_and(|(_, latest)| latest.elapsed() < Self::INTERVAL) {
            return 0;
        }
        let size = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem);
        let first = self.readings.map_or(size, |(first, _)| first);
        self.readings = Some((first, Instant::now()));
        size.saturating_sub(first)
    }
}
