"""What the package raises and warns with."""


class InputError(ValueError):
    """The scenario, a file it names or an argument is at fault. The message is the program's."""

    __module__ = "bauspar"


class VersionError(RuntimeError):
    """A Dask worker has another version of the package, or none."""

    __module__ = "bauspar"


class ScenarioWarning(UserWarning):
    """The scenario is valid, but deserves a second look."""

    __module__ = "bauspar"
