from tests.models import LECTURE, random_model
from varapp.session.origins import link_token
from varlib.formats import Draft, read_link


def test_only_a_model_that_fits_in_a_link_gets_one():
    assert read_link(link_token(Draft.of(LECTURE))).model() == LECTURE
    assert link_token(Draft.of(random_model(0, 10, 12, 0, decimals=17))) is None
