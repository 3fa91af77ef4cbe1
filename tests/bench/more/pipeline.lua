local wrap, yield = coroutine.wrap, coroutine.yield

local function randoms(seed)
  return wrap(function()
    while true do seed = seed * 48271 % 2147483647; yield(seed) end
  end)
end
local function map(f, xs)
  return wrap(function() for x in xs do yield(f(x)) end end)
end
local function filter(keep, xs)
  return wrap(function() for x in xs do if keep(x) then yield(x) end end end)
end
local function gaps(xs)
  return wrap(function()
    local last = 0
    for x in xs do yield(x > last and x - last or last - x); last = x end
  end)
end
local function take(n, xs)
  return wrap(function()
    for x in xs do
      yield(x)
      n = n - 1
      if n == 0 then return end
    end
  end)
end

local sum = 0
local small = map(function(x) return x % 1000 end, randoms(7))
for x in take(200000, gaps(filter(function(x) return x % 3 ~= 0 end, small))) do
  sum = sum + x
end
print(sum)
