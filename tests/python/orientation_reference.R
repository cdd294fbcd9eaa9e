# Rscript orientation_reference.R FOLDER HALF_TURNS: reads points.csv, and writes reference.csv with
# the space-sphere K function. Angles repeat after so many half turns: 1 for axes, 2 for directions.
suppressMessages(library(spatstat))
arguments <- commandArgs(trailingOnly = TRUE)
turn <- pi * as.numeric(arguments[2])
points <- read.csv(file.path(arguments[1], "points.csv"))
pattern <- ppp(points$x, points$y, c(0, 3000), c(0, 2000), marks = points$angle)
k_within <- function(s) {
  close <- function(a, b) as.numeric(pmin((a - b) %% turn, (b - a) %% turn) <= s)
  k <- Kmark(pattern, f = close, r = 0:400, correction = "translate", normalise = FALSE)
  turn * k$trans[seq(21, 401, by = 20)]
}
write.csv(data.frame(K = unlist(lapply(turn / 4 * (1:12) / 12, k_within))),
          file.path(arguments[1], "reference.csv"), row.names = FALSE)
