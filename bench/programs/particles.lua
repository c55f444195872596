local function step(particles, dt)
  for _, p in ipairs(particles) do
    for _, q in ipairs(particles) do
      local dx, dy = q.x - p.x, q.y - p.y
      local pull = q.mass * dt / (dx * dx + dy * dy + 4)
      p.vx = p.vx + dx * pull
      p.vy = p.vy + dy * pull
    end
  end
  for _, p in ipairs(particles) do
    p.x = p.x + p.vx * dt
    p.y = p.y + p.vy * dt
  end
end

local particles, total = {}, 0
for i = 0, 99 do
  particles[i + 1] = { x = i % 10 * 1.5, y = math.floor(i / 10) * 2.5, vx = 0, vy = 0, mass = 1 + i % 3 }
end
for _ = 1, 1000 do step(particles, 0.0001) end
for _, p in ipairs(particles) do total = total + p.x * p.y end
print(math.floor(total))
