//! Streams that are saved and resumed. They stand apart, since `serde_json` upsets the inference of types in other tests.
#![cfg(feature = "serde")]

use stochastic::{ColouredNoise, Real, Stream};

/// What release 0.2 wrote for [`both`] in `f32`, with seed 7, after 1500 samples.
const STORED: &str = include_str!("streams-1.json");

fn both<T: Real>(seed: u64) -> [Stream<T>; 2] {
    let noise = ColouredNoise::new(T::ONE, T::HALF).and_then(|noise| noise.tau(T::ONE)).unwrap();
    let table = Stream::tabulated(&[0.0, 0.2, 0.9], &[1.0, 3.0, 0.1], 0.7, seed);
    [Stream::coloured(noise, T::from_f64(0.1), seed), table].map(Result::unwrap)
}

fn read<T: Real>(stream: &mut Stream<T>, count: usize) -> Vec<T> {
    let mut samples = vec![T::ZERO; count];
    stream.fill(&mut samples).map(|()| samples).unwrap()
}

fn resumes<T: Real>() {
    for mut stream in both::<T>(7) {
        for count in [0, 1, 1023, 3000] {
            read(&mut stream, count);
            let text = serde_json::to_string(&stream).unwrap();
            let mut resumed: Stream<T> = serde_json::from_str(&text).unwrap();
            assert_eq!(resumed.position(), stream.position());
            assert_eq!(read(&mut resumed, 5000), read(&mut stream.clone(), 5000));
        }
    }
}

#[test]
fn a_stream_resumes_to_the_bit() {
    resumes::<f32>();
    resumes::<f64>();
}

#[test]
fn version_1_opens_and_anything_else_says_why_not() {
    let stored: [Stream<f32>; 2] = serde_json::from_str(STORED).unwrap();
    for (mut stored, mut fresh) in stored.into_iter().zip(both::<f32>(7)) {
        assert_eq!(read(&mut stored, 2000), read(&mut fresh, 3500)[1500..]);
    }
    for (from, to, cause) in [
        ("\"version\":1", "\"version\":2,\"new\":0", "has version 2"),
        ("\"float\":32", "\"float\":64", "32 for a stream of f32"),
        ("\"stores\":[", "\"stores\":[0,", "number of stores"),
        ("\"segment\":4096", "\"segment\":0", "length of a segment"),
    ] {
        let error =
            serde_json::from_str::<[Stream<f32>; 2]>(&STORED.replace(from, to)).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
