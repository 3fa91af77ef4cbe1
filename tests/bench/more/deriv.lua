local X = { "x" }
local function num(n) return { "num", n } end
local function add(a, b)
  local m, n = a[1] == "num" and a[2], b[1] == "num" and b[2]
  if m and n then return num(m + n) elseif m == 0 then return b elseif n == 0 then return a end
  return { "add", a, b }
end
local function mul(a, b)
  local m, n = a[1] == "num" and a[2], b[1] == "num" and b[2]
  if m and n then return num(m * n)
  elseif m == 0 then return a elseif n == 0 then return b
  elseif m == 1 then return b elseif n == 1 then return a end
  return { "mul", a, b }
end
local function deriv(e)
  local tag = e[1]
  if tag == "x" then return num(1)
  elseif tag == "num" then return num(0)
  elseif tag == "add" then return add(deriv(e[2]), deriv(e[3])) end
  local a, b = e[2], e[3]
  return add(mul(deriv(a), b), mul(a, deriv(b)))
end
local function eval(e, x)
  local tag = e[1]
  if tag == "x" then return x
  elseif tag == "num" then return e[2]
  elseif tag == "add" then return (eval(e[2], x) + eval(e[3], x)) % 1000003 end
  return eval(e[2], x) * eval(e[3], x) % 1000003
end

local sum = 0
for round = 1, 25 do
  local e = X
  for k = 1, 7 do e = mul(e, add(mul(num(k), X), num(round))) end
  for _ = 1, 5 do e = deriv(e); sum = sum + eval(e, round) end
end
print(sum)
