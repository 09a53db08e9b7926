"""The book. `python run.py book` builds it from the top of the repository, so links between folders work as written."""

import sys
from pathlib import Path

from ricker_kit.course.address import repository

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE / "_book"))

project = html_title = "The Ricker salmon model"
language = "en"
extensions = ["myst_nb", "sphinx-mathjax-offline", "course_pages", "moving", "public_names"]
root_doc = "docs/index"
include_patterns = ["docs/*.md", "notebooks/*.ipynb", "exercises/*.ipynb"]
exclude_patterns = [".*", "**/.*", "_build", "my-work"]
smartquotes = False  # they would curl the prime in f'(N)

nb_execution_mode = "off"
nb_merge_streams = True
myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True
myst_heading_anchors = 4

html_theme = "sphinx_book_theme"
html_static_path = ["_book/static"]
html_extra_path = ["_book/root"]
html_css_files = ["book.css", "moving.css"]
html_js_files = [("book.js", {"defer": "defer"}), "moving.js"]
html_show_copyright = False
html_sourcelink_suffix = ""
html_use_index = False
html_theme_options: dict[str, object] = {
    "footer_content_items": [],
    "navbar_persistent": [],  # a second search box
    "use_fullscreen_button": False,
}

course_home = repository(HERE.parent)
if course_home:
    html_theme_options |= {"repository_url": course_home.url, "use_repository_button": True}
