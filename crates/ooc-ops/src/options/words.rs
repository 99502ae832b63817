//! Options that are one of a few words. The first of each is its default.

macro_rules! words {
    ($($(#[$about:meta])* $name:ident { $($variants:tt)* })*) => {$(
        $(#[$about])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[cfg_attr(
            feature = "serde",
            derive(serde::Serialize, serde::Deserialize),
            serde(rename_all = "snake_case")
        )]
        #[non_exhaustive]
        pub enum $name {
            #[default]
            $($variants)*
        }
    )*};
}

words! {
    /// The calculus in which white noise multiplies a field. Otherwise the two agree.
    Law {
        /// The mean of the field stays put.
        Ito,
        /// The ordinary chain rule holds, and the mean grows as exp(σ²t/2).
        Stratonovich,
    }

    /// How the noise η acts on each real part u of a field.
    Coupling {
        /// du = η dt.
        Additive,
        /// du = u·η dt.
        Multiplicative,
    }

    /// The two coordinates of a complex value that relax.
    ComplexMode {
        /// The real and imaginary parts.
        Component,
        /// The modulus and the principal argument.
        Polar,
    }

    /// How a position (X, Y) becomes the coordinates (u, v) of a pattern. A profile uses u alone.
    ///
    /// r and θ are the distance and the angle from the centre. θ jumps by 2π on the ray to the left of it.
    CoordMode {
        /// (X, Y), or (Y, X) if the axis is y.
        Axis,
        /// (X, Y) in axes turned by `coord_angle`.
        Angle,
        /// (r, θ).
        Radial,
        /// The same as `Radial`.
        Polar,
        /// (θ, r).
        Azimuth,
        /// (r, θ) in axes turned by `coord_angle` and divided by the ellipse's half-axes.
        Elliptic,
        /// (pitch·r + arms·θ + phase + angular velocity·t, r).
        Spiral,
        /// A profile is taken at X and at Y, and the two are joined. A planar pattern takes (X, Y).
        Separable,
    }

    /// The axis that is u in axis mode.
    CoordAxis {
        /// The last axis of the shape.
        X,
        /// The axis before it.
        Y,
    }

    /// How separable mode joins the complex profiles f(X) and f(Y). A real field takes the real part.
    CoordCombine {
        /// Their complex product.
        Multiply,
        /// Their sum.
        Add,
    }

    /// The noise in each octave of a fractal.
    Basis {
        /// A profile along u, of one cycle per unit. Its imaginary part has sines for cosines.
        /// The mean of its turbulence is 2/π, and that of its ridges 3/2 − 4/π.
        Cosine,
        /// Perlin noise in the (u, v) plane. Like those below, it has another seed for the imaginary part.
        Perlin,
        /// Value noise in the plane.
        Value,
        /// Simplex noise in the plane.
        Simplex,
        /// Worley's Euclidean F1 in the plane, less its mean.
        Worley,
    }

    /// The correlation of a random field, where h is the distance over the length.
    Model {
        /// Matérn's, which is smoother as ν grows.
        Matern,
        /// exp(−h).
        Exponential,
        /// exp(−h²/2).
        Gaussian,
        /// 1 − 1.5·h + 0.5·h³, and 0 from h = 1 on.
        Spherical,
    }

    /// How Worley noise measures distance.
    DistanceMetric {
        /// The straight line.
        Euclidean,
        /// The sum over the axes.
        Manhattan,
        /// The larger of the two axes.
        Chebyshev,
        /// (Σ|d|ᵖ)^(1/p), where p is `distance_exponent`.
        Minkowski,
    }

    /// What Worley noise writes, in cells.
    OutputMode {
        /// F2 − F1, which is 0 on the borders between cells.
        F2MinusF1,
        /// The distance to the nearest feature point.
        F1,
        /// The distance to the second nearest.
        F2,
    }
}
