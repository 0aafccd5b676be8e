"""Templates, styles, fonts, translations and examples: data that ships in the wheel."""

from pathlib import Path

FOLDER = Path(__file__).parent
