local function step(row, weight, value)
  local out = {}
  for room = 1, #row do
    local best = row[room]
    if room <= weight then
      out[room] = best
    else
      local taken = row[room - weight] + value
      out[room] = taken > best and taken or best
    end
  end
  return out
end

local capacity, row = 10000, {}
for i = 1, capacity + 1 do row[i] = 0 end
local seed = 42
for _ = 1, 700 do
  seed = seed * 16807 % 2147483647
  row = step(row, seed % 97 + 1, seed % 1009 + 1)
end
print(row[#row])
