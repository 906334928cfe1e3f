import pytest

from evenhand.web import limits

pytest.importorskip("fastapi", reason="the web app needs the extra 'web'")

from web.visitors import serving


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    return tmp_path_factory.mktemp("web") / "evenhand.db"


@pytest.fixture(scope="module")
def origin(data):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(limits, "NEW_DIVISIONS", limits.Rate(1000, 1))
        with serving(data) as origin:
            patch.undo()
            yield origin
