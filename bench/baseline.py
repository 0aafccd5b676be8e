"""The yardstick: twelve tables and five plots as PDF/A, with each library used the obvious way.

Usage: python -m bench.baseline OUT.pdf
"""

import sys
from base64 import b64encode
from io import BytesIO

import numpy as np
import openpyxl  # noqa: F401  A real report reads a workbook.
import pandas as pd
from jinja2 import Template
from matplotlib.figure import Figure
from weasyprint import HTML

TABLES, PLOTS = 12, 5
STYLE = """
body { font-family: "DejaVu Sans"; font-size: 9pt }
img, table { width: 100% }
table { break-inside: avoid; border-collapse: collapse }
@page { size: A4; @bottom-right { content: counter(page) "/" counter(pages) } }
"""
BODY = """
<style>{{ style }}</style>
{% for frame in frames %}<h2>Budget</h2><p>{{ text }}</p>{{ frame.to_html() }}{% endfor %}
{% for image in images %}<img src="{{ image }}">{% endfor %}
"""


def resistance_curve() -> str:
    speeds = np.linspace(0.9, 1.5, 10)
    figure = Figure((6.5, 3), layout="constrained")
    axes = figure.add_subplot(xlabel="V (m/s)", ylabel="R (N)")
    axes.errorbar(speeds, speeds**3, yerr=0.05, marker="o", label="R")
    axes.grid(visible=True)
    axes.legend()
    figure.savefig(buffer := BytesIO(), format="svg")
    return f"data:image/svg+xml;base64,{b64encode(buffer.getvalue()).decode()}"


if __name__ == "__main__":
    numbers = np.random.default_rng(0).random((TABLES, 10, 8)).round(4)
    html = Template(BODY).render(
        style=STYLE,
        text="word " * 80,
        frames=map(pd.DataFrame, numbers),
        images=[resistance_curve() for _ in range(PLOTS)],
    )
    HTML(string=html).write_pdf(sys.argv[1], pdf_variant="pdf/a-3u")
