-- Towers of Hanoi, printing a line for every move.
local write = io.write

local function hanoi(n, from, to, via)
  if n > 0 then
    hanoi(n - 1, from, via, to)
    write("move disk " .. n .. " from " .. from .. " to " .. to .. "\n")
    return hanoi(n - 1, via, to, from)
  end
end

hanoi(20, "left", "right", "middle")
