"""A dynamometer's calibrations, for every method that measures a force with one."""
