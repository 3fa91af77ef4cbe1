local function make(depth)
  if depth == 0 then return { false, false } end
  return { make(depth - 1), make(depth - 1) }
end

local function check(tree)
  if not tree then return 0 end
  return 1 + check(tree[1]) + check(tree[2])
end

local kept = make(14)
local rounds = 3072
for depth = 4, 14, 2 do
  local sum = 0
  for _ = 1, rounds do sum = sum + check(make(depth)) end
  print(rounds .. " trees of depth " .. depth .. ": " .. sum)
  rounds = math.floor(rounds / 4)
end
print(check(kept))
