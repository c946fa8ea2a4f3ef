# The paper's Balance for any rate g, and its splitting of the gains (paper, Appendix D). This file only defines them.
import adversarial/balance

var j, k, r, s, t, parts : nat
var points : list(real)
var u, v : real
var g, tail : real -> real

# tail(u) stands for the integral of g(z) e^-z from u on. If g is not negative and does not rise, then that integral
# meets these bounds at any points: between two of them, it lies between the lower and the upper sum.
def is_tail(points, g, tail) = forall u in points. 0 <= tail(u) <= exp(-u) * g(u) and forall v in points. u <= v ->
  (exp(-u) - exp(-v)) * g(v) <= tail(u) - tail(v) <= (exp(-u) - exp(-v)) * g(u)

# The paper's Gamma and beta.
def Gamma(tail) = 1 - tail(0)
def paper_beta(g, tail, u) = g(u) - exp(u) * tail(u)
def has_falling_beta(points, g, tail) =
  forall u in points. forall v in points. u <= v -> paper_beta(g, tail, v) <= paper_beta(g, tail, u)

# An agent's y after t steps, and its bid times its price after the step t.
def level_after(t, j) = sum s < t. x(s, coming(s), j) * bid(coming(s), j)
def margin(g, tail, t, j) = budget(j) * bid(coming(t), j) * paper_beta(g, tail, level_after(t + 1, j))

# The values of y that the agents pass, when each step is cut into equal parts. Nothing is asked of g anywhere else.
def passed(parts) = 0 :: each t < T. each j < n. each r < parts + 1.
  [level_after(t, j) + r * (x(t, coming(t), j) * bid(coming(t), j) / parts)]

# An item with a bid is handed out in full, and only to agents whose margin is the largest. That one is the threshold.
def at_threshold(g, tail) = forall t < T. forall k < n. w(coming(t), k) > 0 ->
  sum j < n. x(t, coming(t), j) = 1
  and forall j < n. x(t, coming(t), j) > 0 -> margin(g, tail, t, j) >= margin(g, tail, t, k)

# The online rule A rounds x with the rate g, if only in total over the agents.
def keeps_rate(A: adwords_rule, g) = adwords_ALG(A) >= sum j < n. budget(j) * (1 - g(level_after(T, j)))

# The integrals of beta and of alpha = -g' - beta from 0 to u, in closed form. Lemma 49 shows that they are.
def beta_area(tail, u) = tail(0) - exp(u) * tail(u)
def alpha_area(g, tail, u) = g(0) - g(u) - beta_area(tail, u)

# The gains u_t and u_j. Of each move of an agent's y, the item gets the integral of beta and the agent that of alpha.
def online_gain(tail, t) =
  sum j < n. budget(j) * (beta_area(tail, level_after(t + 1, j)) - beta_area(tail, level_after(t, j)))
def offline_gain(g, tail, j) =
  sum t < T. budget(j) * (alpha_area(g, tail, level_after(t + 1, j)) - alpha_area(g, tail, level_after(t, j)))
