"""The published reference cases, run through the product (ISO/IEC 17025, 7.11)."""
