"""I(order + 1, x) / I(order, x) for each line of "order x", by the descending recursion."""
import sys

for line in sys.stdin:
    order, x = map(float, line.split())
    ratio = 0.0
    for k in range(40 + int((60 * x) ** 0.5), 0, -1):
        ratio = x / (2 * (order + k) + x * ratio)
    print(ratio)
