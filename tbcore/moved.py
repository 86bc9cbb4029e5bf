"""Old names of the modules that downloaded notebooks and installed scripts import."""

from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

HOMES = {
    "tbcore.claims": "tbcheck.claims",
    "tbcore.claims.scorecard": "tbcheck.claims.scorecard",
    "tbcore.cli": "tbcheck.command.cli",
    "tbcore.display": "tbcheck.cards",
    "tbcore.display.explorer": "tbcore.sliders",
    "tbcore.display.explorer.address": "tbcore.sliders.address",
    "tbcore.display.scorecard": "tbcheck.cards.scorecard",
    "tbcore.display.tally": "tbcheck.cards.tally",
    "tbcore.display.verdicts": "tbcheck.cards.verdicts",
    "tbcore.display.worksheet": "tbcheck.cards.worksheet",
    "tbcore.errors": "tbmath.errors",
}


class MovedModules(MetaPathFinder, Loader):
    """Answers an import of an old name with the names of the module's new home."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self, is_package=True) if name in HOMES else None

    def exec_module(self, module: ModuleType) -> None:
        names = vars(import_module(HOMES[module.__name__]))
        vars(module).update({x: each for x, each in names.items() if not x.startswith("_")})
