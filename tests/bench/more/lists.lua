-- Eager map, filter, zip_with and fold, with closures.
local function map(f, xs)
  local out = {}
  for i = 1, #xs do out[i] = f(xs[i]) end
  return out
end

local function filter(keep, xs)
  local out, n = {}, 0
  for i = 1, #xs do
    local x = xs[i]
    if keep(x) then n = n + 1; out[n] = x end
  end
  return out
end

local function zip_with(f, xs, ys)
  local out = {}
  for i = 1, math.min(#xs, #ys) do out[i] = f(xs[i], ys[i]) end
  return out
end

local function fold(f, acc, xs)
  for i = 1, #xs do acc = f(acc, xs[i]) end
  return acc
end

local numbers = {}
for i = 1, 1000 do numbers[i] = i end
local check = 0
for k = 1, 2500 do
  local squares = map(function(x) return x * x + k end, numbers)
  local kept = filter(function(x) return x % 3 ~= 0 end, squares)
  local products = zip_with(function(a, b) return a * b % 1009 end, kept, numbers)
  check = fold(function(h, x) return (h * 31 + x) % 1000000007 end, check, products)
end
print(check)
