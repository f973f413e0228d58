//! An ordered partition of the vertices that can be refined and restored.

use std::collections::VecDeque;

use super::{ColouredGraph, inverse};

/// What one link adds to a neighbour's count. The three kinds fill separate bits.
const UNDIRECTED: u64 = 1;
const OUTGOING: u64 = 1 << 21;
const INCOMING: u64 = 1 << 42;

/// A cell is a range of `order`, and is named by the place where that starts.
pub(super) struct Partition {
    /// The neighbours of `v` are `neighbours[first_neighbour[v]..first_neighbour[v + 1]]`.
    first_neighbour: Vec<usize>,
    neighbours: Vec<(u32, u64)>,
    order: Vec<u32>,
    place: Vec<u32>,
    cell_of: Vec<u32>,
    cell_size: Vec<u32>,
    /// The cells that splitting has made, oldest first.
    trail: Vec<u32>,
    queue: VecDeque<u32>,
    queued: Vec<bool>,
    count: Vec<u64>,
    touched: Vec<u32>,
}

impl Partition {
    /// The partition by colour, not yet refined.
    pub(super) fn by_colour(graph: &ColouredGraph) -> Self {
        let size = graph.colours.len();
        let mut first_neighbour = vec![0; size + 1];
        for link in &graph.links {
            first_neighbour[link.from as usize] += 1;
            first_neighbour[link.to as usize] += 1;
        }
        (0..size).for_each(|v| first_neighbour[v + 1] += first_neighbour[v]);
        let mut neighbours = vec![(0, 0); 2 * graph.links.len()];
        for link in &graph.links {
            let weights = if link.directed { [OUTGOING, INCOMING] } else { [UNDIRECTED; 2] };
            for (v, entry) in
                [(link.from, (link.to, weights[0])), (link.to, (link.from, weights[1]))]
            {
                first_neighbour[v as usize] -= 1;
                neighbours[first_neighbour[v as usize]] = entry;
            }
        }
        let mut order: Vec<u32> = (0..size as u32).collect();
        order.sort_unstable_by_key(|&v| graph.colours[v as usize]);
        let (mut cell_of, mut cell_size) = (vec![0; size], vec![0; size]);
        let (mut queue, mut queued) = (VecDeque::with_capacity(size), vec![false; size]);
        let mut start = 0;
        for cell in order.chunk_by(|&a, &b| graph.colours[a as usize] == graph.colours[b as usize])
        {
            cell.iter().for_each(|&v| cell_of[v as usize] = start);
            cell_size[start as usize] = cell.len() as u32;
            queued[start as usize] = true;
            queue.push_back(start);
            start += cell.len() as u32;
        }
        Self {
            first_neighbour,
            neighbours,
            place: inverse(&order),
            order,
            cell_of,
            cell_size,
            trail: Vec::with_capacity(size),
            queue,
            queued,
            count: vec![0; size],
            touched: Vec::with_capacity(size),
        }
    }

    /// The place of each vertex: a labelling, once every cell is a single vertex.
    pub(super) fn places(&self) -> &[u32] {
        &self.place
    }

    pub(super) fn members(&self, cell: u32) -> &[u32] {
        &self.order[cell as usize..][..self.cell_size[cell as usize] as usize]
    }

    /// The first cell from `cell` on whose vertices must be tried in turn.
    ///
    /// Vertices whose neighbours are all alone in their cells have the same neighbours, so any
    /// order of them is as good as any other: such a cell is split up on the way.
    pub(super) fn next_choice(&mut self, mut cell: u32) -> Option<u32> {
        while (cell as usize) < self.order.len() {
            let size = self.cell_size[cell as usize];
            if size > 1 {
                let v = self.order[cell as usize] as usize;
                let around = &self.neighbours[self.first_neighbour[v]..self.first_neighbour[v + 1]];
                if around
                    .iter()
                    .any(|&(w, _)| self.cell_size[self.cell_of[w as usize] as usize] > 1)
                {
                    return Some(cell);
                }
                (cell + 1..cell + size).rev().for_each(|place| self.split(cell, place));
            }
            cell += size;
        }
        None
    }

    /// Puts `v` in a cell of its own.
    pub(super) fn individualise(&mut self, v: u32) {
        let cell = self.cell_of[v as usize];
        let last = cell + self.cell_size[cell as usize] - 1;
        self.move_to(v, last);
        self.split(cell, last);
        self.enqueue(last);
    }

    /// Splits cells until the partition is equitable. Returns a hash of the steps taken, which
    /// does not depend on the vertices' names.
    pub(super) fn refine(&mut self) -> u64 {
        let (mut trace, mut touched) = (0, std::mem::take(&mut self.touched));
        while let Some(splitter) = self.queue.pop_front() {
            self.queued[splitter as usize] = false;
            for place in splitter..splitter + self.cell_size[splitter as usize] {
                let v = self.order[place as usize] as usize;
                for &(w, weight) in
                    &self.neighbours[self.first_neighbour[v]..self.first_neighbour[v + 1]]
                {
                    if self.count[w as usize] == 0 {
                        touched.push(w);
                    }
                    self.count[w as usize] = self.count[w as usize].saturating_add(weight);
                }
            }
            touched.sort_unstable_by_key(|&v| (self.cell_of[v as usize], self.count[v as usize]));
            let mut rest = touched.as_slice();
            while let Some(&first) = rest.first() {
                let cell = self.cell_of[first as usize];
                let inside = rest.iter().take_while(|&&v| self.cell_of[v as usize] == cell).count();
                self.split_by_count(cell, &rest[..inside], &mut trace);
                rest = &rest[inside..];
            }
            touched.drain(..).for_each(|v| self.count[v as usize] = 0);
        }
        self.touched = touched;
        trace
    }

    /// `counted` holds the vertices of `cell` whose count is not zero, in order of that count.
    fn split_by_count(&mut self, cell: u32, counted: &[u32], trace: &mut u64) {
        let end = cell + self.cell_size[cell as usize];
        let start = end - counted.len() as u32;
        let mark = self.trail.len();
        counted.iter().zip(start..).for_each(|(&v, place)| self.move_to(v, place));
        for (i, &v) in counted.iter().enumerate().rev() {
            let (place, count) = (start + i as u32, self.count[v as usize]);
            if i == 0 || self.count[counted[i - 1] as usize] != count {
                *trace = (trace.rotate_left(23) ^ count ^ u64::from(place) << 8)
                    .wrapping_mul(0x9e37_79b9_7f4a_7c15);
                if place > cell {
                    self.split(cell, place);
                }
            }
        }
        // Counts in one piece follow from those in the whole cell and in the other pieces.
        let pieces = self.trail[mark..].iter().copied().chain([cell]);
        let largest = pieces.max_by_key(|&piece| self.cell_size[piece as usize]);
        let spared = if self.queued[cell as usize] { Some(cell) } else { largest };
        for i in mark..=self.trail.len() {
            let piece = self.trail.get(i).copied().unwrap_or(cell);
            if Some(piece) != spared {
                self.enqueue(piece);
            }
        }
    }

    fn enqueue(&mut self, cell: u32) {
        self.queued[cell as usize] = true;
        self.queue.push_back(cell);
    }

    fn move_to(&mut self, v: u32, place: u32) {
        let (old, displaced) = (self.place[v as usize], self.order[place as usize]);
        self.order.swap(old as usize, place as usize);
        self.place[displaced as usize] = old;
        self.place[v as usize] = place;
    }

    /// Makes a new cell of the part of `cell` from `place` on.
    fn split(&mut self, cell: u32, place: u32) {
        let end = cell + self.cell_size[cell as usize];
        self.order[place as usize..end as usize]
            .iter()
            .for_each(|&v| self.cell_of[v as usize] = place);
        self.cell_size[cell as usize] = place - cell;
        self.cell_size[place as usize] = end - place;
        self.trail.push(place);
    }

    /// A point to which [`Self::restore`] can return.
    pub(super) fn mark(&self) -> usize {
        self.trail.len()
    }

    pub(super) fn restore(&mut self, mark: usize) {
        for piece in self.trail.drain(mark..).rev() {
            let (start, size) = (piece as usize, self.cell_size[piece as usize]);
            let cell = self.cell_of[self.order[start - 1] as usize];
            self.order[start..][..size as usize]
                .iter()
                .for_each(|&v| self.cell_of[v as usize] = cell);
            self.cell_size[cell as usize] += size;
        }
    }
}
