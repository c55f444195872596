class Particle {
  constructor(x, y, mass) {
    this.x = x;
    this.y = y;
    this.vx = 0;
    this.vy = 0;
    this.mass = mass;
  }
}

function step(particles, dt) {
  for (const p of particles) {
    for (const q of particles) {
      const dx = q.x - p.x,
        dy = q.y - p.y;
      const pull = (q.mass * dt) / (dx * dx + dy * dy + 4);
      p.vx += dx * pull;
      p.vy += dy * pull;
    }
  }
  for (const p of particles) {
    p.x += p.vx * dt;
    p.y += p.vy * dt;
  }
}

const particles = [];
for (let i = 0; i < 100; i++) particles.push(new Particle((i % 10) * 1.5, Math.floor(i / 10) * 2.5, 1 + (i % 3)));
for (let i = 0; i < 1000; i++) step(particles, 0.0001);
console.log(String(Math.trunc(particles.reduce((total, p) => total + p.x * p.y, 0))));
