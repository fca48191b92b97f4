"""Runs poisson.py, and draws poisson.png."""
import matplotlib.pyplot as plt
import numpy as np

from poisson import error, r, theta, u

figure, panes = plt.subplots(1, 2, figsize=(9, 3.7), layout="constrained")
x, y = (r * np.cos(theta))[:, :, 0], (r * np.sin(theta))[:, :, 0]
closed = lambda values: np.hstack([values, values[:, :1]])
for pane, values, title in zip(panes, (u, error), ("u", "error / max|u|")):
    figure.colorbar(pane.pcolormesh(closed(x), closed(y), closed(values[:, :, 27]), shading="gouraud"))
    pane.set(title=title, aspect="equal")
figure.savefig("poisson.png", dpi=90)
