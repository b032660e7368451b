# The families: reading the argument, and what the library and stats know of each.

family_links <- c(gaussian = "identity", binomial = "logit", poisson = "log")

# From a name, a function such as binomial, or its value.
family_name <- function(family) {
  if (is.function(family)) family <- tryCatch(family(), error = function(error) family)
  name <- if (inherits(family, "family")) family$family else family
  if (!is.character(name) || length(name) != 1 || is.na(name)) {
    stop_input("family must be one name or family, such as \"binomial\" or binomial(), but is %s", describe(name))
  }
  # The library refuses a family that it lacks, before a response is read by that family's rules.
  means_of(name, double())
  if (inherits(family, "family") && !identical(family$link, family_links[[name]])) {
    stop_input("family %s is fitted with the %s link alone, not %s", quoted(name), family_links[[name]], family$link)
  }
  unname(name)
}

stats_family <- function(name) {
  getExportedValue("stats", name)()
}

means_of <- function(family, links) {
  .Call(C_family_means, family, links)
}

# For each column of `links`.
mean_losses <- function(family, measure, y, links, weights) {
  vapply(seq_len(ncol(links)), function(m) .Call(C_family_loss, family, measure, y, links[, m], weights), 0)
}

# Which class is the event decides the sign of every coefficient, so a printed fit says it.
family_legend <- function(fit) {
  event <- as.vector(fit$classes[2])
  switch(fit$family,
    binomial = sprintf("Logistic regression for the class %s.", if (is.character(event)) quoted(event) else event),
    poisson = "Poisson regression."
  )
}
