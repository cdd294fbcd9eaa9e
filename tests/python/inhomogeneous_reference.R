# Rscript inhomogeneous_reference.R FOLDER: reads points.csv, and writes reference.csv.
suppressMessages(library(spatstat))
folder <- commandArgs(trailingOnly = TRUE)[1]
points <- read.csv(file.path(folder, "points.csv"))
pattern <- ppp(points[[1]], points[[2]], c(0, 8000), c(0, 8000))
r <- seq(0, 256, length.out = 513)
lambda <- density(pattern, sigma = 1000, at = "points", leaveoneout = TRUE, edge = TRUE)
write.csv(row.names = FALSE, file = file.path(folder, "reference.csv"), data.frame(
  K = Kinhom(pattern, lambda, r = r, correction = "translate", normpower = 2)$trans,
  g = pcfinhom(pattern, lambda, r = r, bw = 30 / sqrt(5), correction = "translate", normpower = 2)$trans,
  J = Jinhom(pattern, lambda, lmin = min(lambda) * 0.9999, r = r)$bord
))
