# Offsets. Those of a formula's offset() terms and of the argument add up, as in glm.

# Where model.frame() puts the argument.
offset_column <- "(offset)"

offset_positions <- function(terms, frame) {
  c(attr(terms, "offset"), which(names(frame) == offset_column))
}

# The sum of some columns of a model frame, or NULL for none.
frame_offset <- function(offsets) {
  Reduce(`+`, Map(as_row_values, offsets, sub(offset_column, "offset", names(offsets), fixed = TRUE)))
}

# What stands for the argument in `count` new rows.
new_offset <- function(fit, newoffset, newdata, count) {
  if (!fit$has_offset_argument) {
    if (!is.null(newoffset)) {
      stop_input("newoffset needs a fit that was given the argument offset. An offset() term is read from newdata")
    }
    return(0)
  }
  offset <- as_row_values(newoffset %||% offset_from_data(fit, newdata), "newoffset")
  if (!length(offset) %in% c(1, count)) {
    stop_input("newx has %d rows but newoffset has %d values", count, length(offset))
  }
  offset
}

# Only the new rows' own variables count. One that is found elsewhere would be that of the rows that were fitted.
offset_from_data <- function(fit, newdata) {
  if (is.null(fit$encoding)) stop_input("the fit has an offset, so give that of the new rows as newoffset")
  code <- fit$call[["offset"]]
  names <- all.vars(code)
  if (length(names) == 0 || !all(names %in% names(newdata))) {
    stop_input("the fit has an offset that the columns of newdata do not give, so give it as newoffset")
  }
  eval(code, lapply(.subset(newdata, names), as_plain), environment(fit$encoding$terms))
}
