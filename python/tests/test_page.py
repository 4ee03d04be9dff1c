import os
import shutil
import subprocess

import pytest

import flowbound

#: Follows one of the page's own links, and tells the notebook what then shows.
PROBE = """<script type="module">
addEventListener("hashchange", () => setTimeout(() => parent.postMessage(document.body.textContent, "*")));
document.querySelector("a[href^='#']:not([href='#'])").click();
</script>"""
NOTEBOOK = """<!doctype html><meta charset="utf-8">
<script>onmessage = ({data}) => document.title = data.includes('"<b>" & co') ? "shown" : "garbled"</script>"""
FLAGS = [
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    # With the older `~NOTFOUND`, its resolver would still probe the route to a public address.
    *("--disable-background-networking", "--disable-component-update", "--host-resolver-rules=MAP * ^NOTFOUND"),
    # Virtual time waits only for frames of the same process.
    *("--disable-features=IsolateSandboxedIframes", "--virtual-time-budget=5000", "--dump-dom"),
]


@pytest.mark.parametrize("work", [flowbound.solve, flowbound.failures])
def test_a_page_works_in_a_notebooks_frame(problem, work, tmp_path):
    names = ["chromium", "chromium-browser", "google-chrome"]
    browser = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    if browser is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("there is no Chromium")
    result = work(problem)
    assert result._repr_html_() == result.page()._repr_html_()
    probed = flowbound.Page(result.page('"<b>" & co').html + PROBE)
    notebook = tmp_path / "notebook.html"
    notebook.write_text(NOTEBOOK + probed._repr_html_(), encoding="utf-8")
    own = [f"--user-data-dir={tmp_path / 'profile'}", *(["--no-sandbox"] if os.geteuid() == 0 else [])]
    shown = subprocess.run([browser, *FLAGS, *own, notebook.as_uri()], capture_output=True, text=True, timeout=120)
    assert "<title>shown</title>" in shown.stdout[:1000]
