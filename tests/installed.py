"""A first use of the package, as a script that needs nothing but the package."""

import platform
import warnings


def main():
    warnings.filterwarnings("error", category=EncodingWarning, module="var(lib|app)")

    import psutil
    from streamlit.testing.v1 import AppTest

    import varlib
    from varapp import SITE, live_page
    from varapp.session.page_names import TITLES
    from varlib.formats import Draft, write_link

    assert varlib.autocovariance(varlib.VARMA(ar=["1/2"], sigma=3), 1).ravel().tolist() == [4, 2]
    assert "standalone/page.js" in live_page(varlib.Family(["a"])).html
    large = varlib.VARMA(ar=[*[0] * 39, 0.5])
    for query in ({}, {"model": write_link(Draft.of(large))}):
        for page in TITLES:
            app = AppTest.from_file(str(SITE / "app.py"), default_timeout=90)
            app.query_params.update(query)
            app.switch_page(f"pages/{page}.py").run()
            assert [fault.value for fault in (*app.exception, *app.error)] == [], page
            assert app.title[0].value == TITLES[page]
    assert psutil.Process().children(), "the large model should have started a worker"
    print(f"Every page runs from {SITE} on Python {platform.python_version()}.")


if __name__ == "__main__":
    main()
