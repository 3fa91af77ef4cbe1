local calls = 0
local function fold(f, total, xs)
  if xs == nil then return total end
  return fold(f, f(total, xs[1]), xs[2])
end
local function map(f, xs)
  if xs == nil then return nil end
  return { f(xs[1]), map(f, xs[2]) }
end
local function length(xs)
  local count = 0
  while xs do count, xs = count + 1, xs[2] end
  return count
end
local function add(a, b) return a + b end
local numbers, total = nil, 0
for n = 1000, 1, -1 do numbers = { n, numbers } end
for k = 0, 2999 do
  local scaled = map(function(x) calls = calls + 1; return x * k end, numbers)
  total = total + fold(add, 0, scaled) + length(scaled)
end
print(total + calls)
