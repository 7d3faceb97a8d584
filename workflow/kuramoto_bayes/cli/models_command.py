"""`kuramoto-bayes models`: list the catalogue, or print one of its files."""

from kuramoto_bayes.models.catalogue import CATALOGUE, load_model
from kuramoto_bayes.noise.registry import check_names


def show_models(source: str | None) -> None:
    """Given a user's own file, it checks that."""
    if source is not None:
        model = load_model(source)
        check_names(model)
        print(model.text, end="")
        return
    width = max(map(len, CATALOGUE))
    for name in CATALOGUE:
        print(f"{name:{width}}  {load_model(name).about}")
    print("\nTo change one, copy its file: kuramoto-bayes models kuramoto > mine.yaml")
