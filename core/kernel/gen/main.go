// Command gen writes the AVX2 kernels. Run it with `go generate ./core/kernel`.
//
// Each kernel takes the arguments of its Go twin, already checked by the exported wrapper.
// Vector registers are assigned by hand, since several kernels need all sixteen.
package main

import . "github.com/mmcloughlin/avo/build"

func main() {
	ConstraintExpr("amd64,!purego")
	declareLaneMasks()

	declareConstants()
	dot()
	axpy()
	multiply()
	widen()
	above()
	sumAbove()
	transpose("transpose64AVX2", "float64", 8, VMOVUPD)
	transpose("transpose32AVX2", "float32", 4, VCVTPS2PD)
	combine()
	remainder()
	eliminate()
	products(4)
	products(2)
	products(1)
	rankOne()
	symMul()
	firstPair()
	anyTriple()
	moments()
	standardise()
	quantize()
	sketchProducts()
	sketchProductsVNNI()

	exp()
	logistic()
	Generate()
}
