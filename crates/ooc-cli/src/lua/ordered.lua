-- Makes `pairs` and `next` repeatable. Lua's own order follows addresses, which differ in each run.
local report_tie = ...
local raw_next, raw_pairs, rawequal, rawget, select, type = next, pairs, rawequal, rawget, select, type
local sort, concat, format, setmetatable = table.sort, table.concat, string.format, setmetatable

local RANKS = { number = 1, string = 2, boolean = 3 }
local OBJECT = 4

-- Text that tells most objects apart by what they hold.
local function contents(value, depth)
  local kind = type(value)
  if RANKS[kind] then return format("%q", value) end
  if kind ~= "table" or depth == 0 then return kind end
  local parts = {}
  for key, inner in raw_next, value do
    parts[#parts + 1] = contents(key, depth - 1) .. "=" .. contents(inner, depth - 1)
  end
  sort(parts)
  return "{" .. concat(parts, ",") .. "}"
end

-- The order of the keys of t: numbers, strings, false and true, and then objects.
local function order_in(t)
  local labels = {}
  local function label(key)
    labels[key] = labels[key] or contents(key, 2) .. contents(rawget(t, key), 2)
    return labels[key]
  end
  return function(a, b)
    local rank, other = RANKS[type(a)] or OBJECT, RANKS[type(b)] or OBJECT
    if rank ~= other then return rank < other end
    if rank < RANKS.boolean then return a < b end
    if rank == RANKS.boolean then return b and not a end
    if label(a) == label(b) and not rawequal(a, b) then report_tie() end
    return label(a) < label(b)
  end
end

-- Numbers and booleans have no address, so Lua's own order serves for those.
local function needs_order(t)
  for key in raw_next, t do
    if type(key) ~= "number" and type(key) ~= "boolean" then return true end
  end
  return false
end

local function sorted_keys(t, cleared_key)
  local keys = { cleared_key }
  for key in raw_next, t do keys[#keys + 1] = key end
  sort(keys, order_in(t))
  return keys
end

-- The first entry from some place in the keys on. A loop may have cleared others.
local function entry_from(t, keys, place)
  for at = place, #keys do
    local value = rawget(t, keys[at])
    if value ~= nil then return keys[at], value, at end
  end
  return nil
end

-- For each table that `next` is going through: its keys and their places, or false for Lua's order.
local walks = setmetatable({}, { __mode = "k" })

local function first_entry(t)
  local before, first = order_in(t), raw_next(t)
  for key in raw_next, t, first do
    if before(key, first) then first = key end
  end
  return first, rawget(t, first)
end

local function walk_from(t, key)
  local cleared_key = nil
  if rawget(t, key) == nil then cleared_key = key end
  local keys, places = sorted_keys(t, cleared_key), {}
  for at = 1, #keys do places[keys[at]] = at end
  return { keys = keys, places = places }
end

function next(...)
  local t, key = ...
  if type(t) ~= "table" then error("bad argument #1 to 'next' (table expected, got " .. type(t) .. ")", 2) end
  local walk = walks[t]
  if key == nil or walk == nil then
    -- A walk that was in order stays so, although its strings may have been cleared.
    walk = needs_order(t) or (key ~= nil and type(key) ~= "number" and type(key) ~= "boolean")
    walks[t] = walk
  end
  if not walk then return raw_next(t, key) end
  if key == nil then return first_entry(t) end
  if walk == true or not walk.places[key] then
    walk = walk_from(t, key)
    walks[t] = walk
  end
  local found, value = entry_from(t, walk.keys, walk.places[key] + 1)
  if found == nil then return nil end
  return found, value
end

function pairs(...)
  if select("#", ...) == 0 then error("bad argument #1 to 'pairs' (table expected, got no value)", 2) end
  local step, t, start = raw_pairs(...)
  if step ~= raw_next then return step, t, start end
  if type(t) ~= "table" then error("bad argument #1 to 'pairs' (table expected, got " .. type(t) .. ")", 2) end
  if not needs_order(t) then return step, t, start end
  local keys, place = sorted_keys(t), 0
  return function()
    local key, value, at = entry_from(t, keys, place + 1)
    if key == nil then return nil end
    place = at
    return key, value
  end, t, nil
end
