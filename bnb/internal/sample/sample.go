// Package sample says how much data there is, for criteria. It reads only the weights.
package sample

import "math"

// LargestSize is where a grid of sizes ends unless the user says.
const LargestSize = 20

// Observations returns the sum of the weights where they are whole and may count as copies, and otherwise
// the number of rows that have any weight.
func Observations(rows int, weights []float64, areCounts bool) float64 {
	sum, whole := 0.0, areCounts && len(weights) > 0
	for _, weight := range weights {
		if weight > 0 {
			sum, whole = sum+weight, whole && weight == math.Floor(weight)
		} else {
			rows--
		}
	}
	if whole {
		return sum
	}
	return float64(rows)
}

// TrustedSize returns the largest size for EBIC. Larger subsets can fit pure noise, and it would reward them for it.
func TrustedSize(observations float64, columns int) int {
	return int(max(1, min(observations/(1+math.Log(float64(columns))), LargestSize)))
}
