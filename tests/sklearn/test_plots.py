"""What the plots draw, and that they stay readable."""

import io
from itertools import combinations

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from l0bnb import L0L2RegressorCV, gridsolve, plots, solve
from plain_regression import best_subset, planted, pure_noise

path_plots = pytest.mark.parametrize("plot", [plots.coefficient_path, plots.selection_map])


@pytest.fixture(scope="module")
def path():
    return gridsolve(*planted(), k=range(5), gap_tol=1e-10)


@pytest.fixture(scope="module")
def enumerated():
    return np.array([best_subset(*planted(), k=k, lambda_2=0.01)[0] for k in range(5)]).T


@pytest.fixture(scope="module")
def wide_path():
    X, y = pure_noise(p=4000)
    frame = pd.DataFrame(X).add_prefix("a rather long name for the expression of gene ")
    return gridsolve(frame, y, k=range(21), lambda_2=0.05, node_limit=1)


def legend_labels(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def line_named(ax, label):
    (line,) = (line for line in ax.lines if line.get_label() == label)
    return line


@pytest.mark.parametrize("scale", [None, np.arange(1.0, 9)])
def test_the_coefficient_path_draws_each_variable_under_its_name(path, enumerated, scale):
    ax = plots.coefficient_path(path, scale=scale)
    by_colour = {line.get_color(): line.get_ydata() for line in ax.lines}
    drawn = np.zeros_like(enumerated)
    for name, handle in zip(legend_labels(ax), ax.get_legend().legend_handles, strict=True):
        drawn[int(name.removeprefix("x"))] = by_colour[handle.get_color()]
    expected = enumerated if scale is None else enumerated * scale[:, np.newaxis]
    np.testing.assert_allclose(drawn, expected, rtol=1e-6)


@pytest.mark.parametrize("hold", [pd.Series, dict])
def test_a_labelled_scale_is_matched_by_name(hold):
    X, y = planted()
    path = gridsolve(pd.DataFrame(X, columns=list("abcdefgh")), y, k=[1, 2, 3])
    by_name = hold(dict(zip("hgfedcba", range(8, 0, -1), strict=True)))
    drawn, expected = (
        [line.get_ydata() for line in plots.coefficient_path(path, scale=scale).lines]
        for scale in (by_name, range(1, 9))
    )
    np.testing.assert_equal(drawn, expected)
    with pytest.raises(ValueError, match=r'no value for the column "[eg]"'):
        plots.coefficient_path(path, scale=hold({"b": 1}))


@path_plots
def test_a_plot_of_a_path_shows_its_ridge(path, plot):
    assert [text.get_text() for text in plot(path).texts] == ["λ2 = 0.01"]


def test_the_selection_map_shows_each_variables_sign_in_each_model(path, enumerated):
    ax = plots.selection_map(path)
    columns = [int(label.get_text().removeprefix("x")) for label in ax.get_yticklabels()]
    assert sorted(columns) == np.flatnonzero(enumerated.any(axis=1)).tolist()
    np.testing.assert_array_equal(ax.collections[0].get_array(), np.sign(enumerated[columns]))
    assert [label.get_text() for label in ax.get_xticklabels()] == list("01234")


def test_no_line_joins_paths_of_different_lambda_2():
    ax = plots.coefficient_path(gridsolve(*planted(), k=[1, 2], lambda_2=[0.01, 1]))
    np.testing.assert_array_equal(ax.lines[-1].get_xdata(), [0, 1, np.nan, 2, 3])
    assert [text.get_text() for text in ax.texts] == ["λ2 = 0.01", "λ2 = 1"]


@pytest.mark.parametrize(("name", "values"), [("k", [4, 1, 3]), ("lambda_0", [0.1, 0.001, 0.01])])
def test_the_cv_curve_draws_each_lambda_2_and_marks_the_choice(name, values):
    model = L0L2RegressorCV(lambda_2=[0.01, 1], rule="1se", **{name: values}).fit(*planted())
    table = pd.DataFrame(model.cv_results_)
    points = [f"param_{name}", "mean_test_mse"]
    ax = plots.cv_curve(model)
    for lambda_2, rows in table.sort_values(points[0]).groupby("param_lambda_2"):
        np.testing.assert_array_equal(
            line_named(ax, f"λ2 = {lambda_2:g}").get_xydata(), rows[points]
        )
    np.testing.assert_array_equal(
        line_named(ax, "chosen").get_xydata(), table.loc[[model.best_index_], points]
    )


def test_convergence_ends_at_the_results_objective_and_bound():
    result = solve(*pure_noise(), k=5, node_limit=20)
    ax = plots.convergence(result)
    assert line_named(ax, "best model").get_ydata()[-1] == result.objective
    assert line_named(ax, "lower bound").get_ydata()[-1] == result.lower_bound
    assert ax.get_ylim()[0] < result.lower_bound < result.objective < ax.get_ylim()[1]
    assert ax.get_title().startswith("node_limit")


def texts(labels):
    return [label.get_text() for label in labels]


def test_a_map_of_runners_up_shows_distances_and_each_variables_share_of_the_weight():
    X, y = planted(noise=3)
    sets = [list(each) for size in range(9) for each in combinations(range(8), size)]
    fits = [np.linalg.lstsq(np.c_[np.ones(60), X[:, each]], y, rcond=None) for each in sets]
    aic = np.array([60 * np.log(fit[1][0]) + 2 * len(fit[0]) for fit in fits])
    order = aic.argsort()[:9]
    distances, signs = aic[order] - aic.min(), np.zeros((8, 9))
    for position, at in enumerate(order):
        signs[sets[at], position] = np.sign(fits[at][0][1:])
    shares = np.average(np.abs(signs), axis=1, weights=np.exp(-distances / 2))

    ax = plots.selection_map(gridsolve(X, y, criterion="aic", n_best=9))
    rows = [int(name.removeprefix("x")) for name in texts(ax.get_yticklabels())]
    (right,) = ax.child_axes
    np.testing.assert_array_equal(ax.collections[0].get_array(), signs[rows])
    np.testing.assert_allclose(shares[rows], np.sort(shares[shares > 0])[::-1])
    assert texts(right.get_yticklabels()) == [f"{share:.2f}" for share in shares[rows]]
    assert "this list alone" in right.get_ylabel()
    assert texts(ax.get_xticklabels()) == [f"{distance:.1f}" for distance in distances]
    assert ax.get_xlabel() == "Distance from the best, by AIC"


@path_plots
@pytest.mark.parametrize("criterion", [None, "bic"])
def test_the_lists_of_different_sizes_stand_apart(plot, criterion):
    ax = plot(gridsolve(*planted(), k=[2, 3], n_best=3, criterion=criterion))
    assert texts(ax.texts) == ["k = 2", "k = 3"]
    assert [float(text) == 0 for text in texts(ax.get_xticklabels())] == [True, False, False] * 2
    assert ax.child_axes == []


def test_a_group_has_one_row_and_a_zero_in_the_set_is_drawn():
    groups = {r"$\both{$": [1, 4], "last": [6]}
    ax = plots.selection_map(gridsolve(*planted(), k=[1, 2], column_groups=groups))
    ax.figure.draw_without_rendering()
    assert texts(ax.get_yticklabels()) == list(groups)
    assert (texts(ax.get_xticklabels()), ax.get_xlabel()) == (["1", "2"], "Groups in the model")
    held = plots.selection_map(gridsolve(*planted(), criterion="bic", k=1, include=1, upper=0))
    for each in (ax, held):
        mesh, key = each.collections[0], each.get_legend()
        assert texts(key.get_texts())[2] == "mixed or zero"
        assert mesh.to_rgba(mesh.get_array()[0, 0]) == key.legend_handles[2].get_facecolor()


def test_convergence_by_a_criterion_has_its_units_also_below_zero():
    X, y = pure_noise(n=100, p=70)
    result = solve(X, y / 1000, criterion="aic", node_limit=20)
    ax = plots.convergence(result)
    assert ax.get_ylim()[0] < result.lower_bound < result.objective < ax.get_ylim()[1] < 0
    assert f"gap {result.objective - result.lower_bound:.3g} after" in ax.get_title()
    assert "AIC" in ax.get_ylabel()


@pytest.mark.parametrize(
    ("options", "label"),
    [({"column_groups": [[1, 4]]}, "Most groups, k"), ({"penalty_factor": {0: 2}}, "λ0")],
)
def test_the_cv_curve_names_what_was_tried(options, label):
    assert plots.cv_curve(L0L2RegressorCV(**options).fit(*planted())).get_xlabel() == label


def test_each_plot_draws_on_the_axes_it_is_given(path):
    subjects = {
        plots.coefficient_path: path,
        plots.selection_map: path,
        plots.cv_curve: L0L2RegressorCV().fit(*planted()),
        plots.convergence: path[3],
    }
    figure, axes = plt.subplots(4)
    for (plot, subject), ax in zip(subjects.items(), axes, strict=True):
        assert plot(subject, ax=ax) is ax
        assert ax.has_data()
    assert plt.get_fignums() == [figure.number]


@path_plots
def test_labels_neither_overlap_nor_leave_the_figure_with_4000_columns(plot, wide_path):
    assert len({column for result in wide_path for column in result.support}) > 25
    ax = plot(wide_path)
    ax.figure.draw_without_rendering()
    names = ax.get_yticklabels() if plot is plots.selection_map else []
    texts = [*names, *ax.get_xticklabels(), *ax.get_legend().get_texts()]
    boxes = [text.get_window_extent().padded(0.5) for text in texts]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert all(ax.figure.bbox.contains(*corner) for box in boxes for corner in box.corners())


@path_plots
def test_names_stay_text(plot):
    X, y = planted()
    names = ["$x$", r"$\nonsense{$", "_first", r"a\$b"]
    ax = plot(gridsolve(pd.DataFrame(X[:, :4], columns=names), y, k=[2, 4]))
    picture = io.StringIO()
    with plt.rc_context({"svg.fonttype": "none"}):
        ax.figure.savefig(picture, format="svg")
    assert [name for name in names if f">{name}</text>" not in picture.getvalue()] == []


@path_plots
def test_a_path_of_empty_models_can_be_drawn(plot, path):
    ax = plot(path[:1])
    ax.figure.draw_without_rendering()
    assert [label.get_text() for label in ax.get_xticklabels()] == ["0"]


def test_what_cannot_be_drawn_says_why_and_opens_no_figure(path):
    with pytest.raises(ValueError, match="no models"):
        plots.coefficient_path(path[:0])
    with pytest.raises(ValueError, match="8 columns"):
        plots.coefficient_path(path, scale=[1, 2])
    with pytest.raises(ValueError, match="max_variables"):
        plots.selection_map(path, max_variables=0)
    with pytest.raises(ValueError, match="fitted"):
        plots.cv_curve(L0L2RegressorCV())
    assert plt.get_fignums() == []


@path_plots
def test_a_plot_of_a_path_says_so_when_given_one_model(plot):
    with pytest.raises(TypeError, match="path of models, as from gridsolve, not a Result"):
        plot(solve([[1.0], [2.0], [4.0]], [1, 2, 3], k=1))
