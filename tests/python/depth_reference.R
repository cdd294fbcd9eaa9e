# Rscript depth_reference.R FOLDER: reads points.csv, and writes reference.csv.
suppressMessages(library(spatstat))
folder <- commandArgs(trailingOnly = TRUE)[1]
points <- read.csv(file.path(folder, "points.csv"))
pattern <- pp3(points$x, points$y, points$z, box3(c(0, 2000), c(0, 1500), c(-300, 500)))
n <- npoints(pattern)
write.csv(row.names = FALSE, file = file.path(folder, "reference.csv"), data.frame(
  # K3est divides by n^2, and Kest by n (n - 1).
  K = K3est(pattern, rmax = 256, nrval = 513, correction = "translation")$trans * n / (n - 1),
  G = G3est(pattern, rmax = 256, nrval = 513, correction = "rs")$rs
))
