"""Ship hydrodynamics as pure array functions, in SI."""
