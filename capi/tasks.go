package main

import (
	"context"

	"l0bnb/bnb"
)

// A task is what a job does.
type task func(ctx context.Context, r request, y []float64) (path, error)

func solveOne(ctx context.Context, r request, y []float64) (path, error) {
	result, err := bnb.Solve(ctx, r.x, y, r.Options)
	if err != nil {
		return path{}, err
	}
	return newPath(r, result), nil
}

func solveGrid(ctx context.Context, r request, y []float64) (path, error) {
	candidates, err := r.grid.Solve(ctx, r.x, y, r.Options)
	found := newPath(r, candidates.Results...)
	for i, warning := range candidates.EdgeWarnings {
		found.models[i].edgeWarning = warning
	}
	if candidates.Empty != nil {
		found.empty = newModel(candidates.Empty, r)
	}
	return found, err
}

func solveToolkitPath(ctx context.Context, r request, y []float64) (path, error) {
	results, err := bnb.ToolkitPath(ctx, r.x, y, r.Options)
	return newPath(r, results...), err
}

func newPath(r request, results ...*bnb.Result) (found path) {
	for _, result := range results {
		found.models = append(found.models, newModel(result, r))
	}
	return found
}
