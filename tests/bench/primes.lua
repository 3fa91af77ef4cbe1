local count, n = 0, 2
while n < 1000000 do
  local d = 2
  while d * d <= n and n % d ~= 0 do d = d + 1 end
  if d * d > n then count = count + 1 end
  n = n + 1
end
print(count)
