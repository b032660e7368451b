//go:build !amd64 || purego

package kernel

const useAVX2, useVNNI = false, false

// The wrappers name these, but never call them in this build.
var (
	dotAVX2            = dotGo
	axpyAVX2           = axpyGo
	multiplyAVX2       = multiplyGo
	expAVX2            = expGo
	logisticAVX2       = logisticGo
	widenAVX2          = widenGo
	aboveAVX2          = aboveGo
	transpose64AVX2    = transposeGo[float64]
	transpose32AVX2    = transposeGo[float32]
	combineAVX2        = combineGo
	sumAboveAVX2       = sumAboveGo
	remainderAVX2      = remainderGo
	eliminateAVX2      = eliminateGo
	productsAVX2       = productsGo
	rankOneAVX2        = rankOneGo
	symMulAVX2         = symMulGo
	firstPairAVX2      = firstPairGo
	anyTripleAVX2      = anyTripleGo
	momentsAVX2        = momentsGo
	standardiseAVX2    = standardiseGo
	quantizeAVX2       = quantizeGo
	sketchProductsAVX2 = sketchProductsGo
	sketchProductsVNNI = sketchProductsGo
)
