import pytest


@pytest.fixture
def drawn(gasrad, monkeypatch):
    """The figure that a command would save."""
    figures = []
    monkeypatch.setattr(
        "matplotlib.figure.Figure.savefig", lambda figure, *_, **__: figures.append(figure)
    )

    def draw(case, command="zones -q"):
        outcome = gasrad(f"{command} --plot plot.png", case=case)
        assert outcome.code == 0, outcome.err
        return figures[-1]

    return draw
