module l0bnb

go 1.26

require (
	github.com/apache/arrow/go/v15 v15.0.2
	golang.org/x/sys v0.51.0
	gonum.org/v1/gonum v0.17.0
)
