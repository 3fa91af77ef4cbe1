local function random(count, seed, xs)
  if count == 0 then return xs end
  return random(count - 1, (seed * 1103515245 + 12345) % 2147483648, { seed, xs })
end
local function reverse(xs, onto)
  if xs == nil then return onto end
  return reverse(xs[2], { xs[1], onto })
end
local function merge(xs, ys, done)
  if xs == nil then return reverse(done, ys) end
  if ys == nil then return reverse(done, xs) end
  if xs[1] <= ys[1] then return merge(xs[2], ys, { xs[1], done }) end
  return merge(xs, ys[2], { ys[1], done })
end
local function sort(xs)
  if xs == nil or xs[2] == nil then return xs end
  local left, right
  while xs do left, right, xs = right, { xs[1], left }, xs[2] end
  return merge(sort(left), sort(right), nil)
end
local check = 0
for round = 1, 5 do
  local xs = sort(random(100000, round, nil))
  while xs do check, xs = (check * 31 + xs[1]) % 1000000007, xs[2] end
end
print(check)
