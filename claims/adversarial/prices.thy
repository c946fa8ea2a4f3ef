# The real inequalities behind the prices: they fall slowly, and the rate of the OCS pays for them.
import adversarial/balance

var a, b, c, d, s, u, v, z : real

# The integral of the price from 0 to z.
let area(u) = 0.1086 * 5/3 * u^3 + 0.485 * 5/7 * u^7 - 0.0832 * 5/9 * u^9
def charged(z) = area(1) - area(slack(z))

let curve(u) = 0.1086 * u^2 + 0.485 * u^6 - 0.0832 * u^8

lemma price_falls(z, v): 0 <= z <= v -> 0 <= beta(v) <= beta(z) <= beta(v) + (v - z) / 2
proof
  have slopes(u, s): 0 <= s <= u <= 1 -> 0 <= curve(s) <= curve(u) <= curve(s) + 5/2 * (u - s) by real
qed by beta, slopes(slack(z), slack(v)), max_is

lemma charged_rises(z, v): 0 <= z <= v -> charged(v) - charged(z) >= (v - z) * beta(v)
  by beta, charged, real

# The rate is below exp(-y - saving(y)) for y <= 5. These coefficients come from a numerical fit.
def saving(z) = (-3 + 28*z + 511.3*z^2 + 10.8*z^3 - 81.76*z^4 + 20.175*z^5 - 1.507*z^6) / 10000
def saving_slope(z) = (28 + 1022.6*z + 32.4*z^2 - 327.04*z^3 + 100.875*z^4 - 9.042*z^5) / 10000

# Minus the logarithms of the two factors of the rate.
def small_saving(a) = a / 2 - log(1 + a / 2)
def large_saving(b) = -log((3 + (1 + b) * exp(-b)) / 4)

# The worst small part a that goes with the large part b is near s. Tangents at s then remove a from the inequality,
# which in two variables is too tight for a quick proof.
def is_guess(b, s) = 0 <= s <= 1/2
  and saving(s + b) + 10.5 * (s / (4 + 2 * s) - saving_slope(s + b))^2 <= small_saving(s) + large_saving(b)

lemma guess_exists(b): 0 <= b <= 3.6 -> exists s. is_guess(b, s)
proof
  have low(b): 0 <= b <= 1/2 -> is_guess(b, 0.8 * b)
    by is_guess, saving, saving_slope, small_saving, large_saving, real
  have middle(b): 1/2 <= b <= 1 -> is_guess(b, 0.25 + 0.25 * b)
    by is_guess, saving, saving_slope, small_saving, large_saving, real
  have high(b): 1 <= b <= 3.6 -> is_guess(b, 0.62 - 0.12 * b)
    by is_guess, saving, saving_slope, small_saving, large_saving, real
qed by low(b), middle(b), high(b)

lemma saving_near(a, b): 0 <= a <= 4/7 -> 0 <= b <= 3.6 -> saving(a + b) <= small_saving(a) + large_saving(b)
proof
  obtain s: is_guess(b, s) by guess_exists(b)
  have above(z, v): 0 <= z <= 5 -> 0 <= v <= 5 -> saving(v) <= saving(z) + saving_slope(z) * (v - z) + (v - z)^2 / 19
    by saving, saving_slope, real
  have below(a, c): 0 <= a <= 4/7 -> 0 <= c <= 1/2 ->
      small_saving(a) >= small_saving(c) + c / (4 + 2 * c) * (a - c) + (a - c)^2 / 13 by small_saving, real
  have square(c, d): c * d + (1/13 - 1/19) * d^2 + 10.5 * c^2 >= 0 by real
qed by is_guess, above(s + b, a + b), below(a, s), square(s / (4 + 2 * s) - saving_slope(s + b), a - s)

lemma saving_holds(a, b): a >= 0 -> 0 <= b <= 3.6 -> a + b <= 5 -> saving(a + b) <= small_saving(a) + large_saving(b)
proof
  have slow(z, v): 0 <= z <= v <= 5 -> saving(v) <= saving(z) + (v - z) / 9 by saving, real
qed by saving_near(a, b), saving_near(4/7, b), slow(4/7 + b, a + b), small_saving, real

let rate(a, b) = exp(-a - b) * chi(a / 2) * (3 + chi(b)) / 4

lemma rate_cases(a, b): a >= 0 -> b >= 0 ->
    rate(a, b) <= exp(-a - b) and (b >= 3.6 -> rate(a, b) <= 0.782 * exp(-a - b))
proof
  have 0 <= chi(a / 2) <= 1 and 0 <= chi(b) <= 1 and (b >= 3.6 -> chi(b) <= 0.128) by chi, real
qed by real

note "What an agent earns pays for its charges, and what is left makes up 0.51005 together with its price."
lemma prices_are_covered(a, b): a >= 0 -> b >= 0 ->
    1 - rate(a, b) - charged(a + b) >= 0 and 1 - rate(a, b) - charged(a + b) + beta(a + b) >= 0.51005
proof
  let room(z) = 1 - 0.51005 - charged(z) + beta(z)
  have baseline(z): z >= 0 -> exp(-z) <= 1 - charged(z) by charged, real
  have far(z): z >= 5 -> exp(-z) <= room(z) by charged, beta, real
  have large(z): 3.6 <= z <= 5 -> 0.782 * exp(-z) <= room(z) by charged, beta, real
  have near(z): 0 <= z <= 5 -> exp(-z - saving(z)) <= room(z) by charged, beta, saving, real
  have rate(a, b) = exp(-a - b - small_saving(a) - large_saving(b)) by chi, small_saving, large_saving, real
  have rising(u, v): u <= v -> exp(u) <= exp(v) by real
qed by rate_cases(a, b), baseline(a + b), far(a + b), large(a + b), near(a + b), saving_holds(a, b),
  rising(-a - b - small_saving(a) - large_saving(b), -a - b - saving(a + b))
