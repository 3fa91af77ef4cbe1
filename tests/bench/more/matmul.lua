local function transpose(m)
  local t = {}
  for j = 1, #m[1] do
    local col = {}
    for i = 1, #m do col[i] = m[i][j] end
    t[j] = col
  end
  return t
end
local function dot(xs, ys)
  local sum = 0
  for k = 1, #xs do sum = sum + xs[k] * ys[k] end
  return sum
end
local function multiply(a, b)
  local cols, c = transpose(b), {}
  for i = 1, #a do
    local row, out = a[i], {}
    for j = 1, #cols do out[j] = dot(row, cols[j]) % 10007 end
    c[i] = out
  end
  return c
end

local n, base = 120, {}
for i = 0, n - 1 do
  local row = {}
  for j = 0, n - 1 do row[j + 1] = (i * i + 3 * i * j + 7 * j) % 101 end
  base[i + 1] = row
end
local power = base
for _ = 1, 10 do power = multiply(power, base) end
local hash = 0
for _, row in ipairs(power) do
  for _, x in ipairs(row) do hash = (hash * 31 + x) % 1000000007 end
end
print(hash)
