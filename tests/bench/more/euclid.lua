local floor = math.floor

local function egcd(a, b)
  if b == 0 then return a, 1, 0 end
  local g, x, y = egcd(b, a % b)
  return g, y, x - floor(a / b) * y
end

local coprime, sum = 0, 0
for m = 2, 1099 do
  for a = 1, m - 1 do
    local g, x = egcd(a, m)
    if g == 1 then
      coprime = coprime + 1
      sum = (sum * 31 + x % m) % 1000000007
    end
  end
end
print(coprime)
print(sum)
