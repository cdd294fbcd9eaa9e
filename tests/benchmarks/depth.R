# Rscript depth.R POINTS: prints the seconds that K takes in three dimensions.
suppressMessages(library(spatstat))
points <- read.csv(commandArgs(trailingOnly = TRUE)[1])
pattern <- pp3(points$x, points$y, points$z, box3(c(0, 5000), c(0, 5000), c(0, 1000)))
cat(system.time(K3est(pattern, rmax = 300, nrval = 513, correction = "translation"))[["elapsed"]])
