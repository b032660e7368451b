# The options that speak of columns. All of them read a name through named_columns().

# include and exclude: positions, names or a logical mask.
column_selection <- function(selection, option, design) {
  if (is.logical(selection) && length(selection) > 0) {
    return(mask_positions(selection, option, design))
  }
  if (is.factor(selection)) selection <- as.character(selection)
  if (is.character(selection)) unlist(named_columns(selection, option, design)) else selection
}

mask_positions <- function(mask, option, design) {
  count <- candidate_count(design$columns)
  # A whole mask may carry names that are not the columns', as one made from a table of p-values does.
  if (!is.null(names(mask)) && (length(mask) != count || any(lengths(find_columns(names(mask), design)) > 0))) {
    mask <- spread_by_name(mask, option, design, FALSE)
  }
  if (anyNA(mask) || length(mask) != count) {
    stop_input("a logical %s needs TRUE or FALSE for each of the %.0f columns", option, count)
  }
  which(mask)
}

# lower, upper, warm_start and penalty_factor: named values go to the columns of those names, and the rest get `fill`.
column_values <- function(values, option, design, fill) {
  values <- as_named_vector(values)
  if (is.null(names(values)) || !is.numeric(values)) {
    return(values)
  }
  if (option == "warm_start" && !"(Intercept)" %in% design$columns$names) {
    values <- values[names(values) != "(Intercept)"]
  }
  spread_by_name(values, option, design, fill)
}

# One row, one column or a list of single numbers keeps its labels as names.
as_named_vector <- function(values) {
  if (inherits(values, "Matrix")) values <- as.matrix(values)
  if (is.data.frame(values) && nrow(values) > 1) values <- as.matrix(values)
  if (is.list(values) && all(lengths(values) == 1 & vapply(values, is_numbers, NA))) {
    return(vapply(values, plain_numbers, 0))
  }
  values <- as_plain(values)
  if (is.matrix(values) && min(dim(values)) == 1) stats::setNames(c(values), labels_along(values)) else values
}

labels_along <- function(line) {
  if (ncol(line) > 1) colnames(line) else rownames(line) %||% (if (nrow(line) == 1) colnames(line))
}

spread_by_name <- function(values, option, design, fill) {
  count <- candidate_count(design$columns)
  if (length(values) == count && identical(complete_names(names(values)), candidate_names(design$columns))) {
    return(values)
  }
  if (!all(nzchar(names(values)))) stop_input("%s has names for only some of its values: name all, or none", option)
  found <- named_columns(names(values), option, design)
  positions <- unlist(found)
  twice <- anyDuplicated(positions)
  if (twice) stop_input("%s names %s twice", option, quoted(candidate_names(design$columns, positions[twice])))
  replace(rep(fill, count), positions, rep(values, lengths(found)))
}

# For each name, the positions of the candidates that it stands for.
named_columns <- function(wanted, option, design) {
  if (anyNA(wanted)) stop_input("%s cannot be NA", option)
  found <- find_columns(wanted, design)
  unknown <- wanted[lengths(found) == 0]
  if (length(unknown) > 0) {
    stop_input(
      "%s: x has no column named %s. Its columns are %s",
      option, listed(quoted(unknown)), listed(quoted(base_names(design$columns, min(13, design$columns$count))))
    )
  }
  unclear <- wanted[vapply(found, anyNA, NA)]
  if (length(unclear) > 0) stop_input("%s: x has several columns named %s", option, listed(quoted(unclear)))
  found
}

base_names <- function(columns, count = columns$count) {
  candidate_names(columns, seq_len(count))
}

# As named_columns(), with nothing for an unknown name and NA for one that has several meanings.
find_columns <- function(wanted, design) {
  found <- find_base_columns(wanted, design)
  if (design$columns$interactions) found <- with_products(found, wanted, design)
  open <- which(lengths(found) == 0)
  if (length(open) > 0 && !is.null(design$groups)) {
    found[open] <- find_owners(wanted[open], design$groups, design$groups)
  }
  found
}

with_products <- function(found, wanted, design) {
  stars <- gregexpr("*", wanted, fixed = TRUE)
  owner <- rep(seq_along(wanted), lengths(stars))
  stars <- unlist(stars)
  owner <- owner[which(stars > 0)]
  stars <- stars[which(stars > 0)]
  left <- find_base_columns(substring(wanted[owner], 1, stars - 1), design)
  right <- find_base_columns(substring(wanted[owner], stars + 1), design)
  for (i in which(lengths(left) > 0 & lengths(right) > 0)) {
    products <- outer(left[[i]], right[[i]], function(a, b) {
      product_position(pmin(a, b), pmax(a, b), design$columns$count)
    })
    found[[owner[i]]] <- if (length(found[[owner[i]]]) > 0) NA else unique(c(products))
  }
  found
}

# A column's name, or else that of a formula's term. An exact spelling comes before a loose one.
find_base_columns <- function(wanted, design) {
  names <- base_names(design$columns)
  terms <- design$terms_of_columns
  found <- vector("list", length(wanted))
  for (spell in c(identity, if (!is.null(terms)) c(loose_spelling, unspaced_spelling))) {
    open <- which(lengths(found) == 0)
    if (length(open) == 0) break
    found[open] <- find_owners(spell(wanted[open]), spell(names), seq_along(names))
    open <- which(lengths(found) == 0)
    if (!is.null(terms)) found[open] <- find_owners(spell(wanted[open]), spell(terms), terms)
  }
  found
}

# The positions that bear each wanted label, or NA where they belong to several owners.
find_owners <- function(wanted, labels, owners) {
  found <- split(seq_along(labels), factor(match(labels, wanted), seq_along(wanted)))[match(wanted, wanted)]
  lapply(unname(found), function(positions) if (any(owners[positions] != owners[positions[1]])) NA else positions)
}

# terms() puts backticks round an odd name, and orders the parts of a:b. The user need do neither.
loose_spelling <- function(names) {
  parts <- strsplit(gsub("[`\\\\]", "", names), ":", fixed = TRUE)
  vapply(parts, function(part) paste(sort(part, method = "radix"), collapse = ":"), "")
}

# terms() also spaces the code of a term in its own way, so that ns(age,3) becomes ns(age, 3).
unspaced_spelling <- function(names) {
  loose_spelling(ifelse(grepl("(", names, fixed = TRUE), gsub(" ", "", names, fixed = TRUE), names))
}
