# Rscript spatstat_reference.R FOLDER: reads points.csv and region.csv, and writes reference.csv.
suppressMessages(library(spatstat))
folder <- commandArgs(trailingOnly = TRUE)[1]
points <- read.csv(file.path(folder, "points.csv"))
corners <- read.csv(file.path(folder, "region.csv"))
outlines <- lapply(split(corners, corners$outline), function(o) list(x = o[[3]], y = o[[4]]))
region <- rescue.rectangle(owin(poly = unname(outlines)))
pattern <- ppp(points$x, points$y, window = region, check = FALSE)
r <- seq(0, 256, length.out = 513)

# Kest rasterizes a polygon for the translation correction, so its exact weights are summed here.
pairs <- closepairs(pattern, 256, twice = FALSE)
weights <- edge.Trans(dx = pairs$dx, dy = pairs$dy, W = region, paired = TRUE, exact = TRUE)
n <- npoints(pattern)
translation <- sapply(r, function(s) 2 * sum(weights[pairs$d <= s])) * area(region) / (n * (n - 1))

k <- Kest(pattern, r = r, correction = c("border", "isotropic", "translate"))
bandwidth <- 20 / sqrt(5)
g <- pcf(pattern, r = r, bw = bandwidth, correction = c("isotropic", "translate"))
close <- function(a, b) as.numeric(abs(a - b) <= 100)
marks <- markcorr(pattern %mark% points$frame, f = close, r = r, correction = "isotropic",
                  bw = bandwidth, kernel = "epanechnikov", normalise = FALSE)
chance <- mean(dist(points$frame) <= 100)
write.csv(row.names = FALSE, file = file.path(folder, "reference.csv"), data.frame(
  K_translation = if (is.rectangle(region)) k$trans else translation,
  K_isotropic = k$iso,
  K_border = k$border,
  L_isotropic = Lest(pattern, r = r, correction = "isotropic")$iso,
  g_translation = g$trans,
  g_isotropic = g$iso,
  G_border = Gest(pattern, r = r, correction = "rs")$rs,
  F_border = Fest(pattern, r = r, eps = 3, correction = "rs")$rs,
  J_border = Jest(pattern, r = r, eps = 3, correction = "rs")$rs,
  mark_isotropic = marks$iso / chance
))
