package cd

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"

	"l0bnb/core/design"
	"l0bnb/core/kernel"
)

// Inner products square the condition number, so they cannot tell apart columns that agree to eight
// digits, as the powers of a year do. Where that costs a node its bound, the node is bounded from a
// QR factorisation, which can.

const mostFactored = 300 // columns

// triangle is the R of [X y] for a complete working set, made at its first use. Its columns have
// the inner products of X and y, and each is within a few ε of the data.
type triangle struct {
	mutex   sync.Mutex
	columns [][]float64 // by slot, and then y
}

// factor returns the triangle's columns, or nil after a stop.
func (w *WorkingSet) factor(worker int) [][]float64 {
	t, d := &w.triangle, w.Design
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.columns != nil {
		return t.columns
	}
	// The rows of stack are columns, so that an LQ factorisation is the QR that is wanted. Each band
	// of the data is put after the triangle so far.
	const band = 512
	count := w.Len() + 1
	stack := blas64.General{Rows: count, Stride: count + band, Data: make([]float64, count*(count+band))}
	tau, work := make([]float64, count), make([]float64, 64*count)
	for row := 0; row < d.N; row += band {
		if d.Crew.Stopped() {
			return nil
		}
		rows := min(band, d.N-row)
		d.Fill(worker, stack.Data[count:], stack.Stride, w.ids(), row, rows)
		copy(stack.Data[(count-1)*stack.Stride+count:], d.Y[row:row+rows])
		stack.Cols = count + rows
		lapack64.Gelqf(stack, tau, work, len(work))
		for i := range count {
			clear(stack.Data[i*stack.Stride:][i+1 : stack.Stride])
		}
	}
	for i := range count {
		t.columns = append(t.columns, slices.Clone(stack.Data[i*stack.Stride:][:count]))
	}
	return t.columns
}

// BoundByQR bounds the last node by the ridge fit on all its columns that are not out, with no bounds
// on their coefficients. It also returns that fit if it is a feasible model, and otherwise nil.
func (r *Relaxation) BoundByQR(worker int) (float64, *Model) {
	w := r.w
	paid := w.Problem.Lambda0 * float64(r.paid)
	if !w.complete || w.Len() > mostFactored {
		return paid, nil
	}
	var slots []int32
	for slot, state := range r.states {
		if state != fixedOut {
			slots = append(slots, int32(slot))
		}
	}
	if len(slots) > 2*w.Design.Rank { // next to nothing is left unexplained
		return paid, nil
	}
	columns := w.factor(worker)
	if columns == nil {
		return paid, nil
	}
	beta, norm := ridgeFit(columns, slots, w.Problem.Lambda2)

	model, feasible, size := &Model{}, true, math.Sqrt(w.Design.YY)
	for i, slot := range slots {
		c, penalty := &w.columns[slot], w.penalty(slot)
		if size += math.Abs(beta[i]) * c.norm; beta[i] != 0 {
			model.Cols, model.Coef = append(model.Cols, c.id), append(model.Coef, beta[i])
			feasible = feasible && beta[i] >= penalty.Lower && beta[i] <= penalty.Upper
			if !c.included {
				model.Size++
			}
		}
	}
	// An error of ε in each column moves the residual by ε·size.
	slack := roundingOf(size) * math.Sqrt(1+float64(w.Design.N)/4096)
	model.Loss = (norm + slack) * (norm + slack) / 2
	if norm = max(0, norm-slack); !feasible || model.Size > w.Problem.Room {
		model = nil
	}
	return paid + norm*norm/2, model
}

// ridgeFit regresses the last of columns on those in slots, by Gram-Schmidt with the ridge as further
// rows. It returns the coefficients and the residual's norm. A column that depends on the others to
// within rounding gets a zero.
func ridgeFit(columns [][]float64, slots []int32, ridge float64) (beta []float64, norm float64) {
	count := len(slots)
	basis, weights := make([][]float64, count+1), make([][]float64, count+1)
	for i := range basis {
		v, along := slices.Concat(columns[len(columns)-1], make([]float64, count)), make([]float64, i+1)
		if i < count {
			copy(v, columns[slots[i]])
			v[len(columns)+i] = math.Sqrt(2 * ridge)
		}
		whole := math.Sqrt(kernel.Dot(v, v))
		for step := range 2 * i { // twice, which keeps the basis orthogonal
			if q := basis[step%i]; q != nil {
				weight := kernel.Dot(q, v)
				kernel.Axpy(v, -weight, q)
				along[step%i] += weight
			}
		}
		along[i] = math.Sqrt(kernel.Dot(v, v))
		if weights[i] = along; along[i] > 256*design.Epsilon*whole {
			basis[i] = make([]float64, len(v))
			kernel.Axpy(basis[i], 1/along[i], v)
		}
	}
	beta, norm = weights[count][:count], weights[count][count]
	for i := count - 1; i >= 0; i-- {
		if basis[i] != nil {
			beta[i] /= weights[i][i]
			kernel.Axpy(beta[:i], -beta[i], weights[i][:i])
		}
	}
	return beta, norm
}

// FullFit returns the residual sum of squares of the plain fit on a complete set, and its rank.
func (w *WorkingSet) FullFit() (squares float64, rank int) {
	var columns [][]float64
	if w.complete && w.Len() <= mostFactored {
		columns = w.factor(0)
	}
	if columns == nil {
		return math.NaN(), 0
	}
	slots := make([]int32, w.Len())
	for i := range slots {
		slots[i] = int32(i)
	}
	beta, norm := ridgeFit(columns, slots, 0)
	return norm * norm, len(slices.DeleteFunc(beta, func(b float64) bool { return b == 0 }))
}
