-- A thousand values relax from 5 to a mean of 1, and their spread grows to 0.25.
--   ooc run relaxation.lua

local mean, sigma, tau = 1, 0.25, 0.5

local ctx = ooc.create({base_seed = 7})
ooc.set_timestep(ctx, 0.25)
local ensemble = ooc.add_field(ctx, {1000}, {fill = 5})
ooc.add_ornstein_uhlenbeck_operator(ctx, ensemble, {mean = mean, sigma = sigma, tau = tau})

print("time", "mean", "theory", "spread", "theory")
ooc.on_step(ctx, function()
  local values, sum, squares = ensemble:values(), 0, 0
  for _, x in ipairs(values) do
    sum, squares = sum + x, squares + x * x
  end
  local time, average = ooc.get_time(ctx), sum / #values
  local decay = math.exp(-time / tau)
  print(string.format("%.2f\t%.3f\t%.3f\t%.3f\t%.3f", time,
    average, mean + (5 - mean) * decay,
    math.sqrt(squares / #values - average ^ 2), sigma * math.sqrt(1 - decay ^ 2)))
end)

for _ = 1, 10 do ooc.step(ctx) end
