package cd

import (
	"math"
	"slices"

	"l0bnb/cd/inverse"
	"l0bnb/cd/workset"
	"l0bnb/core/kernel"
	"l0bnb/core/memory"
)

// Fitter finds the best coefficients for given columns, on one goroutine.
type Fitter struct {
	r        *Relaxation
	worker   int
	residual []float64
	loose    []int32
}

// NewFitter returns a fitter for the models of w's problem.
func NewFitter(w *workset.Set, worker int) *Fitter {
	return &Fitter{r: NewRelaxation(w, worker), worker: worker}
}

// Fit returns the best coefficients for the included columns and those of cols that are in the
// working set, as many of them as the room allows. A stop may leave it with a worse model.
func (f *Fitter) Fit(cols []int32) (*Model, error) {
	r := f.r
	r.Reset()
	sub, err := f.enterColumns(cols)
	if err == nil {
		err = r.load(sub)
	}
	if err != nil {
		return nil, err
	}
	return f.finish()
}

// finish solves for the columns that are loaded.
func (f *Fitter) finish() (_ *Model, err error) {
	r := f.r
	r.descend(target{})
	for _, i := range r.index {
		// What is left of a coefficient that should be zero is not worth its λ0.
		if math.Abs(r.beta[i])*r.entries[i].norm <= 64*r.noise() {
			r.beta[i] = 0
		}
	}
	r.refresh()
	model := &Model{}
	for _, i := range r.index {
		e := &r.entries[i]
		if model.Loss += e.envelope.Value(r.beta[i]); !r.w.At(e.slot).Included {
			model.Size++
		}
		if e.position >= 0 {
			model.Blur = max(model.Blur, r.noise()*e.norm*r.inverse.Diagonal(e.position)/math.Abs(r.beta[i]))
		}
	}
	model.Loss = max(0, model.Loss+r.leastSquares()) + r.allowance()
	model.Cols, model.Coef = r.nonzeros()
	if r.allowance() > max(1e-12*r.w.Design.YY, 1e-9*model.Loss) {
		err = f.measureOnData(model)
	}
	return model, err
}

// measureOnData is for large coefficients, which blur inner products far more than they do the residual.
func (f *Fitter) measureOnData(model *Model) error {
	w := f.r.w
	residual, err := memory.Scratch(w.Design.Arena, &f.residual, w.Design.N)
	if err == nil {
		w.Residual(f.worker, residual, model.Cols, model.Coef)
		norm := math.Sqrt(kernel.Dot(residual, residual)) + f.r.noise()
		model.Loss = norm*norm/2 + w.Problem.Lambda2*kernel.Dot(model.Coef, model.Coef)
	}
	return err
}

// enterColumns takes in the columns that Fit can use, and returns the node that fixes them in.
func (f *Fitter) enterColumns(cols []int32) (Subproblem, error) {
	r := f.r
	usable := slices.DeleteFunc(slices.Clone(cols), func(col int32) bool {
		slot := r.w.Slot(col)
		return slot < 0 || r.w.At(slot).Included
	})
	usable = usable[:min(len(usable), r.w.Problem.Room)]
	sub := Subproblem{Alive: []int32{}}
	if err := r.reserve(len(usable) + len(r.w.Constraints.Include)); err != nil {
		return sub, err
	}
	for _, col := range slices.Backward(usable) {
		if r.stoppedGrowing() {
			break
		}
		r.enter(r.w.Slot(col))
		sub = sub.With(col, true)
	}
	return sub, nil
}

// Allowance returns the usual error of the last fit's loss.
func (f *Fitter) Allowance() float64 { return f.r.allowance() }

// Curvature returns the slots of the last fit that no bound holds, and their inverse Hessian.
func (f *Fitter) Curvature() (loose []int32, h *inverse.Matrix) {
	f.loose = f.loose[:0]
	for _, i := range f.r.inverse.Members {
		f.loose = append(f.loose, f.r.entries[i].slot)
	}
	return f.loose, &f.r.inverse
}
