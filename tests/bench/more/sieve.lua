-- Primes from an endless chain of iterators, one filter for each prime.
-- These are closures, since Lua 5.4 cannot nest coroutines this deep.
local function from(n)
  n = n - 1
  return function() n = n + 1; return n end
end

local function without_multiples(p, xs)
  return function()
    local x = xs()
    while x % p == 0 do x = xs() end
    return x
  end
end

local function primes()
  local xs = from(2)
  return function()
    local p = xs()
    xs = without_multiples(p, xs)
    return p
  end
end

local function take(n, xs)
  return function()
    if n > 0 then n = n - 1; return xs() end
  end
end

local sum = 0
for round = 0, 59 do
  for p in take(500 + round, primes()) do sum = sum + p end
end
print(sum)
