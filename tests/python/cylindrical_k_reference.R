# Rscript cylindrical_k_reference.R FOLDER: reads points.csv, box.csv and cylinders.csv, and writes
# reference.csv. Kmark of the marks z gives the cylindrical K along z, once its pair function holds
# the translation weight along z.
suppressMessages(library(spatstat))
folder <- commandArgs(trailingOnly = TRUE)[1]
points <- read.csv(file.path(folder, "points.csv"))
box <- read.csv(file.path(folder, "box.csv"))
cylinders <- read.csv(file.path(folder, "cylinders.csv"))
pattern <- ppp(points$x, points$y, c(0, box$x), c(0, box$y), marks = points$z)
n <- npoints(pattern)
k <- sapply(unique(cylinders$t), function(t) {
  within <- function(a, b) (abs(a - b) <= t) * box$z^2 / (box$z - abs(a - b))
  Kmark(pattern, f = within, r = seq(0, max(cylinders$r), length.out = length(unique(cylinders$r)) + 1),
        correction = "translate", normalise = FALSE)$trans[-1]
})
# Kmark divides by the square of the number of points.
write.csv(data.frame(k = c(k) * n / (n - 1)), file.path(folder, "reference.csv"), row.names = FALSE)
