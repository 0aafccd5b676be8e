"""The version that certificates and the package carry."""

__version__ = "0.3.0"
