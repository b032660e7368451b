# column_groups and whole_terms, as the label for each candidate that the library wants.

# The design with its `groups`, if it has any, and the `unit` that k counts.
with_groups <- function(design, column_groups) {
  by_term <- if (isTRUE(design$whole_terms)) term_labels(design)
  if (is.null(column_groups)) {
    design$groups <- by_term
    design$unit <- if (is.null(by_term)) "variable" else "term"
    return(design)
  }
  is_sets <- is.list(column_groups) && !is.data.frame(column_groups)
  labels <- if (is_sets) labels_from_sets(column_groups, design) else labels_from_vector(column_groups, design)
  design$groups <- with_own_labels(labels, by_term, design$columns)
  design$unit <- "group"
  check_terms_whole(design$groups, by_term)
  design
}

# With interactions = TRUE, the products of two terms' columns are one more term.
term_labels <- function(design) {
  candidate_names(c(design$columns[c("count", "interactions")], list(names = design$terms_of_columns)))
}

# Here and below, NA is a column that the user put in no group.
labels_from_vector <- function(groups, design) {
  if (!is.atomic(groups) || length(dim(groups)) > 1) {
    stop_input("column_groups must be a vector of labels or a list of sets of columns, but is %s", describe(groups))
  }
  labels <- if (is.double(groups) && !is.object(groups)) sprintf("%.15g", groups) else as.character(groups)
  blank <- which(is.na(groups) | !nzchar(labels))
  if (length(blank) > 0) stop_input("column_groups has no label at position %d", blank[1])
  if (!is.null(names(groups))) {
    return(unname(spread_by_name(stats::setNames(labels, names(groups)), "column_groups", design, NA_character_)))
  }
  count <- candidate_count(design$columns)
  if (length(labels) != count) {
    stop_input(
      "column_groups has %d labels for %.0f candidate columns. To group only some, name them, or give a list of sets",
      length(labels), count
    )
  }
  labels
}

labels_from_sets <- function(sets, design) {
  members <- lapply(sets, set_positions, design)
  labels <- names(sets) %||% character(length(sets))
  unnamed <- is.na(labels) | !nzchar(labels)
  labels[unnamed] <- vapply(members[unnamed], function(set) {
    paste(candidate_names(design$columns, set), collapse = "+")
  }, "")
  positions <- unlist(members, use.names = FALSE)
  owners <- rep(labels, lengths(members))
  shared <- positions[anyDuplicated(positions)]
  if (length(shared) > 0) {
    stop_input(
      "column_groups must not overlap, but column %d (%s) is in %s", shared,
      quoted(candidate_names(design$columns, shared)), paste(quoted(owners[positions == shared]), collapse = " and ")
    )
  }
  if (anyDuplicated(labels)) stop_input("column_groups has two sets named %s", quoted(labels[anyDuplicated(labels)]))
  replace(rep(NA_character_, candidate_count(design$columns)), positions, owners)
}

set_positions <- function(set, design) {
  positions <- as_plain(column_selection(set, "column_groups", design))
  count <- candidate_count(design$columns)
  if (length(positions) == 0) stop_input("column_groups has a set with no column")
  if (!is.numeric(positions) || !isTRUE(all(positions >= 1 & positions <= count & positions == round(positions)))) {
    stop_input("a set in column_groups must hold names of columns, or positions from 1 to %.0f", count)
  }
  unique(as.integer(positions))
}

# A column in no group stands alone, or with its term. Sharing a name with another group does not join them.
with_own_labels <- function(labels, by_term, columns) {
  alone <- which(is.na(labels))
  own <- if (is.null(by_term)) candidate_names(columns, alone) else unique(by_term[alone])
  taken <- unique(labels[!is.na(labels)])
  distinct <- make.unique(c(taken, own))[length(taken) + seq_along(own)]
  replace(labels, alone, if (is.null(by_term)) distinct else distinct[match(by_term[alone], own)])
}

check_terms_whole <- function(groups, by_term) {
  torn <- by_term[groups != groups[match(by_term, by_term)]]
  if (length(torn) > 0) stop_input("column_groups splits the term %s, which whole_terms keeps whole", quoted(torn[1]))
}

# The terms of a formula of which some model has only a part.
split_terms <- function(fit) {
  if (is.null(fit$encoding) || fit$whole_terms) {
    return(character())
  }
  used <- used_columns(fit$models, fit$columns)
  recipes <- column_recipes(fit$encoding, used)
  terms <- vapply(recipes, `[[`, 0, "term")
  widths <- vapply(recipes, `[[`, 0, "width")
  torn <- lapply(fit$models, function(model) {
    chosen <- used %in% model$support
    terms[chosen & tabulate(terms[chosen], max(1, terms))[terms] < widths]
  })
  labels(fit$encoding$terms)[sort(unique(unlist(torn)))]
}
