//! The search for varieties, in pieces that can be saved and shared out.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use rayon::prelude::*;

use super::incidence::{Incidence, MAX_RELATIONS, Piece};
use super::{checkpoint, stratification_graph};
use crate::on_shell::reducibility::Criterion;
use crate::on_shell::{positroid, reducibility};
use crate::surfaces::embedding::label_faces;
use crate::{Context, Diagram, Error, Result};

/// One of several equal shares of a search's pieces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl Shard {
    /// All pieces.
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    /// The share with this index, from 0, out of `count`.
    pub fn new(index: usize, count: usize) -> Result<Self> {
        if index >= count {
            return Err(Error::invalid(format!(
                "there is no shard {} of {count}",
                index.saturating_add(1)
            )));
        }
        Ok(Self { index, count })
    }
}

/// A class: its stratification numbers, and a digest of its canonical graph.
type Class = (Vec<usize>, [u64; 2]);

/// A search for the varieties of one Grassmannian, at any stage.
///
/// Its result depends only on which pieces are done: not on their order, the threads or the shards.
#[derive(Clone, Debug)]
pub struct Search {
    k: usize,
    n: usize,
    pieces: Vec<Piece>,
    done: Vec<bool>,
    /// The smallest diagram seen of each class.
    found: BTreeMap<Class, Incidence>,
}

impl Search {
    /// A search in G(k,n) with no piece done.
    pub fn new(k: usize, n: usize, context: &Context) -> Result<Self> {
        positroid::check_grassmannian(k, n)?;
        let rank = k.min(n - k);
        let relations = rank.saturating_sub(1) * (n - rank);
        if relations > MAX_RELATIONS {
            return Err(Error::limit(format!(
                "G({k},{n}) is out of reach: its diagrams have up to {relations} nodes of one \
                 colour, and the search takes {MAX_RELATIONS}"
            )));
        }
        let pieces = if rank < 2 { vec![] } else { Piece::all(rank, n, context)? };
        Ok(Self { k, n, done: vec![false; pieces.len()], pieces, found: BTreeMap::new() })
    }

    /// The number of pieces, done or not.
    pub fn piece_count(&self) -> usize {
        self.pieces.len()
    }

    /// The number of pieces not yet done. The search is complete when there is none.
    pub fn pieces_left(&self) -> usize {
        self.done.iter().filter(|&&done| !done).count()
    }

    /// Does the shard's remaining pieces in parallel, and calls `after_batch` after every few. If it
    /// is stopped, the batches finished so far are kept.
    pub fn run<E: From<Error>>(
        &mut self,
        shard: Shard,
        context: &Context,
        mut after_batch: impl FnMut(&Self) -> Result<(), E>,
    ) -> Result<(), E> {
        let share = (shard.index..self.pieces.len()).step_by(shard.count);
        let task = context.task("Searching for varieties", Some(share.len() as u64));
        let waiting: Vec<usize> = share.clone().filter(|&piece| !self.done[piece]).collect();
        task.advance((share.len() - waiting.len()) as u64)?;
        for batch in waiting.chunks(4 * rayon::current_num_threads()) {
            let candidates = |&piece: &usize| {
                self.pieces[piece].candidates(self.k.min(self.n - self.k), context)
            };
            let candidates: Vec<_> = batch.par_iter().map(candidates).collect::<Result<_>>()?;
            let classified = self.classify(candidates.into_iter().flatten().collect(), context)?;
            classified.into_iter().flatten().for_each(|found| self.record(found));
            batch.iter().for_each(|&piece| self.done[piece] = true);
            after_batch(self)?;
            task.advance(batch.len() as u64)?;
        }
        Ok(())
    }

    /// Each candidate with its class, or `None` for a reducible one.
    fn classify(
        &self,
        candidates: Vec<Incidence>,
        context: &Context,
    ) -> Result<Vec<Option<(Class, Incidence)>>> {
        let classify = |candidate: Incidence| {
            let diagram = candidate.diagram(false)?;
            if !reducibility::is_reduced(&diagram, Criterion::Grassmannian, context)? {
                return Ok(None);
            }
            let (numbers, graph) = stratification_graph(&diagram, context)?;
            let graph = graph.canonical_form(context)?;
            let digest = [0, 1]
                .map(|salt| BuildHasherDefault::<DefaultHasher>::new().hash_one((salt, &graph)));
            Ok(Some(((numbers, digest), candidate)))
        };
        candidates.into_par_iter().map(classify).collect()
    }

    fn record(&mut self, (class, diagram): (Class, Incidence)) {
        let kept = self.found.entry(class).or_insert_with(|| diagram.clone());
        if (diagram.inner.len(), &diagram) < (kept.inner.len(), kept) {
            *kept = diagram;
        }
    }

    /// The state of the search as versioned text, for [`merge`](Self::merge).
    pub fn checkpoint(&self) -> String {
        let done =
            self.pieces.iter().zip(&self.done).filter(|(_, done)| **done).map(|(piece, _)| piece);
        checkpoint::write((self.k, self.n), done, self.in_order().into_iter())
    }

    /// Adds the work in a checkpoint, of this search or of another shard. Overlaps do no harm. The
    /// diagrams are classified anew, and after an error nothing has changed.
    pub fn merge(&mut self, text: &str, context: &Context) -> Result<()> {
        let (done, found) = checkpoint::read(text, (self.k, self.n))?;
        let foreign =
            || checkpoint::damaged("it holds a piece or a diagram that is not of this search");
        let position = |piece: Piece| {
            let piece = Piece { start: piece.start.canonical(context)?, ..piece };
            self.pieces.binary_search(&piece).map_err(|_| foreign())
        };
        let done: Vec<usize> = done.into_iter().map(position).collect::<Result<_>>()?;
        for diagram in &found {
            position(Piece::of(diagram))?;
        }
        let _task = context.task("Reading a checkpoint", None);
        let found =
            found.iter().map(|diagram| diagram.canonical(context)).collect::<Result<_>>()?;
        let found: Vec<_> = self
            .classify(found, context)?
            .into_iter()
            .collect::<Option<_>>()
            .ok_or_else(foreign)?;
        found.into_iter().for_each(|found| self.record(found));
        done.into_iter().for_each(|piece| self.done[piece] = true);
        Ok(())
    }

    fn in_order(&self) -> Vec<&Incidence> {
        let mut found: Vec<_> =
            self.found.iter().map(|((numbers, _), diagram)| (numbers, diagram)).collect();
        found.sort_unstable();
        found.into_iter().map(|(_, diagram)| diagram).collect()
    }

    /// One diagram for each class found so far, with face labels, in order of their stratification
    /// numbers.
    pub fn varieties(&self, context: &Context) -> Result<Vec<Diagram>> {
        if self.pieces.is_empty() {
            return Ok(vec![positroid::top_cell(self.k, self.n, context)?]);
        }
        let labelled =
            |found: &Incidence| label_faces(&found.diagram(2 * self.k > self.n)?, context);
        self.in_order().into_par_iter().map(labelled).collect()
    }
}
