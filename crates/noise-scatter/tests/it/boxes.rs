use noise_scatter::{Point, Real, Scatter};

fn least_distance<T: Real, const D: usize>(points: &[Point<T, D>]) -> f64 {
    let places: Vec<[f64; D]> = points.iter().map(|it| it.position().map(T::to_f64)).collect();
    let mut least = f64::INFINITY;
    for (index, a) in places.iter().enumerate() {
        for b in &places[..index] {
            least = least.min((0..D).map(|axis| (a[axis] - b[axis]).powi(2)).sum());
        }
    }
    least.sqrt()
}

fn check_spacing<T: Real, const D: usize>(side: f64, reach: f64) {
    for (seed, spacing) in [(0, 4.0), (1, 0.013), (u64::MAX, 7e5)] {
        for corner in [-0.5 * side, -reach, reach - side] {
            let [low, high] = [corner, corner + side].map(|at| [T::from_f64(at * spacing); D]);
            let points = Scatter::new(spacing).points(seed, low, high).unwrap();
            let least = least_distance(&points) / spacing;
            assert!((1.0..1.03).contains(&least), "{least} at {corner}");
        }
    }
}

#[test]
fn no_two_points_are_nearer_than_the_spacing_as_far_out_as_a_float_may_go() {
    check_spacing::<f32, 2>(64.0, 65_535.0);
    check_spacing::<f32, 3>(15.0, 65_535.0);
    check_spacing::<f64, 2>(64.0, 1.75e13);
    check_spacing::<f64, 3>(15.0, 1.75e13);
}

fn check_parts<const D: usize>(half: f32) {
    let scatter = Scatter::new(1.5);
    let whole = scatter.points(7, [-half; D], [half; D]).unwrap();
    // The second cut passes through a point, which belongs to the boxes above it.
    for cut in [[0.0; D], whole[whole.len() / 3].position()] {
        let mut count = 0;
        for part in 0..1 << D {
            let corner = |end: usize| -> [f32; D] {
                std::array::from_fn(|axis| [-half, cut[axis], half][(part >> axis & 1) + end])
            };
            let (low, high) = (corner(0), corner(1));
            let mut expected = whole.clone();
            expected.retain(|it| (0..D).all(|a| (low[a]..high[a]).contains(&it.position()[a])));
            assert_eq!(scatter.points(7, low, high).unwrap(), expected);
            count += expected.len();
        }
        assert_eq!(count, whole.len());
    }
    for point in &whole[..200] {
        let speck = scatter.points(7, point.position(), point.position().map(f32::next_up));
        assert_eq!(speck.unwrap(), [*point]);
    }
}

#[test]
fn any_box_has_the_points_of_a_larger_one_in_their_order() {
    check_parts::<2>(130.0);
    check_parts::<3>(22.0);
}

#[test]
fn both_floats_give_the_same_points_and_another_seed_gives_others() {
    let single = Scatter::new(3.0).points(7, [-99.0_f32; 2], [99.0; 2]).unwrap();
    let double = |seed| Scatter::new(3.0).points(seed, [-99.0_f64; 2], [99.0; 2]).unwrap();
    let rounded = double(7).into_iter().map(|it| (it.position().map(|x| x as f32), it.id()));
    assert!(rounded.eq(single.iter().map(|it| (it.position(), it.id()))));
    assert!(double(8).iter().all(|other| single.iter().all(|it| it.id() != other.id())));
}

#[test]
fn bad_input_is_an_error_that_names_its_cause() {
    let message = |spacing: f64, low: [f32; 2], high: [f32; 2]| {
        let outcome = Scatter::new(spacing).for_each(7, low, high, |_| panic!("visited"));
        outcome.unwrap_err().to_string()
    };
    for spacing in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(message(spacing, [0.0; 2], [9.0; 2]).starts_with("spacing is"));
    }
    assert!(message(1.0, [0.0, 9.0], [9.0, 0.0]).starts_with("a side of the box is -9"));
    assert!(message(1.0, [0.0, f32::NAN], [9.0; 2]).ends_with("finite"));
    assert!(message(1.0, [0.0; 2], [9.0, 7e4]).ends_with("use f64"));
    let huge = Scatter::new(1.0).points(7, [0.0; 3], [1e12; 3]);
    assert!(huge.unwrap_err().to_string().ends_with("memory"));
    assert_eq!(Scatter::new(1.0).points(7, [0.0, 5.0], [1e12, 5.0]), Ok(vec![]));
}
