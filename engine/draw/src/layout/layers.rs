//! Orders and positions within the layers of a layered drawing.
//!
//! Sweeps sort each layer by the mean position of its neighbours in the one before, and swaps of
//! neighbours then remove what crossings they can.
//!
//! K. Sugiyama, S. Tagawa, M. Toda, *Methods for visual understanding of hierarchical system
//! structures*, IEEE Trans. SMC 11 (1981).

use kasteleyn_base::Rng;
use kasteleyn_math::{Context, Result};

/// The starts from shuffled orders share about this many edges.
const EFFORT: usize = 3000;
const SWEEPS: usize = 8;

pub(crate) struct Layers {
    /// The nodes of each layer, from left to right.
    pub rows: Vec<Vec<usize>>,
    /// Each node's neighbours in the layer above, and in the layer below.
    neighbours: Vec<[Vec<usize>; 2]>,
    column: Vec<usize>,
}

impl Layers {
    /// Each edge must go from one layer to the next.
    pub fn new(rows: Vec<Vec<usize>>, edges: &[(usize, usize)]) -> Layers {
        let count = rows.iter().map(Vec::len).sum();
        let mut neighbours = vec![[Vec::new(), Vec::new()]; count];
        for &(upper, lower) in edges {
            neighbours[lower][0].push(upper);
            neighbours[upper][1].push(lower);
        }
        let mut layers = Layers { rows, neighbours, column: vec![0; count] };
        (0..layers.rows.len()).for_each(|row| layers.renumber(row));
        layers
    }

    pub fn reduce_crossings(&mut self, context: &Context) -> Result<()> {
        let edges: usize = self.neighbours.iter().map(|[above, _]| above.len()).sum();
        let mut best = (self.crossings(), self.rows.clone());
        let mut rng = Rng::new(0);
        for start in 0..(EFFORT / (edges + 1)).clamp(1, 12) {
            if best.0 == 0 {
                break;
            }
            for row in (0..self.rows.len()).filter(|_| start > 0) {
                rng.shuffle(&mut self.rows[row]);
                self.renumber(row);
            }
            for sweep in 0..SWEEPS {
                context.check()?;
                self.sweep(sweep % 2);
                if edges < EFFORT {
                    self.swap_neighbours();
                }
                let crossings = self.crossings();
                if crossings < best.0 {
                    best = (crossings, self.rows.clone());
                }
            }
        }
        self.rows = best.1;
        (0..self.rows.len()).for_each(|row| self.renumber(row));
        Ok(())
    }

    fn renumber(&mut self, row: usize) {
        for (column, &node) in self.rows[row].iter().enumerate() {
            self.column[node] = column;
        }
    }

    /// Downward if `side` is 0, by the layer above; upward if it is 1.
    fn sweep(&mut self, side: usize) {
        let count = self.rows.len();
        for row in (1..count).map(|step| if side == 0 { step } else { count - 1 - step }) {
            let ratio = self.rows[row + 2 * side - 1].len() as f64 / self.rows[row].len() as f64;
            let key = |node: usize| match &self.neighbours[node][side][..] {
                [] => self.column[node] as f64 * ratio,
                all => all.iter().map(|&n| self.column[n] as f64).sum::<f64>() / all.len() as f64,
            };
            let mut keyed: Vec<(f64, usize)> =
                self.rows[row].iter().map(|&n| (key(n), n)).collect();
            keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
            self.rows[row] = keyed.into_iter().map(|(_, node)| node).collect();
            self.renumber(row);
        }
    }

    fn swap_neighbours(&mut self) {
        for row in (0..3).flat_map(|_| 0..self.rows.len()).collect::<Vec<_>>() {
            for column in 1..self.rows[row].len() {
                let (left, right) = (self.rows[row][column - 1], self.rows[row][column]);
                let mut gain = 0;
                for side in 0..2 {
                    for &a in &self.neighbours[left][side] {
                        for &b in &self.neighbours[right][side] {
                            gain += self.column[a].cmp(&self.column[b]) as i64;
                        }
                    }
                }
                if gain > 0 {
                    self.rows[row].swap(column - 1, column);
                    self.column.swap(left, right);
                }
            }
        }
    }

    /// The pairs of edges that cross, counted as inversions with a Fenwick tree.
    pub fn crossings(&self) -> usize {
        let mut total = 0;
        for pair in self.rows.windows(2) {
            let (mut tree, mut seen) = (vec![0; pair[1].len() + 1], 0);
            for &upper in &pair[0] {
                let ends = || self.neighbours[upper][1].iter().map(|&lower| self.column[lower] + 1);
                for mut index in ends() {
                    total += seen;
                    while index > 0 {
                        total -= tree[index];
                        index &= index - 1;
                    }
                }
                for mut index in ends() {
                    seen += 1;
                    while index < tree.len() {
                        tree[index] += 1;
                        index += index & index.wrapping_neg();
                    }
                }
            }
        }
        total
    }

    /// Each node's x, near the mean of its neighbours' and at least 1 from the next in its layer.
    pub fn abscissas(&self) -> Vec<f64> {
        let mut xs = vec![0.0; self.column.len()];
        for row in &self.rows {
            row.iter()
                .for_each(|&node| xs[node] = self.column[node] as f64 - row.len() as f64 / 2.0);
        }
        for row in (0..20).flat_map(|_| self.rows.iter().chain(self.rows.iter().rev())) {
            // Pooling adjacent violators gives the nearest positions that keep the gaps.
            let mut pools: Vec<(f64, usize)> = Vec::new();
            for (column, &node) in row.iter().enumerate() {
                let around = self.neighbours[node].iter().flatten();
                let (sum, count) = around.fold((0.0, 0.0), |(s, c), &n| (s + xs[n], c + 1.0));
                let mut pool =
                    (if count > 0.0 { sum / count } else { xs[node] } - column as f64, 1);
                while let Some(last) =
                    pools.pop_if(|last| last.0 / last.1 as f64 > pool.0 / pool.1 as f64)
                {
                    pool = (pool.0 + last.0, pool.1 + last.1);
                }
                pools.push(pool);
            }
            let means = pools.iter().flat_map(|&(sum, n)| std::iter::repeat_n(sum / n as f64, n));
            for (&node, mean) in row.iter().zip(means) {
                xs[node] = mean + self.column[node] as f64;
            }
        }
        xs
    }
}
