// Package cholesky factors large symmetric matrices on a solve's threads, and can be stopped, which
// gonum's cannot. It touches only the matrix that it is given.
package cholesky

import (
	"math"

	"l0bnb/core/kernel"
	"l0bnb/core/parallel"
)

const block = 48

// Matrix is a lower triangle, with entry (i, j ≤ i) at Values[i*Stride+j].
type Matrix struct {
	Values        []float64
	Order, Stride int
}

// Row returns row i up to and with the diagonal.
func (m Matrix) Row(i int) []float64 { return m.Values[i*m.Stride:][:i+1] }

// Factor replaces the matrix by L, where it is L·Lᵀ. It reports false if a pivot is not positive.
func (m Matrix) Factor(crew *parallel.Crew) (definite bool, err error) {
	for left := 0; left < m.Order; left += block {
		right := min(m.Order, left+block)
		m.subtractEarlier(left, right, left, right)
		if !m.factorBlock(left, right) {
			return false, nil
		}
		err := crew.Split(m.Order-right, block, func(_, from, to int) {
			m.subtractEarlier(right+from, right+to, left, right)
			for i := right + from; i < right+to; i++ {
				m.divide(m.Row(i), left, right)
			}
		})
		if err != nil {
			return false, err
		}
	}
	return true, nil
}

// FactorSmall is Factor on the calling goroutine.
func (m Matrix) FactorSmall() (definite bool) { return m.factorBlock(0, m.Order) }

func (m Matrix) factorBlock(left, right int) bool {
	for i := left; i < right; i++ {
		row := m.Row(i)
		m.divide(row, left, i)
		pivot := row[i] - kernel.Dot(row[left:i], row[left:])
		if !(pivot > 0) {
			return false
		}
		row[i] = math.Sqrt(pivot)
	}
	return true
}

// subtractEarlier takes what the columns before left explain off one block.
func (m Matrix) subtractEarlier(top, bottom, left, right int) {
	var products [block * block]float64
	kernel.Products(products[:], block, m.Values[top*m.Stride:], bottom-top, m.Values[left*m.Stride:], right-left, m.Stride, left)
	for i := top; i < bottom; i++ {
		kernel.Axpy(m.Row(i)[left:min(right, i+1)], -1, products[(i-top)*block:])
	}
}

// divide solves for the entries of v from left to right, whose earlier terms have been taken off.
func (m Matrix) divide(v []float64, left, right int) {
	for j := left; j < right; j++ {
		row := m.Row(j)
		v[j] = (v[j] - kernel.Dot(v[left:j], row[left:])) / row[j]
	}
}

// Forward replaces v by L⁻¹v, for the first len(v) rows of a factor.
func (m Matrix) Forward(v []float64) { m.divide(v, 0, len(v)) }

// Backward replaces v by L⁻ᵀv, for the first len(v) rows of a factor.
func (m Matrix) Backward(v []float64) {
	for i := len(v) - 1; i >= 0; i-- {
		row := m.Row(i)
		v[i] /= row[i]
		kernel.Axpy(v[:i], -v[i], row)
	}
}
