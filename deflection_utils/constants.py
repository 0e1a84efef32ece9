"""The constants of Page (2026), under the paper's letters. Chapters 2 to 4 derive them."""

import math

__all__ = ["A", "B", "B_CRITICAL", "C", "F", "G", "H", "K", "x", "y", "z"]

#: Rays with a smaller impact parameter are captured.
B_CRITICAL = 3 * math.sqrt(3)

# The two ends: beta = x mu (1 - y mu) for small mu, and beta = 1 - z alpha for small alpha.
x = B_CRITICAL / 4
y = 15 * math.pi / 64
z = 216 * math.exp(-math.pi) / (7 + 4 * math.sqrt(3))

# The Padé approximant beta_p(alpha).
A = (4 - 4 * x + 4 * y - 2 * x * z) / (2 * x - 2 * y - 1)
B = A + z
C = (2 + A) / x - 1 - B

# The Padé approximant alpha_p(beta).
F = (2 * x**2 * z - 0.5 - x - y) / (x * (1 - x * z))
G = F + 1 / x
H = z * (2 + F) - 1 - G

# The quadratic fit beta_q(alpha).
K = x - 1
