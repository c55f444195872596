local Node = {}
Node.__index = Node

function Node:size()
  if not self.left then return 1 end
  return 1 + self.left:size() + self.right:size()
end

local function grow(depth)
  if depth == 0 then return setmetatable({ left = false, right = false }, Node) end
  return setmetatable({ left = grow(depth - 1), right = grow(depth - 1) }, Node)
end

local kept, total = grow(16), 0
for _ = 1, 1000 do total = total + grow(12):size() end
print(total + kept:size())
