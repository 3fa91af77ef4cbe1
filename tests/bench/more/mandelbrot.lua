local floor, ceil = math.floor, math.ceil
local one, size, limit = 65536, 256, 100

local function escape(cr, ci)
  local x, y = 0, 0
  for i = 0, limit - 1 do
    local xx, yy = x * x, y * y
    if xx + yy > 4 * one * one then return i end
    local im, re = 2 * x * y / one, (xx - yy) / one
    y = (im < 0 and ceil(im) or floor(im)) + ci
    x = (re < 0 and ceil(re) or floor(re)) + cr
  end
  return limit
end

local inside, total = 0, 0
for row = 0, size - 1 do
  local ci = floor(row * 2 * one / size) - one
  for col = 0, size - 1 do
    local n = escape(floor(col * 3 * one / size) - 2 * one, ci)
    total = total + n
    if n == limit then inside = inside + 1 end
  end
end
print(inside)
print(total)
