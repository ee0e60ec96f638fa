"""The tables, one module for each subject."""

import pkgutil
from importlib import import_module

# A foreign key can name a table of any module, so all of them load together.
for _module in pkgutil.iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")
