local function branch(depth, width)
  if depth < 1 then return width % 7 end
  return branch(depth - 1, width + 1) + branch(depth - 2, width + 2)
end

print(branch(36, 0))
