"""Gas radiation for furnaces, boilers and fired heaters. The Python API is `gasrad_cli.api`."""

__version__ = "1.2.0"
