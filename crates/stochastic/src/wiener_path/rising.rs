//! One Wiener path at many rising times, which share the halvings above them.

use alloc::vec::Vec;

use noise_math::array::from_fn;
use noise_math::{Real, vectorize};

use super::tree::{RUN, Tree, fill_normals, halve};

/// A node that holds some of the times. Its sums are kept apart so as to round as a single time's do.
#[derive(Clone, Copy)]
struct Branch {
    start: f64,
    /// The rise and the bulge.
    shape: [f64; 2],
    /// The rise over the first node of this root that lies wholly before this one.
    first_passed: f64,
    /// The rise over the others.
    passed: f64,
    /// The indices of its times.
    times: [usize; 2],
}

/// Overwrites `values` with the path at each of the rising `times`, with the bits of [`Tree::change`] from 0.
pub(super) fn fill(tree: Tree<1>, times: &[f64], values: &mut [f64]) {
    let mut done = times.partition_point(|&time| time <= 0.0);
    values[..done].fill(0.0);
    let (mut base, mut start, mut end) = (0.0, 0.0, 1.0);
    while done < times.len() {
        let (root, next) = (tree.root(start, end), times.partition_point(|&time| time <= end));
        let shape = [root.rise[0], root.bulge[0]];
        if done < next {
            let branch =
                Branch { start, shape, first_passed: 0.0, passed: 0.0, times: [done, next] };
            descend(tree, branch, end - start, times, values);
            values[done..next].iter_mut().for_each(|value| *value += base);
        }
        (base, start, end, done) = (base + shape[0], end, 2.0 * end, next);
    }
}

/// Gives each time within a root the rise since its start. All the branches of one length draw together.
fn descend(tree: Tree<1>, root: Branch, mut length: f64, times: &[f64], values: &mut [f64]) {
    let (mut branches, mut finer) = (Vec::new(), Vec::new());
    let mut normals = [[0.0; RUN]; 2];
    // The times at a branch's end are known. If it has others, it is kept.
    let mut reach = |mut branch: Branch, end: f64, kept: &mut Vec<Branch>| {
        let [first, last] = &mut branch.times;
        while first < last && times[*last - 1] >= end {
            *last -= 1;
            values[*last] = branch.first_passed + (branch.passed + branch.shape[0]);
        }
        if first < last {
            kept.push(branch);
        }
    };
    reach(root, root.start + length, &mut branches);
    while branches.iter().any(|branch| branch.times[1] - branch.times[0] > 1) {
        let (half, deviation) = (0.5 * length, Real::sqrt(length));
        for run in branches.chunks(RUN) {
            let middles = row(run, |branch| branch.start + half);
            fill_normals(tree.keys[0], &middles[..run.len()], &mut normals);
            for (at, &branch) in run.iter().enumerate() {
                let ([first, last], middle) = (branch.times, middles[at]);
                let cut = first + times[first..last].partition_point(|&time| time <= middle);
                let shapes = halve([normals[0][at], normals[1][at]], deviation, branch.shape);
                let early = Branch { shape: shapes[0], times: [first, cut], ..branch };
                let mut late =
                    Branch { start: middle, shape: shapes[1], times: [cut, last], ..branch };
                *if branch.start == root.start {
                    &mut late.first_passed
                } else {
                    &mut late.passed
                } += early.shape[0];
                reach(early, middle, &mut finer);
                reach(late, middle + half, &mut finer);
            }
        }
        branches.clear();
        (branches, finer, length) = (finer, branches, half);
    }
    for run in branches.chunks(RUN) {
        descend_alone(tree.keys[0], root.start, run, length, times, values);
    }
}

fn row(run: &[Branch], read: impl Fn(&Branch) -> f64) -> [f64; RUN] {
    let mut row = [0.0; RUN];
    row.iter_mut().zip(run).for_each(|(value, branch)| *value = read(branch));
    row
}

/// Goes on where each branch has one time, and so keeps only the half that holds it.
#[inline(never)]
fn descend_alone(
    key: u64,
    root_start: f64,
    run: &[Branch],
    mut length: f64,
    times: &[f64],
    values: &mut [f64],
) {
    let (goals, mut starts) = (row(run, |it| times[it.times[0]]), row(run, |it| it.start));
    let (mut ends, mut rises) = (row(run, |it| it.start + length), row(run, |it| it.shape[0]));
    let (mut bulges, mut normals) = (row(run, |it| it.shape[1]), [[0.0; RUN]; 2]);
    let (mut first_passed, mut passed) = (row(run, |it| it.first_passed), row(run, |it| it.passed));
    // The rows are padded with branches that have ended, so that they fill whole vectors.
    let count = run.len().next_multiple_of(8);
    vectorize(
        #[inline(always)]
        || {
            while goals.iter().zip(&ends).any(|(goal, end)| goal < end) {
                let (half, deviation) = (0.5 * length, Real::sqrt(length));
                let middles: [f64; RUN] = from_fn(|at| starts[at] + half);
                fill_normals(key, &middles[..count], &mut normals);
                for at in 0..count.min(RUN) {
                    let (start, goal, middle) = (starts[at], goals[at], middles[at]);
                    let draws = [normals[0][at], normals[1][at]];
                    let [early, late] = halve(draws, deviation, [rises[at], bulges[at]]);
                    // A branch that has reached its time keeps its sums.
                    let is_open = goal < ends[at];
                    let (is_early, is_late) =
                        (is_open & (goal <= middle), is_open & (goal > middle));
                    // Adding −0 changes no bit.
                    first_passed[at] +=
                        if is_late & (start == root_start) { early[0] } else { -0.0 };
                    passed[at] += if is_late & (start != root_start) { early[0] } else { -0.0 };
                    let rise = if is_early { early[0] } else { rises[at] };
                    rises[at] = if is_late { late[0] } else { rise };
                    bulges[at] = if is_late { late[1] } else { early[1] };
                    starts[at] = if is_late { middle } else { start };
                    ends[at] = if is_early { middle } else { ends[at] };
                }
                length = half;
            }
        },
    );
    for (at, branch) in run.iter().enumerate() {
        values[branch.times[0]] = first_passed[at] + (passed[at] + rises[at]);
    }
}
