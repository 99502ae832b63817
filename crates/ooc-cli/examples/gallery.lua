-- Saves a picture of each operator in the current folder.
--   ooc run gallery.lua --palette viridis

local stimulus = ooc.add_stimulus_operator

local pictures = {
  stochastic_noise = {ooc.add_stochastic_noise_operator, {sigma = 1, alpha = 1}},
  ornstein_uhlenbeck = {ooc.add_ornstein_uhlenbeck_operator, {tau = 0.1}},
  white_noise = {stimulus, {sigma = 1}},
  random_fourier = {stimulus, {amplitude = 1, isotropic = true, feature_count = 128, k_max = 0.3}},
  spectral_shells = {stimulus, {amplitude = 1, k_min = 0.02, k_max = 0.6, shell_count = 12, spectral_slope = 1.5}},
  random_field = {stimulus, {length = 12, stretch_x = 3, angle = 0.5}},
  fbm = {stimulus, {amplitude = 1, octaves = 7}},
  worley_noise = {stimulus, {feature_frequency = 8}},
  turbulence = {stimulus, {basis = "perlin", octaves = 6, hurst = 0.9, spacing_x = 1 / 64, spacing_y = 1 / 64}},
  multifractal = {stimulus, {coord_mode = "spiral", coord_center_x = 128, coord_center_y = 128,
    coord_spiral_pitch = 4, coord_spiral_arms = 1 / math.pi}},
  hybrid_fbm = {stimulus, {coord_mode = "separable", octaves = 5}},
  ridged_noise = {stimulus, {basis = "simplex", octaves = 6, hurst = 0.9}},
}

for name, picture in pairs(pictures) do
  local add, options = picture[1], picture[2]
  options.seed = 3
  if add == stimulus then options.type = "stimulus_" .. name end

  local ctx = ooc.create()
  local field = ooc.add_field(ctx, {256, 256})
  add(ctx, field, options)
  ooc.step(ctx)
  field:save(name .. ".png")
  ooc.shutdown(ctx)
end
