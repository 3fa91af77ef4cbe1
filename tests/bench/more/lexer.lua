local byte, sub = string.byte, string.sub

local function kind(n)
  if n >= 97 and n <= 122 then return "word" elseif n >= 48 and n <= 57 then return "number"
  elseif n == 32 then return "space" else return "symbol" end
end

local function tokens(text)
  text = text .. " "
  local out, start, state = {}, 1, "space"
  for i = 1, #text do
    local k = kind(byte(text, i))
    if k ~= state or k == "symbol" then
      if state ~= "space" then out[#out + 1] = { state, sub(text, start, i - 1) } end
      start, state = i, k
    end
  end
  return out
end

local count, keywords, digits = 0, 0, 0
for i = 0, 19999 do
  local line = "if (total > " .. i * 37 .. ") return price * " .. i % 1000 .. "; else count = count + 1;"
  for _, token in ipairs(tokens(line)) do
    local k, text = token[1], token[2]
    count = count + 1
    if k == "number" then digits = digits + #text
    elseif text == "if" or text == "else" or text == "return" then keywords = keywords + 1 end
  end
end
print(count .. " tokens, " .. keywords .. " keywords, " .. digits .. " digits")
