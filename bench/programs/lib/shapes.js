exports.SCALE = 3;
exports.distance = (x, y) => Math.sqrt(x * x + y * y);
exports.clamp = (value, low, high) => Math.min(Math.max(value, low), high);
