# Rscript cross_reference.R FOLDER: reads points.csv, and writes reference.csv.
suppressMessages(library(spatstat))
folder <- commandArgs(trailingOnly = TRUE)[1]
points <- read.csv(file.path(folder, "points.csv"))
pattern <- ppp(points$x, points$y, c(0, 5000), c(0, 4000), marks = factor(points$channel))
write.csv(row.names = FALSE, file = file.path(folder, "reference.csv"), data.frame(
  K = Kcross(pattern, "1", "2", r = seq(0, 200, 2), correction = "translate")$trans
))
