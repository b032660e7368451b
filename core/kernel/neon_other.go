//go:build !arm64 || purego

package kernel

const useNEON = false

// The wrappers name these, but never call them in this build.
var (
	dotNEON            = dotGo
	axpyNEON           = axpyGo
	productsNEON       = productsGo
	rankOneNEON        = rankOneGo
	symMulNEON         = symMulGo
	sketchProductsNEON = sketchProductsGo
)

func addRowsNEON(_, _, _ []float64, _ func(int) int) { panic("kernel: no NEON in this build") }
