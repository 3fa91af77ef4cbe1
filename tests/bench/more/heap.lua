local function meld(a, b)
  if not a then return b end
  if not b then return a end
  if a[1] <= b[1] then return { a[1], a[2], meld(a[4], b), a[3] } end
  return { b[1], b[2], meld(b[4], a), b[3] }
end
local function push(heap, key, item) return meld(heap, { key, item, false, false }) end
local function pop(heap)
  if not heap then error("the heap is empty") end
  return heap[1], heap[2], meld(heap[3], heap[4])
end

local queue = false
for id = 0, 1999 do queue = push(queue, id * 7919 % 10007, { id, 0 }) end
local seed, hash = 1, 0
for _ = 1, 50000 do
  local now, item, rest = pop(queue)
  local id, visits = item[1], item[2]
  hash = (hash * 31 + now + id * visits) % 1000000007
  seed = seed * 16807 % 2147483647
  queue = push(rest, now + seed % 10000 + 1, { id, visits + 1 })
end
print(hash)
