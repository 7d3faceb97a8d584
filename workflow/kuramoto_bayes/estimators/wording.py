"""Words that the estimators and the verdicts on recordings share."""

CANNOT_TELL = "Cannot tell whether there is coupling:"  # opens a concern that is the verdict too
TRY_OTHER_MODELS = "Try other models with kuramoto-bayes compare, or compare_models."
