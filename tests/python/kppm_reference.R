# Rscript kppm_reference.R FOLDER: writes patterns on the unit square, and spatstat's fits to them.
suppressMessages(library(spatstat))
folder <- commandArgs(trailingOnly = TRUE)[1]
set.seed(1)
patterns <- list(
  redwood = shift(redwood, c(0, 1)),
  thomas = rThomas(40, 0.02, 8),
  matern = rMatClust(50, 0.05, 5),
  cauchy = rCauchy(40, 0.01, 8)
)
fits <- NULL
for (name in names(patterns)) {
  pattern <- patterns[[name]]
  write.csv(coords(pattern), file.path(folder, paste0(name, ".csv")), row.names = FALSE)
  add <- function(model, smoothness, kappa, scale) {
    fits <<- rbind(fits, data.frame(name, model, smoothness, kappa, scale))
  }
  for (model in list(c("thomas", "Thomas"), c("matern", "MatClust"), c("cauchy", "Cauchy"))) {
    fit <- parameters(kppm(pattern ~ 1, model[2]))
    add(model[1], NA, fit$kappa, fit$scale)
  }
  # kppm itself stops with an error for this model in spatstat.model 3.2. This is the same contrast.
  for (nu in c(-0.25, 1)) {
    fit <- vargamma.estK(pattern, startpar = c(kappa = 30, scale = 0.02), nu = nu)
    add("variance-gamma", nu, fit$par[[1]], fit$par[[2]])
  }
}
write.csv(fits, file.path(folder, "fits.csv"), row.names = FALSE)
