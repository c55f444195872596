local function tally(rounds)
  local names, totals = {}, {}
  for i = 0, 4999 do names[i + 1] = 'item-' .. i * 7919 % 5003 end
  for round = 0, rounds - 1 do
    for _, name in ipairs(names) do
      local order = { name = name, quantity = round % 4, price = 2 }
      totals[order.name] = (totals[order.name] or 0) + order.quantity * order.price
    end
  end
  local total = 0
  for name, amount in pairs(totals) do total = total + amount + #name end
  return total
end

print(tally(1000))
