# The names and positions of candidate columns. With interactions the order is the library's:
# a, b, c, a*a, a*b, a*c, b*b, b*c, c*c.

# cbind() leaves the names of some columns empty.
complete_names <- function(names) {
  if (anyNA(names) || !all(nzchar(names))) {
    blank <- which(is.na(names) | !nzchar(names))
    names[blank] <- paste0("x", blank)
  }
  names
}

candidate_count <- function(columns) {
  count <- as.double(columns$count)
  if (columns$interactions) count + count * (count + 1) / 2 else count
}

# The position of a*b, for a <= b, among the candidates made from `count` columns.
product_position <- function(a, b, count) {
  count + (a - 1) * count - (a - 1) * (a - 2) / 2 + b - a + 1
}

# The columns of x that make each candidate. `second` is NA where it is no product.
candidate_factors <- function(columns, positions) {
  first <- positions
  second <- rep(NA_integer_, length(positions))
  is_product <- positions > columns$count
  if (any(is_product)) {
    squares <- product_position(seq_len(columns$count), seq_len(columns$count), columns$count)
    a <- findInterval(positions[is_product], squares)
    first[is_product] <- a
    second[is_product] <- a + as.integer(positions[is_product] - squares[a])
  }
  list(first = first, second = second)
}

candidate_names <- function(columns, positions = seq_len(candidate_count(columns))) {
  name_of <- function(j) if (is.null(columns$names)) sprintf("x%d", j) else columns$names[j]
  factors <- candidate_factors(columns, positions)
  names <- name_of(factors$first)
  is_product <- !is.na(factors$second)
  names[is_product] <- paste(names[is_product], name_of(factors$second[is_product]), sep = "*")
  names
}

# The position of each wanted name among those of `owner`, where it must stand exactly once.
locate_names <- function(wanted, names, owner) {
  positions <- match(wanted, names)
  if (anyNA(positions)) stop_input("%s has no column named %s", owner, listed(quoted(wanted[is.na(positions)])))
  repeated <- intersect(wanted, names[duplicated(names)])
  if (length(repeated) > 0) stop_input("%s has several columns named %s", owner, listed(quoted(repeated)))
  positions
}

# The columns of x that the models use, alone or in a product.
used_columns <- function(models, columns) {
  sort(unique(unlist(candidate_factors(columns, used_candidates(models)), use.names = FALSE)))
}
