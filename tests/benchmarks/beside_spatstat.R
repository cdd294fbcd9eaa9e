# Rscript beside_spatstat.R TABLE SIMULATIONS: prints the seconds of a fit, then of an envelope.
suppressMessages(library(spatstat))
arguments <- commandArgs(trailingOnly = TRUE)
table <- read.csv(arguments[1])
field <- owin(c(0, 3355), c(0, 4188))
pattern <- ppp(table[[2]], table[[3]], window = field)

# The contrast fit of Andersen and others (2018), with their starting values.
double_thomas <- function(par, r, ...) {
  peak <- function(variance) exp(-r^2 / (4 * variance)) / (4 * pi * variance)
  1 + (peak(par[4]^2) / abs(par[2]) + peak(par[3]^2 + par[4]^2)) / abs(par[1])
}
fit <- function() {
  mincontrast(pcf(pattern), double_thomas, c(kappa = 1e-5, mu = 5, omega = 75, sigma = 20),
              ctrl = list(q = 1 / 4, p = 2, rmin = 10, rmax = 300))
}
simulate <- function() {
  molecules <- rThomas(0.99e-5, 53.06, 2.62, win = grow.rectangle(field, 80))
  seen <- molecules[rep(seq_len(molecules$n), rpois(molecules$n, 2.11))]
  x <- rnorm(seen$n, seen$x, 19.36)
  y <- rnorm(seen$n, seen$y, 19.36)
  inside <- inside.owin(x, y, field)
  superimpose(ppp(x[inside], y[inside], window = field), rpoispp(4.05e-5, win = field))
}
seconds <- function(work) system.time(work)[["elapsed"]]
cat(median(replicate(5, seconds(fit()))), "\n")
cat(seconds(envelope(pattern, Jest, correction = "rs", nsim = as.integer(arguments[2]),
                     simulate = expression(simulate()), global = TRUE, verbose = FALSE)), "\n")
