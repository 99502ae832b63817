local function same(list, expected) assert(table.concat(list, " ") == expected, table.concat(list, " ")) end

local ctx = ooc.create({base_seed = 1, worker_count = 1, enable_logging = true, enable_profiling = false, backend = "CPU"})
assert(ooc.get_timestep(ctx) == 0.0166667 and ooc.get_time(ctx) == 0 and ooc.get_step_index(ctx) == 0)
assert(sim.sim_step == ooc.step and sim.create == ooc.sim_create and ooc.LOG_LEVEL_FATAL == 5)

-- Fields
local line = ooc.add_field(ctx, {3.0}, {origin = 1, spacing = 0.5, initializer = function(i, x) return 10 * i + x end})
same(line:values(), "1.0 11.5 22.0")
local seen = {}
local plane = ooc.add_field(ctx, {2, 2}, {
  origin = {1, 2}, spacing = {10, 100}, fill = 7, domain = "physical", value_kind = "real", representation = "grid",
  initializer = function(row, column, x, y)
    seen[#seen + 1] = table.concat({row, column, x, y}, ",")
    if column == 1 then return row end
  end,
})
same(seen, "0,0,1.0,2.0 0,1,1.0,102.0 1,0,11.0,2.0 1,1,11.0,102.0")
same(plane:values(), "7.0 0.0 7.0 1.0")
local wave = ooc.add_field(ctx, {2, 1, 1}, {type = "complex_double", fill = 4})
same(wave:values()[2], "4.0 0.0")
wave:set_values({{1, 2}, {re = 3, im = 4}})
same(wave:values()[2], "3.0 4.0")
same(wave:shape(), "2 1 1")
assert(wave:rank() == 3 and wave:components() == 2 and line:components() == 1)
assert(ooc.get_field(ctx, 0) == line and ooc.get_field(ctx, 2) == wave and line ~= plane)

-- A refusal is a string, and changes nothing.
local ok, message = pcall(function() line:set_values({5, 5, "five"}) end)
assert(not ok and message:find("s.lua:%d+: value 3"))
assert(not pcall(ooc.add_field, ctx, {2}, {initializer = function(i) return assert(i == 0) and 1 end}))
assert(select(2, xpcall(ooc.add_stimulus_operator, string.upper, ctx, line, {})):find("NEEDS `TYPE`"))
assert(select(2, coroutine.resume(coroutine.create(ooc.step))):find("context"))
assert(line:values()[1] == 1 and ooc.field_count(ctx) == 3 and ooc.operator_count(ctx) == 0)

-- Steps
assert(ooc.add_zero_field_operator(ctx, line):name() == "zero_field")
local drift = ooc.add_stimulus_operator(ctx, line, {type = "stimulus_white_noise", sigma = 0, mean = 8})
assert(drift:name() == "stimulus_white_noise" and ooc.operator_count(ctx) == 2)
ooc.set_timestep(ctx, 0.25)
local calls = {}
ooc.on_step(ctx, function(given) calls[#calls + 1] = ooc.get_time(given) .. ":" .. line:values()[3] end)
assert(ooc.step(ctx) and ooc.step(ctx))
ooc.on_step(ctx, nil)
ooc.step(ctx)
same(calls, "0.25:2.0 0.5:2.0")
assert(math.type(ooc.get_step_index(ctx)) == "integer" and ooc.get_step_index(ctx) == 3)

-- Every stimulus is known by the name that it gives.
for _, name in ipairs({"fbm", "turbulence", "multifractal", "hybrid_fbm", "ridged_noise", "worley_noise", "random_fourier"}) do
  local type = "stimulus_" .. name
  assert(ooc.add_stimulus_operator(ctx, wave, {type = type, amplitude = 1, spacing_x = 0.01}):name() == type)
end

ooc.shutdown(ctx)
ooc.shutdown(ctx)
assert(not pcall(line.values, line))

-- The sandbox
assert(not (io or require or package or debug or dofile or loadfile or os.execute or os.remove or string.dump))
print("done")
