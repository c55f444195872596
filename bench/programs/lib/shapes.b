import math

var SCALE = 3

def distance(x, y) { return math.sqrt(x * x + y * y) }
def clamp(value, low, high) { return min(max(value, low), high) }
