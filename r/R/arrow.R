# Objects of the arrow and nanoarrow packages, which reach the library through Arrow's C stream interface.

is_nanoarrow <- function(x) {
  inherits(x, c("nanoarrow_array", "nanoarrow_array_stream"))
}

is_arrow <- function(x) {
  is_nanoarrow(x) || inherits(x, c("ArrowObject", "arrow_dplyr_query"))
}

# A stream can be read only once, so the library's matrix is made here and serves every solve of the call.
import_arrow <- function(x) {
  has_names <- !is.null(arrow_schema_names(x))
  stream <- .Call(C_stream_new)
  if (is_nanoarrow(x)) {
    nanoarrow::nanoarrow_pointer_export(nanoarrow::as_nanoarrow_array_stream(x), stream)
  } else {
    arrow::as_record_batch_reader(as_arrow_columns(x))$export_to_c(stream)
  }
  handle <- .Call(C_scope_new)
  layout <- tryCatch(.Call(C_stream_import, handle, stream), l0bnb_input_error = stop_counting_from_one)
  arrow_matrix(handle, c(layout$rows, length(layout$names)), if (has_names) layout$names)
}

arrow_matrix <- function(handle, shape, names) {
  structure(list(handle = handle, shape = shape, names = names), class = "l0bnb_arrow")
}

dim.l0bnb_arrow <- function(x) {
  x$shape
}

dimnames.l0bnb_arrow <- function(x) {
  list(NULL, x$names)
}

# The names of a table's fields, or NULL for a single column or a list of rows.
arrow_schema_names <- function(x) {
  if (is_nanoarrow(x)) {
    schema <- nanoarrow::infer_nanoarrow_schema(x)
    return(if (schema$format == "+s") as.character(names(schema$children)))
  }
  if (!inherits(x, "ArrowDatum")) names(x) else if (inherits(x$type, "StructType")) names(x$type)
}

# arrow exports only tables as streams. Reading one here keeps its lazy work, which may call R, out of the library.
as_arrow_columns <- function(x) {
  if (!inherits(x, "ArrowDatum")) {
    return(arrow::as_arrow_table(x))
  }
  if (!inherits(x$type, "StructType")) {
    return(arrow::arrow_table(x1 = x))
  }
  chunks <- lapply(arrow::as_chunked_array(x)$chunks, function(chunk) chunk$Flatten())
  fields <- lapply(seq_along(names(x$type)), function(j) do.call(arrow::chunked_array, lapply(chunks, `[[`, j)))
  # A field's own name could be that of an argument.
  table <- do.call(arrow::arrow_table, stats::setNames(fields, paste0("x", seq_along(fields))))
  table$RenameColumns(names(x$type))
}

# No option reaches the making of a matrix, so its errors count from 0. Quoted names and cells stay as they are.
stop_counting_from_one <- function(error) {
  message <- conditionMessage(error)
  places <- gregexpr("\"(\\\\.|[^\"\\\\])*\"(*SKIP)(*FAIL)|(?<=column |row )[0-9]+", message, perl = TRUE)
  regmatches(message, places) <- lapply(regmatches(message, places), function(at) sprintf("%.0f", as.double(at) + 1))
  stop_input("%s", message)
}

# A table as a data frame and an array as a vector, by their own packages' rules.
arrow_as_r <- function(x) {
  values <- if (is_nanoarrow(x)) {
    nanoarrow::convert_array_stream(nanoarrow::as_nanoarrow_array_stream(x))
  } else if (inherits(x, "ArrowDatum")) {
    as.vector(x)
  } else {
    as.data.frame(arrow::as_arrow_table(x))
  }
  # pandas writes its row labels under such names.
  if (is.data.frame(values)) values[grepl("^__index_level_[0-9]+__$", names(values))] <- NULL
  values
}

# The values of the columns `used` in new rows, whose other fields may have types that the library would refuse.
read_new_arrow <- function(x, used, columns) {
  if (!is_nanoarrow(x) && !inherits(x, "ArrowDatum")) x <- arrow::as_arrow_table(x)
  fields <- arrow_schema_names(x)
  if (!has_field_for_each(fields, used, columns)) {
    x <- import_arrow(x)
    return(read_columns(x, locate_new_columns(used, columns, x), "newx"))
  }
  positions <- locate_new_columns(used, columns, arrow_matrix(NULL, c(0, length(fields)), fields))
  part <- if (is_nanoarrow(x)) nanoarrow_fields(x, positions) else arrow_fields(x, positions)
  if (part$rows == 0 || length(used) == 0) {
    return(matrix(0, part$rows, length(used)))
  }
  # The library refuses a null, and cannot show the cell that made a column text.
  read_columns(if (part$is_plain) import_arrow(part$table) else arrow_as_r(part$table), seq_along(used), "newx")
}

# A field "a" that holds lists of one length is the columns "a[0]", "a[1]" and so on.
has_field_for_each <- function(fields, used, columns) {
  if (is.null(fields) || is.null(columns$names)) {
    return(length(fields) == columns$count && columns$count > 0)
  }
  !any(sub("\\[[0-9]+\\]$", "", setdiff(columns$names[used], fields)) %in% fields)
}

arrow_fields <- function(x, positions) {
  table <- as_arrow_columns(x)
  is_plain <- function(column) column$null_count == 0 && !inherits(column$type, c("Utf8", "LargeUtf8"))
  list(table = table[positions], rows = nrow(table), is_plain = all(vapply(table$columns[positions], is_plain, NA)))
}

nanoarrow_fields <- function(x, positions) {
  batches <- lapply(nanoarrow::collect_array_stream(nanoarrow::as_nanoarrow_array_stream(x)), function(batch) {
    nanoarrow::nanoarrow_array_modify(batch, list(children = batch$children[positions]))
  })
  arrays <- c(batches, do.call(c, lapply(batches, function(batch) batch$children)))
  is_plain <- function(array) array$null_count == 0 && !nanoarrow::infer_nanoarrow_schema(array)$format %in% c("u", "U")
  list(
    rows = sum(vapply(batches, function(batch) as.double(batch$length), 0)),
    is_plain = all(vapply(arrays, is_plain, NA)),
    table = if (length(batches) > 0) nanoarrow::basic_array_stream(batches)
  )
}
