//! Each option is declared once, and gets its field, setter, default and stored form from here.

/// The options in parentheses are required. A setter takes the type after `from`, if there is one.
macro_rules! options {
    (
        $(#[$about:meta])*
        $name:ident($($(#[$required_about:meta])* $required:ident,)*) {
            $($(#[$option_about:meta])* $option:ident: $type:ty $([from $given:ty])? = $default:expr,)*
        }
    ) => {
        $(#[$about])*
        #[derive(Clone, Debug, PartialEq)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize))]
        #[non_exhaustive]
        #[must_use]
        pub struct $name {
            $($(#[$required_about])* pub $required: f64,)*
            $(
                $(#[$option_about])*
                #[doc = concat!("\n\nDefault: `", stringify!($default), "`.")]
                pub $option: $type,
            )*
        }

        impl $name {
            /// The options that are required, if any, and the defaults of the rest.
            pub const fn new($($required: f64),*) -> Self {
                Self { $($required,)* $($option: $default,)* }
            }

            $(setter!($required: f64);)*
            $(setter!($option: $type $(, $given)?);)*

            #[cfg(feature = "serde")]
            #[allow(dead_code, unused_variables, reason = "some kinds are not saved, and one has no options")]
            pub(crate) fn each_option(&mut self, visit: &mut dyn FnMut(&'static str, &mut dyn core::any::Any)) {
                $(visit(stringify!($required), &mut self.$required);)*
                $(visit(stringify!($option), &mut self.$option);)*
            }
        }

        default_unless_required!($name $($required)*);

        #[cfg(feature = "serde")]
        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                // It shares the name, which some formats store.
                #[derive(serde::Deserialize)]
                #[serde(deny_unknown_fields)]
                struct $name {
                    $($required: f64,)*
                    $(#[serde(default)] $option: super::Given<$type>,)*
                }
                let $name { $($required,)* $($option,)* } = serde::Deserialize::deserialize(from)?;
                Ok(Self { $($required,)* $($option: $option.0.unwrap_or($default),)* })
            }
        }
    };
}

macro_rules! setter {
    ($option:ident: $type:ty) => {
        setter!($option: $type, $type);
    };
    ($option:ident: $type:ty, $given:ty) => {
        #[doc = concat!("Sets [`", stringify!($option), "`](#structfield.", stringify!($option), ").")]
        pub fn $option(mut self, $option: $given) -> Self {
            self.$option = <$type>::from($option);
            self
        }
    };
}

macro_rules! default_unless_required {
    ($name:ident) => {
        impl Default for $name {
            fn default() -> Self {
                Self::new()
            }
        }
    };
    ($name:ident $($required:ident)+) => {};
}

/// [`options!`] with the coordinate options added, for a kind with `amplitude`, `seed` and `scale_by_dt`.
macro_rules! stimulus_options {
    ($(#[$about:meta])* $name:ident($($required:tt)*) { $($own:tt)* }) => {
        stimulus_options! {
            @join $(#[$about])* $name($($required)*) { $($own)* }
            /// How a sample's position (X, Y) becomes the pattern's coordinates (u, v).
            coord_mode: CoordMode = CoordMode::Axis,
            /// The axis that is u in axis mode.
            coord_axis: CoordAxis = CoordAxis::X,
            /// How separable mode joins its two profiles.
            coord_combine: CoordCombine = CoordCombine::Multiply,
            /// The direction of u in angle mode, and of the ellipse's first axis, in radians.
            coord_angle: f64 = 0.0,
            /// X at the first column.
            origin_x: f64 = 0.0,
            /// Y at the first row.
            origin_y: f64 = 0.0,
            /// The step in X from column to column: not 0, and 1 if absent. But if both spacings are
            /// absent, the origin, centre and velocity are in samples, and the unit of the pattern is
            /// the field's longest side (in [`RandomFourier`], one sample).
            spacing_x: Option<f64> [from f64] = None,
            /// The step in Y from row to row, as for `spacing_x`.
            spacing_y: Option<f64> [from f64] = None,
            /// X at the centre of the radial, polar, azimuth, elliptic and spiral modes.
            coord_center_x: f64 = 0.0,
            /// Y at that centre.
            coord_center_y: f64 = 0.0,
            /// The pattern's speed along X, in every mode.
            coord_velocity_x: f64 = 0.0,
            /// The pattern's speed along Y, in every mode.
            coord_velocity_y: f64 = 0.0,
            /// The ellipse's half-axis along `coord_angle`: above 0.
            coord_ellipse_u: f64 = 1.0,
            /// The ellipse's other half-axis: above 0.
            coord_ellipse_v: f64 = 1.0,
            /// The spiral's factor on the angle. It and the pitch may not both be 0.
            coord_spiral_arms: f64 = 1.0,
            /// The spiral's factor on the radius.
            coord_spiral_pitch: f64 = 1.0,
            /// What the spiral adds to u at time 0.
            coord_spiral_phase: f64 = 0.0,
            /// What the spiral adds to u per unit time.
            coord_spiral_angular_velocity: f64 = 0.0,
        }
    };
    (
        @join $(#[$about:meta])* $name:ident($($required:tt)*) { $($own:tt)* }
        $($(#[$option_about:meta])* $option:ident: $type:ty $([from $given:ty])? = $default:expr,)*
    ) => {
        options! {
            $(#[$about])*
            $name($($required)*) {
                $($own)*
                $($(#[$option_about])* $option: $type $([from $given])? = $default,)*
            }
        }

        impl $name {
            /// The options that every pattern has.
            pub(crate) const fn common(&self) -> Stimulus {
                let Self { amplitude, seed, scale_by_dt, $($option,)* .. } = *self;
                Stimulus { amplitude, seed, scale_by_dt, $($option,)* }
            }
        }
    };
}
