drawn_page <- function(drawing) {
  file <- withr::local_tempfile()
  withr::with_pdf(file, compress = FALSE, useKerning = FALSE, {
    margins <- par("mai")
    force(drawing)
    expect_equal(par("mai"), margins)
  })
  readLines(file)
}

drawn_text <- function(drawing) {
  sub(".* Tm \\((.*)\\) Tj$", "\\1", grep(" Tj$", drawn_page(drawing), value = TRUE, useBytes = TRUE))
}
