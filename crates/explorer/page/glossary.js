/** The groups of the menus, and a line on each basis, preset and link. A test finds any that is missing. */
const GLOSSARY = {
  Bases: {
    perlin: "Smooth hills and hollows, from gradients on a square lattice",
    value: "Soft blobs, from random heights on a square lattice",
    simplex: "Like Perlin noise, on a lattice of triangles",
    super_simplex: "Simplex noise with wider, smoother bumps",
    worley: "Cells: the distance to the nearest of scattered points",
    cosine: "Regular waves",
    constant: "One number everywhere",
    coordinate: "The position along one axis, counted from 0",
  },
  Presets: {
    clouds: "Broad shapes with six octaves of detail",
    terrain: "Rolling ground",
    marble: "Fine, rough mottling",
    wood_grain: "Streaks along y",
    water_ripples: "Small, even ripples",
    smoke: "Very broad, wispy shapes",
  },
  Fractals: {
    fbm: "Adds finer and finer copies, for natural roughness",
    turbulence: "Billows, with creases between them",
    ridged: "Sharp crests",
    ridged_cascade: "Rough crests and smooth valleys",
    hybrid: "More detail where the coarse shape is strong",
    multifractal: "Detail in clusters",
    eroded: "Weathered mountains, smoother where they are steep",
    gullies: "Cuts branching channels down the slopes, sized to suit the largest features",
  },
  "Size and place": {
    scale: "Shrinks the features by a factor",
    scale_axes: "Shrinks them by a factor for each axis",
    shift: "Adds an offset to each coordinate",
    rotate: "Turns the picture about the origin, in radians",
    rotate_in: "Turns it in the plane of any two axes",
    transpose: "Swaps x and y",
  },
  Distortions: {
    warp: "Pushes the picture about by another noise",
    per_cell: "Gives each Worley cell one value, as in a mosaic",
    interpolated: "Samples on a coarse lattice and blends between, which is quicker",
    polar: "Takes x as an angle and y as a radius",
    radial: "Samples at the distance and angle from the origin",
    azimuthal: "The same, swapped: features along x become rays",
    elliptic: "As radial, around an ellipse",
    spiral: "Winds the noise into arms around the origin",
  },
  Values: {
    scale_bias: "Multiplies by one number and adds another",
    clamp: "Cuts off what lies beyond two limits",
    abs: "Folds negative values up, leaving creases",
    power: "Raises the magnitude to a power, and keeps the sign",
    unipolar: "Takes the range to 0 to 1",
    bipolar: "Takes the range to −1 to 1",
    with_range: "States the range that later links rely on",
    assume_range: "Guesses a range where none is known. Prefer with_range",
    with_profile: "States the range, mean and spread that they rely on",
  },
  "Curves and steps": {
    curve: "Reshapes the values by a smooth line through points",
    spline: "A smooth curve whose knots are numbers or other noises",
    terrace: "Flat shelves that rise to a brink",
    posterise: "Cuts the range into flat bands",
    ping_pong: "Runs to and fro across the range, as contours do",
    equalise: "Spreads the values evenly, and keeps their order",
  },
  "Two noises": {
    add: "The sum with another noise",
    subtract: "This noise less another",
    multiply: "The product with another noise",
    divide: "This noise over another",
    min: "The lower of this and another noise",
    max: "The higher of this and another noise",
    smooth_min: "As min, with the crease rounded",
    smooth_max: "As max, with the crease rounded",
  },
  "Blends and masks": {
    blend: "Mixes in a fixed share of another noise",
    blend_by: "Mixes in more of another noise where a mask is high",
    blend_many: "Mixes in several noises, each by its own weight, as for biomes",
    select: "Switches to another noise where a mask passes a threshold",
  },
  Loops: {
    tile: "Repeats seamlessly, with a period for each axis",
    cross_fade: "Loops along one axis, by fading the end into the start",
    extrude: "Adds an axis along which nothing changes",
    circular: "Takes the last axis round a circle, so it loops every 2π",
  },
  Seeds: {
    offset_seed: "Adds to the seed, for an unrelated field",
    fixed_seed: "Keeps one seed, whatever the picture's is",
  },
  Slopes: {
    derivative: "The slope along one axis, which looks lit from the side",
    diagonal_derivative: "The slope along x plus that along y",
  },
  Vectors: {
    vector2: "Two independent copies, as red and green",
    vector3: "Three independent copies, as red, green and blue",
    flow: "Unit vectors, whose angle follows the value",
    curl2: "A swirling flow in the plane",
    curl3: "A swirling flow in space, for 3 or 4 dimensions",
    component: "One number of a vector, counted from 0",
  },
};

/** In the glossary's order. @param {Signature[]} signatures @returns {Choice[]} */
function described(signatures) {
  const names = new Set(signatures.map(({ name }) => name));
  return Object.entries(GLOSSARY)
    .flatMap(([group, lines]) => Object.entries(lines).map(([name, line]) => ({ group, name, line })))
    .filter(({ name }) => names.has(name));
}
