import subprocess

import numpy as np
from scipy.special import erf

nodes = subprocess.check_output("besselcert nodes --radius 14 --blocks 16".split(), text=True)
r = np.array(nodes.split()[1:], float)[:, None, None]
theta = 2 * np.pi * np.arange(200)[:, None] / 200
z = 13 * np.arange(54) / 54
d = np.sqrt((r * np.cos(theta) - 7.5) ** 2 + (r * np.sin(theta) - 0.1) ** 2 + (z - 6.5) ** 2)
np.save("f.npy", np.exp(-(d**2)))

subprocess.run("besselcert poisson f.npy --radius 14 --length 13 --z free -o u.npy".split(), check=True)
u = np.load("u.npy")
error = np.abs(u + np.sqrt(np.pi) * erf(d) / (4 * d)) / np.abs(u).max()
print(error.max())
