"""The scikit-learn estimators. Nothing outside this package imports scikit-learn or joblib."""

try:
    import sklearn  # noqa: F401
except ModuleNotFoundError as missing:
    raise ImportError("l0bnb's estimators need scikit-learn: pip install scikit-learn") from missing

from .classifiers import L0L2Classifier, L0L2ClassifierCV
from .regressors import L0L2Regressor, L0L2RegressorCV

__all__ = ["L0L2Classifier", "L0L2ClassifierCV", "L0L2Regressor", "L0L2RegressorCV"]

# A pickle names its classes, and must outlive the private modules that define them.
for _public in (L0L2Classifier, L0L2ClassifierCV, L0L2Regressor, L0L2RegressorCV):
    _public.__module__ = "l0bnb"
