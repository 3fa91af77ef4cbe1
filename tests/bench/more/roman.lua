local symbols = { { 1000, "M" }, { 900, "CM" }, { 500, "D" }, { 400, "CD" }, { 100, "C" }, { 90, "XC" },
  { 50, "L" }, { 40, "XL" }, { 10, "X" }, { 9, "IX" }, { 5, "V" }, { 4, "IV" }, { 1, "I" } }

local function roman(n)
  local text = ""
  for i = 1, #symbols do
    local symbol = symbols[i]
    local value, letters = symbol[1], symbol[2]
    while n >= value do text = text .. letters; n = n - value end
  end
  return text
end

local write = io.write
for i = 0, 149999 do
  local n = i % 3999 + 1
  write(i, ": ", n, " = ", roman(n), "\n")
end
