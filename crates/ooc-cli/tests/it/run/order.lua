-- `pairs` and `next` go through every key once, in the same order.
local function by_pairs(t)
  local values = {}
  for _, value in pairs(t) do values[#values + 1] = value end
  return table.concat(values, " ")
end
local function by_next(t)
  local values = {}
  for _, value in next, t do values[#values + 1] = value end
  return table.concat(values, " ")
end

for _, walk in ipairs{by_pairs, by_next} do
  assert(walk{} == "" and walk{7, 8, 9} == "7 8 9")
  assert(walk{sky = 4, sea = 3, hills = 1, sand = 2} == "1 2 3 4")
  assert(walk{2, 3, [-0.5] = 1, a = 4, [true] = 6, [false] = 5, [{}] = 7} == "1 2 3 4 5 6 7")
  assert(walk{[{name = "b"}] = 2, [{name = "c"}] = 3, [{name = "a"}] = 1} == "1 2 3")
  assert(walk{[ooc.create()] = 2, [ooc.create()] = 1} == "1 2")
end

-- A loop may clear any key, and walk the same table again meanwhile.
for _, start in ipairs{pairs, function(t) return next, t end} do
  local t, seen = {1, a = 2, b = 3, c = 4, d = 5, [false] = 6}, {}
  for key, value in start(t) do
    seen[#seen + 1], t[key], t.c = value, nil, nil
    by_next(t)
  end
  assert(table.concat(seen, " ") == "1 2 3 5 6" and next(t) == nil)
end

-- Keys that are added, or put back, between walks are not missed.
local set, taken = {b = 1, c = 1}, {}
for round = 1, 6 do
  local key = next(set)
  taken[round], set[key] = key, nil
  set[round % 2 == 0 and "b" or "a" .. round] = 1
  assert(#by_next(set) == #by_pairs(set))
end
assert(table.concat(taken, " ") == "b c a1 b b a3")

local long = {}
for index = 1, 2000 do long[index] = index end
assert(by_next(long) == table.concat(long, " "))

assert(by_pairs(setmetatable({}, {__pairs = function() return ipairs{5, 6} end})) == "5 6")
assert(not pcall(pairs, nil) and not pcall(next, 3))
print("done")
