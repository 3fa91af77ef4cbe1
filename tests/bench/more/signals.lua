local function running(nxt)
  local total = 0
  return function(x) total = (total + x) % 1000; return nxt(total) end
end
local function distinct(nxt)
  local last = -1
  return function(x) if x ~= last then last = x; return nxt(x) end end
end
local function every(n, nxt)
  local count = 0
  return function(x) count = count + 1; if count == n then count = 0; return nxt(x) end end
end
local function both(first, second)
  return function(x) first(x); return second(x) end
end

local seed, sum, peaks = 1, 0, 0
for session = 0, 21999 do
  local peak = 0
  local function record(x) sum = sum + x end
  local function watch(x) if x > peak then peak = x; peaks = peaks + 1 end end
  local send = distinct(running(both(every(session % 3 + 1, record), watch)))
  for _ = 1, 40 do
    seed = seed * 16807 % 2147483647
    send(seed % 8 * 37)
  end
end
print(sum)
print(peaks)
