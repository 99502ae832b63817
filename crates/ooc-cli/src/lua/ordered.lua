-- Makes `pairs` and `next` repeatable. Lua's own order follows addresses, which differ in each run.
local report_tie = ...
local raw_next, raw_pairs, rawequal, rawget, select, type = next, pairs, rawequal, rawget, select, type
local sort, concat, move, format = table.sort, table.concat, table.move, string.format
local error, setmetatable = error, setmetatable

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

-- Puts some keys of t in order. Numbers and booleans have no address, so Lua's own order serves for those.
local function put_in_order(t, keys)
  local strings, others = 0, 0
  for at = 1, #keys do
    local kind = type(keys[at])
    if kind == "string" then strings = strings + 1 elseif not RANKS[kind] then others = others + 1 end
  end
  if strings == #keys then sort(keys) elseif strings + others > 0 then sort(keys, order_in(t)) end
  return keys
end

local function needs_order(t)
  for key in raw_next, t do
    if type(key) ~= "number" and type(key) ~= "boolean" then return true end
  end
  return false
end

local function keys_of(t)
  local keys, count = {}, 0
  for key in raw_next, t do
    count = count + 1
    keys[count] = key
  end
  return put_in_order(t, keys)
end

local function refuse(name, t)
  error("bad argument #1 to '" .. name .. "' (table expected, got " .. type(t) .. ")", 3)
end

function pairs(...)
  if select("#", ...) == 0 then refuse("pairs", nil) end
  local step, t, start = raw_pairs(...)
  if step ~= raw_next then return step, t, start end
  if type(t) ~= "table" then refuse("pairs", t) end
  if not needs_order(t) then return step, t, start end
  local keys, place = keys_of(t), 0
  return function()
    for at = place + 1, #keys do
      -- The loop may have cleared it.
      local value = rawget(t, keys[at])
      if value ~= nil then
        place = at
        return keys[at], value
      end
    end
    return nil
  end, t, nil
end

-- For each table that `next` has seen: a list of its keys, and the first place that may not be cleared.
-- The list outlasts a walk, so that taking keys one by one does not sort them each time. Keys that
-- were added since are looked for only when a walk goes on from its first, and they come last.
local walks = setmetatable({}, { __mode = "k" })

local function first_entry(t)
  local walk = walks[t]
  if walk == nil then
    -- This spares a long array its list.
    local starts_at_one = rawget(t, 1) ~= nil and rawget(t, 1000) ~= nil
    walk = { keys = starts_at_one and { 1 } or {}, start = 1 }
    walks[t] = walk
  end
  local keys, start = walk.keys, walk.start
  while keys[start] ~= nil and rawget(t, keys[start]) == nil do start = start + 1 end
  if keys[start] == nil then keys, start, walk.places = keys_of(t), 1, nil end
  walk.keys, walk.start, walk.is_whole = keys, start, false
  if keys[start] == nil then return nil end
  return keys[start], rawget(t, keys[start])
end

local function places_in(keys)
  local places = {}
  for at = 1, #keys do places[keys[at]] = at end
  return places
end

local function complete(t, walk)
  local old, places = walk.keys, walk.places or places_in(walk.keys)
  local added = {}
  for key in raw_next, t do
    if (places[key] or 0) < walk.start then added[#added + 1] = key end
  end
  if #added > 0 then
    -- No key may be added during a walk, so none can still need a cleared one, except the first.
    local keys = { old[walk.start] }
    for at = walk.start + 1, #old do
      if rawget(t, old[at]) ~= nil then keys[#keys + 1] = old[at] end
    end
    if needs_order(t) then sort(added, order_in(t)) end
    move(added, 1, #added, #keys + 1, keys)
    walk.keys, walk.start, places = keys, 1, places_in(keys)
  end
  walk.places, walk.is_whole = places, true
end

function next(t, key)
  if type(t) ~= "table" then refuse("next", t) end
  if key == nil then return first_entry(t) end
  local walk = walks[t] or { keys = keys_of(t), start = 1 }
  if not (walk.is_whole and walk.places[key]) then complete(t, walk) end
  walks[t] = walk
  -- A key is missing only if the list was made anew, once all up to it had been cleared.
  local keys, place = walk.keys, walk.places[key] or walk.start - 1
  for at = place + 1, #keys do
    local value = rawget(t, keys[at])
    if value ~= nil then return keys[at], value end
  end
  return nil
end
