-- Clouds that drift to the right.
--   ooc run clouds.lua --steps 60 -o clouds.png

local ctx = ooc.create()
local sky = ooc.add_field(ctx, {256, 384})

-- A stimulus adds to its field at every step, so clear the field first.
ooc.add_zero_field_operator(ctx, sky)
ooc.add_stimulus_operator(ctx, sky, {
  type = "stimulus_fbm",
  amplitude = 1,
  basis = "simplex",
  octaves = 7,
  hurst = 0.8,
  spacing_x = 1 / 128,
  spacing_y = 1 / 96,
  coord_velocity_x = 0.5,
  scale_by_dt = false,
})

return ctx
