//! One Wiener path at many rising times, which share the halvings above them.

use alloc::vec::Vec;

use noise_math::{Real, vectorize};

use super::tree::{Tree, halve};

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

/// Gives each time within a root the rise since its start. All the branches of one length are halved in one loop.
fn descend(tree: Tree<1>, root: Branch, mut length: f64, times: &[f64], values: &mut [f64]) {
    let (mut branches, mut finer) = (Vec::new(), Vec::new());
    // Their middles, rises and bulges, and then the rises and bulges of their halves.
    let mut rows = [const { Vec::new() }; 5];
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
    while !branches.is_empty() {
        let (count, half, deviation) = (branches.len(), 0.5 * length, Real::sqrt(length));
        rows.iter_mut().for_each(|row| row.resize(count, 0.0));
        let [middles, rises, bulges, late_rises, late_bulges] =
            rows.each_mut().map(|row| &mut row[..count]);
        for (at, branch) in branches.iter().enumerate() {
            (middles[at], [rises[at], bulges[at]]) = (branch.start + half, branch.shape);
        }
        halve_all(tree.keys[0], deviation, middles, [rises, bulges, late_rises, late_bulges]);
        for (at, &branch) in branches.iter().enumerate() {
            let ([first, last], middle) = (branch.times, middles[at]);
            let cut = first + times[first..last].partition_point(|&time| time <= middle);
            let early = Branch { shape: [rises[at], bulges[at]], times: [first, cut], ..branch };
            let shape = [late_rises[at], late_bulges[at]];
            let mut late = Branch { start: middle, shape, times: [cut, last], ..branch };
            *if branch.start == root.start { &mut late.first_passed } else { &mut late.passed } +=
                rises[at];
            reach(early, middle, &mut finer);
            reach(late, middle + half, &mut finer);
        }
        branches.clear();
        (branches, finer, length) = (finer, branches, half);
    }
}

#[inline(never)]
fn halve_all(key: u64, deviation: f64, middles: &[f64], rows: [&mut [f64]; 4]) {
    vectorize(
        #[inline(always)]
        move || {
            let [rises, bulges, late_rises, late_bulges] = rows;
            let halves = rises.iter_mut().zip(bulges).zip(late_rises.iter_mut().zip(late_bulges));
            for (&middle, ((rise, bulge), (late_rise, late_bulge))) in middles.iter().zip(halves) {
                [[*rise, *bulge], [*late_rise, *late_bulge]] =
                    halve(key, middle, deviation, [*rise, *bulge]);
            }
        },
    );
}
