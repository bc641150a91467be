from varapp.ui.sliders import SliderRange


def test_slider_positions_are_exact_decimals():
    assert SliderRange(-2, 2).snapped(0.1 + 0.2) == "0.3"
    assert SliderRange(0.99, 1.01).snapped(0.99999999) == "1"
